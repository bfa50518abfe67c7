package dev.weft.fst.machine;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntIntHashMap;
import com.carrotsearch.hppc.LongArrayList;
import dev.weft.core.LimitException;
import dev.weft.core.forest.ForestBuilder;
import dev.weft.core.util.Heap;
import dev.weft.core.util.Interrupts;
import dev.weft.core.util.PairIds;
import dev.weft.core.util.Pairs;
import java.util.BitSet;
import java.util.IntSummaryStatistics;
import java.util.LongSummaryStatistics;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Builds the reachable part of a machine, for the solvers.
 *
 * <p>An observation at the machine's end usually keeps that small. Where it does not, a
 * <i>guide</i> may: a machine that writes each string that can arrive, and perhaps more. A guided
 * expansion walks the pairs of their states, and builds the arcs of a state and a symbol at most
 * once. So the guide only says where to look, and may be ambiguous.
 */
public final class Expansion {
  private static final int BYTES_PER_ARC = 100;

  /** The work that an expansion does alone before a guided one starts beside it. */
  private static final long HEAD_START = 200_000;

  /** With so many arcs, a state has a whole vocabulary of them. */
  private static final int FULL_STATE = 500;

  /** The fewest and the most waiting states that a forecast looks at. */
  private static final int LEAST_SAMPLE = 6;

  private static final int MOST_SAMPLE = 24;

  /** The arcs from which on forecasts are made, and by how much they grow from one to the next. */
  private static final int FIRST_FORECAST = 100_000;

  private static final double FORECAST_GROWTH = 1.3;

  /** The work that a guided expansion gets, once the other is seen to be far too large. */
  private static final long LAST_CHANCE = 10_000_000;

  private static final long TURN = 50_000;
  private static final int TURNS_FOR_EACH_GUIDED = 2;

  private final Machine machine;
  private final IntPredicate inputs;
  private final @Nullable Machine guide;
  private long limit;
  private final StoredMachine.Builder result = new StoredMachine.Builder();
  private final IntIntHashMap ids = new IntIntHashMap();

  /** By state and by arc of the result: the machine's own. */
  private final IntArrayList states = new IntArrayList();

  private final IntArrayList arcs = new IntArrayList();

  /** By pair of a state and a symbol or ε: where its arcs start. The next pair's follow them. */
  private final PairIds bundles = new PairIds(1);

  private final IntArrayList bundleStarts = IntArrayList.from(0);

  /** The pairs of a state and one of the guide, in the order that they were found. */
  private final PairIds pairIds = new PairIds(2);

  private final LongArrayList pairs = new LongArrayList();
  private int done;
  private long visits;

  private double nextForecast = FIRST_FORECAST;

  /** At the last forecast: the new states for each one that was done, and the counts of both. */
  private double rateBefore = Double.POSITIVE_INFINITY;

  private int statesBefore;
  private int doneBefore;
  private boolean isHopeless;

  private Expansion(Machine machine, IntPredicate inputs, @Nullable Machine guide, long limit) {
    this.machine = machine;
    this.inputs = inputs;
    this.guide = guide;
    this.limit = limit;
    for (int initial : machine.initials()) {
      result.setInitial(state(initial), true);
      for (int start : guide == null ? new int[0] : guide.initials()) {
        visit(state(initial), start);
      }
    }
  }

  /**
   * Returns the trimmed machine, with the arcs that read ε or one of some symbols.
   *
   * @throws LimitException if that takes more arcs than the limit, or than fit in memory
   */
  public static StoredMachine of(Machine machine, BitSet inputs, long limit) {
    return new Expansion(machine, inputs::get, null, limit).finish();
  }

  /** Does the same for the paths that read some output of a guide, and perhaps others. */
  public static StoredMachine guided(Machine machine, BitSet inputs, Machine guide, long limit) {
    return new Expansion(machine, inputs::get, guide, limit).finish();
  }

