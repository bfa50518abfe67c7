package dev.weft.fst.search;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntObjectHashMap;
import com.carrotsearch.hppc.LongObjectHashMap;
import dev.weft.core.util.Groups;
import dev.weft.core.util.MinHeap;
import dev.weft.core.util.Pairs;
import dev.weft.fst.arcs.LanguageModel;
import java.util.Arrays;

/**
 * Lists the outline's arcs from a state that may stay under a ceiling, without trying each word.
 *
 * <p>A history of the first model has arcs for few words, and backs off for the rest to a state
 * that many histories share. So each pair of a state p of the outline and a state h of the model
 * has one list, of the arcs p –w→ q for which there is an arc h –w→ h′, in order of
 *
 * <pre>  through A + the model's share + cost(h –w→ h′) + rest(q,h′)</pre>
 *
 * <p>The other arcs, which pass no one word that the model names, are in order of through A alone.
 */
final class Candidates {
  private final Outline outline;
  private final double[] through;
  private final LanguageModel model;
  private final Submodel part;
  private final Groups leaving;
  private final LongObjectHashMap<Sorted> lists = new LongObjectHashMap<>();

  /**
   * By state of the outline: the places of its arcs in {@link #leaving}, by the symbol that they
   * pass through the model.
   */
  private final IntObjectHashMap<Groups> bySymbol = new IntObjectHashMap<>();

  /** Arcs that are sorted as far as they are needed. */
  private static final class Sorted {
    final MinHeap unsorted = new MinHeap();
    final IntArrayList arcs = new IntArrayList(0);
    final DoubleArrayList keys = new DoubleArrayList(0);

    /** Where the model's silent arcs lead, and at what cost. */
    final IntArrayList backOffs = new IntArrayList(1);

    final DoubleArrayList costs = new DoubleArrayList(1);

    /** Adds the arcs whose key is at most some number, and returns the next key. */
    double addUpTo(double most, IntArrayList found) {
      for (int rank = 0; rank < arcs.size() || !unsorted.isEmpty(); rank++) {
        if (rank == arcs.size()) {
          keys.add(unsorted.leastKey());
          arcs.add((int) unsorted.pop());
        }
        if (!(keys.get(rank) <= most)) {
          return keys.get(rank);
        }
        found.add(arcs.get(rank));
      }
      return Double.POSITIVE_INFINITY;
    }
  }

  Candidates(Outline outline, double[] through) {
    this.outline = outline;
    this.through = through;
    part = outline.parts.get(0);
    model = outline.models.get(0);
    leaving =
        new Groups(
            outline.machine.states(),
            through.length,
            a -> through[a] < Double.POSITIVE_INFINITY ? outline.machine.source(a) : -1);
  }

  /**
   * Adds to a list, some of them twice, the arcs whose bound may be at most some number. That bound
   * leaves out the cost so far, and the other models. Returns the least bound of another arc.
   */
  double add(int place, int history, double most, IntArrayList found) {
    double rest = outline.rest(0, place)[history];
    return Math.min(
        rest + list(place, -1).addUpTo(most - rest, found), addNamed(place, history, most, found));
  }

  private double addNamed(int place, int history, double most, IntArrayList found) {
    Sorted list = list(place, history);
    double nearest = list.addUpTo(most, found);
    for (int i = 0; i < list.backOffs.size(); i++) {
      double cost = list.costs.get(i);
      nearest = Math.min(nearest, cost + addNamed(place, list.backOffs.get(i), most - cost, found));
    }
    return nearest;
  }

  private boolean isNamed(int arc) {
    return outline.onlySymbols[arc] >= 0 && model.alwaysNames(outline.onlySymbols[arc]);
  }

  /** Returns the list for a state of the model, or for -1 that of the other arcs. */
  private Sorted list(int place, int history) {
    Sorted known = lists.get(Pairs.of(place, history));
    if (known != null) {
      return known;
    }
    Sorted list = new Sorted();
    lists.put(Pairs.of(place, history), list);
    int first = leaving.start(place);
    if (history < 0) {
      int[] arcs = leaving.items(place);
      Arrays.stream(arcs)
          .filter(arc -> !isNamed(arc))
          .forEach(arc -> list.unsorted.add(through[arc], arc));
      bySymbol.put(
          place,
          new Groups(
              part.words(),
              arcs.length,
              i -> isNamed(arcs[i]) ? part.place(outline.onlySymbols[arcs[i]]) : -1));
      return list;
    }
    Groups arcs = bySymbol.get(place);
    part.forEachArc(
        history,
        (word, target, cost) -> {
          if (word < 0) {
            list.backOffs.add(target);
            list.costs.add(cost);
            return;
          }
          for (int at = arcs.start(word); at < arcs.end(word); at++) {
            int arc = leaving.item(first + arcs.item(at));
            double rest = outline.rest(0, outline.machine.target(arc))[target];
            list.unsorted.add(
                through[arc] + outline.inB[arc] / outline.models.size() + cost + rest, arc);
          }
        });
    return list;
  }
}
