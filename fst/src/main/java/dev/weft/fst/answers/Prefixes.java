package dev.weft.fst.answers;

import dev.weft.core.ImpossibleException;
import dev.weft.core.LimitException;
import dev.weft.core.Weight;
import dev.weft.core.util.Lazy;
import dev.weft.core.util.Once;
import dev.weft.fst.arcs.TransducerStage;
import dev.weft.fst.arcs.UnseenClasses;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.engine.Engine;
import dev.weft.fst.engine.LabelCounts;
import dev.weft.fst.engine.Log;
import dev.weft.fst.engine.Query;
import dev.weft.fst.engine.Solver;
import dev.weft.fst.machine.Acceptor;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.ArcLookup;
import dev.weft.fst.machine.Expansion;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Stage;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.machine.Vocabulary;
import dev.weft.fst.machine.WeightedBuilder;
import dev.weft.fst.machine.WeightedMachine;
import dev.weft.fst.spelling.Characters;
import dev.weft.fst.spelling.Normaliser;
import dev.weft.fst.spelling.Spelling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The weights of the outputs that start with given words. Each question is one more composition,
 * with an acceptor that starts as a chain. It reads words, or behind a {@link Normaliser}
 * characters. Safe to share.
 *
 * @param <W> the type of the weights
 */
final class Prefixes<W> {
  /** A difference of costs this small, for their size, is rounding. */
  private static final double ROUNDING = 1e-14;

  /** Two totals are never off by this much, even at a critical point. */
  private static final double LARGEST_ERROR = 1e-6;

  /** Beyond this, a sum may be precise only as a cost. */
  private static final double LARGEST_COST = 2e8;

  /** What stands for all the rest of an output. */
  private static final String MORE = "@_MORE_@";

  private final Model<W> model;
  private final Cascade<W> cascade;
  private final Alphabet alphabet;
  private final Once<Weight> total = new Once<>();

  /** The stages after the model's front, and what they write. */
  private final List<Stage> back;

  private final Vocabulary written;

  /** The same two halves, with a last stage that may write {@link #MORE} in place of any rest. */
  private final Engine<W> cutShort;

  private final List<Stage> cutShortBack;
  private final Lazy<Boolean> endless = new Lazy<>(this::writesWordsOfAnyLength);

  /** Takes a model, and whether the marks on a letter may come out of order. */
  Prefixes(Model<W> model, boolean orderMatters) {
    this.model = model;
    cascade = model.cascade;
    requireDistribution(cascade);
    alphabet = cascade.alphabet().extended();
    back = model.back(cascade.size());
    if (cascade.isSpelled()) {
      back.add(normaliser(orderMatters));
    }
    written =
        cascade.isSpelled() ? back.get(back.size() - 1).written() : cascade.outputs().vocabulary();
    WeightedBuilder<W> cutter =
        WeightedBuilder.looping(cascade.semiring()).accepting(1, cascade.semiring().one());
    cutter
        .arc(0, 0, WeightedMachine.IDENTITY, WeightedMachine.IDENTITY)
        .arc(0, 1, WeightedMachine.UNKNOWN, MORE)
        .arc(1, 1, WeightedMachine.UNKNOWN, "");
    Stage cutting =
        new TransducerStage(Trace.HELPER, cutter.build(), alphabet, written, UnseenClasses.NONE);
    // In the front it is composed once for all lines.
    boolean inFront = cascade.cut().size(cascade.size()) == cascade.size();
    List<Stage> front = cascade.cut().front(cascade.size());
    cutShortBack = new ArrayList<>(back);
    (inFront ? front : cutShortBack).add(cutting);
    cutShort = inFront ? new Engine<>(cascade, cascade.grammar(), front, alphabet) : model.engine();
  }

  static void requireDistribution(Cascade<?> cascade) {
    if (cascade.writesUnknown()) {
      throw new ImpossibleException(
          "there is no distribution over what is heard, since an arc writes any of infinitely many unknown symbols ("
              + WeightedMachine.UNKNOWN
              + ")");
    }
  }

  /** Builds it for what can be written, so that all its letters are known. */
  private Stage normaliser(boolean orderMatters) {
    BitSet inputs = cascade.outputs().lettersFor(List.of(), alphabet);
    boolean holdsBack =
        orderMatters || alphabet.names(inputs).stream().anyMatch(Characters::isByte);
    Machine machine = Normaliser.ofAnyText(inputs.stream().toArray(), alphabet, holdsBack);
    long limit = cascade.parts().maxRules();
    StoredMachine stored =
        holdsBack
            ? Expansion.guided(machine, inputs, cascade.guide(alphabet), limit)
            : Expansion.of(machine, inputs, limit);
    return Stage.of(extended -> new ArcLookup(stored), Vocabulary.of(stored.outputSymbols()));
  }