  /**
   * Runs both kinds of expansion in turns, and returns the first to end. So the work is within a
   * small factor of the better one's, and the choice does not depend on the clock. One that passes
   * a limit is left with some of a state's arcs, so only the other goes on.
   */
  public static StoredMachine quicker(
      Supplier<Machine> machine, BitSet inputs, Supplier<Machine> guide, long limit) {
    Supplier<Expansion> start = () -> new Expansion(machine.get(), inputs::get, guide.get(), limit);
    Expansion guided = null;
    Expansion plain = new Expansion(machine.get(), inputs::get, null, limit);
    boolean isGuidedTurn = false;
    try {
      for (long work = 0; !plain.run(HEAD_START + TURNS_FOR_EACH_GUIDED * work); ) {
        isGuidedTurn = true;
        guided = guided != null ? guided : start.get();
        work += TURN;
        if (guided.run(work)) {
          return guided.finish();
        }
        isGuidedTurn = false;
      }
      return plain.finish();
    } catch (LimitException tooLarge) {
      if (isGuidedTurn) {
        guided = null; // Its memory is needed.
        return plain.finish();
      }
      boolean hopeless = plain.isHopeless;
      plain = null; // Its memory is needed.
      guided = guided != null ? guided : start.get();
      for (long work = HEAD_START; hopeless && !guided.run(work); work += work / 2) {
        if ((double) work + guided.visitsToCome() > LAST_CHANCE) {
          throw tooLarge;
        }
      }
      return guided.finish();
    }
  }

  /**
   * Tells whether so many arcs of a machine can be reached at the most, and a tenth of that from
   * any one state. It takes about that time.
   */
  public static boolean isWithin(Machine machine, long arcs) {
    try {
      Expansion trial = new Expansion(machine, symbol -> true, null, arcs);
      for (; trial.done < trial.states.size(); trial.done++) {
        trial.limit = Math.min(arcs, trial.arcs.size() + arcs / 10);
        trial.expand(trial.done, Machine.ALL);
      }
      return arcs >= 0;
    } catch (LimitException more) {
      return false;
    }
  }

  private StoredMachine finish() {
    run(Long.MAX_VALUE);
    return Rewrites.trim(result.build(machine.trace().through(arcs::get, states::get)));
  }

  /** Goes on until so much work is done in all, and tells whether the expansion is whole. */
  private boolean run(long work) {
    for (; done < (guide == null ? states.size() : pairs.size()); done++) {
      if (work < Long.MAX_VALUE && visits + result.arcs() + Product.work(machine) > work) {
        return false;
      }
      Interrupts.check();
      if (guide == null) {
        if (arcs.size() >= nextForecast) {
          forecast();
        }
        expand(done, Machine.ALL);
      } else {
        followPair(done);
      }
    }
    return true;
  }

  /** Builds the arcs that the guide allows from a pair of states. Doing so again adds nothing. */
  private void followPair(int pair) {
    int state = Pairs.high(pairs.get(pair));
    follow(state, Machine.EPSILON, Pairs.low(pairs.get(pair)));
    Objects.requireNonNull(guide)
        .arcs(
            Pairs.low(pairs.get(pair)),
            Machine.ALL,
            Machine.ALL,
            (read, written, next, arc) -> {
              if (written == Machine.EPSILON) {
                visit(state, next);
              } else {
                follow(state, Symbols.of(written), next);
              }
            });
  }

  /** Estimates the work of the pairs that are waiting, from a sample without its largest. */
  private double visitsToCome() {
    int waiting = pairs.size() - done;
    LongSummaryStatistics counts =
        new SplittableRandom(done)
            .ints(MOST_SAMPLE, done, pairs.size())
            .mapToLong(
                pair -> {
                  long before = visits;
                  followPair(pair);
                  return visits - before;
                })
            .summaryStatistics();
    return (double) waiting * (double) (counts.getSum() - counts.getMax()) / MOST_SAMPLE;
  }

  private void follow(int state, int symbol, int guideState) {
    visits++;
    int bundle = bundles.id(state, symbol);
    if (bundle + 1 == bundleStarts.size()) {
      expand(state, symbol);
      bundleStarts.add(result.arcs());
    }
    for (int arc = bundleStarts.get(bundle); arc < bundleStarts.get(bundle + 1); arc++) {
      visit(result.target(arc), guideState);
    }
  }

