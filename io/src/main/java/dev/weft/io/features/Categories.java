package dev.weft.io.features;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.Message;
import dev.weft.core.Setting;
import dev.weft.core.util.Heap;
import dev.weft.core.util.Interrupts;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.ObjIntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All categories that have a tree, found as a bottom-up parser would find them for all sentences at
 * once. With ⊔ for unification, and σ and τ for values of a rule's variables:
 *
 * <pre>
 * category c                                 gives the view (daughter ⊔ c), as its variables' values τ
 * item (rule, i, σ), view τ of daughter i    gives the item (rule, i + 1, σ ⊔ τ)
 * item (rule, n, σ), for n daughters         gives the category (head ⊔ σ)
 * </pre>
 *
 * <p>Views and items keep only the variables that are still needed, so children that differ in
 * nothing else are combined once. A category that is nested too deep is cut, which leaves it more
 * general. So the search ends, and misses nothing.
 */
final class Categories {
  private static final int BYTES_PER_STEP = 150;
  private static final int BYTES_PER_VALUE = 4;
  private static final int PROBES = 5;

  final List<Category> all = new ArrayList<>();

  private final Unifier graph = new Unifier();
  private final String file;
  private final TerminalValues values;
  private final int deepest;
  private final ObjIntConsumer<Schema> onDepth;
  private final Map<Structure, Category> known = new HashMap<>();
  private final Map<List<?>, Daughter> daughters = new HashMap<>();
  private final StructureIndex<Daughter> byCategory = new StructureIndex<>();
  private final Deque<Runnable> agenda = new ArrayDeque<>();
  private final Map<Schema, Dot> firstDots = new HashMap<>();
  private final Structure nothing = graph.freeze(graph.node(Structure.FEATURES));
  private long steps;
  private double bytes;

  /** A category, by its place in {@link #all}, with the ways to make it. */
  record Category(int number, Structure structure, List<Completion> completions) {}

  /** A schema whose daughters are found, with the atoms for the variables in its terminals. */
  record Completion(Schema schema, Item item, List<Integer> spelled, boolean isCut) {}

  /** The categories that give a daughter's variables the same values. */
  record View(Structure values, IntArrayList categories) {}

  /** The values after some daughters, with each item and view that lead to them. */
  static final class Item {
    final Structure values;
    final List<Item> before = new ArrayList<>(1);
    final List<View> through = new ArrayList<>(1);

    Item(Structure values) {
      this.values = values;
    }
  }

  /** A daughter with the variables that matter, as any number of schemas have it. */
  private static final class Daughter {
    final Term term;
    final int[] shared;
    final Map<Structure, View> views = new HashMap<>();
    final StructureIndex<View> index = new StructureIndex<>();
    final List<Dot> dots = new ArrayList<>();

    Daughter(Term term, List<Integer> shared) {
      this.term = term;
      this.shared = shared.stream().mapToInt(Integer::intValue).toArray();
    }
  }

  /** The place before a daughter in a schema. */
  private static final class Dot {
    final Schema schema;
    final Daughter daughter;
    final int[] needed;
    final @Nullable Dot next;
    final StructureIndex<Item> waiting = new StructureIndex<>();
    final Map<Structure, Item> passed = new HashMap<>();

    Dot(Schema schema, Daughter daughter, int[] needed, @Nullable Dot next) {
      this.schema = schema;
      this.daughter = daughter;
      this.needed = needed;
      this.next = next;
    }
  }

  /**
   * Finds them.
   *
   * @param deepest the most levels of brackets that are kept
   * @param onDepth is told the size of each structure that is more than half as deep, and may throw
   */
  Categories(
      String file,
      List<Schema> schemas,
      TerminalValues values,
      int deepest,
      ObjIntConsumer<Schema> onDepth) {
    this.file = file;
    this.values = values;
    this.deepest = deepest;
    this.onDepth = onDepth;
    for (Schema schema : schemas) {
      Dot dot = null;
      for (int i = schema.daughters.size() - 1; i >= 0; i--) {
        dot = new Dot(schema, daughter(schema, i), schema.neededAfter(i + 1), dot);
        dot.daughter.dots.add(dot);
        firstDots.put(schema, dot);
      }
      arrive(schema, dot, new Item(nothing));
    }
    while (!agenda.isEmpty()) {
      agenda.remove().run();
    }
  }

  private Daughter daughter(Schema schema, int place) {
    Term term = schema.daughters.get(place);
    List<Integer> shared = schema.sharedBy(place);
    return daughters.computeIfAbsent(
        List.of(term, shared),
        key -> {
          Daughter fresh = new Daughter(term, shared);
          byCategory.add(term.category, fresh);
          return fresh;
        });
  }

  private void arrive(Schema schema, @Nullable Dot dot, Item item) {
    if (dot == null) {
      complete(schema, item, List.of());
      return;
    }
    dot.waiting.add(item.values, item);
    dot.daughter.index.matching(item.values).forEach(view -> advance(dot, item, view));
  }

