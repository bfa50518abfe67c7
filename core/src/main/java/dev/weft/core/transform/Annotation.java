package dev.weft.core.transform;

import dev.weft.core.Grammar;
import dev.weft.core.Symbol;
import dev.weft.core.Tree;
import dev.weft.core.Weight;
import dev.weft.core.util.WordClasses;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Counts a treebank's rules with more context than its labels have.
 *
 * <ul>
 *   <li>{@code NP^S} is an NP under an S. A tag is annotated too, and a frequent word of a closed
 *       class has a tag of its own, such as {@code IN^^of}.
 *   <li>{@code @NP^S^DT} is the rest of such an NP after a DT: long rules are factored to the
 *       right, and remember one sibling.
 *   <li>{@code @NN} has all words of the tag NN and the classes of unseen words. Each annotated tag
 *       backs off to it as in Witten and Bell: one more count for each distinct word.
 *   <li>{@code @@ANY} is any run of phrases and tags, so that each sentence has a tree.
 * </ul>
 */
final class Annotation {
  private static final String HIDDEN = "@";
  private static final String OWN = "^^";
  private static final String FRAGMENTS = "@@ANY";
  private static final String FRAGMENT = "@@ONE";
  private static final String START = "@@START";

  /** The share of sentences that are taken to be no more than a run of fragments. */
  private static final double FRAGMENTARY = 1e-4;

  /** A class needs so many words that were seen just once. */
  private static final int LEAST_IN_CLASS = 20;

  /** A word has its own tag if it has so many uses, and a hundredth of its tag's. */
  private static final int LEAST_FOR_OWN_TAG = 150;

  private static final Set<String> LED_BY_A_WORD = Set.of("PP", "SBAR");

  private final RuleCounts rules = new RuleCounts();

  /** By tag of the treebank: its words. */
  private final RuleCounts lexicon = new RuleCounts();

  private final Map<String, Integer> wordCounts = new HashMap<>();
  private final Map<String, Double> tagCounts = new LinkedHashMap<>();

  /** By annotated tag: the tag that it backs off to. */
  private final Map<String, String> backOffs = new LinkedHashMap<>();

  private Annotation() {}

  static Grammar<Weight> grammar(List<Tree> trees) {
    Annotation counts = new Annotation();
    trees.forEach(tree -> tree.walk(counts::countWord, node -> {}));
    Set<String> tops = trees.stream().map(Annotation::label).collect(Collectors.toSet());
    String start =
        tops.size() == 1 && trees.stream().noneMatch(Annotation::isTag)
            ? label(trees.get(0))
            : START;
    for (Tree tree : trees) {
      String top = counts.count(tree);
      if (start.equals(START)) {
        counts.rules.add(start, List.of(Symbol.nonterminal(top)), 1);
      }
    }
    counts.addLexicon();
    counts.addFragments(start, trees.size());
    return counts.rules.toGrammar(start);
  }

  private static boolean isTag(Tree node) {
    return node.children().size() == 1 && node.children().get(0).symbol().isTerminal();
  }

  private static String label(Tree node) {
    return node.symbol().name().replace("%", "%25").replace("^", "%5E").replace("@", "%40");
  }

  /** Returns the treebank's label for a nonterminal, or none if it has no node of its own there. */
  static Optional<String> ownLabel(String name) {
    return name.startsWith(HIDDEN)
        ? Optional.empty()
        : Optional.of(
            name.split("\\^", -1)[0].replace("%40", "@").replace("%5E", "^").replace("%25", "%"));
  }

  private void countWord(Tree node) {
    if (isTag(node)) {
      Symbol word = node.children().get(0).symbol();
      lexicon.add(label(node), List.of(word), 1);
      wordCounts.merge(word.name(), 1, Integer::sum);
      tagCounts.merge(label(node), 1.0, Double::sum);
    }
  }

  /** Counts the rules of a tree, and returns the name of its top. */
  private String count(Tree tree) {
    Deque<String> names = new ArrayDeque<>(List.of(name(tree, "")));
    String top = names.element();
    tree.walk(
        node -> {
          String name = names.pop();
          List<Symbol> body = new ArrayList<>();
          for (Tree child : node.children()) {
            body.add(
                child.symbol().isTerminal()
                    ? child.symbol()
                    : Symbol.nonterminal(name(child, "^" + label(node))));
          }
          for (int i = body.size() - 1; i >= 0; i--) {
            names.push(body.get(i).name());
          }
          if (!node.symbol().isTerminal()) {
            factor(name, body, node.children());
          }
        },
        node -> {});
    return top;
  }

