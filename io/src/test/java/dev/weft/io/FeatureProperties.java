package dev.weft.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.weft.core.Grammar;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** A compiled feature grammar has the trees that unification finds among all trees of its rules. */
class FeatureProperties {
  private static final List<String> NAMES = List.of("S", "A", "B");

  /** An atom, a variable or a structure. */
  private static final class Node {
    Node same;
    String atom;
    String variable;
    Map<String, Node> features;

    Node end() {
      return same == null ? this : same.end();
    }

    Node copy(Map<Node, Node> copies) {
      Node from = end();
      if (!copies.containsKey(from)) {
        Node copy = new Node();
        copies.put(from, copy);
        copy.atom = from.atom;
        if (from.features != null) {
          copy.features = new TreeMap<>();
          from.features.forEach((name, value) -> copy.features.put(name, value.copy(copies)));
        }
      }
      return copies.get(from);
    }

    boolean unify(Node other) {
      Node a = end();
      Node b = other.end();
      if (a == b || (a.atom != null && a.atom.equals(b.atom))) {
        return true;
      }
      if (b.atom == null && b.features == null) {
        b.same = a;
        return true;
      }
      if (a.atom != null || (a.features != null && b.features == null)) {
        return false;
      }
      a.same = b;
      return a.features == null
          || a.features.entrySet().stream()
              .allMatch(
                  f ->
                      b.end()
                          .features
                          .computeIfAbsent(f.getKey(), key -> new Node())
                          .unify(f.getValue()));
    }

    /** Returns a text that only equal structures have. */
    String label(Map<Node, Integer> seen) {
      Node at = end();
      if (at.atom != null) {
        return at.atom;
      }
      if (seen.putIfAbsent(at, seen.size()) != null || at.features == null) {
        return "#" + seen.get(at);
      }
      return at.features.entrySet().stream()
          .map(f -> f.getKey() + "=" + f.getValue().label(seen))
          .collect(Collectors.joining(",", "[", "]"));
    }

    @Override
    public String toString() {
      return features == null
          ? atom == null ? variable : atom
          : features.toString().replace('{', '[').replace('}', ']');
    }
  }

  /** The categories are the head and then the daughters, and the word comes last. */
  private record Written(List<String> names, List<Node> categories, String word, int tenths) {
    @Override
    public String toString() {
      StringBuilder text = new StringBuilder();
      for (int i = 0; i < names.size(); i++) {
        text.append(names.get(i)).append(categories.get(i)).append(i == 0 ? " -> " : " ");
      }
      return text + (word.isEmpty() ? "" : "'" + word + "'") + " [0." + tenths + "]\n";
    }
  }

  private record Found(Node category, String words, double weight) {}

  private static Node structure(Random random, Map<String, Node> variables, int depth) {
    Node node = new Node();
    node.features = new TreeMap<>();
    for (String feature : List.of("F", "G", "H")) {
      int kind = random.nextInt(9);
      Node value = kind == 4 && depth > 0 ? structure(random, variables, depth - 1) : new Node();
      value.atom = kind < 2 ? "v" + kind : null;
      if (kind == 2 || kind == 3) {
        value = variables.computeIfAbsent("?x" + kind, name -> new Node());
        value.variable = "?x" + kind;
      }
      if (kind < 4 || value.features != null) {
        node.features.put(feature, value);
      }
    }
    return node;
  }

  private static Written rule(Random random, int level) {
    List<String> names = new ArrayList<>(List.of(NAMES.get(level)));
    for (int left = level == 2 ? 0 : random.nextInt(3 - level) + 1 - level;
        left > 0 && names.size() < 3;
        left--) {
      names.add(NAMES.get(random.nextInt(level + 1, NAMES.size())));
    }
    Map<String, Node> variables = new HashMap<>();
    List<Node> categories = names.stream().map(name -> structure(random, variables, 1)).toList();
    return new Written(
        names, categories, List.of("", "a", "b").get(random.nextInt(3)), random.nextInt(1, 10));
  }

