package dev.weft.fst.words;

import com.carrotsearch.hppc.IntIntHashMap;
import com.carrotsearch.hppc.IntObjectHashMap;
import com.carrotsearch.hppc.LongIntHashMap;
import dev.weft.core.Weight;
import dev.weft.core.solve.Entries;
import dev.weft.core.solve.SparseVector;
import dev.weft.core.solve.Star;
import dev.weft.core.solve.WeightArray;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The outside pass within words. Given the outside weight of each word, it finds the count of each
 * label that words are made of: inside × outside, summed over the label's uses.
 *
 * <p>Each product z = x y of {@link WordGraph} is taken in reverse, as x̄ += z̄ y and ȳ += x z̄.
 */
public final class WordCounts {
  private final WordGraph graph;
  private final StepGraph steps;
  private final boolean best;
  private final WeightArray counts;

  /** By position: the outside weights of its words and of its endings, entry for entry. */
  private final WeightArray[] words;

  private final WeightArray[] endings;
  private final WeightArray stepOutside;
  private final IntObjectHashMap<WeightArray> symbolOutside = new IntObjectHashMap<>();
  private final BitSet usedNodes = new BitSet();
  private final BitSet usedBackStates = new BitSet();

  /** Prepares to add to some counts by label. */
  public WordCounts(WordGraph graph, WeightArray counts) {
    this.graph = graph;
    this.counts = counts;
    steps = graph.steps;
    best = counts.picksBest();
    words = new WeightArray[graph.positions()];
    endings = new WeightArray[graph.positions()];
    Arrays.setAll(words, p -> new WeightArray(best, graph.words(p).size()));
    Arrays.setAll(endings, p -> new WeightArray(best, graph.endings(p).size()));
    stepOutside = new WeightArray(best, steps.steps.size());
  }

  /** Returns where to add the outside weights of {@link WordGraph#words}. */
  public WeightArray words(int position) {
    return words[position];
  }

  /** Returns where to add the outside weights of {@link WordGraph#endings}. */
  public WeightArray endings(int position) {
    return endings[position];
  }

  /** Counts paths that start at a position. */
  public void addStart(int position, Weight count) {
    for (int label : graph.startLabels(position)) {
      counts.add(label, count);
    }
  }

  /** Adds the counts, once all outside weights are in. */
  public void finish(Consumer<String> progress) {
    Star reversed = graph.epsilons.reversed();
    SparseVector outside = new SparseVector(best, steps.nodes());
    for (int p = 0; p < graph.positions(); p++) {
      shareGaps(p, reversed, outside);
    }
    Walk walk = new Walk(steps.lexicon.bundles, steps.back);
    Strings strings = new Strings();
    for (int node = usedNodes.nextSetBit(0); node >= 0; node = usedNodes.nextSetBit(node + 1)) {
      progress.accept("counting words from state " + (node + 1) + " of " + steps.nodes());
      strings.index = steps.index(node);
      walk.from(steps.frontState(node), steps.backState(node), strings);
    }
    strings.shareLinks();
    Arrays.stream(symbolOutside.keys().toArray()).sorted().forEach(this::shareReadings);
  }

  /** Tells whether some analysis goes through a node or a state of the back. */
  public boolean isUsed(ChartFailure.Infinite part) {
    return (part instanceof ChartFailure.Infinite.Node node && usedNodes.get(node.node()))
        || (part instanceof ChartFailure.Infinite.BackState back
            && usedBackStates.get(back.state()));
  }

  /** Reverses word[X] = step[ε]* step[X] in one row. */
  private void shareGaps(int position, Star reversed, SparseVector outside) {
    Entries gap = graph.gaps[position];
    for (int g = 0; g < gap.size(); g++) {
      for (int s = steps.firstStep(gap.index(g)); s < steps.firstStep(gap.index(g) + 1); s++) {
        if (steps.symbol(s) == steps.lexicon.epsilon || !graph.isUseful(s)) {
          continue;
        }
        boolean stops = steps.symbol(s) == steps.lexicon.end;
        WeightArray after = stops ? endings[position] : words[position];
        int entry =
            stops
                ? graph.endings(position).find(steps.target(s))
                : graph.words(position).find(graph.wordIndex(s));
        if (!after.isZero(entry)) {
          stepOutside.addProduct(s, gap.weights, g, after, entry);
          outside.addProduct(gap.index(g), steps.steps.weights, s, after, entry);
        }
      }
    }
    reversed.close(outside);
    for (int g = 0; g < gap.size(); g++) {
      if (!outside.weights.isZero(gap.index(g))) {
        usedNodes.set(gap.index(g));
      }
      for (int s = steps.firstStep(gap.index(g)); s < steps.firstStep(gap.index(g) + 1); s++) {
        if (steps.symbol(s) == steps.lexicon.epsilon) {
          stepOutside.addProduct(s, gap.weights, g, outside.weights, steps.target(s));
        }
      }
    }
    outside.clear();
  }

