package dev.weft.fst.cascade;

import dev.weft.core.Semiring;
import dev.weft.core.Weight;
import dev.weft.fst.machine.Labels;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.machine.WeightedMachine;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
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
    List<Weight> factors = new ArrayList<>();
    forEachFactor(label, factor -> factors.add(semiring.toWeight(factor)));
    return factors;
  }

  private W multiplyOut(int label) {
    var product =
        new Consumer<W>() {
          W value = semiring.one();

          @Override
          public void accept(W factor) {
            value = semiring.times(value, factor);
          }
        };
    forEachFactor(label, product);
    return product.value;
  }

  private void forEachFactor(int label, Consumer<W> action) {
    labels.trace(
        label,
        (stage, part) -> {
          if (stage >= 0) {
            action.accept(cascade.source(stage).weight(part));
          } else if (stage == Trace.RULES) {
            action.accept(grammar.weight(part));
          } else if (stage == Trace.LATTICE && lattice != null) {
            action.accept(lattice.weight(part));
          }
        });
  }
}
