package dev.weft.fst;

import dev.weft.core.Semiring;
import dev.weft.fst.machine.ArcIndex;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.WeightedMachine;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Prepares word lattices to be observed. */
final class LatticeObservations {
  private LatticeObservations() {}

  /**
   * Returns a lattice's words and weights. One path becomes its words and a weight for them all.
   *
   * @throws IllegalArgumentException unless it is a plain acceptor
   */
  static <W> Observation<W> observation(Transducer<W> lattice, Match match) {
    WeightedMachine<W> all = lattice.weighted();
    Machine shape = all.machine();
    if (all.onDemand() != null
        || all.obeysFlags()
        || !all.specials().isEmpty()
        || all.readsAny()
        || IntStream.range(0, shape.arcs())
            .anyMatch(a -> shape.outputLength(a) > 1 || shape.output(a) != shape.input(a))) {
      throw new IllegalArgumentException(
          "a lattice is an acceptor without wildcards, flags or special labels");
    }
    WeightedMachine<W> useful = all.trimmed();
    Machine paths = useful.machine();
    ArcIndex arcs = paths.byInput();
    boolean isOnePath =
        paths.initials().length == 1
            && IntStream.range(0, paths.states())
                .allMatch(q -> arcs.end(q) - arcs.start(q) == (paths.isFinal(q) ? 0 : 1));
    if (!isOnePath) {
      List<String> words = paths.inputSymbols().stream().mapToObj(all.symbols()::name).toList();
      return Observation.of(words, match, paths.arcs() > 0 ? useful : withoutArcs(all));
    }
    Semiring<W> semiring = all.semiring();
    List<String> words = new ArrayList<>();
    int state = paths.initials()[0];
    W weight = useful.initialWeight(state);
    for (; !paths.isFinal(state); state = paths.target(arcs.arc(arcs.start(state)))) {
      weight = semiring.times(weight, useful.weight(arcs.arc(arcs.start(state))));
      if (arcs.label(arcs.start(state)) != Machine.EPSILON) {
        words.add(all.symbols().name(arcs.label(arcs.start(state))));
      }
    }
    Transducer.Builder<W> whole =
        Transducer.builder(semiring).initial(0, weight).accepting(0, useful.finalWeight(state));
    return Observation.of(words, match, whole.build().weighted());
  }

  /**
   * A lattice of no path, or of several empty ones, is no string: it gets an arc that is no use.
   */
  private static <W> WeightedMachine<W> withoutArcs(WeightedMachine<W> lattice) {
    Transducer.Builder<W> result = Transducer.builder(lattice.semiring());
    lattice.initialWeights().forEach(result::initial);
    lattice.finalWeights().forEach(result::accepting);
    int unused = result.newState();
    return result.arc(unused, unused, "", "", lattice.semiring().one()).build().weighted();
  }
}
