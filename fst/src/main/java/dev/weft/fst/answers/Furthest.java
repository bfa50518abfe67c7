package dev.weft.fst.answers;

import dev.weft.core.DivergenceException;
import dev.weft.core.ImpossibleException;
import dev.weft.core.LimitException;
import dev.weft.core.Semiring;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.core.util.Accents;
import dev.weft.core.util.Components;
import dev.weft.core.util.Groups;
import dev.weft.fst.arcs.TransducerStage;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.cascade.Observation;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.WeightedBuilder;
import dev.weft.fst.machine.WeightedMachine;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Finds how far an observation without an analysis fits. If some output starts with k of its words,
 * then one starts with fewer too, so a binary search finds the most.
 *
 * <p>In a lattice, a word's <i>level</i> is the most words on any path up to its end, which stands
 * for its time. The search then asks whether some output starts with a path up to a given level.
 *
 * @param <W> the type of the weights
 */
public final class Furthest<W> {
  private static final NextSearch.Result UNKNOWN = new NextSearch.Result(Map.of(), Weight.ZERO);

  /**
   * Any words can follow a prefix, so asking about it goes through the whole of a language model.
   */
  private static final int MOST_ARCS_OF_A_MODEL = 100_000;

  private final Questions<W> questions;
  private final Observation<W> heard;

  /** The words that fit, those that are heard after them, and those that could be. */
  public record Found(List<String> fitting, List<String> heard, NextSearch.Result next) {}

  private Furthest(Questions<W> questions, Observation<W> heard) {
    this.questions = questions;
    this.heard = heard;
  }

  /** Returns the place, with so many of the words that could come there. */
  public static <W> Optional<Found> of(Questions<W> questions, int most) {
    try {
      return Optional.ofNullable(questions.heard)
          .filter(heard -> !hasLargeModel(questions.cascade()))
          .map(heard -> new Furthest<>(questions, heard))
          .flatMap(search -> search.find().map(found -> search.withNext(found, most)));
    } catch (LimitException | ImpossibleException | DivergenceException cannotBeAsked) {
      return Optional.empty();
    }
  }

  private static boolean hasLargeModel(Cascade<?> cascade) {
    return cascade.stages(0, cascade.size()).stream()
        .anyMatch(
            stage ->
                stage instanceof TransducerStage arcs
                    && arcs.plain.arcs() > MOST_ARCS_OF_A_MODEL
                    && arcs.asModel().isPresent());
  }

  private Optional<Found> find() {
    List<List<String>> strings = heard.strings();
    return strings == null
        ? new Levels(Objects.requireNonNull(heard.lattice())).find()
        : strings.stream()
            .flatMap(words -> inLine(words).stream())
            .max(Comparator.comparingInt(found -> found.fitting.size()));
  }

