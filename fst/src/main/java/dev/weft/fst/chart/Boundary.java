package dev.weft.fst.chart;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.fst.machine.Machine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One position as the end of some spans and the start of others. Most of a treebank's prefixes end
 * in a part of speech, and few of those can end at any one word, so it works on the rest alone.
 */
final class Boundary {
  /** The symbols of the finished spans that start here. */
  final BitSet starting = new BitSet();

  /** By symbol that starts here: what the current row's span to here offers to its slots. */
  final double[][] waiting;

  /** Where a span that ends here can be other than zero: pairs of a start and an end. */
  final int[] liveRanges;

  private final Model model;
  private final BitSet ending;
  private final boolean[] possible;
  private final int[] hookOffsets;
  private int hookCount;

  /** By symbol that starts here, made when the first span ends here. */
  private @Nullable List<Offer> offers;

  /**
   * Describes a position.
   *
   * @param ending the symbols that may end here
   * @param possible by prefix, whether each of its symbols may occur somewhere
   */
  Boundary(Model model, BitSet ending, boolean[] possible) {
    this.model = model;
    this.ending = ending;
    this.possible = possible;
    Layout layout = model.layout;
    waiting = new double[layout.symbols][];
    hookOffsets = new int[layout.symbols];
    IntArrayList ranges = new IntArrayList();
    for (int y = ending.nextSetBit(0); y >= 0; y = ending.nextSetBit(ending.nextClearBit(y))) {
      ranges.add(layout.firstSlot[y], layout.firstSlot[ending.nextClearBit(y)]);
    }
    ranges.add(layout.seed(0), layout.size());
    liveRanges = ranges.toArray();
  }

  /** Returns the boundary at each position. */
  static Boundary[] of(Model model, WordGraph graph) {
    Layout layout = model.layout;
    Machine machine = graph.positions.machine;
    BitSet[] ending = new BitSet[graph.positions.count()];
    for (int i = 0; i < ending.length; i++) {
      ending[i] = (BitSet) layout.hookHeads.clone();
      ending[i].or(graph.loops[i].present);
    }
    for (int arc = 0; arc < machine.arcs(); arc++) {
      if (machine.input(arc) != Machine.EPSILON) {
        for (int symbol : model.word(machine.input(arc)).symbols) {
          ending[graph.positions.positionOf[machine.target(arc)]].set(symbol);
        }
      }
    }
    BitSet anywhere = new BitSet();
    Arrays.stream(ending).forEach(anywhere::or);
    boolean[] possible = new boolean[layout.emptyPrefix + 1];
    possible[layout.emptyPrefix] = true;
    for (int prefix : layout.prefixes) {
      possible[prefix] =
          possible[layout.parents[prefix]] && anywhere.get(layout.lastSymbols[prefix]);
    }
    return Arrays.stream(ending)
        .map(symbols -> new Boundary(model, symbols, possible))
        .toArray(Boundary[]::new);
  }

  /** Sets out a span that ends here for each symbol that can come next. */
  void offer(double[] span) {
    offers = offers == null ? plan() : offers;
    for (int y = starting.nextSetBit(0), i = 0; y >= 0; y = starting.nextSetBit(y + 1)) {
      offers.get(i++).setOut(model.kernel, span, waiting[y]);
    }
  }

  /** Returns a copy of the hooks that were last set out here. */
  double[] copyHooks() {
    double[] copy = new double[hookCount];
    for (int y = starting.nextSetBit(0); y >= 0; y = starting.nextSetBit(y + 1)) {
      int prefixes = model.layout.firstHook[y] - model.layout.firstSlot[y];
      System.arraycopy(waiting[y], prefixes, copy, hookOffsets[y], waiting[y].length - prefixes);
    }
    return copy;
  }

  /** Returns from such a copy a hook whose last symbol starts here. */
  double hook(double[] copy, int hook) {
    int symbol = model.layout.lastSymbols[hook];
    return copy[hookOffsets[symbol] + hook - model.layout.firstHook[symbol]];
  }

  private List<Offer> plan() {
    boolean[] live = new boolean[possible.length];
    for (int y = ending.nextSetBit(0); y >= 0; y = ending.nextSetBit(y + 1)) {
      int first = model.layout.firstSlot[y];
      System.arraycopy(possible, first, live, first, model.layout.slotCount(y));
    }
    List<Offer> planned = new ArrayList<>();
    for (int y = starting.nextSetBit(0); y >= 0; y = starting.nextSetBit(y + 1)) {
      waiting[y] = model.zeroSlots(y);
      planned.add(new Offer(model, y, live));
      hookOffsets[y] = hookCount;
      hookCount += model.layout.firstSlot[y + 1] - model.layout.firstHook[y];
    }
    return planned;
  }
}
