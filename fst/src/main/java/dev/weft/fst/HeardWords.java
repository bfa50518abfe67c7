package dev.weft.fst;

import dev.weft.core.Symbol;
import dev.weft.core.Tree;
import dev.weft.core.util.Accents;
import dev.weft.core.util.WordClasses;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.cascade.Observed;
import dev.weft.fst.repairs.Events;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;

/**
 * Puts the words that were heard in place of the symbols that stood for them: classes and typos.
 */
final class HeardWords {
  private HeardWords() {}

  static boolean standsIn(String symbol) {
    return WordClasses.isClass(symbol) || symbol.equals(Events.TYPO);
  }

  /** Returns an output with the words of an observation that it matches. */
  static List<String> output(List<String> symbols, Observed observed, Cascade<?> cascade) {
    List<String> heard = observed.words();
    int start =
        !observed.anyStart()
            ? 0
            : observed.anyEnd()
                ? Collections.indexOfSubList(
                    Accents.composed(symbols), cascade.outputs().hearing(heard))
                : symbols.size() - heard.size();
    List<String> words = new ArrayList<>(symbols);
    for (int i = 0; i < heard.size(); i++) {
      words.set(
          start + i, standsIn(symbols.get(start + i)) ? heard.get(i) : symbols.get(start + i));
    }
    return Collections.unmodifiableList(words);
  }

  /**
   * Returns links that write an output. A class that is written as it was read is that word too.
   */
  static List<Link> links(List<Link> links, List<String> output) {
    List<Link> result = new ArrayList<>();
    int at = 0;
    for (Link link : links) {
      List<String> words = output.subList(at, at + link.output().size());
      at += words.size();
      List<String> input =
          link.input().stream()
              .map(
                  symbol ->
                      standsIn(symbol) && link.output().contains(symbol)
                          ? words.get(link.output().indexOf(symbol))
                          : symbol)
              .toList();
      result.add(new Link(input, List.copyOf(words)));
    }
    return Collections.unmodifiableList(result);
  }

  /** Returns a tree with other words at its leaves. */
  static Tree tree(Tree tree, List<String> leaves) {
    Iterator<String> words = leaves.iterator();
    Deque<List<Tree>> open = new ArrayDeque<>();
    open.push(new ArrayList<>());
    tree.walk(
        node -> open.push(new ArrayList<>()),
        node -> {
          List<Tree> children = open.pop();
          open.element()
              .add(
                  new Tree(
                      node.symbol().isTerminal() ? Symbol.terminal(words.next()) : node.symbol(),
                      children));
        });
    return open.pop().get(0);
  }
}
