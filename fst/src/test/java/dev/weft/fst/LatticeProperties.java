package dev.weft.fst;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.weft.core.DivergenceException;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.fst.Cases.Case;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.assertj.core.data.Offset;

/** Observing a lattice is observing each of its paths, with that path's weight. */
class LatticeProperties {
  private static final Offset<Double> CLOSE = within(1e-8);

  private record Heard(List<String> words, Weight weight) {}

  private static Transducer<Weight> lattice(Random random, List<String> words, boolean cyclic) {
    int states = random.nextInt(1, 5);
    Transducer.Builder<Weight> result =
        Transducer.builder(Semirings.REAL)
            .initial(0, Weight.of(random.nextDouble(0.2, 3)))
            .accepting(states - 1, Weight.ONE);
    result
        .initial(random.nextInt(states), Weight.of(0.5))
        .accepting(random.nextInt(states), Weight.of(random.nextDouble(3)));
    for (int i = random.nextInt(8); i > 0; i--) {
      int source = random.nextInt(states);
      int target = random.nextInt(states);
      String word = random.nextInt(4) == 0 ? "" : words.get(random.nextInt(words.size()));
      if (cyclic || source < target) {
        result.arc(source, target, word, word, Weight.of(random.nextDouble(cyclic ? 0.12 : 2)));
      }
    }
    return result.build();
  }

  private static Stream<Heard> paths(Transducer<Weight> lattice, int state, Heard before) {
    Heard ended =
        new Heard(
            before.words,
            before.weight.times(lattice.finalWeights().getOrDefault(state, Weight.ZERO)));
    return Stream.concat(
        Stream.of(ended).filter(path -> !path.weight.isZero()),
        lattice.arcs().stream()
            .filter(a -> a.source() == state)
            .flatMap(
                a ->
                    paths(
                        lattice,
                        a.target(),
                        new Heard(
                            Stream.concat(before.words.stream(), a.input().stream()).toList(),
                            before.weight.times(a.weight())))));
  }

  @Provide
  Arbitrary<Case> onWords() {
    return Cases.cases(0, 2, true, true);
  }

  @Provide
  Arbitrary<Case> anyKind() {
    return Arbitraries.oneOf(onWords(), Cases.onLetters());
  }

  @Property(seed = "1", tries = 300)
  void theTotalIsTheSumOverThePaths(@ForAll("anyKind") Case drawn, @ForAll long seed) {
    Transducer<Weight> lattice = lattice(new Random(seed), List.of("a", "b", "ab"), false);
    Match match = drawn.isSpelled() || drawn.match() == Match.INFIX ? Match.WHOLE : drawn.match();
    Composition<Weight> model = drawn.model();
    Weight total = Weight.ZERO;
    double best = Double.POSITIVE_INFINITY;
    for (Map.Entry<Integer, Weight> start : lattice.initialWeights().entrySet()) {
      for (Heard path :
          paths(lattice, start.getKey(), new Heard(List.of(), start.getValue())).toList()) {
        try {
          total = total.plus(path.weight.times(model.observing(path.words, match).total()));
        } catch (DivergenceException e) {
          Assume.that(false);
        }
        best = Math.min(best, path.weight.cost() + model.observing(path.words, match).bestCost());
      }
    }
    Composition<Weight> found = model.observingLattice(lattice, match);
    assertThat(found.total().cost()).isCloseTo(total.cost(), CLOSE);
    assertThat(found.best().map(a -> a.weight().cost()).orElse(Double.POSITIVE_INFINITY))
        .isCloseTo(best, CLOSE);
    assertThat(Composition.of(found.toGrammar()).total().cost()).isCloseTo(total.cost(), CLOSE);
    assertThat(found.map(Semirings.VITERBI, w -> w).total().cost()).isCloseTo(best, CLOSE);
  }

  @Property(seed = "2", tries = 200)
  void itIsAsALastAcceptor(@ForAll("onWords") Case drawn, @ForAll long seed) {
    Transducer<Weight> lattice = lattice(new Random(seed), Cases.WORDS, true);
    Composition<Weight> found = drawn.model().observingLattice(lattice, Match.WHOLE);
    Composition<Weight> expected =
        Composition.of(
            drawn.grammar(),
            Stream.concat(drawn.transducers().stream(), Stream.of(lattice)).toList());
    try {
      Assume.that(!expected.total().isZero());
    } catch (DivergenceException e) {
      Assume.that(false);
    }
    assertThat(found.total().cost()).isCloseTo(expected.total().cost(), CLOSE);
    assertThat(found.expectedCounts().rule(0)).isCloseTo(expected.expectedCounts().rule(0), CLOSE);
    assertThat(found.best(4))
        .zipSatisfy(
            expected.best(4),
            (ours, theirs) -> assertThat(ours.weight().cost()).isCloseTo(theirs.cost(), CLOSE));
    List<String> meant = expected.best().orElseThrow().input();
    assertThat(Recovery.of(found).posterior(meant).cost())
        .isCloseTo(Recovery.of(expected).posterior(meant).cost(), CLOSE);
  }
}
