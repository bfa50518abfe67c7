package dev.weft.fst.search;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.LimitException;
import dev.weft.core.Weight;
import dev.weft.core.util.Lazy;
import dev.weft.core.util.Once;
import dev.weft.core.util.PairIds;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.cascade.CompiledGrammar;
import dev.weft.fst.cascade.LabelWeights;
import dev.weft.fst.machine.ArcLookup;
import dev.weft.fst.machine.Expansion;
import dev.weft.fst.machine.Labels;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Product;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.plan.Step;
import java.util.BitSet;
import java.util.Optional;

/**
 * An acceptor of all that a grammar and a front can write, and perhaps more: the grammar's
 * transition network composed with the front. The strings that a state can write form a prefix
 * tree, as in a recogniser's lexicon, so a word costs nothing until its beginning is heard. Each
 * analysis has a path here with its own cost. Safe to share.
 */
public final class OutputNetwork {
  private static final int NONE = -1;

  /** What the product's trace calls the front. */
  private static final int FRONT = 0;

  final StoredMachine front;
  final StoredMachine machine;

  /** The product, whose arcs write the number of the front's arc in place of its string. */
  private final StoredMachine product;

  /** By arc: the product's arc that ends with it, or NONE within a prefix tree. */
  private final IntArrayList origins = new IntArrayList();

  private final Lazy<LabelWeights<?>> weights;
  private final Labels labels;
  private final Once<PathCosts> costs = new Once<>();
  private final Once<PathCosts> free = new Once<>();

  private <W> OutputNetwork(
      StoredMachine product, StoredMachine front, Cascade<W> cascade, CompiledGrammar<W> grammar) {
    this.product = product;
    this.front = front;
    machine = inPrefixTrees();
    Labels all = new Labels(grammar.shape().rules(), front);
    labels = all;
    weights = new Lazy<>(() -> new LabelWeights<>(cascade, grammar, null, all));
  }

  /** Builds the network, unless it passes a step's budget for the arcs of its two parts. */
  public static <W> Optional<OutputNetwork> of(
      Cascade<W> cascade, CompiledGrammar<W> grammar, StoredMachine front, Step step) {
    StoredMachine.Builder numbered = StoredMachine.Builder.withStatesOf(front);
    for (int arc = 0; arc < front.arcs(); arc++) {
      numbered.arc(front.source(arc), front.target(arc), front.input(arc)).write(arc);
    }
    Machine both =
        new Product(
            new ArcLookup(grammar.network()), new ArcLookup(numbered.build(Trace.stage(FRONT))));
    try {
      StoredMachine product =
          Expansion.of(
              both, new BitSet(), step.budget((long) grammar.network().arcs() + front.arcs()));
      return Optional.of(new OutputNetwork(product, front, cascade, grammar));
    } catch (LimitException tooLarge) {
      return Optional.empty();
    }
  }

  /** Spells each arc of the product out. Those from one state share their beginnings. */
  private StoredMachine inPrefixTrees() {
    StoredMachine.Builder result = StoredMachine.Builder.withStatesOf(product);
    PairIds branches = new PairIds(1);
    IntArrayList branchEnds = new IntArrayList();
    for (int arc = 0; arc < product.arcs(); arc++) {
      int word = product.output(arc);
      int last = word == Machine.EPSILON ? -1 : front.outputLength(word) - 1;
      int at = product.source(arc);
      for (int k = 0; k < last; k++) {
        int branch = branches.id(at, front.output(word, k));
        if (branch == branchEnds.size()) {
          branchEnds.add(result.state());
          result.arc(at, branchEnds.get(branch), front.output(word, k));
          origins.add(NONE);
        }
        at = branchEnds.get(branch);
      }
      result.arc(at, product.target(arc), last < 0 ? Machine.EPSILON : front.output(word, last));
      origins.add(arc);
    }
    return result.build(Trace.NONE);
  }

  /** Returns the front's arc that an arc completes, or a negative number. */
  int frontArc(int arc) {
    return origins.get(arc) == NONE ? NONE : product.output(origins.get(arc));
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
      int own = product.trace().stateIn(FRONT, state % machine.states());
      return weightOf(
          state < machine.states() ? labels.move(0, front.arcs() + own) : labels.start(0, own));
    }
    if (origins.get(part) == NONE) {
      return Weight.ONE;
    }
    Weight rule = weightOf(product.trace().find(Trace.HELPER, origins.get(part)));
    return frontArc(part) == NONE ? rule : rule.times(weightOf(labels.arc(frontArc(part))));
  }

  private Weight weightOf(int label) {
    return label == NONE ? Weight.ONE : weights.get().multipliedOut(label);
  }
}
