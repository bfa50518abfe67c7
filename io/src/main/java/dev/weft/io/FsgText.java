package dev.weft.io;

import dev.weft.core.ImpossibleException;
import dev.weft.core.Weight;
import dev.weft.fst.Arc;
import dev.weft.fst.Transducer;
import dev.weft.io.text.Words;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Writes Sphinx's finite-state grammar, which has one start, one end, and a word or none on an arc.
 */
public final class FsgText {
  /** Sphinx reads a probability as a float. A smaller one is spread over several arcs. */
  private static final double LARGEST_COST = 80;

  private static final double MOST_PIECES = 1000;

  private final List<Arc<Weight>> arcs = new ArrayList<>();
  private int states;

  private FsgText(int states) {
    this.states = states;
  }

  /**
   * Writes an acceptor, in linear time. Sphinx has no weight above 1 and no blank within a word, so
   * such weights are scaled and such words are split, each with a warning.
   *
   * @throws ImpossibleException unless it is an acceptor without wildcards, flags or special labels
   */
  public static void write(Transducer<Weight> acceptor, Writer out, Consumer<String> warnings)
      throws IOException {
    if (acceptor.speaker().isPresent()
        || acceptor.obeysFlags()
        || !acceptor.specialLabels().isEmpty()) {
      throw new ImpossibleException(
          "a finite-state grammar has no speaker, flags or special labels");
    }
    FsgText text = new FsgText(acceptor.stateCount());
    List<Arc<Weight>> all = new ArrayList<>(acceptor.arcs());
    int start = text.only(acceptor.initialWeights(), true, all);
    int end = text.only(acceptor.finalWeights(), false, all);
    double[] excess = new double[text.states];
    all.forEach(arc -> excess[arc.source()] = Math.max(excess[arc.source()], -arc.weight().cost()));
    if (all.stream().anyMatch(arc -> arc.weight().cost() < -1e-12)) {
      warnings.accept(
          "Sphinx takes no weight above 1, so the arcs that leave a state are divided by their largest where that is more; this can change how sentences rank");
    }
    if (acceptor.symbols().stream().anyMatch(word -> Words.split(word).size() != 1)) {
      warnings.accept("Sphinx has no blanks within a word, so such words are split");
    }
    all.stream()
        .filter(arc -> !arc.weight().isZero())
        .forEach(arc -> text.add(arc, excess[arc.source()]));
    out.write(FsgReader.BEGIN + " weft\nNUM_STATES " + text.states + "\n");
    out.write("START_STATE " + start + "\nFINAL_STATE " + end + "\n");
    for (Arc<Weight> arc : text.arcs) {
      out.write(
          "TRANSITION "
              + arc.source()
              + " "
              + arc.target()
              + " "
              + Numbers.answer(arc.weight(), WeightUnit.PROB));
      out.write(arc.input().isEmpty() ? "\n" : " " + arc.input().get(0) + "\n");
    }
    out.write("FSG_END\n");
  }

  /** Returns the one start or end, which is a new state unless there is one of weight 1. */
  private int only(Map<Integer, Weight> weights, boolean isStart, List<Arc<Weight>> all) {
    if (weights.size() == 1 && weights.containsValue(Weight.ONE)) {
      return weights.keySet().iterator().next();
    }
    int fresh = states++;
    weights.forEach(
        (state, weight) ->
            all.add(
                new Arc<>(
                    isStart ? fresh : state,
                    isStart ? state : fresh,
                    List.of(),
                    List.of(),
                    weight)));
    return fresh;
  }

  private void add(Arc<Weight> arc, double excess) {
    if (!arc.input().equals(arc.output())
        || arc.input().contains(Transducer.IDENTITY)
        || arc.input().contains(Transducer.UNKNOWN)) {
      throw new ImpossibleException(
          "a finite-state grammar is an acceptor without wildcards, and this has an arc from "
              + arc.input()
              + " to "
              + arc.output());
    }
    List<String> words = arc.input().stream().flatMap(word -> Words.split(word).stream()).toList();
    Weight weight = excess == 0 ? arc.weight() : Weight.ofCost(arc.weight().cost() + excess);
    double shares = Math.max(1, Math.ceil(weight.cost() / LARGEST_COST));
    if (shares > MOST_PIECES) {
      throw new ImpossibleException(
          "the cost " + Numbers.answer(weight.cost()) + " is too large for Sphinx");
    }
    Weight share = shares == 1 ? weight : Weight.ofCost(weight.cost() / shares);
    int pieces = Math.max(words.size(), (int) shares);
    for (int i = 0, from = arc.source(); i < pieces; i++) {
      int to = i == pieces - 1 ? arc.target() : states++;
      List<String> word = i < words.size() ? List.of(words.get(i)) : List.of();
      arcs.add(new Arc<>(from, to, word, word, i < shares ? share : Weight.ONE));
      from = to;
    }
  }
}
