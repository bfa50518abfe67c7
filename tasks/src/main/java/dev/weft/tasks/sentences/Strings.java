package dev.weft.tasks.sentences;

import dev.weft.core.Grammar;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The distinct strings of a grammar, however many trees each has: in order of length, or at random.
 */
final class Strings {
  private static final int FIRST_BOUND = 16;

  /**
   * Without a bound, the draws of an endless grammar are up to so many words longer than its
   * shortest sentence.
   */
  private static final int SPREAD = 15;

  private final Grammar<?> grammar;
  private final int most;

  /** Takes a grammar with useful rules only, and the most words in a string. */
  Strings(Grammar<?> grammar, int most) {
    this.grammar = grammar;
    this.most = most;
  }

  /** Returns tables with ever higher bounds, up to one that holds all lengths that are wanted. */
  private Supplier<Optional<Lengths>> tables() {
    List<Lengths> last = new ArrayList<>();
    return () -> {
      int bound = last.isEmpty() ? FIRST_BOUND : 2 * last.get(0).bound;
      if (!last.isEmpty() && (last.get(0).bound == most || last.get(0).areAll())) {
        return Optional.empty();
      }
      last.clear();
      last.add(new Lengths(grammar, Math.min(bound, most)));
      return Optional.of(last.get(0));
    };
  }

  /** Returns them all, the shortest first. Memory does not grow with their number. */
  Stream<List<String>> shortestFirst() {
    Supplier<Optional<Lengths>> tables = tables();
    Deque<Branch> path = new ArrayDeque<>();
    int[] done = {-1};
    return untilEmpty(
        () -> {
          while (true) {
            if (path.isEmpty()) {
              Lengths table = tables.get().orElse(null);
              if (table == null) {
                return Optional.empty();
              }
              Prefix start = new Prefix(table);
              table
                  .ofSentences()
                  .filter(length -> length > done[0])
                  .forEach(length -> path.add(new Branch(start, length)));
              done[0] = table.bound;
            } else if (!path.element().next.hasNext()) {
              path.pop();
            } else {
              Branch last = path.element();
              int word = last.next.nextInt();
              if (word == Prefix.END) {
                return Optional.of(last.prefix.words());
              }
              path.push(new Branch(last.prefix.then(word), last.length));
            }
          }
        });
  }

  private record Branch(Prefix prefix, int length, PrimitiveIterator.OfInt next) {
    Branch(Prefix prefix, int length) {
      this(prefix, length, Arrays.stream(prefix.next(length)).iterator());
    }
  }

  static <T> Stream<T> untilEmpty(Supplier<Optional<T>> next) {
    return Stream.generate(next).takeWhile(Optional::isPresent).map(Optional::orElseThrow);
  }

  /**
   * Draws a length, and then each word, evenly among those that still lead to a string that was not
   * drawn.
   */
  Stream<List<String>> evenly(RandomGenerator random) {
    Supplier<Optional<Lengths>> tables = tables();
    Lengths table = tables.get().orElseThrow();
    while (most < Integer.MAX_VALUE
        || table.ofSentences().findFirst().orElse(table.bound) + SPREAD > table.bound) {
      Lengths higher = tables.get().orElse(null);
      if (higher == null) {
        break;
      }
      table = higher;
    }
    int longest =
        most < Integer.MAX_VALUE || table.areAll()
            ? most
            : table.ofSentences().findFirst().orElse(0) + SPREAD;
    List<Integer> lengths =
        table
            .ofSentences()
            .filter(length -> length <= longest)
            .boxed()
            .collect(Collectors.toCollection(ArrayList::new));
    Prefix start = new Prefix(table);
    Drawn all = new Drawn();
    return untilEmpty(
        () -> {
          lengths.removeIf(length -> all.after(length).isSpent);
          return lengths.isEmpty()
              ? Optional.empty()
              : Optional.of(draw(start, lengths.get(random.nextInt(lengths.size())), all, random));
        });
  }

  /** A node in the trie of what was drawn. */
  private static final class Drawn {
    final Map<Integer, Drawn> children = new HashMap<>(2);
    boolean isSpent;

    Drawn after(int word) {
      return children.computeIfAbsent(word, fresh -> new Drawn());
    }
  }

  private static List<String> draw(Prefix start, int length, Drawn all, RandomGenerator random) {
    List<Drawn> withoutChoice = new ArrayList<>();
    Prefix prefix = start;
    for (Drawn node = all.after(length); ; ) {
      Map<Integer, Drawn> taken = node.children;
      int[] next =
          Arrays.stream(prefix.next(length))
              .filter(word -> !taken.containsKey(word) || !taken.get(word).isSpent)
              .toArray();
      withoutChoice.add(node);
      if (next.length > 1) {
        withoutChoice.clear();
      }
      int word = next[random.nextInt(next.length)];
      node = node.after(word);
      if (word == Prefix.END) {
        node.isSpent = true;
        withoutChoice.forEach(above -> above.isSpent = true);
        return prefix.words();
      }
      prefix = prefix.then(word);
    }
  }
}
