package dev.weft.io;

import dev.weft.core.Symbol;
import dev.weft.core.Tree;
import dev.weft.io.text.Lines;
import dev.weft.io.text.Words;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads trees in Penn brackets. Function tags, indices and empty elements are removed, and so is
 * each node that this leaves empty, or over one child with its own label. A node that is written
 * empty stays.
 */
public final class PennTrees {
  private static final Pattern TOKEN =
      Pattern.compile("[()]|(?<=\\()[^()\\s\\[]++\\[(?=[^()]*])(?:[^()\\s]|(?<=,) )++|[^()\\s]+");
  private static final String EMPTY = "-NONE-";

  /**
   * The empty elements that need no -NONE- to be told from words; and all in the historical
   * corpora.
   */
  private static final Pattern TRACE =
      Pattern.compile(
          "\\*(?:T|ICH|CL|RNR|EXP|PRO|OP|con|exp|pro|arb|U|NOT|PPA|\\?)\\*(?:-\\d+)?|\\*(?:\\w+\\*)?-\\d+");

  private static final Pattern STARRED = Pattern.compile("\\*(?:[\\w?]+\\*)?(?:-\\d+)?");

  /** The Penn Treebank's phrases that a bare star can stand in, and those that a zero can. */
  private static final Pattern OVER_STAR = Pattern.compile("NP|S|SBAR|VP|PP|ADJP|ADVP");

  private static final Pattern OVER_ZERO = Pattern.compile("SBAR|WH(?:NP|PP|ADVP|ADJP)");

  /** The nodes of those corpora that hold no part of the sentence. */
  private static final Set<String> NOTES = Set.of("CODE", "METADATA");

  private static final Map<String, String> ESCAPES =
      Map.of(
          "-LRB-", "(", "-RRB-", ")", "-LCB-", "{", "-RCB-", "}", "-LSB-", "[", "-RSB-", "]", "\\/",
          "/", "\\*", "*");

  private final Lines lines;
  private final List<Tree> trees = new ArrayList<>();
  private final Deque<Open> open = new ArrayDeque<>();
  private final Map<Symbol, Symbol> shared = new HashMap<>();

  /**
   * Whether the file is known to be of the Penn historical corpora, which have an ID beside each
   * tree.
   */
  private final boolean isHistorical;

  private boolean hasIds;
  private long failures;
  private long firstFailure;

  private static final class Open {
    final long line;
    final List<Tree> children = new ArrayList<>();
    String label = "";
    boolean isFresh = true;

    /** Whether it has held nothing but its label. */
    boolean isBare = true;

    Open(long line) {
      this.line = line;
    }
  }

  private PennTrees(Lines lines, boolean isHistorical) {
    this.lines = lines;
    this.isHistorical = isHistorical;
  }

  /** Returns the trees of a file, of which there is at least one. They may span lines. */
  public static List<Tree> read(Input input, ReadOptions options) {
    PennTrees reader = new PennTrees(input.source.lines(options.settings), false).scanned();
    if (reader.hasIds) {
      reader = new PennTrees(input.source.lines(), true).scanned();
    }
    if (reader.failures > 0) {
      input
          .source
          .lines(options.settings)
          .warn(
              reader.firstFailure,
              "a parser's mark for a sentence that it could not parse is skipped"
                  + (reader.failures == 1
                      ? ""
                      : " (and "
                          + (reader.failures - 1)
                          + " more; "
                          + reader.failures
                          + " in all)"));
    }
    if (reader.trees.isEmpty()) {
      throw reader.lines.error(1, "there is no tree with a word in it");
    }
    return Collections.unmodifiableList(reader.trees);
  }

  private PennTrees scanned() {
    for (String line = lines.next(); line != null; line = lines.next()) {
      // The files of the Penn Treebank may start with lines of *x*.
      Matcher token = TOKEN.matcher(open.isEmpty() && line.startsWith("*x*") ? "" : line);
      while (token.find()) {
        take(token.group());
      }
    }
    if (!open.isEmpty()) {
      throw lines.error(open.getLast().line, "the tree that starts here is never closed");
    }
    return this;
  }

  private void take(String token) {
    Open node = open.peek();
    if (node == null && !token.equals("(")) {
      throw lines.error("expected the ( that opens a tree, but found " + Words.quote(token));
    }
    if (token.equals(")")) {
      close(open.pop());
      return;
    }
    if (token.equals("(")) {
      open.push(new Open(lines.number()));
    } else if (open.element().isFresh) {
      open.element().label = token.replace(" ", "");
    } else if (!isEmptyElement(token, open.element())) {
      open.element().children.add(new Tree(shared(Symbol.terminal(word(token))), List.of()));
    }
    if (node != null) {
      node.isBare &= node.isFresh && !token.equals("(");
      node.isFresh = false;
    }
  }

  /**
   * A bare star or zero is a word under a tag. In a file without tags it is empty where it opens a
   * phrase that the Penn Treebank leaves empty, and in the historical corpora unless it is a
   * number.
   */
  private boolean isEmptyElement(String token, Open node) {
    if (isHistorical) {
      return token.equals("0")
          ? !node.label.startsWith("NUM")
          : token.startsWith("*") && STARRED.matcher(token).matches();
    }
    if (token.equals("*") || token.equals("0")) {
      return node.isBare
          && (token.equals("*") ? OVER_STAR : OVER_ZERO).matcher(category(node.label)).matches();
    }
    return token.startsWith("*") && TRACE.matcher(token).matches();
  }

  private void close(Open node) {
    if (node.isFresh
        && open.size() <= 1
        && open.stream().allMatch(outer -> outer.children.isEmpty())) {
      firstFailure = failures++ == 0 ? node.line : firstFailure;
      return;
    }
    if (node.label.isEmpty() && !open.isEmpty()) {
      throw lines.error(
          node.line,
          "a bracket without a label inside a tree; is a ) missing from the tree that starts on line "
              + open.getLast().line
              + "?");
    }
    boolean isId = node.label.equals("ID") && open.size() == 1 && open.element().label.isEmpty();
    hasIds |= isId;
    if ((node.children.isEmpty() && !node.isBare)
        || node.label.equals(EMPTY)
        || isId
        || (isHistorical && NOTES.contains(node.label))) {
      return;
    }
    Symbol symbol =
        shared(Symbol.nonterminal(node.label.isEmpty() ? "ROOT" : category(node.label)));
    Tree only = node.children.size() == 1 ? node.children.get(0) : null;
    boolean isIdle =
        only != null
            && !only.symbol().isTerminal()
            && (node.label.isEmpty() || only.symbol().equals(symbol));
    (open.isEmpty() ? trees : open.element().children)
        .add(isIdle ? only : new Tree(symbol, node.children));
  }

  private Symbol shared(Symbol symbol) {
    return shared.computeIfAbsent(symbol, same -> same);
  }

  /** Cuts off function tags and indices, but no features in brackets. */
  private static String category(String label) {
    for (int i = 1, depth = 0; i < label.length() && !label.startsWith("-"); i++) {
      char c = label.charAt(i);
      depth += c == '[' ? 1 : c == ']' ? -1 : 0;
      if (depth == 0 && (c == '-' || c == '=')) {
        return label.substring(0, i);
      }
    }
    return label;
  }

  private static String word(String token) {
    String word = token;
    if (token.indexOf('-') >= 0 || token.indexOf('\\') >= 0) {
      for (Map.Entry<String, String> escape : ESCAPES.entrySet()) {
        word = word.replace(escape.getKey(), escape.getValue());
      }
    }
    return word;
  }
}