  /** Reverses a walk: each string is left with the outside weight of its row. */
  private final class Strings implements Walk.Visitor {
    private final Back back = steps.back;
    private final Star reversed = back.epsilons.reversed();
    private final SparseVector outside = new SparseVector(best, back.states);
    private final WeightArray linkOutside = new WeightArray(best, back.links());
    LongIntHashMap index = new LongIntHashMap();

    @Override
    public void enter(Walk.Visit visit) {
      visit.closedOutside.reserve(visit.closed.size());
      for (int entry = 0; entry < visit.closed.size(); entry++) {
        visit.closedOutside.clear(entry);
      }
    }

    @Override
    public void leave(Walk.Visit visit, Walk.@Nullable Visit parent) {
      Entries closed = visit.closed;
      for (int entry = 0; entry < closed.size(); entry++) {
        if (!visit.closedOutside.isZero(entry)) {
          outside.add(closed.index(entry), visit.closedOutside, entry);
        }
      }
      reversed.close(outside);
      back.forEachLink(
          closed,
          Back.EPSILON,
          (entry, link, target) -> {
            if (count(closed, entry, link, target)) {
              usedBackStates.set(closed.index(entry));
            }
          });
      steps.forEachTerm(
          visit,
          index,
          (step, bundle, symbol, entry) -> {
            if (!stepOutside.isZero(step)) {
              WeightArray readings = steps.lexicon.symbols(bundle).weights;
              outside.addProduct(visit.row.index(entry), stepOutside, step, readings, symbol);
              outsideOf(bundle).addProduct(symbol, stepOutside, step, visit.row.weights, entry);
            }
          });
      if (parent != null && !outside.isEmpty()) {
        back.forEachLink(
            parent.closed,
            steps.lexicon.bundles.lastLetter(visit.string),
            (entry, link, target) -> {
              if (count(parent.closed, entry, link, target)) {
                parent.closedOutside.addProduct(entry, back.weights, link, outside.weights, target);
              }
            });
      }
      outside.clear();
    }

    /** Adds to a link's outside weight, and tells whether there was anything to add. */
    private boolean count(Entries inside, int entry, int link, int target) {
      if (outside.weights.isZero(target)) {
        return false;
      }
      linkOutside.addProduct(link, inside.weights, entry, outside.weights, target);
      return true;
    }

    void shareLinks() {
      WeightArray weight = new WeightArray(best, 1);
      for (int link = 0; link < back.links(); link++) {
        for (int i = back.moves.start(link);
            i < back.moves.end(link) && !linkOutside.isZero(link);
            i++) {
          int label = graph.labels.move(Back.MACHINE, back.moves.item(i));
          weight.clear(0);
          weight.add(0, graph.weighing.weight(label));
          counts.addProduct(label, weight, 0, linkOutside, link);
        }
      }
    }
  }

  private WeightArray outsideOf(int bundle) {
    WeightArray known = symbolOutside.get(bundle);
    if (known == null) {
      known = new WeightArray(best, steps.lexicon.symbols(bundle).size());
      symbolOutside.put(bundle, known);
    }
    return known;
  }

  private void shareReadings(int bundle) {
    Entries symbols = steps.lexicon.symbols(bundle);
    IntIntHashMap entries = new IntIntHashMap();
    IntStream.range(0, symbols.size()).forEach(entry -> entries.put(symbols.index(entry), entry));
    WeightArray outside = outsideOf(bundle);
    WeightArray reading = new WeightArray(best, 2);
    steps.lexicon.forEachReading(
        bundle,
        (move, rule, symbol) -> {
          steps.lexicon.weigh(move, rule, reading);
          counts.addProduct(move, reading, 0, outside, entries.get(symbol));
          if (rule >= 0) {
            counts.addProduct(rule, reading, 0, outside, entries.get(symbol));
          }
        });
  }
}
