package dev.weft.fst.cascade;

import dev.weft.core.Semiring;
import dev.weft.core.Weight;
import dev.weft.fst.machine.Labels;
import dev.weft.fst.machine.Steps;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.machine.WeightedMachine;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The weight of each label of one composed forest: the product of the rule, arcs and states that it
 * stands for, found on first use.
 *
 * @param <W> the type of the weights
 */
public final class LabelWeights<W> {
  private final Cascade<W> cascade;
  private final CompiledGrammar<W> grammar;
  private final @Nullable WeightedMachine<W> lattice;
  private final Semiring<W> semiring;
  private final Labels labels;
  private final List<@Nullable W> ofArcs = new ArrayList<>();

  public LabelWeights(
      Cascade<W> cascade,
      CompiledGrammar<W> grammar,
      @Nullable WeightedMachine<W> lattice,
      Labels labels) {
    this.cascade = cascade;
    this.grammar = grammar;
    this.lattice = lattice;
    this.labels = labels;
    semiring = cascade.semiring();
  }

  public W of(int label) {
    if (label < 0 || labels.isRule(label)) {
      return label < 0 ? semiring.one() : grammar.weight(label);
    }
    if (!labels.isArc(label)) {
      return multiplyOut(label);
    }
    if (ofArcs.isEmpty()) {
      ofArcs.addAll(Collections.nCopies(labels.machine(0).arcs(), null));
    }
    W known = ofArcs.get(label - labels.arc(0));
    if (known == null) {
      known = multiplyOut(label);
      ofArcs.set(label - labels.arc(0), known);
    }
    return known;
  }

  public Weight asWeight(int label) {
    return semiring.toWeight(of(label));
  }

  /** Returns a label's weight without keeping it, which is safe from any thread. */
  public Weight multipliedOut(int label) {
    return semiring.toWeight(labels.isRule(label) ? grammar.weight(label) : multiplyOut(label));
  }

  /** Returns the weights whose product a label's is. */
  public List<Weight> factors(int label) {
    if (labels.isRule(label)) {
      return List.of(asWeight(label));
    }
    List<Weight> all = new ArrayList<>();
    labels.trace(
        label,
        new Factors<>(cascade, lattice) {
          @Override
          void take(W factor) {
            all.add(semiring.toWeight(factor));
          }
        });
    return all;
  }

  private W multiplyOut(int label) {
    Factors<W> factors = new Factors<>(cascade, lattice);
    labels.trace(label, factors);
    return factors.product;
  }

  /**
   * Multiplies the weights of the arcs and states that it is told of.
   *
   * @param <W> the type of the weights
   */
  public static class Factors<W> implements Steps {
    private final Cascade<W> cascade;
    private final @Nullable WeightedMachine<W> lattice;
    private W product;

    public Factors(Cascade<W> cascade, @Nullable WeightedMachine<W> lattice) {
      this.cascade = cascade;
      this.lattice = lattice;
      product = cascade.semiring().one();
    }

    public W product() {
      return product;
    }

    @Override
    public void rule(int rule) {
      take(cascade.grammar().weight(rule));
    }

    /** After a lattice's arcs come its states: see {@link Acceptors}. */
    @Override
    public void arc(int stage, int arc) {
      WeightedMachine<W> source = source(stage);
      if (source != null) {
        int state = arc - source.machine().arcs();
        int states = source.machine().states();
        take(
            state < 0
                ? source.weight(arc)
                : state < states
                    ? source.initialWeight(state)
                    : source.finalWeight(state - states));
      }
    }

    @Override
    public void enter(int stage, int state) {
      WeightedMachine<W> source = source(stage);
      if (source != null) {
        take(source.initialWeight(state));
      }
    }

    @Override
    public void leave(int stage, int state) {
      WeightedMachine<W> source = source(stage);
      if (source != null) {
        take(source.finalWeight(state));
      }
    }

    private @Nullable WeightedMachine<W> source(int stage) {
      return stage >= 0 ? cascade.source(stage) : stage == Trace.LATTICE ? lattice : null;
    }

    void take(W factor) {
      product = cascade.semiring().times(product, factor);
    }
  }
}
