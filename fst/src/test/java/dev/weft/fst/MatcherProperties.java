package dev.weft.fst;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.weft.core.Count;
import dev.weft.core.DivergenceException;
import dev.weft.core.Grammar;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.fst.Cases.Case;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.assertj.core.data.Offset;

/** φ, ρ and σ on demand give the answers of the same machine with an arc for each symbol. */
class MatcherProperties {
  private static final List<String> SYMBOLS = List.of("a", "b", "c");
  private static final Map<SpecialLabel, String> LABELS =
      Map.of(SpecialLabel.PHI, "φ", SpecialLabel.RHO, "ρ", SpecialLabel.SIGMA, "σ");
  private static final Offset<Double> CLOSE = within(1e-8);

  /** Adds special arcs to a machine. A φ-arc never leads back, so they form no cycle. */
  private static Transducer<Weight> special(Transducer<Weight> plain, Random random) {
    Transducer.Builder<Weight> result = plain.emptyCopy(Semirings.REAL);
    plain.initialWeights().forEach(result::initial);
    plain
        .finalWeights()
        .forEach((q, weight) -> result.accepting(q, random.nextInt(4) == 0 ? Weight.ZERO : weight));
    plain
        .arcs()
        .forEach(
            a ->
                result.arc(
                    new Arc<>(
                        a.source(),
                        a.target(),
                        a.input(),
                        a.output(),
                        random.nextInt(8) == 0 ? Weight.ZERO : a.weight())));
    int states = plain.stateCount();
    for (int q = 0; q < states; q++) {
      for (String label : List.of("φ", "ρ", "σ", Transducer.IDENTITY)) {
        if (random.nextInt(label.equals("φ") ? 1 : 0, 4) > 1 == label.equals("φ")
            && random.nextInt(3) > 0) {
          String output =
              label.equals(Transducer.IDENTITY)
                  ? label
                  : List.of(label, label, "", "c").get(random.nextInt(4));
          result.arc(
              q,
              random.nextInt(label.equals("φ") ? q : 0, states),
              label,
              output,
              Weight.of(random.nextDouble(0.05, 0.3)));
        }
      }
    }
    return result.build().withSpecialLabels(LABELS);
  }

  private static List<Arc<Weight>> arcs(Transducer<Weight> machine, int state, String... input) {
    return machine.arcs().stream()
        .filter(a -> a.source() == state && a.input().equals(List.of(input)))
        .toList();
  }

  /** Returns the arcs that read a symbol, by the definitions alone. */
  private static List<Arc<Weight>> matches(Transducer<Weight> machine, int state, String symbol) {
    List<Arc<Weight>> found =
        new ArrayList<>(
            arcs(
                machine, state, machine.symbols().contains(symbol) ? symbol : Transducer.IDENTITY));
    if (found.isEmpty()) {
      found.addAll(arcs(machine, state, "ρ"));
      arcs(machine, state, "φ").stream().filter(a -> a.target() == state).forEach(found::add);
    }
    List<Arc<Weight>> failures = found.isEmpty() ? arcs(machine, state, "φ") : List.of();
    found.addAll(arcs(machine, state, "σ"));
    found.replaceAll(
        a ->
            new Arc<>(
                state,
                a.target(),
                List.of(symbol),
                a.output().equals(a.input()) ? List.of(symbol) : a.output(),
                a.weight()));
    for (Arc<Weight> failure : failures) {
      matches(machine, failure.target(), symbol)
          .forEach(
              a ->
                  found.add(
                      new Arc<>(
                          state,
                          a.target(),
                          a.input(),
                          a.output(),
                          failure.weight().times(a.weight()))));
    }
    return found;
  }

  private static Weight end(Transducer<Weight> machine, int state) {
    return machine.finalWeights().containsKey(state)
        ? machine.finalWeights().get(state)
        : arcs(machine, state, "φ").stream()
            .filter(a -> a.target() != state)
            .map(a -> a.weight().times(end(machine, a.target())))
            .findFirst()
            .orElse(Weight.ZERO);
  }

  private static Transducer<Weight> expanded(Transducer<Weight> machine) {
    Transducer.Builder<Weight> result = Transducer.builder(Semirings.REAL);
    machine.initialWeights().forEach(result::initial);
    for (int q = 0; q < machine.stateCount(); q++) {
      result.accepting(q, end(machine, q));
      arcs(machine, q).forEach(result::arc);
      for (String symbol : SYMBOLS) {
        matches(machine, q, symbol).forEach(result::arc);
      }
    }
    return result.build();
  }