  private String name(Tree node, String parent) {
    String name = label(node) + parent;
    if (!isTag(node)) {
      return parent.isEmpty() || node.children().isEmpty() ? name : name + kind(node);
    }
    if (hasOwnTag(node)) {
      return label(node) + OWN + node.children().get(0).symbol().name();
    }
    backOffs.put(name, label(node));
    return name;
  }

  private boolean hasOwnTag(Tree tag) {
    Symbol word = tag.children().get(0).symbol();
    double uses = lexicon.of(label(tag)).getOrDefault(List.of(word), 0.0);
    return uses >= LEAST_FOR_OWN_TAG
        && 100 * uses >= tagCounts.getOrDefault(label(tag), 0.0)
        && word.name().matches("[\\p{L}']+");
  }

  /**
   * A phrase of one word with its own tag is that word's too, so "i" and "it" are different NPs. So
   * is one that such a word leads, as "of" does a PP.
   */
  private String kind(Tree phrase) {
    Tree first = phrase.children().get(0);
    return (phrase.children().size() == 1 || LED_BY_A_WORD.contains(label(phrase)))
            && isTag(first)
            && hasOwnTag(first)
        ? "^" + name(first, "")
        : "";
  }

  private void factor(String name, List<Symbol> body, List<Tree> children) {
    String head = name;
    int at = 0;
    for (; body.size() - at > 2; at++) {
      Symbol last = body.get(at);
      String rest =
          HIDDEN
              + name
              + "^"
              + (last.isTerminal()
                  ? ""
                  : last.name().contains(OWN) ? last.name() : label(children.get(at)));
      rules.add(head, List.of(body.get(at), Symbol.nonterminal(rest)), 1);
      head = rest;
    }
    rules.add(head, body.subList(at, body.size()), 1);
  }

  /** A word that was seen once is counted again for the narrowest class that has enough of them. */
  private void addLexicon() {
    Map<String, Integer> classSizes = new HashMap<>();
    wordCounts.forEach(
        (word, count) ->
            WordClasses.of(word)
                .forEach(c -> classSizes.merge(c, count == 1 ? 1 : 0, Integer::sum)));
    backOffs.forEach(
        (name, tag) ->
            rules.add(name, List.of(Symbol.nonterminal(HIDDEN + tag)), rules.of(name).size()));
    for (String tag : tagCounts.keySet()) {
      double rare = 0;
      for (Map.Entry<List<Symbol>, Double> entry : lexicon.of(tag).entrySet()) {
        rules.add(HIDDEN + tag, entry.getKey(), entry.getValue());
        String word = entry.getKey().get(0).name();
        if (wordCounts.getOrDefault(word, 0) == 1) {
          String narrowest =
              WordClasses.of(word).stream()
                  .filter(c -> classSizes.getOrDefault(c, 0) >= LEAST_IN_CLASS)
                  .findFirst()
                  .orElse(Symbol.UNSEEN);
          rules.add(HIDDEN + tag, List.of(Symbol.terminal(narrowest)), 1);
          rare++;
        }
      }
      rules.add(HIDDEN + tag, List.of(Symbol.terminal(Symbol.UNSEEN)), (rare + 1) / 100);
    }
  }

  private void addFragments(String start, int sentences) {
    Symbol one = Symbol.nonterminal(FRAGMENT);
    rules.add(start, List.of(Symbol.nonterminal(FRAGMENTS)), FRAGMENTARY * sentences);
    rules.add(FRAGMENTS, List.of(one, Symbol.nonterminal(FRAGMENTS)), 1);
    rules.add(FRAGMENTS, List.of(one), 1);
    Set<Symbol> phrases = new LinkedHashSet<>();
    rules.of(start).keySet().forEach(phrases::addAll);
    for (Symbol phrase : phrases) {
      if (phrase.isTerminal() || !phrase.name().startsWith(HIDDEN)) {
        rules.add(FRAGMENT, List.of(phrase), phrase.isTerminal() ? 1 : rules.total(phrase.name()));
      }
    }
    tagCounts.forEach(
        (tag, count) -> {
          rules.add(FRAGMENT, List.of(Symbol.nonterminal(tag + "^@")), count / 10);
          rules.add(tag + "^@", List.of(Symbol.nonterminal(HIDDEN + tag)), 1);
        });
    if (tagCounts.isEmpty()) {
      rules.add(FRAGMENT, List.of(Symbol.terminal(Symbol.UNSEEN)), 1);
    }
  }
}
