package dev.weft.fst.cascade;

import dev.weft.core.LimitException;
import dev.weft.core.Semiring;
import dev.weft.core.util.Accents;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Part;
import dev.weft.fst.machine.Paths;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.WeightedBuilder;
import dev.weft.fst.machine.WeightedMachine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What was heard, and where in an output it must be.
 *
 * @param <W> the type of the weights
 * @param strings the alternatives, with their accents composed; or null for the paths of the
 *     lattice
 * @param lattice has the weights, if there are any. Beside strings it has just a state for each.
 */
public record Observation<W>(
    @Nullable List<List<String>> strings,
    @Nullable WeightedMachine<W> lattice,
    boolean anyStart,
    boolean anyEnd) {
  /** Each path of an infix needs its own search for the first match. */
  private static final int MOST_INFIX_WORDS = 100_000;

  public static <W> Observation<W> of(List<String> words, boolean anyStart, boolean anyEnd) {
    return new Observation<>(List.of(Accents.composed(words)), null, anyStart, anyEnd);
  }

  /**
   * Observes a lattice.
   *
   * @throws IllegalArgumentException unless it is a plain acceptor
   * @throws LimitException if it is an infix, and its paths have more than 100,000 words in all
   */
  public static <W> Observation<W> of(
      WeightedMachine<W> lattice, boolean anyStart, boolean anyEnd) {
    StoredMachine shape = lattice.machine();
    if (lattice.obeysFlags()
        || !lattice.specials().isEmpty()
        || lattice.readsAny()
        || IntStream.range(0, shape.arcs())
            .anyMatch(a -> shape.outputLength(a) > 1 || shape.output(a) != shape.input(a))) {
      throw new IllegalArgumentException(
          "a lattice is an acceptor without wildcards, flags or special labels");
    }
    WeightedMachine<W> useful = lattice.trimmed();
    StoredMachine paths = useful.machine();
    boolean isOnePath =
        paths.initials().length == 1
            && IntStream.range(0, paths.states())
                .allMatch(q -> paths.byInput().count(q, Machine.ALL) == (paths.isFinal(q) ? 0 : 1));
    if (!isOnePath && !(anyStart && anyEnd)) {
      return new Observation<>(null, useful, anyStart, anyEnd);
    }
    List<List<String>> strings = new ArrayList<>();
    WeightedBuilder<W> weights = new WeightedBuilder<>(lattice.semiring());
    int[] size = {0};
    Supplier<LimitException> tooMany =
        () ->
            new LimitException(
                "the paths of a lattice that is an infix may have "
                    + MOST_INFIX_WORDS
                    + " words in all, and these have more");
    Paths.visit(
        useful,
        (end, output, weight) -> {
          weights
              .initial(strings.size(), weight)
              .accepting(strings.size(), lattice.semiring().one());
          strings.add(Accents.composed(output));
          size[0] += 1 + output.size();
          if (!isOnePath && size[0] > MOST_INFIX_WORDS) {
            throw tooMany.get();
          }
        },
        onCycle -> tooMany.get());
    return new Observation<>(strings, weights.build(), anyStart, anyEnd);
  }

  /** Returns the words in order if they are one string, or else each word that occurs. */
  public List<String> words() {
    if (strings != null) {
      return strings.size() == 1
          ? strings.get(0)
          : strings.stream().flatMap(List::stream).distinct().toList();
    }
    WeightedMachine<W> paths = Objects.requireNonNull(lattice);
    return Accents.composed(
        paths.machine().inputSymbols().stream().mapToObj(paths.symbols()::name).toList());
  }

  /** Returns the words of one string, or else the word or an empty string for each arc. */
  public List<String> places() {
    if (isString()) {
      return words();
    }
    WeightedMachine<W> paths = Objects.requireNonNull(lattice);
    return IntStream.range(0, paths.machine().arcs())
        .mapToObj(arc -> String.join("", wordsAlong(new int[] {arc})))
        .toList();
  }

  /** Returns the words of one path, given its {@link Part}s in the lattice. */
  public List<String> wordsAlong(int[] parts) {
    if (strings != null) {
      return strings.get(Part.state(parts[0]));
    }
    WeightedMachine<W> paths = Objects.requireNonNull(lattice);
    return Accents.composed(
        Arrays.stream(parts)
            .filter(part -> part >= 0)
            .mapToObj(arc -> paths.names(paths.machine().input(arc)))
            .flatMap(List::stream)
            .toList());
  }

  /** Tells whether the words were heard one after another. */
  public boolean isString() {
    return strings != null && strings.size() == 1;
  }

  /** Tells whether an output may hold more than was heard. */
  public boolean isOpen() {
    return anyStart || anyEnd;
  }

  /** Returns the same, with nothing after it. */
  public Observation<W> ending() {
    return new Observation<>(strings, lattice, anyStart, false);
  }

  public <V> Observation<V> map(Semiring<V> target, Function<W, V> convert) {
    return new Observation<>(
        strings, lattice == null ? null : lattice.map(target, convert), anyStart, anyEnd);
  }

  /**
   * Returns the same observation for a composition over some semiring.
   *
   * @throws IllegalArgumentException if it is a lattice over another
   */
  @SuppressWarnings("unchecked") // Only a lattice has weights, and its semiring is tested.
  public <V> Observation<V> over(Semiring<V> semiring) {
    if (lattice != null && !lattice.semiring().equals(semiring)) {
      throw new IllegalArgumentException("the lattice and the grammar must share one semiring");
    }
    return (Observation<V>) this;
  }
}
