package dev.weft.fst.search;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntIntHashMap;
import dev.weft.core.util.Components;
import dev.weft.core.util.Groups;
import dev.weft.core.util.Heap;
import dev.weft.core.util.Interrupts;
import dev.weft.fst.arcs.LanguageModel;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Part;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.plan.Declined;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The least cost of finishing, for one language model and its share of what follows it. A φ-arc is
 * taken to be an ε-arc. That only adds paths, and it lets all histories share the work for the
 * words that they back off for. With t a state of what follows, and h one of the model,
 *
 * <pre>  rest(t,h) = min of  stop(h);  cost(h –ε→ h′) + rest(t,h′);  cost(t –ε→ t′) + rest(t′,h);
 *                     cost(t –w→ t′) + cost(h –w→ h′) + rest(t′,h′)</pre>
 *
 * <p>It is solved by rounds, as in the method of Bellman and Ford, for each cycle of t in turn.
 */
final class ModelBounds {
  private static final int MOST_ROUNDS = 300;

  /**
   * What a model and its tables hold for each of its arcs. A large one leaves little room for rows.
   */
  private static final double BYTES_PER_ARC = 150;

  /** The memory that it holds, with the model's own. */
  final double bytes;

  private final Arcs arcs;

  /** By state of what follows the model: its row. */
  private final IntIntHashMap rows = new IntIntHashMap();

  private final double[][] rest;

  /** A model's arcs by the symbol that they may read, side by side. Immutable. */
  static final class Arcs {
    /**
     * The arcs for the symbol s start at {@code first[s + 1]}. The last symbol stands for all later
     * ones.
     */
    private final int[] first;

    private final int[] sources;
    private final int[] targets;
    private final double[] costs;
    private final double[] stops;

    Arcs(LanguageModel model, Costs all, int symbols) {
      IntArrayList own = new IntArrayList();
      first = new int[symbols + 3];
      for (int symbol = Machine.EPSILON; symbol <= symbols; symbol++) {
        own.add(model.arcsReading(symbol));
        first[symbol + 2] = own.size();
      }
      StoredMachine machine = model.source.machine();
      sources = Arrays.stream(own.toArray()).map(machine::source).toArray();
      targets = Arrays.stream(own.toArray()).map(machine::target).toArray();
      costs =
          Arrays.stream(own.toArray()).mapToDouble(arc -> all.part(model.number, arc)).toArray();
      stops =
          IntStream.range(0, machine.states())
              .mapToDouble(q -> all.part(model.number, Part.stopping(q)))
              .toArray();
    }

    /**
     * Lowers a row by the arcs for a symbol that lead into another, and tells whether it changed.
     */
    boolean lower(double[] row, int symbol, double cost, double[] next) {
      int key = Math.min(symbol + 1, first.length - 2);
      boolean changed = false;
      for (int a = first[key], end = first[key + 1]; a < end; a++) {
        double through = cost + costs[a] + next[targets[a]];
        if (through < row[sources[a]] - GrammarBounds.LEAST_GAIN) {
          row[sources[a]] = through;
          changed = true;
        }
      }
      return changed;
    }
  }

  /**
   * Solves the equations.
   *
   * @param contexts by state of the product, that of what follows the model
   * @param symbols by its arc, what the model reads
   * @param shares by its arc, the model's share of its cost
   */
  ModelBounds(
      LanguageModel model,
      Costs costs,
      StoredMachine product,
      int[] contexts,
      int[] symbols,
      double[] shares) {
    int[] rowOf =
        Arrays.stream(contexts).map(context -> rows.putOrAdd(context, rows.size(), 0)).toArray();
    bytes =
        8.0 * rows.size() * model.source.machine().states()
            + BYTES_PER_ARC * model.source.machine().arcs();
    Heap.require(bytes, () -> "bounding the language model");
    arcs = costs.arcs(model);
    rest = new double[rows.size()][];
    Arrays.setAll(rest, row -> GrammarBounds.infinite(arcs.stops.length));
    Arrays.stream(product.finals()).forEach(q -> rest[rowOf[q]] = arcs.stops.clone());
    // The stages before the model repeat each arc of those after it, for each state of their own.
    Set<List<?>> seen = new HashSet<>();
    int[] from = new int[product.arcs()];
    int[] to = new int[product.arcs()];
    for (int a = 0; a < from.length; a++) {
      to[a] = rowOf[product.target(a)];
      boolean isNew =
          rows.size() == product.states()
              || seen.add(List.of(rowOf[product.source(a)], to[a], symbols[a], shares[a]));
      from[a] = isNew ? rowOf[product.source(a)] : -1;
    }
    Components cycles = Components.of(rest.length, from.length, a -> from[a], a -> to[a]);
    Groups leaving =
        new Groups(
            cycles.count(), from.length, a -> from[a] < 0 ? -1 : cycles.componentOf(from[a]));
    for (int c = 0; c < cycles.count(); c++) {
      boolean changed = true;
      for (int round = 0; changed; round++) {
        Interrupts.check();
        if (round > MOST_ROUNDS) {
          throw new Declined("a cycle of the model alone may gain");
        }
        changed = round == 0;
        for (int i = leaving.start(c); i < leaving.end(c); i++) {
          int a = leaving.item(i);
          changed |=
              (round > 0) == (cycles.componentOf(to[a]) == c)
                  && lower(rest[from[a]], symbols[a], shares[a], rest[to[a]]);
        }
        for (int i = cycles.start(c); i < cycles.start(c + 1); i++) {
          changed |= arcs.lower(rest[cycles.node(i)], Machine.EPSILON, 0, rest[cycles.node(i)]);
        }
      }
    }
  }

  private boolean lower(double[] row, int symbol, double cost, double[] next) {
    if (symbol != Machine.EPSILON) {
      return arcs.lower(row, symbol, cost, next);
    }
    boolean changed = false;
    for (int state = 0; state < row.length; state++) {
      changed |= GrammarBounds.lower(row, state, cost + next[state]);
    }
    return changed;
  }

  /** Returns rest(t,h) for one t, by the transducer's state h. */
  double[] rest(int context) {
    return rest[rows.get(context)];
  }
}
