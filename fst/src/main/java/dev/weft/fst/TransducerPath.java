package dev.weft.fst;

import java.util.List;

/**
 * The path of one analysis through one transducer, ε-arcs included.
 *
 * @param <W> the type of the weights
 * @param start the initial state
 * @param arcs the arcs in order, with the symbols that any wildcard stood for
 * @param arcIndexes the index of each among {@link Transducer#arcs}
 * @param weight the product of the initial weight, the arcs' weights and the final weight
 */
public record TransducerPath<W>(int start, List<Arc<W>> arcs, List<Integer> arcIndexes, W weight) {
  /** Returns the final state. */
  public int end() {
    return arcs.isEmpty() ? start : arcs.get(arcs.size() - 1).target();
  }
}
