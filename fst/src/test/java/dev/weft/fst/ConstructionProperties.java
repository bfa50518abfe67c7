package dev.weft.fst;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.core.Count;
import dev.weft.core.Grammar;
import dev.weft.core.ImpossibleException;
import dev.weft.core.LimitException;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.core.transform.Grammars;
import dev.weft.fst.Cases.Case;
import java.util.List;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class ConstructionProperties {
  @Provide
  Arbitrary<Case> single() {
    return Cases.cases(1, 1, true, false);
  }

  @Provide
  Arbitrary<Case> cascades() {
    return Cases.cases(0, 2, true, true);
  }

  @Property(seed = "1", tries = 400)
  void derivationsAreThePairsOneToOne(@ForAll("cascades") Case c, @ForAll Form form) {
    int steps = 5 + 2 * c.transducers().size();
    Composition<Weight> composition = c.composition().withMaxRules(50_000);
    try {
      List<BruteForce.Pair> derivations =
          BruteForce.derivations(composition.toGrammar(form), composition.origins(form), steps);
      assertThat(BruteForce.multiset(derivations))
          .isEqualTo(BruteForce.multiset(BruteForce.pairs(c, steps)));
    } catch (LimitException tooLargeToList) {
      Assume.that(false);
    }
  }

  @Property(seed = "2", tries = 300)
  void flatIsTheLiteralConstructionTrimmed(@ForAll("single") Case c) {
    Grammar<Weight> literal = Grammars.trim(Literal.compose(c.grammar(), c.transducers().get(0)));
    assertThat(BruteForce.multiset(c.composition().toGrammar(Form.FLAT).rules()))
        .isEqualTo(BruteForce.multiset(literal.rules()));
  }

  @Property(seed = "3", tries = 300)
  void eachRuleIsUseful(@ForAll("cascades") Case c) {
    Grammar<Weight> packed = c.composition().toGrammar();
    assertThat(Grammars.trim(packed).rules()).isEqualTo(packed.rules());
  }

  @Property(seed = "4", tries = 400)
  void packedFlatAndDirectTotalsAreThatOfPlainIteration(@ForAll("single") Case c) {
    double expected =
        Literal.iterate(Grammars.trim(Literal.compose(c.grammar(), c.transducers().get(0))));
    Assume.that(!Double.isNaN(expected));
    for (Composition<Weight> way :
        List.of(
            c.composition(),
            Composition.of(c.composition().toGrammar()),
            Composition.of(c.composition().toGrammar(Form.FLAT)))) {
      Totals.assertSame(Totals.orInfinity(way::total), expected);
    }
  }

  @Property(seed = "5", tries = 200)
  void aResultComposesAgain(@ForAll("cascades") Case c) {
    Assume.that(!c.transducers().isEmpty());
    Grammar<Weight> first = Composition.of(c.grammar(), c.transducers().get(0)).toGrammar();
    Case again =
        new Case(first, c.transducers().subList(1, c.transducers().size()), c.words(), c.match());
    Totals.assertSame(
        Totals.orInfinity(again.composition()::total), Totals.orInfinity(c.composition()::total));
  }

  @Property(seed = "6", tries = 300)
  void otherSemiringsAgreeWithTheRealOne(@ForAll("cascades") Case c) {
    Composition<Weight> real = c.composition();
    Grammar<Weight> result = real.toGrammar();
    assertThat(real.map(Semirings.BOOLEAN, w -> true).total())
        .isEqualTo(!real.isEmpty())
        .isEqualTo(!result.rules().isEmpty());
    Count count = real.map(Semirings.COUNT, w -> Count.ONE).total();
    Totals.assertSame(
        count.isFinite() ? count.value().doubleValue() : Double.POSITIVE_INFINITY,
        Totals.orInfinity(real.map(Semirings.REAL, w -> Weight.ONE)::total));
    Totals.assertSame(
        real.map(Semirings.VITERBI, w -> w).total().probability(),
        real.best().map(best -> best.weight().probability()).orElse(0.0));
    try {
      Totals.assertSame(
          Totals.orInfinity(
              () ->
                  Semirings.RATIONAL.toWeight(
                      real.map(Semirings.RATIONAL, Weight::toFraction).total())),
          Totals.orInfinity(real::total));
    } catch (ImpossibleException nonlinear) {
      assertThat(count.isFinite()).isFalse();
    }
  }
}
