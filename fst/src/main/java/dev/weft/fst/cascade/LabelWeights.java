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
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The weight of each label of one composed forest: the product of the rule, arcs and states that it
 * stands for, found on first use.
 *
 * @param <W> the type of the weights
 */
public final class LabelWeights<W> {
  private final Cascade<W> cascade;
  private final Semiring<W> semiring;
  private final Labels labels;
  private final List<@Nullable W> ofArcs = new ArrayList<>();

  public LabelWeights(Cascade<W> cascade, Labels labels) {
    this.cascade = cascade;
    this.labels = labels;
    semiring = cascade.grammar().semiring();
  }

  public W of(int label) {
    if (label < 0 || labels.isRule(label)) {
      return label < 0 ? semiring.one() : cascade.compiled().weight(label);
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
    return semiring.toWeight(
        labels.isRule(label) ? cascade.compiled().weight(label) : multiplyOut(label));
  }

  /** Returns the weights whose product a label's is. */
  public List<Weight> factors(int label) {
    if (labels.isRule(label)) {
      return List.of(asWeight(label));
    }
    List<Weight> all = new ArrayList<>();
    labels.trace(
        label,
        new Factors() {
          @Override
          void take(W factor) {
            all.add(semiring.toWeight(factor));
          }
        });
    return all;
  }

  private W multiplyOut(int label) {
    Factors factors = new Factors();
    labels.trace(label, factors);
    return factors.product;
  }

  private class Factors implements Steps {
    W product = semiring.one();

    @Override
    public void arc(int stage, int arc) {
      multiply(stage, transducer -> cascade.weight(stage, arc));
    }

    @Override
    public void enter(int stage, int state) {
      multiply(stage, transducer -> transducer.initialWeight(state));
    }

    @Override
    public void leave(int stage, int state) {
      multiply(stage, transducer -> transducer.finalWeight(state));
    }

    private void multiply(int stage, Function<WeightedMachine<W>, W> factor) {
      if (stage != Trace.OBSERVATION) {
        take(factor.apply(cascade.transducerAt(stage)));
      }
    }

    void take(W factor) {
      product = semiring.times(product, factor);
    }
  }
}
