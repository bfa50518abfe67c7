package dev.weft.fst.engine;

import dev.weft.core.Weight;
import dev.weft.core.util.Memo;
import dev.weft.core.util.Once;
import dev.weft.fst.cascade.LabelWeights;
import dev.weft.fst.chart.ChartGrammar;
import dev.weft.fst.chart.Derivatives;
import dev.weft.fst.chart.Kernel;
import dev.weft.fst.chart.Roots;
import dev.weft.fst.machine.Labels;
import dev.weft.fst.machine.WeightedMachine;
import dev.weft.fst.words.Bundles;
import dev.weft.fst.words.Lexicon;
import dev.weft.fst.words.Weighing;
import dev.weft.fst.words.WordDerivatives;
import dev.weft.fst.words.WordGraph;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the charts of one cascade have in common, each part made when it is first needed. Safe to
 * share between threads.
 *
 * @param <W> the type of the weights
 */
final class ChartParts<W> {
  final Front<W> front;
  private final Once<Boolean> sharedGains = new Once<>();
  private final Memo<Boolean, Bundles> bundles = new Memo<>();
  private final Memo<List<?>, Lexicon> lexicons = new Memo<>();
  private final Memo<List<?>, ChartGrammar> grammars = new Memo<>();

  /**
   * How a chart weighs its labels.
   *
   * @param best whether alternatives compete
   * @param weighted whether labels have their weights, and do not all weigh one
   * @param penalty a cost added to each label
   */
  record Mode(boolean best, boolean weighted, double penalty) {
    static final Mode SUMS = new Mode(false, true, 0);
    static final Mode LEAST = new Mode(true, true, 0);
    static final Mode STRUCTURE = new Mode(true, false, 0);

    /**
     * Returns a key for this and one more part. The first use of a record's own equality costs 25
     * ms.
     */
    List<?> keyWith(Object part) {
      return List.of(best, weighted, penalty, part);
    }
  }

  ChartParts(Front<W> front) {
    this.front = front;
  }

  Weighing weighing(Mode mode, @Nullable WeightedMachine<W> lattice, Labels labels) {
    LabelWeights<W> weights = front.weights(lattice, labels);
    return new Weighing(
        mode.best, mode.penalty, mode.weighted ? weights::multipliedOut : label -> Weight.ONE);
  }

  private Weighing sharedWeighing(Mode mode) {
    return weighing(mode, null, new Labels(front.grammar.shape().rules(), front.machine()));
  }

  Lexicon lexicon(Mode mode, boolean heard) {
    Bundles bundled = bundles.get(heard, () -> new Bundles(front.machine(), heard));
    return lexicons.get(
        mode.keyWith(heard),
        () -> new Lexicon(front.grammar.layout().words(), bundled, sharedWeighing(mode)));
  }

  /** Returns the derivative of each total of a chart of sums, by the back's final state. */
  Map<Integer, Weight> derivatives(Roots roots, boolean heard, int sign) {
    Mode mode = new Mode(false, true, roots.graph().weighing().penalty());
    Lexicon own = lexicon(mode, heard);
    Lexicon words = lexicons.get(mode.keyWith(List.of(heard, sign)), () -> own.derivative(sign));
    ChartGrammar rules =
        grammars.get(
            mode.keyWith(List.of(roots.kernel(), sign)),
            () ->
                new ChartGrammar(
                    front.grammar.layout(), roots.kernel(), sharedWeighing(mode).derivative(sign)));
    return Derivatives.byFinalState(roots, rules, new WordDerivatives(roots.graph(), words, sign));
  }

  /** Tells whether some label of a chart weighs more than 1. */
  boolean hasGains(WordGraph graph) {
    IntPredicate gains = label -> graph.weighing().labels().apply(label).cost() < 0;
    int firstOwn = graph.labels().move(1, 0);
    return sharedGains.get(() -> IntStream.range(0, firstOwn).anyMatch(gains))
        || IntStream.range(firstOwn, graph.labels().size()).anyMatch(gains);
  }

  ChartGrammar grammar(Mode mode, Kernel kernel) {
    return grammars.get(
        mode.keyWith(kernel),
        () -> new ChartGrammar(front.grammar.layout(), kernel, sharedWeighing(mode)));
  }
}
