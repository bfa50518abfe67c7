package dev.weft.fst;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.weft.core.DivergenceException;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.fst.Cases.Case;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.cascade.CompiledGrammar;
import dev.weft.fst.cascade.Observation;
import dev.weft.fst.engine.Moment;
import dev.weft.fst.engine.Searches;
import dev.weft.fst.engine.Solver;
import dev.weft.fst.engine.Solvers;
import dev.weft.fst.words.ChartFailure;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.statistics.Statistics;

/** The chart against the forest, on cases that are too large or too extreme to enumerate. */
class ChartProperties {
  @Provide
  Arbitrary<Case> cases() {
    return Arbitraries.oneOf(
        Cases.cases(0, 2, false, true),
        Cases.cases(1, 2, true, true),
        Cases.onLetters(),
        Cases.withLongObservations(),
        TreebankCases.cases());
  }

  /** Spreading the costs out makes scaled sums underflow, and that must not give a wrong sum. */
  @Provide
  Arbitrary<Integer> spreads() {
    return Arbitraries.of(0, 0, 0, 3, 100, 400, 1500, -1, -2, -3);
  }

  /** A negative spread makes about one weight in eight tiny, and leaves the others. */
  private static Weight stretched(Weight weight, int spread) {
    long hundredths = Math.round(weight.probability() * 100);
    double extra =
        spread >= 0
            ? spread * (weight.probability() * 37 % 1)
            : hundredths % 8 == 0 ? -300.0 * spread : 0;
    return Weight.ofCost(weight.cost() + extra);
  }

  private static Solvers solvers(Case c, Function<Weight, Weight> change) {
    Cascade<Weight> cascade =
        new Cascade<>(
            new CompiledGrammar<>(c.grammar().map(Semirings.REAL, change)),
            new Cascade.Parts<>(
                c.transducers().stream()
                    .map(t -> t.map(Semirings.REAL, change).component())
                    .toList(),
                c.onWords(),
                0,
                Long.MAX_VALUE),
            null);
    return new Solvers(
        cascade,
        c.words() == null
            ? null
            : Observation.of(c.words(), c.match().anyStart(), c.match().anyEnd()));
  }

  /** Compares the two answers, or else the two divergences. The chart may seldom decline. */
  private static <T> void compare(
      Solvers solvers, Function<Solver, T> question, BiConsumer<T, T> check) {
    Optional<T> general = unlessDivergent(() -> question.apply(solvers.forest()));
    Optional<T> fast = null;
    try {
      fast = unlessDivergent(() -> question.apply(solvers.chart()));
      assertThat(fast.isPresent()).isEqualTo(general.isPresent());
      fast.ifPresent(answer -> check.accept(answer, general.orElseThrow()));
    } catch (ChartFailure declined) {
      assertThat(declined.getMessage()).isNotBlank();
    }
    Statistics.label("the chart answers")
        .collect(fast != null)
        .coverage(seen -> seen.check(true).percentage(p -> p > 80));
  }

  private static <T> Optional<T> unlessDivergent(Supplier<T> answer) {
    try {
      return Optional.of(answer.get());
    } catch (DivergenceException e) {
      return Optional.empty();
    }
  }

  private static void assertSameCost(double fast, double general) {
    assertThat(fast).isCloseTo(general, within(1e-10));
  }

  @Property(seed = "1", tries = 500)
  void expectedCostsAgree(@ForAll("cases") Case c, @ForAll("spreads") int spread) {
    Assume.that(c.words() != null);
    compare(
        solvers(c, weight -> stretched(weight, spread)),
        solver -> {
          solver.counts((labels, label) -> true); // A critical sum has no derivative.
          return solver.momentsByState().values().stream().reduce(Moment.ZERO, Moment::plus);
        },
        (fast, general) -> {
          assertSameCost(fast.total().cost(), general.total().cost());
          if (!fast.total().isZero()) {
            assertThat(meanCost(fast))
                .isCloseTo(meanCost(general), within(1e-9 * (1 + Math.abs(meanCost(general)))));
          }
        });
  }

  private static double meanCost(Moment sums) {
    return sums.costs().dividedBy(sums.total()).probability()
        - sums.gains().dividedBy(sums.total()).probability();
  }

  @Property(seed = "1", tries = 2000)
  void sumsAgree(@ForAll("cases") Case c, @ForAll("spreads") int spread) {
    Solvers solvers = solvers(c, w -> stretched(w, spread));
    compare(solvers, solver -> solver.total().cost(), ChartProperties::assertSameCost);
    assertThat(solvers.chart().isEmpty()).isEqualTo(solvers.forest().isEmpty());
  }

  @Property(seed = "2", tries = 1200)
  void rankingsAgree(@ForAll("cases") Case c, @ForAll("spreads") int spread) {
    compare(
        solvers(c, w -> stretched(w, spread)),
        ChartProperties::ranked,
        ChartProperties::assertSameCosts);
  }

  /** Whole costs from −1 up make cycles that gain, and cycles that are free. */
  @Property(seed = "4", tries = 1200)
  void tiesAndGainsAgree(@ForAll("cases") Case c, @ForAll boolean gains) {
    Solvers solvers =
        solvers(
            c,
            w ->
                Weight.ofCost(
                    Math.rint(w.probability() * 100) % (gains ? 7 : 2) - (gains ? 1 : 0)));
    compare(solvers, ChartProperties::ranked, ChartProperties::assertSameCosts);
  }

  @Property(seed = "5", tries = 1200)
  void divergenceIsProvenOnlyWhereItIsUsed(@ForAll("cases") Case c) {
    Solvers solvers = solvers(c, w -> w.times(Weight.of(2.7183)));
    compare(solvers, solver -> solver.total().cost(), ChartProperties::assertSameCost);
  }

  private static double[] ranked(Solver solver) {
    Iterator<Searches.Found> found = Searches.ranked(solver);
    return Stream.generate(() -> found.hasNext() ? found.next() : null)
        .limit(30)
        .takeWhile(Objects::nonNull)
        .mapToDouble(Searches.Found::cost)
        .toArray();
  }

  private static void assertSameCosts(double[] fast, double[] general) {
    assertThat(fast).containsExactly(general, within(1e-9));
  }

  @Property(seed = "3", tries = 2000)
  void countsAgree(@ForAll("cases") Case c, @ForAll("spreads") int spread) {
    Solvers solvers = solvers(c, w -> stretched(w, spread));
    compare(
        solvers,
        solver ->
            all(
                ExpectedCounts.of(
                    c.composition(), solvers.cascade(), solver.counts((labels, label) -> true)),
                c),
        (fast, general) ->
            assertThat(fast)
                .usingElementComparator(
                    (a, b) -> a.equals(b) || Math.abs(a.cost() - b.cost()) <= 2e-9 ? 0 : 1)
                .isEqualTo(general));
  }

  private static List<Weight> all(ExpectedCounts counts, Case c) {
    List<Weight> all = new ArrayList<>();
    IntStream.range(0, c.grammar().rules().size()).forEach(r -> all.add(counts.ofRule(r)));
    for (int t = 0; t < c.transducers().size(); t++) {
      for (int a = 0; a < c.transducers().get(t).arcs().size(); a++) {
        all.add(counts.ofArc(t, a));
      }
      for (int q = 0; q < c.transducers().get(t).stateCount(); q++) {
        Collections.addAll(all, counts.ofInitial(t, q), counts.ofAccepting(t, q));
      }
    }
    return all;
  }
}
