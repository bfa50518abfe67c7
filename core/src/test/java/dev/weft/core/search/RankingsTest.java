package dev.weft.core.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.weft.core.Count;
import dev.weft.core.DivergenceException;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.core.forest.Forest;
import dev.weft.core.forest.ForestBuilder;
import dev.weft.core.solve.BestCosts;
import dev.weft.core.solve.Expectations;
import dev.weft.core.solve.RationalSums;
import dev.weft.core.solve.RealSums;
import dev.weft.core.solve.SemiringSums;
import dev.weft.core.solve.WeightArray;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.numbers.fraction.BigFraction;
import org.junit.jupiter.api.Test;

/** Each way to pick derivations from a forest agrees with a list of them all. */
class RankingsTest {
  private static final int LABELS = 12;

  /** A derivation, by its labels in preorder. */
  private record Listed(List<Integer> labels, double cost) {}

  /** A small forest without cycles, in which the label l writes l mod 3, or nothing for 0. */
  private static final class Drawn {
    final double[] costs;
    final Forest forest;

    Drawn(long seed) {
      Random random = new Random(new SplittableRandom(seed).nextLong());
      costs = random.doubles(LABELS, -1, 6).toArray();
      ForestBuilder builder = new ForestBuilder(100);
      for (int node = 0; node < 4; node++) {
        builder.node();
        for (int edge = random.nextInt(2); edge < 3; edge++) {
          builder.edge(
              node, random.nextInt(node + 1) - 1, random.nextInt(node + 1) - 1, 3 * node + edge);
        }
      }
      forest = builder.build(3, Integer::toString);
    }

    Weight weight(int label) {
      return Weight.ofCost(costs[label]);
    }

    List<Listed> all(int node) {
      List<Listed> all = new ArrayList<>();
      if (node == Forest.NONE) {
        return List.of(new Listed(List.of(), 0));
      }
      for (int e = forest.firstEdge(node); e < forest.firstEdge(node + 1); e++) {
        for (Listed left : all(forest.left(e))) {
          for (Listed right : all(forest.right(e))) {
            List<Integer> labels =
                Stream.of(List.of(forest.label(e)), left.labels, right.labels)
                    .flatMap(List::stream)
                    .toList();
            all.add(new Listed(labels, costs[forest.label(e)] + left.cost + right.cost));
          }
        }
      }
      all.sort(Comparator.comparingDouble(Listed::cost));
      return all;
    }

    List<Listed> all() {
      return all(forest.root());
    }

    BestCosts least() {
      return new BestCosts(forest, this::weight);
    }
  }

  private static int[] written(int label) {
    return label % 3 == 0 ? new int[0] : new int[] {label % 3};
  }

  private static List<Integer> output(Listed derivation) {
    return derivation.labels.stream().map(label -> label % 3).filter(word -> word > 0).toList();
  }

  private static List<Listed> listed(Iterator<Derivation> ranking) {
    List<Listed> found = new ArrayList<>();
    ranking.forEachRemaining(
        one -> found.add(new Listed(Arrays.stream(one.labels()).boxed().toList(), one.cost())));
    return found;
  }

  private static List<Listed> firstOfEachOutput(List<Listed> all) {
    Set<List<Integer>> seen = new HashSet<>();
    return all.stream().filter(one -> seen.add(output(one))).toList();
  }

  private static void assertSameCosts(List<Listed> found, List<Listed> expected) {
    assertThat(found.stream().mapToDouble(Listed::cost).toArray())
        .containsExactly(expected.stream().mapToDouble(Listed::cost).toArray(), within(1e-9));
  }

  @Test
  void aRankingGivesEachDerivationOnceInOrder() {
    for (long seed = 0; seed < 40; seed++) {
      Drawn drawn = new Drawn(seed);
      List<Listed> found = listed(new Ranking(CostedForest.of(drawn.least())));
      assertSameCosts(found, drawn.all());
      assertThat(found.stream().map(Listed::labels).collect(Collectors.toSet()))
          .isEqualTo(drawn.all().stream().map(Listed::labels).collect(Collectors.toSet()));
    }
  }

