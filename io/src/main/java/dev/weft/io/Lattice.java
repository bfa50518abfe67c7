package dev.weft.io;

import dev.weft.core.Weight;
import dev.weft.fst.Arc;
import dev.weft.fst.Composition;
import dev.weft.fst.Transducer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A recogniser's word lattice, for {@link Composition#observingLattice}.
 *
 * @param key its name in its archive or its header, or else that of its file without the ending
 * @param acceptor its words, with their scaled scores as weights
 */
public record Lattice(String key, Transducer<Weight> acceptor) {
  /** Returns the words, if there is exactly one path. Takes linear time. */
  public Optional<List<String>> onlyPath() {
    BitSet useful = acceptor.usefulStates();
    Map<Integer, Arc<Weight>> leaving = new HashMap<>();
    for (Arc<Weight> arc : acceptor.arcs()) {
      boolean onPath = useful.get(arc.source()) && useful.get(arc.target());
      if (onPath
          && (leaving.put(arc.source(), arc) != null
              || arc.weight().isZero()
              || acceptor.finalWeights().containsKey(arc.source()))) {
        return Optional.empty();
      }
    }
    List<Integer> starts = acceptor.initialWeights().keySet().stream().filter(useful::get).toList();
    if (starts.size() != 1) {
      return Optional.empty();
    }
    List<String> words = new ArrayList<>();
    for (Arc<Weight> arc = leaving.get(starts.get(0));
        arc != null;
        arc = leaving.get(arc.target())) {
      words.addAll(arc.input());
    }
    return Optional.of(List.copyOf(words));
  }
}
