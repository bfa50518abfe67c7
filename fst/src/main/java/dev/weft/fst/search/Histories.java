package dev.weft.fst.search;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongObjectHashMap;
import dev.weft.core.util.Pairs;
import dev.weft.fst.arcs.LanguageModel;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Numbering;
import dev.weft.fst.machine.Part;
import dev.weft.fst.machine.Trace;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The states of all language models together, and their moves, each found when it is first needed.
 * A model takes its ε-arcs just before its next symbol, or at the end.
 */
final class Histories {
  private final List<LanguageModel> models;
  private final Costs costs;
  private final List<Machine> machines;
  private final List<Trace> traces;
  private final Numbering<IntArrayList> states = new Numbering<>();

  /** By state: that of each model's transducer. */
  private final List<int[]> sourceStates = new ArrayList<>();

  private final LongObjectHashMap<List<Move>> moves = new LongObjectHashMap<>();

  /**
   * Some arcs in a row, of which the last is one of some model's machine; their cost; and the state
   * after them.
   */
  record Move(@Nullable Move before, int model, int arc, double cost, int target) {}

  Histories(List<LanguageModel> models, Costs costs, Alphabet alphabet) {
    this.models = models;
    this.costs = costs;
    machines = models.stream().map(model -> model.stage.machine(alphabet)).toList();
    traces = machines.stream().map(Machine::trace).toList();
  }

  int size() {
    return states.size() + moves.size();
  }

  private int state(IntArrayList own) {
    int state = states.id(own);
    if (state == sourceStates.size()) {
      sourceStates.add(
          IntStream.range(0, own.size())
              .map(m -> traces.get(m).stateIn(models.get(m).number, own.get(m)))
              .toArray());
    }
    return state;
  }

  int sourceState(int state, int model) {
    return sourceStates.get(state)[model];
  }

  /** Returns the ways to start, as moves of no arcs. */
  List<Move> initials() {
    List<IntArrayList> all = List.of(new IntArrayList());
    for (Machine machine : machines) {
      all =
          all.stream()
              .flatMap(
                  some ->
                      Arrays.stream(machine.initials()).mapToObj(q -> with(some, some.size(), q)))
              .toList();
    }
    return all.stream()
        .map(this::state)
        .map(state -> new Move(null, 0, Machine.NO_ARC, ends(Part.starting(state)), state))
        .toList();
  }

  private static IntArrayList with(IntArrayList own, int model, int state) {
    IntArrayList changed =
        IntArrayList.from(Arrays.copyOf(own.buffer, Math.max(own.size(), model + 1)));
    changed.set(model, state);
    return changed;
  }

  /** Returns the cost of starting at a state, or of stopping there. */
  double ends(int part) {
    return IntStream.range(0, models.size())
        .mapToDouble(m -> costs.part(models.get(m).number, end(part, m)))
        .sum();
  }

  private int end(int part, int model) {
    return Part.at(part, sourceState(Part.state(part), model));
  }

  /** Returns the ways to read some symbols, each of which comes after the number of its model. */
  List<Move> reading(int state, int[] symbols) {
    if (symbols.length == 2) {
      return step(state, symbols[0], symbols[1]);
    }
    List<Move> all = List.of(new Move(null, 0, Machine.NO_ARC, 0, state));
    for (int i = 0; i < symbols.length; i += 2) {
      List<Move> longer = new ArrayList<>(1);
      for (Move first : all) {
        step(first.target, symbols[i], symbols[i + 1])
            .forEach(second -> longer.add(joined(first, second)));
      }
      all = longer;
    }
    return all;
  }

  /** Returns the ways to a state at which each model is final. */
  List<Move> ending(int state) {
    return reading(
        state,
        IntStream.range(0, models.size()).flatMap(m -> IntStream.of(m, Machine.EPSILON)).toArray());
  }

  private static Move joined(Move first, Move second) {
    Move before = second.before == null ? first : joined(first, second.before);
    return new Move(before, second.model, second.arc, first.cost + second.cost, second.target);
  }

  /** Returns one model's ways to read a symbol, or for ε to a final state. */
  private List<Move> step(int state, int model, int symbol) {
    long key = Pairs.of(state, Math.multiplyExact(symbol + 1, models.size()) + model);
    List<Move> known = moves.get(key);
    if (known == null) {
      known = new ArrayList<>(1);
      follow(new Move(null, model, Machine.NO_ARC, 0, state), symbol, known);
      moves.put(key, known);
    }
    return known;
  }

  private void follow(Move from, int symbol, List<Move> found) {
    Machine machine = machines.get(from.model);
    int own = states.get(from.target).get(from.model);
    if (symbol != Machine.EPSILON) {
      machine.arcs(
          own,
          symbol,
          Machine.ALL,
          (read, written, target, arc) -> found.add(after(from, arc, target)));
    } else if (machine.isFinal(own)) {
      found.add(from);
    }
    machine.arcs(
        own,
        Machine.EPSILON,
        Machine.ALL,
        (read, written, target, arc) -> follow(after(from, arc, target), symbol, found));
  }

  private Move after(Move from, int arc, int target) {
    double[] cost = {from.cost};
    traces.get(from.model).follow(arc, (stage, own) -> cost[0] += costs.part(stage, own));
    return new Move(
        from.arc == Machine.NO_ARC ? null : from,
        from.model,
        arc,
        cost[0],
        state(with(states.get(from.target), from.model, target)));
  }

  void trace(Move move, Trace.Visitor visitor) {
    Deque<Move> inOrder = new ArrayDeque<>();
    for (Move at = move; at != null; at = at.before) {
      inOrder.push(at);
    }
    inOrder.stream()
        .filter(at -> at.arc != Machine.NO_ARC)
        .forEach(at -> traces.get(at.model).follow(at.arc, visitor));
  }

  void traceEnd(int part, Trace.Visitor visitor) {
    IntStream.range(0, models.size())
        .forEach(m -> visitor.visit(models.get(m).number, end(part, m)));
  }
}
