package dev.weft.fst.engine;

import dev.weft.core.Weight;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.machine.Machine;

/** Gives tests each solver by itself. */
public record Solvers(Cascade<Weight> cascade, Engine<Weight> engine, Machine observation) {
  public Solver chart() {
    return engine.chart(observation, positions -> {}, new Log(what -> {}));
  }

  public Solver forest() {
    return engine.forest(observation, Long.MAX_VALUE, new Log(what -> {}));
  }
}