  private void visit(int state, int guideState) {
    visits++;
    if (pairIds.id(state, guideState) == pairs.size()) {
      pairs.add(Pairs.of(state, guideState));
      if ((pairs.size() & 0xFFFF) == 0) {
        requireRoom();
      }
    }
  }

  private void expand(int state, int input) {
    machine.arcs(
        states.get(state),
        input,
        Machine.ALL,
        (read, written, target, arc) -> {
          if (read == Machine.EPSILON || inputs.test(Symbols.of(read))) {
            result.arc(state, state(target), Symbols.of(read)).write(Symbols.of(written));
            arcs.add(arc);
            if (arcs.size() > limit) {
              throw ForestBuilder.tooLarge(limit);
            }
            if ((arcs.size() & 0xFFFF) == 0) {
              requireRoom();
            }
          }
        });
  }

  private void requireRoom() {
    Heap.require(bytes(), () -> "composing the transducers");
  }

  private double bytes() {
    double own = BYTES_PER_ARC * (arcs.size() + pairs.size() / 2.0 + bundleStarts.size() / 2.0);
    return Math.max(own, own / 2 + machine.bytes());
  }

  /**
   * Refuses a machine that will not fit long before it fills the heap. A sample of the waiting
   * states tells how many arcs they have, and how many the new states that they lead to have. Those
   * are taken to come at half the recent rate, since it falls as a machine runs out of states. If
   * it has not fallen yet, one more such generation is counted.
   */
  private void forecast() {
    int waiting = states.size() - done;
    double rate = (double) (states.size() - statesBefore) / Math.max(1, done - doneBefore);
    boolean isSteady = rate >= rateBefore;
    nextForecast = FORECAST_GROWTH * arcs.size();
    rateBefore = rate;
    statesBefore = states.size();
    doneBefore = done;
    int size = Math.min(MOST_SAMPLE, done / 8);
    if (Math.min(size, waiting) < LEAST_SAMPLE
        || bytes() * waiting / done * (1 + rate * rate) < Heap.room()) {
      return;
    }
    SplittableRandom random = new SplittableRandom(done);
    IntArrayList fresh = new IntArrayList();
    double each = meanArcs(random.ints(size, done, states.size()).map(states::get), fresh);
    double second = waiting * Math.min(rate, (double) fresh.size() / size) / 2;
    double eachLater =
        fresh.size() < size
            ? 0
            : meanArcs(random.ints(size, 0, fresh.size()).map(fresh::get), new IntArrayList());
    double third = isSteady ? second * Math.min(rate, eachLater) / 2 : 0;
    double toCome = waiting * each + (second + third) * eachLater;
    isHopeless = Math.max(each, (double) arcs.size() / done) >= FULL_STATE;
    double least = bytes() * (1 + toCome / arcs.size());
    // That decides, but the size to tell the user is the likely one.
    double likely = Math.max(least, isHopeless ? bytes() * states.size() / done : 0);
    Heap.require(least > Heap.room() ? likely : least, () -> "composing the transducers");
    isHopeless = false;
  }

  /**
   * Returns the mean arcs of a sample, with its largest state as 0, and collects the new targets.
   */
  private double meanArcs(IntStream sample, IntArrayList fresh) {
    IntSummaryStatistics counts = sample.map(state -> arcsOf(state, fresh)).summaryStatistics();
    return (double) (counts.getSum() - counts.getMax()) / (double) counts.getCount();
  }

  private int arcsOf(int state, IntArrayList fresh) {
    int[] count = {0};
    machine.arcs(
        state,
        Machine.ALL,
        Machine.ALL,
        (read, written, target, arc) -> {
          if (read == Machine.EPSILON || inputs.test(Symbols.of(read))) {
            count[0]++;
            if (!ids.containsKey(target)) {
              fresh.add(target);
            }
          }
        });
    return count[0];
  }

  private int state(int own) {
    int slot = ids.indexOf(own);
    if (ids.indexExists(slot)) {
      return ids.indexGet(slot);
    }
    int state = states.size();
    ids.indexInsert(slot, own, state);
    states.add(own);
    result.mention(state);
    if (machine.isFinal(own)) {
      result.setFinal(state, true);
    }
    return state;
  }
}
