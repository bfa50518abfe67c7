package dev.weft.core.transform;

import dev.weft.core.Grammar;
import dev.weft.core.Symbol;
import dev.weft.core.Tree;
import dev.weft.core.util.PartNames;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/**
 * Reads the derivations of a grammar from JSGF or SRGS, whose groups, repeats and tags are
 * nonterminals of their own. Each method takes linear time, and leaves other grammars as they are.
 */
public final class SpeechRules {
  private SpeechRules() {}

  /** Returns a derivation with only the rules that the file names. */
  public static Tree inOwnRules(Tree tree) {
    Tree derivation = tree.derivation();
    boolean keepsTop = PartNames.isPart(derivation.symbol()) && !PartNames.wrapsOneRule(derivation);
    return Splicing.relabel(
            keepsTop
                ? new Tree(Symbol.nonterminal(Splicing.ROOT), derivation.children())
                : derivation,
            symbol -> PartNames.isPart(symbol) ? Optional.empty() : Optional.of(symbol.name()))
        .showing(derivation);
  }

  /** Returns the tags that a derivation passes, from left to right. */
  public static List<String> tags(Tree tree) {
    List<String> tags = new ArrayList<>();
    tree.derivation().walk(node -> PartNames.tagOf(node.symbol()).ifPresent(tags::add), node -> {});
    return Collections.unmodifiableList(tags);
  }

  /**
   * Returns a slot for each of the {@link #tags}. Tags in a row share the item before them, and one
   * that follows no item has no words. It takes time linear in the tree and the result.
   */
  public static List<Slot> slots(Tree tree) {
    List<Slot> slots = new ArrayList<>();
    List<String> words = new ArrayList<>();
    Deque<Integer> itemStarts = new ArrayDeque<>(List.of(0)); // One for each open node.
    tree.derivation()
        .walk(
            node -> {
              Optional<String> tag = PartNames.tagOf(node.symbol());
              int start = itemStarts.pop();
              tag.ifPresent(
                  text -> slots.add(new Slot(text, words.subList(start, words.size()), start)));
              itemStarts.push(tag.isPresent() ? start : words.size());
              itemStarts.push(words.size());
              if (node.symbol().isTerminal()) {
                words.add(node.symbol().name());
              }
            },
            node -> itemStarts.pop());
    return Collections.unmodifiableList(slots);
  }

  /** Returns the text of the tag that a symbol of a derivation stands for, if it does. */
  public static Optional<String> tagOf(Symbol symbol) {
    return PartNames.tagOf(symbol);
  }

  /**
   * Tells whether a symbol stands for a group, a repeat or a tag, and so for no rule of the file.
   */
  public static boolean isPart(Symbol symbol) {
    return PartNames.isPart(symbol);
  }

  /** Tells whether a grammar has any tag. */
  public static boolean hasTags(Grammar<?> grammar) {
    return grammar.rules().stream()
        .anyMatch(
            rule ->
                rule.body().isEmpty()
                    && PartNames.tagOf(Symbol.nonterminal(rule.head())).isPresent());
  }
}
