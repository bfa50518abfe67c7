package dev.weft.fst;

import dev.weft.core.ImpossibleException;
import dev.weft.core.Weight;
import dev.weft.core.util.Lazy;
import dev.weft.fst.construction.Labels;
import dev.weft.fst.construction.Steps;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Pipeline;
import dev.weft.fst.machine.Rewrites;
import dev.weft.fst.machine.Trace;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The weights of the outputs that start with given words. Each is one more composition: with an
 * acceptor that, after those words, takes anything. Safe to share.
 *
 * @param <W> the type of the weights
 */
final class Prefixes<W> {
  /** A difference of costs this small, for their size, is rounding. */
  private static final double ROUNDING = 1e-14;

  private final Cascade<W> cascade;
  private final Lazy<Weight> total;
  private final Lazy<Engine<W>> breakingOff;

  Prefixes(Cascade<W> cascade) {
    this.cascade = cascade;
    total = new Lazy<>(() -> cascade.engine().total(null));
    breakingOff =
        new Lazy<>(
            () -> {
              Pipeline pipeline = cascade.pipeline();
              int last = pipeline.size() - 1;
              return new Engine<>(
                  cascade,
                  pipeline.with(
                      last,
                      Rewrites.breakOff(
                          Rewrites.join(Rewrites.trim(pipeline.machine(last))), mark())));
            });
  }

  /** Returns a symbol outside the alphabet. */
  private int mark() {
    return cascade.alphabet().size();
  }

  /** Returns the bits of each word and then of the end. */
  double[] surprisals(List<String> words) {
    List<Weight> weights = new ArrayList<>(List.of(total.get()));
    weights.addAll(cascade.isSpelled() ? oneByOne(words) : allAtOnce(words));
    double[] bits = new double[words.size() + 1];
    for (int i = 0; i < bits.length; i++) {
      Weight after = weights.get(i + 1);
      double cost =
          after.isZero() ? Double.POSITIVE_INFINITY : after.dividedBy(weights.get(i)).cost();
      bits[i] = cost < ROUNDING ? 0 : cost / Math.log(2);
    }
    return bits;
  }

  /** The cascade may break its output off with a mark, so all prefixes share one chart. */
  private List<Weight> allAtOnce(List<String> words) {
    int n = words.size();
    Machine.Builder acceptor = Acceptors.chain(cascade.find(words));
    for (int i = 1; i <= n; i++) {
      Acceptors.copy(acceptor, i, n + i, mark());
      acceptor.setFinal(n + i, true);
    }
    Weight[] totals =
        breakingOff.get().totalsByState(acceptor.build(Trace.stage(Trace.OBSERVATION)));
    return IntStream.rangeClosed(1, n + 1).mapToObj(i -> totals[i <= n ? n + i : n]).toList();
  }

  private List<Weight> oneByOne(List<String> words) {
    int n = words.size();
    return IntStream.rangeClosed(1, n + 1)
        .mapToObj(
            i ->
                Acceptors.of(
                    cascade, words.subList(0, Math.min(i, n)), i <= n ? Match.PREFIX : Match.WHOLE))
        .map(cascade.engine()::total)
        .toList();
  }

  /** The chance of a word is the expected count of the acceptor's arc for it, after the prefix. */
  NextWords next(List<String> words) {
    if (cascade.isSpelled()) {
      throw new ImpossibleException(
          "the next word cannot be listed when the transducers run on letters");
    }
    int n = words.size();
    Machine.Builder builder = Acceptors.chain(cascade.find(words));
    builder.setFinal(n + 1, true);
    for (int symbol : cascade.outputs()) {
      Acceptors.copy(builder, n, n + 1, symbol);
      Acceptors.copy(builder, n + 1, n + 1, symbol);
    }
    Machine acceptor = builder.build(Trace.stage(Trace.OBSERVATION));
    LabelCounts found =
        cascade
            .engine()
            .counts(acceptor, (labels, label) -> outcome(labels, label, acceptor, n) >= 0);
    double[] chances = new double[mark() + 1];
    for (int label = 0; label < found.counts().length; label++) {
      int outcome = outcome(found.labels(), label, acceptor, n);
      if (outcome >= 0) {
        chances[outcome] += found.counts()[label];
      }
    }
    Map<String, Double> ranked = new LinkedHashMap<>();
    IntStream.range(0, mark())
        .filter(symbol -> chances[symbol] > 0)
        .boxed()
        .sorted(
            Comparator.comparingDouble((Integer symbol) -> -chances[symbol])
                .thenComparing(cascade.alphabet()::name))
        .forEach(symbol -> ranked.put(cascade.alphabet().name(symbol), chances[symbol]));
    return new NextWords(Collections.unmodifiableMap(ranked), chances[mark()]);
  }

  /**
   * Returns the word that a label reads after the prefix, the mark if it ends there, or else -1.
   */
  private int outcome(Labels labels, int label, Machine acceptor, int prefixEnd) {
    int[] outcome = {-1};
    labels.trace(
        label,
        new Steps() {
          @Override
          public void arc(int stage, int arc) {
            if (stage == Trace.OBSERVATION && acceptor.source(arc) == prefixEnd) {
              outcome[0] = acceptor.input(arc);
            }
          }

          @Override
          public void leave(int stage, int state) {
            if (stage == Trace.OBSERVATION && state == prefixEnd) {
              outcome[0] = mark();
            }
          }
        });
    return outcome[0];
  }
}
