package dev.weft.core.transform;

import dev.weft.core.Grammar;
import dev.weft.core.Symbol;
import dev.weft.core.Tree;
import dev.weft.core.Weight;
import java.util.List;

/** Counts proper grammars from trees. Each method takes time linear in the trees. */
public final class Treebank {
  private static final String ROOT = "ROOT";

  private Treebank() {}

  /**
   * Returns the relative frequencies of the trees' rules. A start symbol is added only if the
   * trees' top labels differ.
   *
   * @throws IllegalArgumentException if there is no tree
   */
  public static Grammar<Weight> plain(List<Tree> trees) {
    RuleCounts counts = new RuleCounts();
    for (Tree tree : checked(trees)) {
      tree.walk(
          node -> {
            if (!node.symbol().isTerminal()) {
              counts.add(
                  node.symbol().name(), node.children().stream().map(Tree::symbol).toList(), 1);
            }
          },
          node -> {});
    }
    if (trees.stream().map(Tree::symbol).distinct().count() == 1) {
      return counts.toGrammar(trees.get(0).symbol().name());
    }
    String start = ROOT;
    while (!counts.of(start).isEmpty()) {
      start += "_";
    }
    for (Tree tree : trees) {
      counts.add(start, List.of(tree.symbol()), 1);
    }
    return counts.toGrammar(start);
  }

  /**
   * Returns a grammar for text that the trees do not hold. It annotates parents, factors long
   * rules, and has terminals for unseen words by their shape and ending, which a composition then
   * hears such words as. Each sentence of one word or more has a derivation.
   *
   * @throws IllegalArgumentException if there is no tree
   */
  public static Grammar<Weight> annotated(List<Tree> trees) {
    return Annotation.grammar(checked(trees));
  }

  private static List<Tree> checked(List<Tree> trees) {
    if (trees.isEmpty() || trees.stream().anyMatch(tree -> tree.symbol().isTerminal())) {
      throw new IllegalArgumentException(
          "a treebank needs at least one tree, and each needs a label");
    }
    return trees;
  }

  /** Tells whether a grammar has classes of unseen words, as one from {@link #annotated} does. */
  public static boolean isAnnotated(Grammar<?> grammar) {
    return grammar.terminals().contains(Symbol.UNSEEN);
  }

  /** Returns a derivation of an {@link #annotated} grammar in the treebank's own labels. */
  public static Tree inOwnLabels(Tree tree) {
    return Splicing.relabel(tree.derivation(), symbol -> Annotation.ownLabel(symbol.name()))
        .showing(tree.derivation());
  }
}
