package dev.weft.fst;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.core.search.CostedForest;
import dev.weft.core.search.Ranking;
import dev.weft.fst.Cases.Case;
import dev.weft.fst.chart.Chart;
import dev.weft.fst.chart.ChartCounts;
import dev.weft.fst.chart.ChartForest;
import dev.weft.fst.chart.Kernel;
import dev.weft.fst.chart.Kernels;
import dev.weft.fst.construction.Construction;
import dev.weft.fst.machine.Machine;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.statistics.Statistics;

/** Each kernel of the fast path against the general path. */
class ChartProperties {
  @Provide
  Arbitrary<Case> cases() {
    return Cases.cases(0, 2, false, true);
  }

  /** Spreading the costs out makes the scaled kernel give up, and it must not give a wrong sum. */
  @Provide
  Arbitrary<Integer> spreads() {
    return Arbitraries.of(0, 0, 3, 100, 400, 1500);
  }

  private static Cascade<Weight> cascade(Case c, int spread) {
    Function<Weight, Weight> stretch =
        w -> Weight.ofCost(w.cost() + spread * (w.probability() * 37 % 1));
    List<Transducer<Weight>> transducers =
        c.transducers().stream().map(t -> t.map(Semirings.REAL, stretch)).toList();
    return new Cascade<>(
        new Recipe<>(
            c.grammar().map(Semirings.REAL, stretch),
            transducers,
            transducers.size(),
            Long.MAX_VALUE));
  }

  private static Optional<Chart> chart(
      Cascade<Weight> cascade, Machine observation, Kernel kernel) {
    Optional<Chart> chart =
        cascade
            .engine()
            .positions(observation)
            .flatMap(positions -> cascade.engine().chart(positions, kernel));
    Statistics.label(kernel.getClass().getSimpleName())
        .collect(chart.isPresent())
        .coverage(seen -> seen.check(true).percentage(p -> p > 40));
    return chart;
  }

  private static Machine observation(Case c, Cascade<Weight> cascade) {
    return c.words() == null ? null : Acceptors.of(cascade, c.words(), c.match());
  }

  @Property(seed = "1", tries = 1500)
  void sumsAgree(@ForAll("cases") Case c, @ForAll("spreads") int spread) {
    Cascade<Weight> cascade = cascade(c, spread);
    Machine observation = observation(c, cascade);
    for (Kernel kernel : List.of(Kernels.SUM, Kernels.LOG_SUM)) {
      chart(cascade, observation, kernel)
          .ifPresent(
              chart -> {
                Weight fast = chart.total();
                assertThat(fast.cost())
                    .isCloseTo(
                        cascade
                            .engine()
                            .store(observation, Construction.Ends.SEPARATE)
                            .sums()
                            .total()
                            .cost(),
                        within(1e-10));
              });
    }
  }

  @Property(seed = "2", tries = 1000)
  void rankingsAgree(@ForAll("cases") Case c, @ForAll("spreads") int spread) {
    Cascade<Weight> cascade = cascade(c, spread);
    Machine observation = observation(c, cascade);
    chart(cascade, observation, Kernels.BEST)
        .ifPresent(
            chart -> {
              Ranking fast = new Ranking(new ChartForest(chart));
              Ranking general =
                  new Ranking(
                      CostedForest.of(
                          cascade
                              .engine()
                              .store(observation, Construction.Ends.SEPARATE)
                              .bestCosts()));
              for (int i = 0; i < 30 && general.hasNext(); i++) {
                assertThat(fast.next().cost()).isCloseTo(general.next().cost(), within(1e-9));
              }
              assertThat(fast.hasNext()).isEqualTo(general.hasNext());
            });
  }

  @Property(seed = "3", tries = 1500)
  void countsAgree(@ForAll("cases") Case c, @ForAll("spreads") int spread) {
    Cascade<Weight> cascade = cascade(c, spread);
    Machine observation = observation(c, cascade);
    chart(cascade, observation, Kernels.SUM)
        .ifPresent(
            chart -> {
              ExpectedCounts fast =
                  ExpectedCounts.of(
                      cascade,
                      new LabelCounts(
                          chart.labels(), ChartCounts.of(chart).orElseThrow(), chart.total()));
              ExpectedCounts general =
                  ExpectedCounts.of(
                      cascade,
                      cascade
                          .engine()
                          .store(observation, Construction.Ends.SEPARATE)
                          .counts((labels, label) -> true));
              assertThat(all(fast, c))
                  .usingElementComparator((a, b) -> Math.abs(a - b) <= 1e-9 * b + 1e-150 ? 0 : 1)
                  .isEqualTo(all(general, c));
            });
  }

  private static List<Double> all(ExpectedCounts counts, Case c) {
    List<Double> all = new ArrayList<>();
    IntStream.range(0, c.grammar().rules().size()).forEach(r -> all.add(counts.rule(r)));
    for (int t = 0; t < c.transducers().size(); t++) {
      for (int a = 0; a < c.transducers().get(t).arcs().size(); a++) {
        all.add(counts.arc(t, a));
      }
      for (int q = 0; q < c.transducers().get(t).stateCount(); q++) {
        Collections.addAll(all, counts.initial(t, q), counts.accepting(t, q));
      }
    }
    return all;
  }
}