  /**
   * Returns the distinct labelled trees of a category. One that several rules give has their sum.
   */
  private static Map<String, Found> trees(String name, List<Written> rules) {
    Map<String, Found> found = new LinkedHashMap<>();
    for (Written rule : rules.stream().filter(one -> one.names.get(0).equals(name)).toList()) {
      List<List<Map.Entry<String, Found>>> choices = List.of(List.of());
      for (String daughter : rule.names.subList(1, rule.names.size())) {
        List<List<Map.Entry<String, Found>>> longer = new ArrayList<>();
        for (Map.Entry<String, Found> child : trees(daughter, rules).entrySet()) {
          for (List<Map.Entry<String, Found>> before : choices) {
            longer.add(new ArrayList<>(before));
            longer.get(longer.size() - 1).add(child);
          }
        }
        choices = longer;
      }
      choices.forEach(children -> add(rule, children, found));
    }
    return found;
  }

  private static void add(
      Written rule, List<Map.Entry<String, Found>> children, Map<String, Found> found) {
    Map<Node, Node> copies = new HashMap<>();
    List<Node> own = rule.categories.stream().map(node -> node.copy(copies)).toList();
    StringBuilder below = new StringBuilder();
    StringBuilder words = new StringBuilder();
    double weight = rule.tenths / 10.0;
    for (int i = 0; i < children.size(); i++) {
      Found child = children.get(i).getValue();
      if (!own.get(i + 1).unify(child.category.copy(new HashMap<>()))) {
        return;
      }
      below.append(children.get(i).getKey());
      words.append(child.words);
      weight *= child.weight;
    }
    found.merge(
        "(" + rule.names.get(0) + own.get(0).label(new HashMap<>()) + below + rule.word + ")",
        new Found(own.get(0), words + rule.word, weight),
        (one, other) -> new Found(one.category, one.words, one.weight + other.weight));
  }

  /** Returns the words and the weight of each derivation. */
  private static List<Found> derivations(Symbol symbol, Grammar<Weight> grammar) {
    if (symbol.isTerminal()) {
      return List.of(new Found(null, symbol.name(), 1));
    }
    List<Found> all = new ArrayList<>();
    for (var rule :
        grammar.rules().stream().filter(one -> one.head().equals(symbol.name())).toList()) {
      List<Found> starts = List.of(new Found(null, "", rule.weight().probability()));
      for (Symbol next : rule.body()) {
        List<Found> ends = derivations(next, grammar);
        starts =
            starts.stream()
                .flatMap(
                    a ->
                        ends.stream()
                            .map(b -> new Found(null, a.words + b.words, a.weight * b.weight)))
                .toList();
      }
      all.addAll(starts);
    }
    return all;
  }

  private static List<String> summary(List<Found> trees) {
    return trees.stream()
        .map(tree -> tree.words + " " + Math.round(tree.weight * 1e9))
        .sorted()
        .toList();
  }

  @Property(seed = "1", tries = 600)
  void eachTreeIsOneDerivation(@ForAll long seed) {
    Random random = new Random(seed);
    List<Written> rules = new ArrayList<>();
    for (int level = 0; level < NAMES.size(); level++) {
      for (int left = random.nextInt(2, 5 + level); left > 0; left--) {
        rules.add(rule(random, level));
      }
    }
    String text =
        rules.stream()
            .map(Written::toString)
            .collect(Collectors.joining("", "% start S\nX[+F] ->\n", ""));
    List<Found> expected = List.copyOf(trees("S", rules).values());
    Grammar<Weight> grammar = GrammarText.parse(text);
    assertThat(summary(derivations(Symbol.nonterminal(grammar.start()), grammar)))
        .as(text)
        .isEqualTo(summary(expected));
    String converted = Texts.written(out -> GrammarText.write(grammar, WeightUnit.PROB, out));
    assertThat(Composition.of(GrammarText.parse(converted)).total().probability())
        .as(text)
        .isCloseTo(expected.stream().mapToDouble(Found::weight).sum(), within(1e-9));
  }
}
