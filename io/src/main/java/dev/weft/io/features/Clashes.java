package dev.weft.io.features;

import dev.weft.core.Grammar;
import dev.weft.core.Rule;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Tree;
import dev.weft.core.Weight;
import dev.weft.fst.Analysis;
import dev.weft.fst.Morphology;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Tells why some words have no tree in a feature grammar. They are parsed with its {@link
 * #skeleton}, which has no features, and each such tree is then unified from the bottom up.
 */
public final class Clashes {
  private static final String RULE = "@_RULE_";
  private static final String WORD = "@_WORD_";
  private static final int MOST_TREES = 200;

  /** Makes the smallest trees the best. */
  private static final Weight HALF = Weight.of(0.5);

  private final String file;
  private final FeatureRules rules;
  private final Term start;
  private final Grammar.Builder<Weight> skeleton;

  /** By the number after {@link #WORD}: the atoms that a terminal has for its variables. */
  private final List<Map<Integer, Integer>> choices = new ArrayList<>();

  Clashes(
      String file, FeatureRules rules, List<Schema> schemas, Term start, TerminalValues values) {
    this.file = file;
    this.rules = rules;
    this.start = start;
    skeleton = Grammar.builder(Semirings.REAL, start.name);
    for (Schema schema : schemas) {
      for (int rule : schema.rules) {
        List<Symbol> body = new ArrayList<>();
        for (Symbol symbol : rules.written.get(rule).body()) {
          String name =
              symbol.isTerminal()
                  ? RULE + rule + "_" + body.size()
                  : rules.term(symbol.name()).name;
          if (symbol.isTerminal()) {
            addWords(name, symbol.name(), Map.of(), schema, values);
          }
          body.add(Symbol.nonterminal(name));
        }
        skeleton
            .rule(schema.head.name, HALF, Symbol.nonterminal(RULE + rule))
            .rule(new Rule<>(RULE + rule, body, Weight.ONE));
      }
    }
  }

  /** Adds a terminal once for each value of its variables. */
  private void addWords(
      String head,
      String terminal,
      Map<Integer, Integer> atoms,
      Schema schema,
      TerminalValues values) {
    for (int variable : schema.spelled) {
      String name = rules.signature.variables.name(variable);
      if (Morphology.VARIABLE
          .matcher(terminal)
          .results()
          .anyMatch(found -> found.group(1).equals(name))) {
        for (int atom : values.of(schema, variable)) {
          Map<Integer, Integer> more = new TreeMap<>(atoms);
          more.put(variable, atom);
          String value = rules.signature.text(atom, values.areTruths(schema, variable));
          addWords(
              head,
              Morphology.filled(terminal, other -> other.equals(name) ? value : null),
              more,
              schema,
              values);
        }
        return;
      }
    }
    String word = WORD + choices.size();
    choices.add(atoms);
    skeleton
        .rule(head, Weight.ONE, Symbol.nonterminal(word))
        .rule(word, Weight.ONE, Symbol.terminal(terminal));
  }

  /** Returns the grammar without its features. */
  public Grammar<Weight> skeleton() {
    return skeleton.build();
  }

  /**
   * Returns the first clash of that one of some trees of the skeleton which gets furthest, as
   * "file:line: cause".
   */
  public Optional<String> in(Iterator<Analysis<Weight>> trees) {
    Attempt furthest = null;
    for (int i = 0; i < MOST_TREES && trees.hasNext(); i++) {
      Attempt attempt = new Attempt(trees.next().tree().derivation());
      furthest = furthest == null || attempt.agreements > furthest.agreements ? attempt : furthest;
    }
    return Optional.ofNullable(furthest).map(attempt -> attempt.clash);
  }

  private final class Attempt {
    int agreements;
    @Nullable String clash;
    private final Unifier graph = new Unifier();

    Attempt(Tree tree) {
      Deque<Integer> categories = new ArrayDeque<>();
      tree.walk(
          node -> {},
          node -> {
            if (clash == null && node.symbol().name().matches(RULE + "\\d+")) {
              categories.push(
                  unify(
                      Integer.parseInt(node.symbol().name().substring(RULE.length())),
                      node.children(),
                      categories));
            }
          });
      if (clash == null) {
        clash =
            difference(graph.load(start.category), categories.pop(), "", new HashSet<>())
                .map(cause -> file + ": at the start " + start.text + ", " + cause)
                .orElse(null);
      }
    }

    /** Takes a rule's daughters off a stack, and returns its head. */
    private int unify(int number, List<Tree> children, Deque<Integer> categories) {
      Rule<Weight> rule = rules.written.get(number);
      Deque<Integer> found = new ArrayDeque<>();
      rule.body().stream()
          .filter(symbol -> !symbol.isTerminal())
          .forEach(daughter -> found.push(categories.pop()));
      int head = graph.load(rules.term(rule.head()).bound);
      int variables = graph.get(head, Term.VARIABLES);
      for (int i = 0; i < children.size() && clash == null; i++) {
        if (rule.body().get(i).isTerminal()) {
          int chosen = graph.node(Structure.FEATURES);
          choices
              .get(
                  Integer.parseInt(
                      children.get(i).children().get(0).symbol().name().substring(WORD.length())))
              .forEach(
                  (variable, atom) -> {
                    int node = graph.get(variables, variable);
                    graph.put(chosen, variable, graph.node(atom));
                    if (node != Unifier.NONE) {
                      note(
                          number,
                          difference(
                              node,
                              graph.get(chosen, variable),
                              "?" + rules.signature.variables.name(variable),
                              new HashSet<>()));
                    }
                  });
          agree(number, variables, chosen);
        } else {
          int daughter = graph.load(rules.term(rule.body().get(i).name()).bound);
          graph.unify(variables, graph.get(daughter, Term.VARIABLES));
          note(
              number,
              difference(graph.get(daughter, Term.CATEGORY), found.element(), "", new HashSet<>()));
          agree(number, graph.get(daughter, Term.CATEGORY), found.pop());
        }
      }
      return graph.get(head, Term.CATEGORY);
    }

    private void agree(int rule, int first, int second) {
      if (clash == null && graph.unify(first, second)) {
        agreements++;
      } else {
        note(rule, Optional.of("the features do not agree"));
      }
    }

    private void note(int rule, Optional<String> cause) {
      if (clash == null && cause.isPresent()) {
        clash =
            file
                + ":"
                + rules.lineOf.get(rule)
                + ": in the rule "
                + rules.written.get(rule).toString().replaceFirst(" \\[[^\\[\\]=]*]$", "")
                + ", "
                + cause.get();
      }
    }

    /** Finds a feature that has one atom in a structure, and another in a second. */
    private Optional<String> difference(int first, int second, String path, Set<Integer> seen) {
      if (graph.value(first) == Structure.OPEN
          || graph.value(second) == Structure.OPEN
          || !seen.add(graph.find(first))) {
        return Optional.empty();
      }
      if (graph.value(first) != graph.value(second)) {
        return Optional.of(path + " cannot be both " + shown(first) + " and " + shown(second));
      }
      return Arrays.stream(graph.features(first))
          .filter(feature -> graph.get(second, feature) != Unifier.NONE)
          .boxed()
          .flatMap(
              feature ->
                  difference(
                      graph.get(first, feature),
                      graph.get(second, feature),
                      (path.isEmpty() ? "" : path + ".") + rules.signature.features.name(feature),
                      seen)
                      .stream())
          .findFirst();
    }

    private String shown(int node) {
      return graph.value(node) >= 0 ? rules.signature.shown(graph.value(node)) : "a structure";
    }
  }
}
