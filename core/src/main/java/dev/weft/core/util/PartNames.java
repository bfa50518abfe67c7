package dev.weft.core.util;

import dev.weft.core.Symbol;
import dev.weft.core.Tree;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/**
 * The names of the nonterminals that stand for a part of a rule in JSGF or SRGS: a group, a repeat
 * or a tag. The name says so, and so stays with the grammar in each format.
 */
public final class PartNames {
  private static final String PART = "@_PART_";
  private static final String TAG = "@_TAG_";
  private static final String END = "_@";

  private PartNames() {}

  public static String part(int number) {
    return PART + number + END;
  }

  public static String tag(String text) {
    return TAG + URLEncoder.encode(text, StandardCharsets.UTF_8) + END;
  }

  public static boolean isPart(Symbol symbol) {
    String name = symbol.name();
    return !symbol.isTerminal()
        && (name.startsWith(PART) || name.startsWith(TAG))
        && name.endsWith(END);
  }

  /** Returns the text of the tag that a symbol stands for, if it does. */
  public static Optional<String> tagOf(Symbol symbol) {
    String name = symbol.name();
    return isPart(symbol)
            && name.startsWith(TAG)
            && name.length() >= TAG.length() + END.length()
            && !name.matches(".*%(?!\\p{XDigit}{2}).*")
        ? Optional.of(
            URLDecoder.decode(
                name.substring(TAG.length(), name.length() - END.length()), StandardCharsets.UTF_8))
        : Optional.empty();
  }

  /** Tells whether a tree is just a choice of the rule to start at. */
  public static boolean wrapsOneRule(Tree tree) {
    return isPart(tree.symbol())
        && tree.children().size() == 1
        && !tree.children().get(0).symbol().isTerminal()
        && !isPart(tree.children().get(0).symbol());
  }
}
