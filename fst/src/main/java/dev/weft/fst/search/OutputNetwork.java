package dev.weft.fst.search;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongArrayList;
import dev.weft.core.Weight;
import dev.weft.core.util.Interrupts;
import dev.weft.core.util.Lazy;
import dev.weft.core.util.Once;
import dev.weft.core.util.PairIds;
import dev.weft.core.util.Pairs;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.cascade.CompiledGrammar;
import dev.weft.fst.cascade.LabelWeights;
import dev.weft.fst.machine.ArcIndex;
import dev.weft.fst.machine.Labels;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.Trace;
import java.util.Optional;

/**
 * An acceptor of all that a grammar and a front can write, and perhaps more: the grammar's
 * transition network composed with the front. The strings that a state can write form a prefix
 * tree, as in a recogniser's lexicon, so a word costs nothing until its beginning is heard. Each
 * analysis has a path here with its own cost. Safe to share.
 */
public final class OutputNetwork {
  private static final int NONE = -1;

  /** It is not built with more than so many moves for each arc of its two parts. */
  private static final long MOST_GROWTH = 20;

  final StoredMachine front;
  final StoredMachine machine;

  /** By arc: the front's arc that ends with it, and the rule that starts with it. */
  private final IntArrayList frontArcs;

  private final IntArrayList rules;

  /** By state: the front's state, or NONE within a prefix tree. */
  private final IntArrayList frontStates;

  private final Lazy<LabelWeights<?>> weights;
  private final Labels labels;
  private final Once<PathCosts> costs = new Once<>();
  private final Once<PathCosts> free = new Once<>();

  private <W> OutputNetwork(Builder built, Cascade<W> cascade, CompiledGrammar<W> grammar) {
    front = built.front;
    machine = built.result.build(Trace.NONE);
    frontArcs = built.frontArcs;
    rules = built.rules;
    frontStates = built.frontStates;
    Labels all = new Labels(grammar.shape().rules(), front);
    labels = all;
    weights = new Lazy<>(() -> new LabelWeights<>(cascade, grammar, null, all));
  }

  /** Builds the network, unless it is far larger than its parts. */
  public static <W> Optional<OutputNetwork> of(
      Cascade<W> cascade, CompiledGrammar<W> grammar, StoredMachine front) {
    Builder builder = new Builder(grammar.network(), front);
    return builder.run()
        ? Optional.of(new OutputNetwork(builder, cascade, grammar))
        : Optional.empty();
  }

  /** Returns the front's arc that an arc completes, or a negative number. */
  int frontArc(int arc) {
    return frontArcs.get(arc);
  }

  PathCosts costs(boolean weighted) {
    return weighted
        ? costs.get(() -> PathCosts.of(machine, this::weight))
        : free.get(() -> PathCosts.free(machine));
  }

  /** Takes an arc, or after those a state as final, or after those a state as initial. */
  private Weight weight(int part) {
    int state = part - machine.arcs();
    if (state >= 0) {
      int own = frontStates.get(state % machine.states());
      return weightOf(
          state < machine.states() ? labels.move(0, front.arcs() + own) : labels.start(0, own));
    }
    Weight rule = weightOf(rules.get(part));
    return frontArc(part) == NONE ? rule : rule.times(weightOf(labels.arc(frontArc(part))));
  }

  private Weight weightOf(int label) {
    return label == NONE ? Weight.ONE : weights.get().multipliedOut(label);
  }

  /** Goes through the pairs of a state of the transition network and a state of the front. */
  private static final class Builder {
    final StoredMachine network;
    final StoredMachine front;
    final StoredMachine.Builder result = new StoredMachine.Builder();
    final IntArrayList frontArcs = new IntArrayList();
    final IntArrayList rules = new IntArrayList();
    final IntArrayList frontStates = new IntArrayList();

    private final PairIds pairIds = new PairIds(1);
    private final LongArrayList pairs = new LongArrayList();
    private final IntArrayList pairStates = new IntArrayList();

    /** The branches of the prefix trees, each a state and a symbol, and where they lead. */
    private final PairIds branches = new PairIds(1);

    private final IntArrayList branchEnds = new IntArrayList();
    private long moves;

    Builder(StoredMachine network, StoredMachine front) {
      this.network = network;
      this.front = front;
    }

    boolean run() {
      for (int initial : front.initials()) {
        result.setInitial(state(0, initial), true);
      }
      long limit = MOST_GROWTH * ((long) network.arcs() + front.arcs());
      ArcIndex leaving = network.byInput();
      for (int pair = 0; pair < pairs.size() && moves <= limit; pair++) {
        Interrupts.check();
        int from = pairStates.get(pair);
        int place = Pairs.high(pairs.get(pair));
        int inFront = Pairs.low(pairs.get(pair));
        result.setFinal(from, network.isFinal(place) && front.isFinal(inFront));
        read(from, inFront, Machine.EPSILON, place, NONE);
        for (int i = leaving.start(place); i < leaving.end(place); i++) {
          int arc = leaving.arc(i);
          int rule = network.trace().find(Trace.HELPER, arc);
          if (network.output(arc) == Machine.EPSILON) {
            add(from, state(network.target(arc), inFront), Machine.EPSILON, NONE, rule);
          } else {
            read(from, inFront, network.output(arc), network.target(arc), rule);
          }
        }
      }
      return moves <= limit;
    }

    /** Adds a path for each arc of the front that reads a symbol. */
    private void read(int from, int inFront, int symbol, int nextPlace, int rule) {
      ArcIndex arcs = front.byInput();
      for (int i = arcs.seek(inFront, symbol);
          i < arcs.end(inFront) && arcs.label(i) == symbol;
          i++) {
        int arc = arcs.arc(i);
        int last = front.outputLength(arc) - 1;
        int at = from;
        for (int k = 0; k < last; k++) {
          at = branch(at, front.output(arc, k));
        }
        int written = last < 0 ? Machine.EPSILON : front.output(arc, last);
        add(at, state(nextPlace, front.target(arc)), written, arc, rule);
        moves++;
      }
    }

    private int branch(int from, int symbol) {
      int branch = branches.id(from, symbol);
      if (branch == branchEnds.size()) {
        branchEnds.add(newState(NONE));
        add(from, branchEnds.get(branch), symbol, NONE, NONE);
      }
      return branchEnds.get(branch);
    }

    private void add(int from, int to, int symbol, int frontArc, int rule) {
      result.arc(from, to, symbol);
      frontArcs.add(frontArc);
      rules.add(rule);
    }

    private int state(int place, int inFront) {
      int pair = pairIds.id(place, inFront);
      if (pair == pairs.size()) {
        pairs.add(Pairs.of(place, inFront));
        pairStates.add(newState(inFront));
        moves++;
      }
      return pairStates.get(pair);
    }

    private int newState(int inFront) {
      frontStates.add(inFront);
      return result.state();
    }
  }
}