  @Test
  void distinctOutputsComeByTheirBestDerivations() {
    for (long seed = 0; seed < 40; seed++) {
      Drawn drawn = new Drawn(seed);
      List<Listed> expected = firstOfEachOutput(drawn.all());
      assertSameCosts(listed(new UniqueRanking(drawn.least(), RankingsTest::written)), expected);
      assertSameCosts(
          firstOfEachOutput(
              listed(Beam.ranking(CostedForest.of(drawn.least()), RankingsTest::written))),
          expected);
    }
  }

  @Test
  void sumsAndCountsAreThoseOfTheList() {
    for (long seed = 0; seed < 40; seed++) {
      Drawn drawn = new Drawn(seed);
      List<Listed> all = drawn.all();
      double total = all.stream().mapToDouble(one -> Math.exp(-one.cost)).sum();
      RealSums sums = new RealSums(drawn.forest, drawn::weight);
      assertThat(sums.total().probability()).isCloseTo(total, withinPercentage(1e-9));
      assertThat(
              new SemiringSums<>(drawn.forest, Semirings.COUNT, label -> Count.ONE)
                  .solve()
                  .get(drawn.forest.root()))
          .hasToString(Integer.toString(all.size()));
      WeightArray counts = Expectations.of(sums, LABELS, label -> true);
      for (int label = 0; label < LABELS; label++) {
        int used = label;
        double uses =
            all.stream()
                .mapToDouble(one -> Math.exp(-one.cost) * Collections.frequency(one.labels, used))
                .sum();
        assertThat(counts.get(label).probability()).isCloseTo(uses / total, within(1e-10));
      }
    }
  }

  @Test
  void drawsFollowTheWeights() {
    Drawn drawn = new Drawn(3);
    RealSums sums = new RealSums(drawn.forest, drawn::weight);
    Sampler sampler = new Sampler(CostedForest.of(sums));
    Random random = new Random(1);
    Map<List<Integer>, Long> counts =
        Stream.generate(() -> Arrays.stream(sampler.draw(random)).boxed().toList())
            .limit(20_000)
            .collect(Collectors.groupingBy(one -> one, Collectors.counting()));
    assertThat(drawn.all())
        .hasSizeGreaterThan(3)
        .allSatisfy(
            one ->
                assertThat(counts.getOrDefault(one.labels, 0L) / 20_000.0)
                    .isCloseTo(Math.exp(sums.total().cost() - one.cost), within(0.015)));
  }

  /** S → S with the label 0, and S → ε with the label 1. */
  private static Forest loop() {
    ForestBuilder builder = new ForestBuilder(10);
    builder.edge(builder.node(), 0, Forest.NONE, 0);
    builder.edge(0, Forest.NONE, Forest.NONE, 1);
    return builder.build(0, node -> "S");
  }

  @Test
  void aCycleIsRankedWithoutEndUnlessItGains() {
    Ranking ranking =
        new Ranking(CostedForest.of(new BestCosts(loop(), label -> Weight.ofCost(2 - label))));
    assertThat(Stream.generate(ranking::next).limit(4).map(Derivation::cost))
        .containsExactly(1.0, 3.0, 5.0, 7.0);
    assertThatThrownBy(() -> new BestCosts(loop(), label -> Weight.ofCost(label - 1e-3)))
        .isInstanceOf(DivergenceException.class);
  }

  @Test
  void aLinearCycleHasAnExactSum() {
    assertThat(new RationalSums(loop(), label -> BigFraction.of(1, 3 + label)).solve())
        .containsExactly(BigFraction.of(3, 8));
  }

  @Test
  void aRisingCeilingGivesEachItemOnceAndSkipsEmptyStretches() {
    List<Double> items = List.of(0.5, 0.5, 1.0, 2.5, 1000.0, 1000.25);
    List<Double> ceilings = new ArrayList<>();
    Iterator<Double> ranking =
        new RisingCeiling<>(
            ceiling -> {
              ceilings.add(ceiling);
              double nearest =
                  items.stream()
                      .filter(item -> item > ceiling)
                      .findFirst()
                      .orElse(Double.POSITIVE_INFINITY);
              return new RisingCeiling.Round<>(
                  items.stream().filter(item -> item <= ceiling).iterator(), nearest, 1);
            },
            item -> item,
            0,
            1);
    assertThat(ranking).toIterable().containsExactlyElementsOf(items);
    assertThat(ceilings).isSorted().hasSizeLessThan(6);
  }
}