  @Provide
  Arbitrary<Case> cases() {
    return Cases.cases(1, 3, true, true);
  }

  private static double cost(Composition<Weight> composition) {
    try {
      return composition.total().cost();
    } catch (DivergenceException e) {
      return Double.NEGATIVE_INFINITY;
    }
  }

  @Property(seed = "1", tries = 400)
  void onDemandIsAsExpanded(@ForAll("cases") Case drawn, @ForAll long seed) {
    Random random = new Random(seed);
    List<Transducer<Weight>> machines =
        drawn.transducers().stream()
            .map(t -> random.nextInt(4) == 0 ? t : special(t, random))
            .toList();
    Composition<Weight> found =
        new Case(drawn.grammar(), machines, drawn.words(), drawn.match()).composition();
    Composition<Weight> expected =
        new Case(
                drawn.grammar(),
                machines.stream().map(MatcherProperties::expanded).toList(),
                drawn.words(),
                drawn.match())
            .composition();
    double total = cost(expected);
    assertThat(cost(found)).isCloseTo(total, CLOSE);
    Function<Composition<Weight>, Count> counted =
        c -> c.map(Semirings.COUNT, w -> w.isZero() ? Count.ZERO : Count.ONE).total();
    assertThat(counted.apply(found)).isEqualTo(counted.apply(expected));
    assertThat(found.best(5))
        .zipSatisfy(
            expected.best(5),
            (ours, theirs) -> {
              assertThat(ours.weight().cost()).isCloseTo(theirs.cost(), CLOSE);
              assertThat(drawn.allows(ours.output())).isTrue();
              assertThat(SYMBOLS).containsAll(ours.output());
              assertThat(ours.alignment().stream().flatMap(link -> link.output().stream()))
                  .containsExactlyElementsOf(ours.output());
              assertConnected(ours.paths().get(0), machines.get(0));
            });
    if (Double.isFinite(total)) {
      assertThat(found.expectedCounts().rule(0))
          .isCloseTo(expected.expectedCounts().rule(0), CLOSE);
    }
    if (drawn.words() != null
        && Double.isFinite(cost(Composition.of(drawn.grammar(), expected.transducers())))) {
      assertThat(found.surprisals(drawn.words()))
          .containsExactly(expected.surprisals(drawn.words()), CLOSE);
    }
  }

  private static void assertConnected(TransducerPath<Weight> path, Transducer<Weight> machine) {
    int state = path.start();
    for (int index : path.arcIndexes()) {
      assertThat(machine.arcs().get(index).source()).isEqualTo(state);
      state = machine.arcs().get(index).target();
    }
    assertThat(machine.finalWeights()).containsKey(state);
  }

  @Property(tries = 1)
  void theyHoldOnLettersAndInAGenerator() {
    Weight half = Weight.parse("1/2");
    Transducer<Weight> rule =
        Transducer.builder(Semirings.REAL)
            .initial(0, Weight.ONE)
            .accepting(1, Weight.ONE)
            .arc(0, 0, "a", "A", Weight.ONE)
            .arc(0, 1, "φ", "", half)
            .arc(1, 0, "ρ", "ρ", Weight.ONE)
            .build()
            .withSpecialLabels(LABELS);
    Grammar<Weight> grammar = SpellingTest.oneOf("bat");
    for (Composition<Weight> model :
        List.of(
            Composition.of(grammar).thenSpelled(List.of(rule)),
            Generator.of(grammar, rule).then(List.of()))) {
      assertThat(model.best(3))
          .extracting(a -> a.output() + " " + a.weight())
          .containsExactly("[bAt] 1/8");
      assertThat(model.observing(List.of("bAt")).total().probability()).isCloseTo(0.125, CLOSE);
    }
  }

  @Property(tries = 1)
  void twoFailuresOrACycleAreRefused() {
    Transducer.Builder<Weight> machine =
        Transducer.builder(Semirings.REAL)
            .arc(0, 1, "φ", "", Weight.ONE)
            .arc(1, 0, "φ", "", Weight.ONE);
    assertThatThrownBy(() -> machine.build().withSpecialLabels(LABELS))
        .hasMessageContaining("cycle");
    assertThatThrownBy(
            () -> machine.arc(0, 2, "φ", "", Weight.ONE).build().withSpecialLabels(LABELS))
        .hasMessageContaining("two φ-arcs");
  }
}
