package dev.weft.io.features;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What keeps some rules of a feature grammar out of each tree. */
final class Faults {
  private final FeatureRules rules;
  private final Term start;
  private final List<Schema> wanted;
  private final Categories categories;
  private final Set<Schema> complete = new HashSet<>();
  private final StructureIndex<Schema> heads = new StructureIndex<>();
  private final Set<String> defined = new HashSet<>();

  /** Takes the schemas that the start may lead to, and the categories that they give. */
  Faults(FeatureRules rules, Term start, List<Schema> wanted, Categories categories) {
    this.rules = rules;
    this.start = start;
    this.wanted = wanted;
    this.categories = categories;
    categories.all.forEach(
        category -> category.completions().forEach(one -> complete.add(one.schema())));
    for (Schema schema : rules.schemas()) {
      heads.add(schema.head.category, schema);
      defined.add(name(schema.head));
    }
  }

  private static String name(Term term) {
    return term.name.endsWith("/") ? term.name.substring(0, term.name.length() - 1) : term.name;
  }

  /** Returns the names that are asked for, and that no head has. A variable is any name. */
  List<String> undefined() {
    return daughters(rules.schemas())
        .map(Faults::name)
        .distinct()
        .filter(name -> !defined.contains(name) && !name.equals("?") && !defined.contains("?"))
        .toList();
  }

  private Stream<Term> daughters(List<Schema> schemas) {
    return Stream.concat(
        Stream.of(start), schemas.stream().flatMap(schema -> schema.daughters.stream()));
  }

  /**
   * Returns the rules whose daughters never agree, and those whose head is asked for only with
   * other features. A rule that just lacks the trees of such a one is not among them.
   */
  List<Integer> clashing() {
    if (complete.size() == rules.schemas().size()) {
      return List.of();
    }
    Set<String> withTrees =
        complete.stream().map(schema -> name(schema.head)).collect(Collectors.toSet());
    Set<String> asked = daughters(wanted).map(Faults::name).collect(Collectors.toSet());
    Set<Schema> fitting =
        daughters(rules.schemas())
            .map(term -> term.category)
            .distinct()
            .flatMap(category -> heads.matching(category).stream())
            .collect(Collectors.toSet());
    Set<Schema> reached = new HashSet<>(wanted);
    Predicate<Term> isThere =
        term ->
            withTrees.contains(name(term))
                || (defined.contains(name(term)) && heads.matching(term.category).isEmpty());
    return rules.schemas().stream()
        .filter(schema -> !complete.contains(schema))
        .filter(
            schema ->
                reached.contains(schema)
                    ? schema.daughters.stream().allMatch(isThere)
                    : asked.contains(name(schema.head)) && !fitting.contains(schema))
        .flatMap(schema -> schema.rules.stream())
        .sorted()
        .toList();
  }

  /** Names a daughter that nothing matches, or else a rule whose daughters never agree. */
  void tellWhyEmpty() {
    for (Schema schema : wanted.stream().filter(one -> !complete.contains(one)).toList()) {
      Optional<Term> missing =
          schema.daughters.stream()
              .filter(one -> heads.matching(one.category).isEmpty())
              .findFirst();
      if (missing.isPresent()
          || schema.daughters.stream().noneMatch(one -> categories.matching(one).isEmpty())) {
        rules.lines.warn(
            schema.line,
            "the grammar has no tree: "
                + missing
                    .map(one -> "no rule's head unifies with " + one.text)
                    .orElse("the daughters of this rule never agree"));
        return;
      }
    }
    rules.lines.warn(1, "the grammar has no tree for " + start.text);
  }
}
