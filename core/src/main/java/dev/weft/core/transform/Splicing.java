package dev.weft.core.transform;

import dev.weft.core.Symbol;
import dev.weft.core.Tree;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Removes nodes from trees. */
final class Splicing {
  static final String ROOT = "ROOT";

  private Splicing() {}

  /**
   * Returns a tree with other labels, in which a node without one is replaced by its children. If
   * that leaves not just one at the top, they get the root {@code ROOT}.
   */
  static Tree relabel(Tree tree, Function<Symbol, Optional<String>> labels) {
    Deque<List<Tree>> open = new ArrayDeque<>();
    open.push(new ArrayList<>());
    tree.walk(
        node -> open.push(new ArrayList<>()),
        node -> {
          List<Tree> children = open.pop();
          open.element()
              .addAll(
                  node.symbol().isTerminal()
                      ? List.of(node)
                      : labels
                          .apply(node.symbol())
                          .map(label -> List.of(new Tree(Symbol.nonterminal(label), children)))
                          .orElse(children));
        });
    List<Tree> tops = open.pop();
    return tops.size() == 1 ? tops.get(0) : new Tree(Symbol.nonterminal(ROOT), tops);
  }
}
