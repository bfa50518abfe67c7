package dev.weft.fst.engine;

import dev.weft.core.Weight;
import dev.weft.fst.cascade.Acceptors;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.cascade.Observation;
import dev.weft.fst.machine.Alphabet;

/** Gives tests each solver by itself. */
public record Solvers(Cascade<Weight> cascade, Observation<Weight> heard) {
  private Engine<Weight> engine() {
    return new Engine<>(
        cascade, cascade.grammar(), cascade.cut().front(cascade.size()), cascade.alphabet());
  }

  private Query<Weight> query() {
    Alphabet alphabet = cascade.alphabet().extended();
    return new Query<>(
        cascade.cut().back(cascade.size()),
        heard == null ? null : Acceptors.of(cascade.outputs(), alphabet, heard, Long.MAX_VALUE),
        alphabet,
        null,
        Log.Listener.NONE);
  }

  public Solver chart() {
    return products(engine(), query()).chartSolver();
  }

  private static Products<Weight> products(Engine<Weight> engine, Query<Weight> query) {
    return new Products<>(engine, query, Task.sums(Solver::total), new Log(what -> {}));
  }

  public Solver forest() {
    Engine<Weight> engine = engine();
    Query<Weight> query = query();
    return new ForestSolver<>(
        engine.front,
        products(engine, query).folded(),
        query,
        engine.front.maxRules(),
        new Log(what -> {}));
  }
}
