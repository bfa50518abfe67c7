package dev.weft.io.features;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.io.features.Categories.Category;
import dev.weft.io.features.Categories.Completion;
import dev.weft.io.features.Categories.Item;
import dev.weft.io.features.Categories.View;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The categories that occur in a whole tree, and whether they are endless. */
final class Usage {
  /** The look from the top is given up after so many steps. The result is exact without it. */
  private static final int MOST_STEPS = 200_000;

  final Categories categories;
  final IntArrayList starts;

  /** Those nearest the top come first. */
  final List<Category> used = new ArrayList<>();

  private final BitSet isUsed = new BitSet();
  private @Nullable Schema lowestCut;

  /** A category with what the rules above it ask of it, and the last of them that nests deeper. */
  private record Node(int category, Structure asked, @Nullable Schema deepening) {}

  Usage(Categories categories, Term start) {
    this.categories = categories;
    starts = categories.matching(start);
    use(starts);
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Item> open = new ArrayDeque<>();
    for (int next = 0; next < used.size(); next++) {
      for (Completion completion : used.get(next).completions()) {
        lowestCut = completion.isCut() ? completion.schema() : lowestCut;
        open.add(completion.item());
      }
      while (!open.isEmpty()) {
        Item item = open.remove();
        for (int i = 0; i < item.before.size(); i++) {
          if (seen.add(item.through.get(i))) {
            use(item.through.get(i).categories());
          }
          if (seen.add(item.before.get(i))) {
            open.add(item.before.get(i));
          }
        }
      }
    }
  }

  private void use(IntArrayList some) {
    for (int category : some.toArray()) {
      if (!isUsed.get(category)) {
        isUsed.set(category);
        used.add(categories.all.get(category));
      }
    }
  }

  /** Visits each choice of a view for each daughter, in an array that is used again. */
  static void forEachChoice(Completion completion, Consumer<View[]> visitor) {
    View[] views = new View[completion.schema().daughters.size()];
    choose(completion.item(), views.length, views, visitor);
  }

  private static void choose(Item item, int left, View[] views, Consumer<View[]> visitor) {
    if (left == 0) {
      visitor.accept(views);
    }
    for (int i = 0; i < item.before.size(); i++) {
      views[left - 1] = item.through.get(i);
      choose(item.before.get(i), left - 1, views, visitor);
    }
  }

  /** Returns the rule that made a category too deep to keep whole, if a tree needs one. */
  Optional<Schema> cutting() {
    return Optional.ofNullable(lowestCut);
  }

  /** Returns a rule that hands down values which are nested ever deeper, if it finds one. */
  Optional<Schema> deepeningFromTheTop(Term start, int deepest) {
    Deque<Node> open = new ArrayDeque<>();
    Set<List<?>> seen = new HashSet<>();
    Unifier graph = new Unifier();
    for (int category : starts.toArray()) {
      open.push(new Node(category, start.category, null));
    }
    for (int steps = 0; !open.isEmpty() && steps + open.size() < MOST_STEPS; steps++) {
      Node node = open.pop();
      if (node.asked.depth > deepest) {
        return Optional.ofNullable(node.deepening);
      }
      if (seen.add(List.of(node.category, node.asked))) {
        for (Completion completion : categories.all.get(node.category).completions()) {
          forEachChoice(
              completion, views -> handDown(node, completion.schema(), views, graph, open));
        }
      }
    }
    return Optional.empty();
  }

  private static void handDown(
      Node node, Schema schema, View[] views, Unifier graph, Deque<Node> open) {
    graph.clear();
    int head = graph.load(schema.head.bound);
    int variables = graph.get(head, Term.VARIABLES);
    boolean agrees = graph.unify(graph.get(head, Term.CATEGORY), graph.load(node.asked));
    for (View view : views) {
      agrees = agrees && graph.unify(variables, graph.load(view.values()));
    }
    for (int i = 0; agrees && i < views.length && open.size() < MOST_STEPS; i++) {
      int daughter = graph.load(schema.daughters.get(i).bound);
      graph.unify(variables, graph.get(daughter, Term.VARIABLES));
      Structure asked = graph.freeze(graph.get(daughter, Term.CATEGORY));
      Schema deepening = schema.deepensDownwards() ? schema : node.deepening;
      for (int child : views[i].categories().toArray()) {
        open.push(new Node(child, asked, deepening));
      }
    }
  }
}