  /** Tells whether some cycle of the cascade writes letters and no space. */
  private boolean writesWordsOfAnyLength() {
    StoredMachine all =
        model
            .engine()
            .machine(new Query<>(back, null, alphabet.extended(), null, Log.Listener.NONE));
    int space = alphabet.find(Spelling.SPACE);
    return all.hasCycle(
        a -> Arrays.stream(all.outputs(a)).noneMatch(letter -> letter == space),
        a -> all.outputLength(a) > 0);
  }

  /**
   * Adds a chain from the state 0 that reads some words, and returns the state after each count of
   * them.
   */
  private int[] chain(StoredMachine.Builder acceptor, List<String> words, Alphabet extended) {
    acceptor.setInitial(0, true);
    int[] after = new int[words.size() + 1];
    for (int i = 0; i < words.size(); i++) {
      after[i + 1] = after[i];
      for (String unit :
          cascade.isSpelled() ? Normaliser.letters(words.get(i)) : List.of(words.get(i))) {
        int next = acceptor.state();
        acceptor.copy(
            after[i + 1],
            next,
            cascade.isSpelled()
                ? new int[] {extended.find(unit)}
                : cascade.outputs().encodings(unit, extended));
        after[i + 1] = next;
      }
    }
    return after;
  }

  /** Returns the total of all outputs. */
  Weight total(Log.Listener listener) {
    return total.get(
        () ->
            model
                .engine()
                .sum(model.query(model.back(cascade.size()), null, listener), Solver::total));
  }

  /**
   * Sums over the outputs that start with one word, with two, and so on, and last over the words
   * alone. Those that start with k words are those words alone, or those and {@link #MORE}. Each
   * has a final state, so all prefixes share one chart.
   */
  <T> List<T> sums(
      List<String> words,
      Log.Listener listener,
      Function<Solver, Map<Integer, T>> question,
      T zero,
      BinaryOperator<T> plus) {
    Alphabet extended = alphabet.extended();
    StoredMachine.Builder acceptor = new StoredMachine.Builder();
    int[] alone = chain(acceptor, words, extended);
    int[] more = new int[alone.length];
    acceptor.setFinal(alone[words.size()], true);
    for (int k = 1; k < alone.length; k++) {
      more[k] = acceptor.state();
      acceptor.copy(alone[k], more[k], alphabet.find(MORE));
      acceptor.setFinal(alone[k], true);
      acceptor.setFinal(more[k], true);
    }
    Acceptor prefixes = new Acceptor(acceptor.build(Trace.stage(Trace.OBSERVATION)));
    Map<Integer, T> byState =
        cutShort.sum(new Query<>(cutShortBack, prefixes, extended, null, listener), question);
    List<T> sums = new ArrayList<>();
    for (int k = 1; k < alone.length; k++) {
      sums.add(
          plus.apply(byState.getOrDefault(alone[k], zero), byState.getOrDefault(more[k], zero)));
    }
    sums.add(byState.getOrDefault(alone[words.size()], zero));
    return sums;
  }

  /** Returns the bits of each word and then of the end. */
  double[] surprisals(List<String> words, Log.Listener listener) {
    return bits(
        total(listener), sums(words, listener, Solver::totalsByState, Weight.ZERO, Weight::plus));
  }

  /** Returns the bits of each step from a total through some others. */
  static double[] bits(Weight first, List<Weight> totals) {
    return IntStream.range(0, totals.size())
        .mapToDouble(k -> bits(k == 0 ? first : totals.get(k - 1), totals.get(k)))
        .toArray();
  }

  /**
   * Returns −log₂ of the share that a longer prefix has of a shorter one. That can pass 1, where an
   * unseen word takes a ρ-arc or a σ-arc that its class does not.
   */
  static double bits(Weight before, Weight after) {
    if (!after.isZero() && Math.abs(after.cost()) > LARGEST_COST) {
      throw new LimitException(
          "the costs are so large that the differences between them are lost in their rounding");
    }
    double cost =
        after.isZero() || before.isZero()
            ? Double.POSITIVE_INFINITY
            : after.dividedBy(before).cost();
    return cost < ROUNDING && cost > -LARGEST_ERROR ? 0 : cost / Math.log(2);
  }

  /**
   * Returns the most likely words after a prefix.
   *
   * @param most how many are wanted, or {@link Integer#MAX_VALUE} for all
   */
  NextSearch.Result next(List<String> words, int most, Log.Listener listener) {
    Alphabet extended = alphabet.extended();
    return new NextSearch(
            acceptor -> chain(acceptor, words, extended)[words.size()],
            extended,
            written,
            cascade.isSpelled(),
            acceptor ->
                model
                    .engine()
                    .sum(
                        new Query<>(back, acceptor, extended, null, listener),
                        LabelCounts::ofOutcomes))
        .find(most, () -> cascade.isSpelled() && endless.get());
  }
}
