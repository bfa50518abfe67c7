package dev.weft.fst.words;

import com.carrotsearch.hppc.LongIntHashMap;
import dev.weft.core.Weight;
import dev.weft.core.solve.Entries;
import dev.weft.core.solve.SparseVector;
import dev.weft.core.solve.WeightArray;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The derivative of each weight of a {@link WordGraph}, given that of each label. It goes through
 * the same sums by the product rule, where (v E*)′ = (v′ + v E* E′) E*.
 */
public final class WordDerivatives {
  private final WordGraph graph;
  private final StepGraph steps;
  private final Back back;
  private final Weighing derivative;

  /** By link of the back, by step, and by position and entry. */
  private final WeightArray links;

  private final WeightArray ofSteps;
  private final WeightArray[] words;
  private final WeightArray[] endings;

  /** Takes the derivative of the graph's lexicon, with the same sign. */
  public WordDerivatives(WordGraph graph, Lexicon lexicon, int sign) {
    this.graph = graph;
    steps = graph.steps;
    back = steps.back;
    derivative = graph.weighing.derivative(sign);
    links = new WeightArray(false, back.links());
    for (int link = 0; link < back.links(); link++) {
      for (int move : back.moves.items(link)) {
        links.add(link, derivative.weight(graph.labels.move(Back.MACHINE, move)));
      }
    }
    ofSteps = new WeightArray(false, steps.steps.size());
    Walk walk = new Walk(steps.lexicon.bundles, back);
    SparseVector sum = new SparseVector(false, Math.max(back.states, steps.nodes()));
    for (int node = 0; node < steps.nodes(); node++) {
      walk.from(
          steps.frontState(node), steps.backState(node), new Rows(lexicon, steps.index(node), sum));
    }
    words = new WeightArray[graph.positions()];
    endings = new WeightArray[graph.positions()];
    for (int position = 0; position < words.length; position++) {
      sumWords(position, sum);
    }
  }

  /** Keeps the derivatives of a walk's rows, and adds those of the steps from its node. */
  private final class Rows implements Walk.Visitor {
    private final Lexicon lexicon;
    private final LongIntHashMap index;
    private final SparseVector sum;

    /** For each string on the path: its closed row, and the derivative of that. */
    private final List<Entries> closed = new ArrayList<>();

    private final List<Entries> derivatives = new ArrayList<>();

    Rows(Lexicon lexicon, LongIntHashMap index, SparseVector sum) {
      this.lexicon = lexicon;
      this.index = index;
      this.sum = sum;
    }

    @Override
    public void enter(Walk.Visit visit) {
      int depth = closed.size();
      if (depth > 0) {
        int letter = lexicon.bundles.lastLetter(visit.string);
        back.read(derivatives.get(depth - 1), letter, sum);
        addLinks(closed.get(depth - 1), letter);
      }
      steps.forEachTerm(
          visit,
          index,
          (step, bundle, reading, entry) -> {
            ofSteps.addProduct(
                step, lexicon.symbols(bundle).weights, reading, visit.row.weights, entry);
            ofSteps.addProduct(
                step,
                steps.lexicon.symbols(bundle).weights,
                reading,
                sum.weights,
                visit.row.index(entry));
          });
      if (visit.closed.size() > 0) {
        addLinks(visit.closed, Back.EPSILON);
        back.epsilons.close(sum);
      }
      closed.add(visit.closed);
      derivatives.add(sum.moveTo(new Entries(false)));
    }

    /** Adds v A′(letter). */
    private void addLinks(Entries vector, int letter) {
      back.forEachLink(
          vector,
          letter,
          (entry, link, target) -> sum.addProduct(target, vector.weights, entry, links, link));
    }

    @Override
    public void leave(Walk.Visit visit, Walk.@Nullable Visit parent) {
      closed.remove(closed.size() - 1);
      derivatives.remove(derivatives.size() - 1);
    }
  }

  private void sumWords(int position, SparseVector sum) {
    Entries gap = graph.gaps[position];
    for (int g = 0; g < gap.size(); g++) {
      for (int s = steps.firstStep(gap.index(g)); s < steps.firstStep(gap.index(g) + 1); s++) {
        if (steps.symbol(s) == steps.lexicon.epsilon && graph.isUseful(s)) {
          sum.addProduct(steps.target(s), gap.weights, g, ofSteps, s);
        }
      }
    }
    graph.epsilons.close(sum);
    words[position] = new WeightArray(false, graph.words(position).size());
    endings[position] = new WeightArray(false, graph.endings(position).size());
    for (int g = 0; g < gap.size(); g++) {
      for (int s = steps.firstStep(gap.index(g)); s < steps.firstStep(gap.index(g) + 1); s++) {
        boolean ends = steps.symbol(s) == steps.lexicon.end;
        if (ends || (steps.symbol(s) < graph.symbols() && graph.isUseful(s))) {
          WeightArray into = (ends ? endings : words)[position];
          int entry =
              ends
                  ? graph.endings(position).find(steps.target(s))
                  : graph.words(position).find(graph.wordIndex(s));
          into.addProduct(entry, gap.weights, g, ofSteps, s);
          into.addProduct(entry, sum.weights, gap.index(g), steps.steps.weights, s);
        }
      }
    }
    sum.clear();
  }

  /** Returns those of {@link WordGraph#words}, by entry. */
  public WeightArray words(int position) {
    return words[position];
  }

  /** Returns that of one of the {@link WordGraph#endings}. */
  public Weight ending(int position, int entry) {
    return endings[position].get(entry);
  }

  /** Returns that of the initial weight of a position. */
  public Weight start(int position) {
    int[] both = graph.startLabels(position);
    return derivative
        .weight(both[0])
        .times(graph.weighing.weight(both[1]))
        .plus(graph.weighing.weight(both[0]).times(derivative.weight(both[1])));
  }
}
