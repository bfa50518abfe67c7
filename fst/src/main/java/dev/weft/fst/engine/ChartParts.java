package dev.weft.fst.engine;

import dev.weft.core.Weight;
import dev.weft.core.util.Lazy;
import dev.weft.core.util.Once;
import dev.weft.fst.cascade.Acceptors;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.cascade.LabelWeights;
import dev.weft.fst.chart.ChartGrammar;
import dev.weft.fst.chart.Kernel;
import dev.weft.fst.machine.Labels;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Pipeline;
import dev.weft.fst.machine.Rewrites;
import dev.weft.fst.machine.Stretches;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.words.Bundles;
import dev.weft.fst.words.Lexicon;
import dev.weft.fst.words.Weighing;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the charts of one cascade have in common, each part made when it is first needed. Safe to
 * share between threads.
 *
 * @param <W> the type of the weights
 */
final class ChartParts<W> {
  /** A stage that writes strings this long spells its input out, as a lexicon does. */
  private static final int SPELLS = 3;

  private final Cascade<W> cascade;
  private final Pipeline pipeline;

  /** The number of stages in the front. */
  private final Lazy<Integer> cut;

  private final Lazy<Machine> front;
  private final Map<Boolean, Once<Bundles>> bundles = new ConcurrentHashMap<>();
  private final Map<List<?>, Once<Lexicon>> lexicons = new ConcurrentHashMap<>();
  private final Map<List<?>, Once<ChartGrammar>> grammars = new ConcurrentHashMap<>();

  /**
   * How a chart weighs its labels.
   *
   * @param best whether alternatives compete
   * @param weighted whether labels have their weights, and do not all weigh one
   * @param toll a cost added to each label
   */
  record Mode(boolean best, boolean weighted, double toll) {
    static final Mode SUMS = new Mode(false, true, 0);
    static final Mode LEAST = new Mode(true, true, 0);
    static final Mode STRUCTURE = new Mode(true, false, 0);

    /**
     * Returns a key for this and one more part. The first use of a record's own equality costs 25
     * ms.
     */
    List<?> keyWith(Object part) {
      return List.of(best, weighted, toll, part);
    }
  }

  ChartParts(Cascade<W> cascade, Pipeline pipeline) {
    this.cascade = cascade;
    this.pipeline = pipeline;
    cut = new Lazy<>(this::findCut);
    front =
        new Lazy<>(
            () ->
                Rewrites.factor(
                    Stretches.join(pipeline.part(0, cut.get()).fold(null, cascade.maxRules()))));
  }

  /** The front ends with the last stage that spells, so that the back is small. */
  private int findCut() {
    if (cascade.isSpelled()) {
      return Math.min(cascade.spellerStage() + 1, pipeline.size());
    }
    for (int stage = pipeline.size() - 2; stage > 0; stage--) {
      Machine joined = Stretches.join(Rewrites.trim(pipeline.machine(stage)));
      if (IntStream.range(0, joined.arcs()).filter(a -> joined.outputLength(a) >= SPELLS).count()
          > joined.arcs() / 4) {
        return stage + 1;
      }
    }
    return 1;
  }

  /** Tells whether anything reads what the front writes. */
  boolean isHeard(@Nullable Machine observation) {
    return observation != null || cut.get() < pipeline.size();
  }

  Machine front() {
    return front.get();
  }

  /** Folds the stages after the front with an observation. */
  Machine back(@Nullable Machine observation) {
    if (cut.get() == pipeline.size()) {
      return observation != null
          ? observation
          : Acceptors.chain(new int[0]).build(Trace.stage(Trace.OBSERVATION));
    }
    return Stretches.join(
        pipeline.part(cut.get(), pipeline.size()).fold(observation, cascade.maxRules()));
  }

  static Weighing weighing(Cascade<?> cascade, Mode mode, Labels labels) {
    LabelWeights<?> weights = new LabelWeights<>(cascade, labels);
    return new Weighing(
        mode.best, mode.toll, mode.weighted ? weights::multipliedOut : label -> Weight.ONE);
  }

  private Weighing sharedWeighing(Mode mode) {
    return weighing(cascade, mode, new Labels(cascade.compiled().shape().rules(), front()));
  }

  private static <K, V> V kept(Map<K, Once<V>> known, K key, Supplier<V> make) {
    return known.computeIfAbsent(key, k -> new Once<>()).get(make);
  }

  Lexicon lexicon(Mode mode, boolean heard) {
    Bundles bundled = kept(bundles, heard, () -> new Bundles(front(), heard));
    return kept(
        lexicons,
        mode.keyWith(heard),
        () -> new Lexicon(cascade.compiled().layout().words(), bundled, sharedWeighing(mode)));
  }

  ChartGrammar grammar(Mode mode, Kernel kernel) {
    return kept(
        grammars,
        mode.keyWith(kernel),
        () -> new ChartGrammar(cascade.compiled().layout(), kernel, sharedWeighing(mode)));
  }
}
