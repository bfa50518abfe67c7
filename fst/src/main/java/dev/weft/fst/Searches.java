package dev.weft.fst;

import dev.weft.core.search.CostedForest;
import dev.weft.core.search.Derivation;
import dev.weft.core.search.Ranking;
import dev.weft.core.search.Sampler;
import dev.weft.core.search.UniqueRanking;
import dev.weft.fst.chart.ChartForest;
import dev.weft.fst.construction.Construction;
import dev.weft.fst.construction.Labels;
import dev.weft.fst.machine.Machine;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Finds single analyses of a composition: by rank, by distinct output, and by chance. */
final class Searches {
  private Searches() {}

  static <W> Iterator<Analysis<W>> ranked(Cascade<W> cascade, @Nullable Machine observation) {
    return cascade
        .engine()
        .best(
            observation,
            chart -> analyses(cascade, chart.labels(), new Ranking(new ChartForest(chart))),
            stored ->
                analyses(
                    cascade, stored.labels(), new Ranking(CostedForest.of(stored.bestCosts()))));
  }

  static <W> Iterator<Analysis<W>> unique(Cascade<W> cascade, @Nullable Machine observation) {
    Stored<W> stored = cascade.engine().store(observation, Construction.Ends.SHARED_IF_MANY);
    // Different strings of symbols can spell one text, so spelled outputs are compared by letter.
    IntFunction<int[]> outputs =
        !cascade.isSpelled()
            ? stored.labels()::output
            : label ->
                Arrays.stream(stored.labels().output(label))
                    .flatMap(s -> cascade.alphabet().name(s).codePoints())
                    .toArray();
    Iterator<Analysis<W>> found =
        analyses(cascade, stored.labels(), new UniqueRanking(stored.bestCosts(), outputs));
    if (!cascade.isSpelled()) {
      return found;
    }
    Set<List<String>> seen = new HashSet<>();
    return StreamSupport.stream(
            Spliterators.spliteratorUnknownSize(found, Spliterator.ORDERED), false)
        .filter(analysis -> seen.add(analysis.output()))
        .iterator();
  }

  static <W> Iterator<Analysis<W>> sampled(
      Cascade<W> cascade, @Nullable Machine observation, RandomGenerator random) {
    return cascade
        .engine()
        .summed(
            observation,
            chart -> draws(cascade, chart.labels(), new ChartForest(chart), random),
            stored -> draws(cascade, stored.labels(), CostedForest.of(stored.sums()), random));
  }

  private static <W> Iterator<Analysis<W>> draws(
      Cascade<W> cascade, Labels labels, CostedForest forest, RandomGenerator random) {
    Sampler sampler = new Sampler(forest);
    LabelWeights<W> weights = new LabelWeights<>(cascade, labels);
    Stream<int[]> draws =
        forest.root() < 0 ? Stream.empty() : Stream.generate(() -> sampler.draw(random));
    return draws
        .map(
            steps ->
                new Analysis<>(
                    cascade,
                    labels,
                    Arrays.stream(steps).mapToDouble(label -> weights.asWeight(label).cost()).sum(),
                    () -> steps))
        .iterator();
  }

  private static <W> Iterator<Analysis<W>> analyses(
      Cascade<W> cascade, Labels labels, Iterator<Derivation> derivations) {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return derivations.hasNext();
      }

      @Override
      public Analysis<W> next() {
        Derivation derivation = derivations.next();
        return new Analysis<>(cascade, labels, derivation.cost(), derivation::labels);
      }
    };
  }
}
