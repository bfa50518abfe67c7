package dev.weft.fst.search;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.fst.arcs.LanguageModel;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.Stretches;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.machine.WeightedMachine;
import dev.weft.fst.plan.Declined;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The product of a cascade with each language model relaxed, and its arcs' costs in the two parts.
 */
final class Outline {
  /** What traces call the first relaxed model. The others count down from it. */
  private static final int FIRST_TAG = -10;

  /** With its stretches joined, so that few states are left. */
  final StoredMachine machine;

  /**
   * Whether the grammar is part of it. The models then have all the costs, and see all its states.
   */
  final boolean hasGrammar;

  /** By arc: its cost in A, and in B without the models. */
  final double[] inA;

  final double[] inB;

  /**
   * By arc: the symbol that it passes through the first model, or a negative number unless there is
   * just one.
   */
  final int[] onlySymbols;

  /** By model and state: {@link ModelBounds#rest}. */
  private final double[][][] rests;

  /** By model: the part of it that its words reach. */
  final List<Submodel> parts = new ArrayList<>();

  /** The memory that the models and their bounds hold. */
  double bytes;

  final List<LanguageModel> models;
  private final Costs costs;
  private final IntToDoubleFunction latticeCosts;

  /**
   * Weighs a product.
   *
   * @param product has each model {@link #relaxed}, and arcs of one step
   * @throws Declined if a model's part of the cost has no least value
   */
  Outline(
      StoredMachine product,
      boolean hasGrammar,
      List<LanguageModel> models,
      Costs costs,
      @Nullable WeightedMachine<?> lattice) {
    this.hasGrammar = hasGrammar;
    this.models = models;
    this.costs = costs;
    latticeCosts = lattice == null ? part -> 0 : costs.parts(lattice);
    Weighed steps = new Weighed(product);
    machine = hasGrammar ? product : Stretches.join(product);
    rests = new double[models.size()][][];
    for (int m = 0; m < models.size(); m++) {
      ModelBounds bounds =
          new ModelBounds(
              models.get(m), costs, product, contexts(product, m), steps.symbols[m], steps.shares);
      bytes += bounds.bytes;
      parts.add(bounds.arcs);
      rests[m] =
          Arrays.stream(contexts(machine, m)).mapToObj(bounds::rest).toArray(double[][]::new);
    }
    Weighed arcs = machine.equals(product) ? steps : new Weighed(machine);
    onlySymbols = arcs.symbols[0];
    inA = new double[machine.arcs()];
    inB = new double[machine.arcs()];
    Arrays.setAll(inA, a -> hasGrammar ? 0 : arcs.before[a] + arcs.shares[a]);
    Arrays.setAll(inB, a -> models.size() * arcs.shares[a]);
  }

  static Machine relaxed(List<LanguageModel> models, int model, Alphabet alphabet) {
    return models.get(model).relaxed(FIRST_TAG - model, alphabet);
  }

  /**
   * By arc: the cost before the last model, one share of that after it, and each model's one
   * symbol, or ε, or else {@link Machine#ANY}.
   */
  private final class Weighed implements Trace.Visitor {
    final double[] before;
    final double[] shares;
    final int[][] symbols;
    private final int lastModel = models.get(models.size() - 1).number;
    private int arc;

    Weighed(StoredMachine weighed) {
      before = new double[weighed.arcs()];
      shares = new double[weighed.arcs()];
      symbols = new int[models.size()][weighed.arcs()];
      Arrays.stream(symbols).forEach(row -> Arrays.fill(row, Machine.EPSILON));
      for (arc = 0; arc < weighed.arcs(); arc++) {
        weighed.trace().follow(arc, this);
      }
    }

    @Override
    public void visit(int stage, int own) {
      if (hasGrammar && (stage >= 0 || stage == Trace.RULES || stage == Trace.LATTICE)) {
        shares[arc] += cost(stage, own) / models.size();
      } else if (stage == Trace.LATTICE || stage > lastModel) {
        shares[arc] += cost(stage, own) / (models.size() + 1);
      } else if (stage >= 0) {
        before[arc] += cost(stage, own);
      }
    }

    @Override
    public void wrote(int stage, int symbol) {
      if (stage <= FIRST_TAG) {
        int[] row = symbols[FIRST_TAG - stage];
        row[arc] = row[arc] == Machine.EPSILON ? symbol : Machine.ANY;
      }
    }
  }

  private double cost(int stage, int part) {
    return stage == Trace.LATTICE ? latticeCosts.applyAsDouble(part) : costs.part(stage, part);
  }

  /** Returns, by state of a product, the state of all that comes after a model. */
  private int[] contexts(StoredMachine product, int model) {
    return IntStream.range(0, product.states())
        .map(q -> hasGrammar ? q : Math.max(0, product.trace().stateIn(FIRST_TAG - model, q)))
        .toArray();
  }

  /** Returns a bound on a model's part of the cost from a state on, by the submodel's state. */
  double[] rest(int model, int state) {
    return rests[model][state];
  }

  /** Returns each model that an arc passes a symbol through, and that symbol, one after another. */
  int[] symbols(int arc) {
    IntArrayList found = new IntArrayList(2);
    Trace.Visitor models =
        new Trace.Visitor() {
          @Override
          public void visit(int stage, int part) {}

          @Override
          public void wrote(int stage, int symbol) {
            if (stage <= FIRST_TAG) {
              found.add(FIRST_TAG - stage, symbol);
            }
          }
        };
    machine.trace().follow(arc, models);
    return found.toArray();
  }

  /** Returns the cost of starting at a state, or of stopping there. It belongs to A. */
  double end(int part) {
    double[] sum = {0};
    machine
        .trace()
        .follow(
            part,
            (stage, own) -> sum[0] += stage >= 0 || stage == Trace.LATTICE ? cost(stage, own) : 0);
    return sum[0];
  }
}