  /** Returns the greatest number up to some one that passes a test, or -1 if not even 0 does. */
  private static int greatest(int most, IntPredicate fits) {
    int low = -1;
    for (int high = most; low < high; ) {
      int middle = (low + high + 2) / 2;
      if (fits.test(middle)) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  private Optional<Found> inLine(List<String> words) {
    Predicate<String> canSay = questions.canSay(words);
    int known = (int) words.stream().takeWhile(canSay).count();
    IntPredicate fits =
        k ->
            !questions.about(Observation.of(words.subList(0, k), heard.anyStart(), true)).isEmpty();
    int count = fits.test(known) ? known : greatest(known - 1, fits);
    return count < 0
        ? Optional.empty()
        : Optional.of(
            new Found(
                words.subList(0, count), words.stream().skip(count).limit(1).toList(), UNKNOWN));
  }

  private Found withNext(Found found, int most) {
    try {
      return heard.anyStart()
          ? found
          : new Found(
              found.fitting, found.heard, finite(some -> some.next(found.fitting, most), heard));
    } catch (LimitException | ImpossibleException | DivergenceException cannotBeListed) {
      return found;
    }
  }

  /** Asks under the model's own weights if they give an answer, and else under small ones. */
  private <T> T finite(Function<Questions<?>, T> question, Observation<W> observation) {
    Semiring<W> semiring = questions.cascade().semiring();
    if (semiring.equals(Semirings.REAL) && !questions.model().diverges()) {
      try {
        return question.apply(questions.about(observation));
      } catch (DivergenceException endless) {
        // The small weights have the same analyses.
      }
    }
    return question.apply(
        questions.tamed(observation.map(Semirings.REAL, weight -> Weight.of(0.5))));
  }

  private final class Levels {
    private final WeightedMachine<W> source;
    private final StoredMachine lattice;
    private final int[] levels;

    Levels(WeightedMachine<W> source) {
      this.source = source;
      lattice = source.machine();
      levels = new int[lattice.states()];
      Components order = lattice.components(arc -> true);
      Groups leaving =
          new Groups(order.count(), lattice.arcs(), arc -> order.componentOf(lattice.source(arc)));
      int[] byComponent = new int[order.count()];
      for (int c = order.count() - 1; c >= 0; c--) {
        for (int arc : leaving.items(c)) {
          int next = order.componentOf(lattice.target(arc));
          int level = byComponent[c] + (isWord(arc) && next != c ? 1 : 0);
          byComponent[next] = Math.max(byComponent[next], level);
        }
      }
      Arrays.setAll(levels, state -> byComponent[order.componentOf(state)]);
    }

    private boolean isWord(int arc) {
      return lattice.input(arc) != Machine.EPSILON;
    }

    /**
     * Returns the paths up to their first word of some level, as a prefix. All end in one state.
     */
    private Observation<W> upTo(int level) {
      if (level == 0) {
        return Observation.of(List.of(), heard.anyStart(), true);
      }
      int end = lattice.states();
      WeightedBuilder<W> cut = new WeightedBuilder<>(source.semiring());
      source.initialWeights().forEach(cut::initial);
      for (int arc = 0; arc < lattice.arcs(); arc++) {
        int target = lattice.target(arc);
        List<String> word = source.names(lattice.input(arc));
        cut.arc(
            lattice.source(arc),
            isWord(arc) && levels[target] >= level ? end : target,
            word,
            word,
            source.weight(arc));
      }
      cut.accepting(end, source.semiring().one());
      return Observation.of(cut.build(), heard.anyStart(), true);
    }

    Optional<Found> find() {
      int level =
          greatest(
              Arrays.stream(levels).max().orElse(0),
              some -> !questions.about(upTo(some)).isEmptyUpToEnd());
      if (level < 0 || lattice.states() == 0) {
        return Optional.empty();
      }
      List<String> words = finite(Questions::bestPathUpToEnd, upTo(level));
      return Optional.of(new Found(words, after(words, level), UNKNOWN));
    }

    /** Returns the words that follow some in the lattice, where those end at some level. */
    private List<String> after(List<String> words, int level) {
      BitSet states = new BitSet();
      Arrays.stream(lattice.initials()).forEach(states::set);
      for (String word : words) {
        BitSet next = new BitSet();
        wordsFrom(states)
            .filter(arc -> word(arc).equals(word))
            .map(lattice::target)
            .forEach(next::set);
        states = next;
      }
      IntStream.range(0, levels.length)
          .filter(state -> levels[state] < level)
          .forEach(states::clear);
      return wordsFrom(states).mapToObj(this::word).distinct().toList();
    }

    private String word(int arc) {
      return Accents.composed(source.symbols().name(lattice.input(arc)));
    }

    /** Returns the arcs with a word that ε-arcs alone lead to from some states. */
    private IntStream wordsFrom(BitSet states) {
      BitSet reached =
          new Groups(
                  lattice.states(), lattice.arcs(), arc -> isWord(arc) ? -1 : lattice.source(arc))
              .reach((BitSet) states.clone(), lattice::target);
      return IntStream.range(0, lattice.arcs())
          .filter(arc -> isWord(arc) && reached.get(lattice.source(arc)));
    }
  }
}
