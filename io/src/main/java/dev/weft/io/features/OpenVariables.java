package dev.weft.io.features;

import dev.weft.core.Rule;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.fst.Morphology;
import dev.weft.io.text.Words;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The variables in terminals that the rules give no value, and that a generator does. One that
 * stands nowhere else in its rule stays in the terminal, for {@link Morphology#withForms}: so ten
 * thousand nouns make only a few rules. The others get the generator's values as atoms.
 */
final class OpenVariables {
  /** By terminal with an open variable: what it may become once the others are filled in. */
  private final Map<String, Set<String>> instances = new HashMap<>();

  OpenVariables(
      FeatureRules rules,
      List<Schema> schemas,
      TerminalValues values,
      @Nullable Supplier<Morphology<Weight>> generator) {
    Map<Schema, List<Integer>> open = new LinkedHashMap<>();
    for (Schema schema : generator == null ? List.<Schema>of() : schemas) {
      open.put(
          schema,
          schema.spelled.stream().filter(variable -> values.isOpen(schema, variable)).toList());
    }
    open.forEach(
        (schema, variables) -> {
          if (!variables.isEmpty()) {
            resolve(rules, schema, variables, values, Objects.requireNonNull(generator).get());
          }
        });
  }

  /** Gives the open variables of one schema the generator's values, or leaves them to it. */
  private void resolve(
      FeatureRules rules,
      Schema schema,
      List<Integer> open,
      TerminalValues values,
      Morphology<Weight> morphology) {
    List<Integer> free =
        open.stream().filter(variable -> standsAlone(rules, schema, variable)).toList();
    for (int rule : schema.rules) {
      for (String terminal : terminals(rules.written.get(rule))) {
        if (variables(rules, terminal).noneMatch(open::contains)) {
          continue;
        }
        check(rules, rule, terminal, morphology);
        List<Integer> fixed =
            variables(rules, terminal).filter(variable -> !free.contains(variable)).toList();
        List<String> names = fixed.stream().map(rules.signature.variables::name).toList();
        for (List<String> choice : addInstances(terminal, names, morphology)) {
          IntStream.range(0, fixed.size())
              .filter(i -> open.contains(fixed.get(i)))
              .forEach(
                  i -> values.allow(schema, fixed.get(i), rules.signature.string(choice.get(i))));
        }
      }
    }
    schema.spelled.removeAll(free);
  }

  /** Fills in some variables with each combination of values that they have, and returns those. */
  private List<List<String>> addInstances(
      String terminal, List<String> names, Morphology<Weight> morphology) {
    List<List<String>> choices =
        names.isEmpty() ? List.of(List.of()) : morphology.values(terminal, names);
    for (List<String> choice : choices) {
      instances
          .computeIfAbsent(terminal, fresh -> new HashSet<>())
          .add(
              Morphology.filled(
                  terminal, name -> names.contains(name) ? choice.get(names.indexOf(name)) : null));
    }
    return choices;
  }

  private static void check(
      FeatureRules rules, int rule, String terminal, Morphology<Weight> morphology) {
    if (morphology.someForms(terminal, 1).isEmpty() && !morphology.hasLoops(terminal)) {
      throw rules.lines.error(
          rules.lineOf.get(rule), "the generator has no form that fits " + Words.quote(terminal));
    }
  }

  private static List<String> terminals(Rule<Weight> rule) {
    return rule.body().stream().filter(Symbol::isTerminal).map(Symbol::name).toList();
  }

  private static Stream<Integer> variables(FeatureRules rules, String terminal) {
    return Morphology.VARIABLE
        .matcher(terminal)
        .results()
        .map(found -> rules.signature.variables.add(found.group(1)));
  }

  private static boolean standsAlone(FeatureRules rules, Schema schema, int variable) {
    return Stream.concat(Stream.of(schema.head), schema.daughters.stream())
            .noneMatch(term -> term.depths.containsKey(variable))
        && schema.rules.stream()
            .allMatch(
                rule ->
                    terminals(rules.written.get(rule)).stream()
                            .flatMap(terminal -> variables(rules, terminal))
                            .filter(other -> other == variable)
                            .count()
                        == 1);
  }

  /**
   * Tells whether the generator has forms for a rule's terminals, once a function has filled in
   * their variables.
   */
  boolean allows(Rule<Weight> rule, UnaryOperator<String> filling) {
    return instances.isEmpty()
        || terminals(rule).stream()
            .allMatch(
                terminal ->
                    !instances.containsKey(terminal)
                        || instances.get(terminal).contains(filling.apply(terminal)));
  }
}
