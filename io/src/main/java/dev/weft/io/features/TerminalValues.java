package dev.weft.io.features;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * The values that a variable in a terminal can take. All categories of one name are unified, and so
 * are the places of each variable in a rule, but atoms are collected where they would clash. The
 * places of one feature then pool their atoms, whatever their categories are.
 */
final class TerminalValues {
  private final FeatureRules rules;
  private final Map<Schema, Place> variables = new HashMap<>();
  private final Unifier graph = new Unifier();

  private static final class Place {
    Place merged = this;
    Set<Integer> atoms = new TreeSet<>();

    /** The features that lead here. */
    BitSet names = new BitSet();

    final Map<Integer, Place> features = new HashMap<>();

    Place find() {
      Place at = this;
      while (at.merged != at) {
        at.merged = at.merged.merged;
        at = at.merged;
      }
      return at;
    }

    Place then(int feature) {
      return find().features.computeIfAbsent(feature, fresh -> new Place()).find();
    }
  }

  TerminalValues(FeatureRules rules, List<Term> starts) {
    this.rules = rules;
    List<Schema> schemas = rules.schemas();
    if (schemas.stream().allMatch(schema -> schema.spelled.isEmpty())) {
      return;
    }
    Map<Integer, Place> byName = new HashMap<>();
    starts.forEach(start -> add(start, new Place(), byName));
    for (Schema schema : schemas) {
      Place own = new Place();
      variables.put(schema, own);
      add(schema.head, own, byName);
      schema.daughters.forEach(daughter -> add(daughter, own, byName));
    }
    Place anyName = byName.get(Structure.OPEN);
    if (anyName != null) {
      byName.values().forEach(named -> merge(named, anyName));
    }
    pool(byName.values());
  }

  /** Gives the places that one feature leads to, or several that share a place, the same atoms. */
  private void pool(Collection<Place> categories) {
    Map<Integer, Place> byFeature = new HashMap<>();
    Map<Place, Place> pools = new HashMap<>();
    Deque<Place> open = new ArrayDeque<>(categories);
    Set<Place> seen = new HashSet<>();
    while (!open.isEmpty()) {
      Place place = open.remove().find();
      if (seen.add(place)) {
        open.addAll(place.features.values());
        place.features.forEach(
            (feature, inner) -> {
              if (rules.signature.isNamed(feature)) {
                Place pool = byFeature.computeIfAbsent(feature, fresh -> new Place()).find();
                pool.names.set(feature);
                pool.atoms.addAll(inner.find().atoms);
                merge(pools.computeIfAbsent(inner.find(), fresh -> pool), pool);
              }
            });
      }
    }
    pools.forEach(
        (place, pool) -> {
          place.atoms = pool.find().atoms;
          place.names = pool.find().names;
        });
  }

  private void add(Term term, Place ofRule, Map<Integer, Place> byName) {
    graph.clear();
    int root = graph.load(term.bound);
    int category = graph.get(root, Term.CATEGORY);
    int name = graph.value(graph.get(category, Signature.TYPE));
    Map<Integer, Place> seen = new HashMap<>();
    add(category, byName.computeIfAbsent(name, fresh -> new Place()), seen);
    add(graph.get(root, Term.VARIABLES), ofRule, seen);
  }

  private void add(int node, Place place, Map<Integer, Place> seen) {
    if (graph.value(node) >= 0) {
      place.find().atoms.add(graph.value(node));
      return;
    }
    Place before = seen.putIfAbsent(node, place);
    if (before != null) {
      merge(place, before);
      return;
    }
    for (int feature : graph.features(node)) {
      add(graph.get(node, feature), place.then(feature), seen);
    }
  }

  private static void merge(Place first, Place second) {
    Deque<Place> pairs = new ArrayDeque<>(List.of(first, second));
    while (!pairs.isEmpty()) {
      Place from = pairs.remove().find();
      Place to = pairs.remove().find();
      if (from != to) {
        from.merged = to;
        to.atoms.addAll(from.atoms);
        to.names.or(from.names);
        from.features.forEach((feature, place) -> pairs.addAll(List.of(place, to.then(feature))));
      }
    }
  }

  /** Tells whether a variable stands for a feature that is written as true or false. */
  boolean areTruths(Schema schema, int variable) {
    return variables
        .getOrDefault(schema, new Place())
        .then(variable)
        .names
        .intersects(rules.signature.binary);
  }

  /** Tells whether the rules give a variable no value at all. */
  boolean isOpen(Schema schema, int variable) {
    Place place = variables.getOrDefault(schema, new Place()).then(variable);
    return place.atoms.isEmpty() && place.features.isEmpty();
  }

  /** Lets a variable, and each that shares its values, have one more. */
  void allow(Schema schema, int variable, int atom) {
    variables.getOrDefault(schema, new Place()).then(variable).atoms.add(atom);
  }

  /** Returns the atoms for a variable in a schema's terminals, or refuses it if there are none. */
  Set<Integer> of(Schema schema, int variable) {
    Place place = variables.getOrDefault(schema, new Place()).then(variable);
    if (place.atoms.isEmpty() || !place.features.isEmpty()) {
      throw rules.lines.error(
          schema.line,
          "the variable ?"
              + rules.signature.variables.name(variable)
              + " stands in a terminal, but "
              + (place.features.isEmpty()
                  ? "no rule gives it a value, and no generator does"
                  : "its value can be a whole structure; use a variable for one of its features"));
    }
    return place.atoms;
  }
}