  private void offer(Category category) {
    for (Daughter daughter : byCategory.matching(category.structure)) {
      graph.clear();
      int term = graph.load(daughter.term.bound);
      if (!graph.unify(graph.get(term, Term.CATEGORY), graph.load(category.structure))) {
        continue;
      }
      Structure seen = graph.freeze(graph.only(graph.get(term, Term.VARIABLES), daughter.shared));
      View view = daughter.views.get(seen);
      if (view == null) {
        View fresh = new View(seen, new IntArrayList());
        daughter.views.put(seen, fresh);
        daughter.index.add(seen, fresh);
        for (Dot dot : daughter.dots) {
          dot.waiting.matching(seen).forEach(item -> advance(dot, item, fresh));
        }
        view = fresh;
      }
      view.categories.add(category.number);
    }
  }

  /** Returns the values after a daughter, or null if its view does not fit those before it. */
  private @Nullable Structure joined(Dot dot, Structure before, View view) {
    graph.clear();
    int both = graph.load(before);
    return graph.unify(both, graph.load(view.values))
        ? graph.freeze(graph.only(both, dot.needed))
        : null;
  }

  private void advance(Dot dot, Item item, View view) {
    Structure after = joined(dot, item.values, view);
    if (after == null) {
      return;
    }
    count(dot.schema, after);
    Item next = dot.passed.get(after);
    if (next == null) {
      Item fresh = new Item(after);
      dot.passed.put(after, fresh);
      agenda.add(() -> arrive(dot.schema, dot.next, fresh));
      next = fresh;
    }
    next.before.add(item);
    next.through.add(view);
  }

  /** Makes the head, once for each atom that the remaining variables of the terminals can be. */
  private void complete(Schema schema, Item item, List<Integer> spelled) {
    graph.clear();
    int term = graph.load(schema.head.bound);
    int variables = graph.get(term, Term.VARIABLES);
    int chosen = graph.node(Structure.FEATURES);
    for (int i = 0; i < spelled.size(); i++) {
      graph.put(chosen, schema.spelled.get(i), graph.node(spelled.get(i)));
    }
    if (!graph.unify(variables, graph.load(item.values)) || !graph.unify(variables, chosen)) {
      return;
    }
    if (spelled.size() < schema.spelled.size()) {
      for (int atom : values.of(schema, schema.spelled.get(spelled.size()))) {
        List<Integer> longer = new ArrayList<>(spelled);
        longer.add(atom);
        complete(schema, item, longer);
      }
      return;
    }
    Structure head = graph.freeze(graph.get(term, Term.CATEGORY), deepest);
    count(schema, head);
    known
        .computeIfAbsent(head, this::newCategory)
        .completions
        .add(new Completion(schema, item, spelled, graph.wasCut()));
  }

  private Category newCategory(Structure structure) {
    Category category = new Category(all.size(), structure, new ArrayList<>(1));
    all.add(category);
    agenda.add(() -> offer(category));
    return category;
  }

  private void count(Schema schema, Structure made) {
    if (2 * made.depth > deepest) {
      onDepth.accept(schema, made.code.length);
    }
    bytes += BYTES_PER_STEP + BYTES_PER_VALUE * made.code.length;
    if ((++steps & 0xFFFF) == 0) {
      Interrupts.check();
      double[] probes =
          IntStream.range(0, PROBES)
              .mapToDouble(seed -> items(schema, new SplittableRandom(seed)))
              .sorted()
              .toArray();
      Heap.require(
          Math.max(bytes, probes[PROBES / 2] * bytes / (double) steps),
          () -> file + ":" + schema.line + ": combining this rule's features",
          Message.of("Leave some out with ", Setting.IGNORED_FEATURE.to("NAME")));
    }
  }

  /**
   * Estimates a schema's items by one random walk through its daughters (Knuth 1975): the product
   * of the choices on the way. It stops where a variable is dropped, since items can merge from
   * there on.
   */
  private double items(Schema schema, SplittableRandom random) {
    double count = 1;
    Structure values = nothing;
    Set<Integer> bound = new HashSet<>();
    for (Dot dot = firstDots.get(schema); dot != null; dot = dot.next) {
      Set<Structure> choices = new LinkedHashSet<>();
      for (View view : dot.daughter.index.matching(values)) {
        Optional.ofNullable(joined(dot, values, view)).ifPresent(choices::add);
      }
      if (choices.isEmpty()) {
        break;
      }
      count *= choices.size();
      values = List.copyOf(choices).get(random.nextInt(choices.size()));
      Set<Integer> kept = Arrays.stream(dot.needed).boxed().collect(Collectors.toSet());
      if (!kept.containsAll(bound)) {
        break;
      }
      Arrays.stream(dot.daughter.shared).filter(kept::contains).forEach(bound::add);
    }
    return count;
  }

  /** Returns those that unify with some category. */
  IntArrayList matching(Term term) {
    IntArrayList found = new IntArrayList();
    for (Category category : all) {
      graph.clear();
      if (graph.unify(graph.load(term.category), graph.load(category.structure))) {
        found.add(category.number);
      }
    }
    return found;
  }
}
