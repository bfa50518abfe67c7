package dev.weft.io;

import dev.weft.core.DivergenceException;
import dev.weft.core.Grammar;
import dev.weft.core.ImpossibleException;
import dev.weft.core.LimitException;
import dev.weft.core.Rule;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.core.transform.Grammars;
import dev.weft.core.util.Accents;
import dev.weft.core.util.Names;
import dev.weft.core.util.WordClasses;
import dev.weft.fst.Arc;
import dev.weft.fst.Transducer;
import dev.weft.fst.transform.RightLinear;
import dev.weft.io.fsg.FsgReader;
import dev.weft.io.numbers.Numbers;
import dev.weft.io.numbers.Unit;
import dev.weft.io.text.Words;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Writes Sphinx's finite-state grammar, which has one start, one end, and a word or none on an arc.
 */
public final class FsgText {
  /** Sphinx reads a probability as a float. A smaller one is spread over several arcs. */
  private static final double LARGEST_COST = 80;

  private static final double MOST_PIECES = 1000;
  private static final double ROUNDING = 1e-13;
  private static final Pattern LOADABLE = Pattern.compile("[^\\s\\x00]+");

  private final List<Arc<Weight>> arcs = new ArrayList<>();
  private int states;

  private FsgText(int states) {
    this.states = states;
  }

  /**
   * Writes an acceptor. Sphinx has no weight above 1, so if there is one, all paths are divided by
   * their total, or where that diverges by the best path. The warnings are told which.
   *
   * @throws ImpossibleException unless it is an acceptor without wildcards, flags or special
   *     labels, whose words have no blanks
   */
  public static void write(Transducer<Weight> acceptor, Writer out, Consumer<String> warnings)
      throws IOException {
    if (acceptor.speaker().isPresent()
        || acceptor.obeysFlags()
        || !acceptor.specialLabels().isEmpty()) {
      throw new ImpossibleException(
          "a finite-state grammar has no speaker, flags or special labels");
    }
    boolean fits =
        Stream.of(
                acceptor.arcs().stream().map(Arc::weight),
                acceptor.initialWeights().values().stream(),
                acceptor.finalWeights().values().stream())
            .flatMap(weights -> weights)
            .allMatch(weight -> weight.cost() > -ROUNDING);
    Transducer<Weight> scaled =
        fits ? acceptor : automaton(normalized(RightLinear.of(acceptor), warnings));
    FsgText text = new FsgText(scaled.stateCount());
    List<Arc<Weight>> all = new ArrayList<>(scaled.arcs());
    int start = text.only(scaled.initialWeights(), true, all);
    int end = text.only(scaled.finalWeights(), false, all);
    all.stream().filter(arc -> !arc.weight().isZero()).forEach(text::add);
    out.write(FsgReader.BEGIN + " weft\nNUM_STATES " + text.states + "\n");
    out.write("START_STATE " + start + "\nFINAL_STATE " + end + "\n");
    for (Arc<Weight> arc : text.arcs) {
      out.write(
          "TRANSITION "
              + arc.source()
              + " "
              + arc.target()
              + " "
              + Numbers.answer(arc.weight(), Unit.PROB));
      out.write(arc.input().isEmpty() ? "\n" : " " + arc.input().get(0) + "\n");
    }
    out.write("FSG_END\n");
  }

  private static Grammar<Weight> normalized(Grammar<Weight> paths, Consumer<String> warnings) {
    String told = "Sphinx takes no weight above 1, so each sentence's weight is divided by ";
    try {
      Grammar<Weight> proper = Grammars.normalize(paths);
      warnings.accept(told + "the total");
      return proper;
    } catch (DivergenceException | LimitException noTotal) {
      Grammar<Weight> relative = Grammars.normalizeByBest(paths);
      warnings.accept(told + "that of the best path");
      return relative;
    }
  }

  /** Undoes {@link RightLinear}, with the state 0 as the one end. */
  private static Transducer<Weight> automaton(Grammar<Weight> paths) {
    Names states = new Names();
    states.add("");
    Transducer.Builder<Weight> result =
        Transducer.builder(Semirings.REAL)
            .initial(states.add(paths.start()), Weight.ONE)
            .accepting(0, Weight.ONE);
    for (Rule<Weight> rule : paths.rules()) {
      List<String> word =
          rule.body().stream().filter(Symbol::isTerminal).map(Symbol::name).toList();
      int target = rule.body().isEmpty() ? 0 : states.add(rule.body().get(word.size()).name());
      result.arc(new Arc<>(states.add(rule.head()), target, word, word, rule.weight()));
    }
    return result.build();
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

  private void add(Arc<Weight> arc) {
    if (!arc.input().equals(arc.output())
        || arc.input().contains(Transducer.IDENTITY)
        || arc.input().contains(Transducer.UNKNOWN)) {
      throw new ImpossibleException(
          "a finite-state grammar is an acceptor without wildcards, and this has an arc from "
              + arc.input()
              + " to "
              + arc.output());
    }
    for (String word : arc.input()) {
      if (WordClasses.isSet(word)
          || !LOADABLE.matcher(word).matches()
          || !Words.survives(Accents.composed(word))) {
        throw new ImpossibleException(
            "Sphinx cannot load the word "
                + Words.quote(word)
                + (WordClasses.isSet(word)
                    ? ", which stands for many"
                    : "; write it as words without blanks"));
      }
    }
    Weight weight = arc.weight();
    double shares = Math.max(1, Math.ceil(weight.cost() / LARGEST_COST));
    if (shares > MOST_PIECES) {
      throw new ImpossibleException(
          "the cost " + Numbers.answer(weight.cost()) + " is too large for Sphinx");
    }
    Weight share = shares == 1 ? weight : Weight.ofCost(weight.cost() / shares);
    int pieces = (int) shares;
    for (int i = 0, from = arc.source(); i < pieces; i++) {
      int to = i == pieces - 1 ? arc.target() : states++;
      List<String> word = i == 0 ? arc.input() : List.of();
      arcs.add(new Arc<>(from, to, word, word, share));
      from = to;
    }
  }
}
