package dev.weft.fst.engine;

import dev.weft.core.search.Beam;
import dev.weft.core.search.CostedForest;
import dev.weft.core.search.Derivation;
import dev.weft.core.search.Ranking;
import dev.weft.core.search.Sampler;
import dev.weft.core.search.UniqueRanking;
import dev.weft.core.solve.BestCosts;
import dev.weft.fst.cascade.LabelWeights;
import dev.weft.fst.machine.Labels;
import dev.weft.fst.machine.Trace;
import java.util.Arrays;
import java.util.Iterator;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** Finds single analyses of a composition: by rank, by distinct output, and by chance. */
public final class Searches {
  private Searches() {}

  /**
   * One analysis.
   *
   * @param replay reports its rules in the order of a leftmost derivation, and each stage's path
   */
  public record Found(double cost, Consumer<Trace.Visitor> replay) {
    Found(Labels labels, double cost, Supplier<int[]> steps) {
      this(
          cost,
          sink -> {
            for (int label : steps.get()) {
              labels.trace(label, sink);
            }
          });
    }
  }

  /** Lists the derivations of a stored forest, or some of them, in order of cost. */
  @FunctionalInterface
  public interface Ranker {
    Ranker ALL = (costs, labels) -> found(labels, new Ranking(CostedForest.of(costs)));

    Iterator<Found> rank(BestCosts costs, Labels labels);

    /** Returns the ranker of the best for each distinct string, given each label's part of it. */
    static Ranker unique(BiFunction<Labels, Integer, int[]> parts) {
      return (costs, labels) ->
          found(labels, new UniqueRanking(costs, label -> parts.apply(labels, label)));
    }
  }

  /** Returns the analyses in order of cost. */
  public static Iterator<Found> ranked(Solver solver) {
    Solver.Analyses analyses = solver.byLeastCost();
    return found(analyses.labels(), new Ranking(analyses.forest()));
  }

  /**
   * Returns the best analysis for each distinct string in order of cost, some of them again.
   *
   * @param parts gives each label's part of the string
   */
  public static Iterator<Found> unique(Solver solver, BiFunction<Labels, Integer, int[]> parts) {
    Solver.Analyses analyses = solver.byLeastCost();
    return found(
        analyses.labels(),
        Beam.ranking(analyses.forest(), label -> parts.apply(analyses.labels(), label)));
  }

  /** Returns independent draws. */
  public static Iterator<Found> sampled(Solver solver, RandomGenerator random) {
    Solver.Analyses analyses = solver.bySum();
    Sampler sampler = new Sampler(analyses.forest());
    LabelWeights<?> weights = analyses.weights();
    Stream<int[]> draws =
        analyses.forest().root() < 0 ? Stream.empty() : Stream.generate(() -> sampler.draw(random));
    return draws
        .map(
            steps ->
                new Found(
                    analyses.labels(),
                    Arrays.stream(steps).mapToDouble(label -> weights.asWeight(label).cost()).sum(),
                    () -> steps))
        .iterator();
  }

  static Iterator<Found> found(Labels labels, Iterator<Derivation> derivations) {
    return map(derivations, derivation -> new Found(labels, derivation.cost(), derivation::labels));
  }

  /** Converts the items of an iterator, each only when it is asked for. */
  public static <A, B> Iterator<B> map(Iterator<A> items, Function<A, B> convert) {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return items.hasNext();
      }

      @Override
      public B next() {
        return convert.apply(items.next());
      }
    };
  }
}
