package dev.weft.fst.engine;

import dev.weft.core.ImpossibleException;
import dev.weft.core.LimitException;
import dev.weft.core.Weight;
import dev.weft.core.util.Accents;
import dev.weft.core.util.Components;
import dev.weft.core.util.Lazy;
import dev.weft.core.util.Names;
import dev.weft.core.util.Once;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.cascade.Normaliser;
import dev.weft.fst.cascade.Spelling;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Pipeline;
import dev.weft.fst.machine.Rewrites;
import dev.weft.fst.machine.Stage;
import dev.weft.fst.machine.Stretches;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The weights of the outputs that start with given words. Each question is one more composition,
 * with an acceptor that is built on a {@link PrefixChain}. Safe to share.
 *
 * @param <W> the type of the weights
 */
public final class Prefixes<W> {
  /** A difference of costs this small, for their size, is rounding. */
  private static final double ROUNDING = 1e-14;

  /** Beyond this, a sum may be precise only as a cost. */
  private static final double LARGEST_COST = 2e8;

  private final Cascade<W> cascade;
  private final Engine<W> plain;
  private final Once<Weight> total = new Once<>();

  /** What the acceptors read: the output's words, or if it is spelled its characters. */
  private final Names letters;

  private final int[] written;
  private final Engine<W> reading;
  private final Lazy<Engine<W>> breakingOff;
  private final Lazy<Boolean> endless;

  /**
   * Prepares for a cascade, given the engine that has all its stages.
   *
   * @param normalised whether marks are put in order and bytes decoded, which takes more states
   */
  Prefixes(Cascade<W> cascade, Engine<W> plain, boolean normalised) {
    this.cascade = cascade;
    this.plain = plain;
    if (cascade.isOpenEnded()) {
      throw new ImpossibleException(
          "there is no distribution over what is heard, since an arc writes any of infinitely many unknown symbols ("
              + Stage.UNKNOWN
              + ")");
    }
    Pipeline stages = plain.pipeline;
    int last = stages.size() - 1;
    boolean respelled = cascade.isSpelled() || cascade.outputs().haveOtherEncodings();
    letters = respelled ? new Names() : cascade.alphabet();
    Pipeline pipeline =
        respelled ? stages.with(last, inLetters(stages.machine(last), normalised)) : stages;
    written =
        respelled ? IntStream.range(0, letters.size()).toArray() : cascade.outputs().symbols();
    reading = respelled ? new Engine<>(cascade, pipeline) : plain;
    endless = new Lazy<>(() -> cascade.isSpelled() && writesWordsOfAnyLength(pipeline));
    breakingOff =
        new Lazy<>(
            () -> {
              Machine joined = Stretches.join(Rewrites.trim(pipeline.machine(last)));
              return new Engine<>(cascade, pipeline.with(last, Rewrites.breakOff(joined, mark())));
            });
  }

  /** Makes a machine write characters, or else words with their accents composed. */
  private Machine inLetters(Machine machine, boolean normalised) {
    letters.add(Spelling.SPACE);
    if (normalised) {
      return Normaliser.after(machine, cascade, letters);
    }
    Map<Integer, int[]> characters = new HashMap<>();
    for (int symbol : cascade.outputs().symbols()) {
      String name = cascade.alphabet().name(symbol);
      List<String> parts =
          cascade.isSpelled() ? Spelling.letters(name) : List.of(Accents.composed(name));
      characters.put(symbol, parts.stream().mapToInt(letters::add).toArray());
    }
    return Rewrites.respell(machine, symbol -> Objects.requireNonNull(characters.get(symbol)));
  }

  /** Tells whether some cycle of the cascade writes letters and no space. */
  private boolean writesWordsOfAnyLength(Pipeline pipeline) {
    Machine folded = pipeline.fold(null, cascade.maxRules());
    int space = letters.find(Spelling.SPACE);
    IntPredicate withinWord =
        a -> Arrays.stream(folded.outputs(a)).noneMatch(letter -> letter == space);
    Components parts = folded.components(withinWord);
    return IntStream.range(0, folded.arcs())
        .filter(a -> folded.outputLength(a) > 0 && withinWord.test(a))
        .anyMatch(a -> parts.componentOf(folded.source(a)) == parts.componentOf(folded.target(a)));
  }

  /** Returns a letter that no stage writes. */
  private int mark() {
    return letters.size();
  }

  private PrefixChain chain(List<String> words) {
    return cascade.isSpelled()
        ? PrefixChain.ofLetters(words, letters)
        : PrefixChain.ofWords(words, letters);
  }

  /**
   * Returns the bits of each word and then of the end. The cascade may break its output off with a
   * mark, and each prefix has a state for that, so all prefixes share one chart.
   */
  public double[] surprisals(List<String> words, Log.Listener listener) {
    Weight all = total.get(() -> plain.answer(null, listener, Solver::total));
    PrefixChain chain = chain(words);
    List<int[]> states = new ArrayList<>();
    for (int count = 1; count <= words.size(); count++) {
      states.add(chain.breakOffAfter(count, mark()));
    }
    states.add(chain.endAfterAll());
    Map<Integer, Weight> totals =
        breakingOff.get().answer(chain.build(), listener, Solver::totalsByState);
    double[] bits = new double[states.size()];
    Weight before = all;
    for (int i = 0; i < bits.length; i++) {
      Weight after =
          Arrays.stream(states.get(i))
              .mapToObj(q -> totals.getOrDefault(q, Weight.ZERO))
              .reduce(Weight.ZERO, Weight::plus);
      bits[i] = bits(before, after);
      before = after;
    }
    return bits;
  }

  /** Returns −log₂ of the share that a longer prefix has of a shorter one. */
  static double bits(Weight before, Weight after) {
    if (!after.isZero() && Math.abs(after.cost()) > LARGEST_COST) {
      throw new LimitException(
          "the costs are so large that the differences between them are lost in their rounding");
    }
    double cost =
        after.isZero() || before.isZero()
            ? Double.POSITIVE_INFINITY
            : after.dividedBy(before).cost();
    return cost < ROUNDING ? 0 : cost / Math.log(2);
  }

  /**
   * Returns the most likely words after a prefix.
   *
   * @param most how many are wanted, or {@link Integer#MAX_VALUE} for all
   */
  public NextSearch.Result next(List<String> words, int most, Log.Listener listener) {
    return new NextSearch(
            () -> chain(words),
            letters,
            written,
            cascade.isSpelled(),
            (acceptor, wanted) ->
                reading.answer(acceptor, listener, solver -> solver.counts(wanted)))
        .find(most, endless::get);
  }
}
