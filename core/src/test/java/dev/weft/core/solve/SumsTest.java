package dev.weft.core.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.weft.core.DivergenceException;
import dev.weft.core.Grammar;
import dev.weft.core.Rule;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.core.forest.IntGrammar;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sums whose values are known in closed form, chosen to be hard for floating point. */
class SumsTest {
  /** Each rule is its head, its body and its weight. A lower-case symbol is a terminal. */
  private static Weight total(String... rules) {
    Grammar.Builder<Weight> builder =
        Grammar.builder(Semirings.REAL, rules[0].substring(0, rules[0].indexOf(' ')));
    for (String rule : rules) {
      List<String> words = List.of(rule.split(" "));
      String weight = words.get(words.size() - 1);
      List<Symbol> body =
          words.subList(1, words.size() - 1).stream()
              .map(s -> new Symbol(s, Character.isLowerCase(s.charAt(0))))
              .toList();
      builder.rule(
          new Rule<>(
              words.get(0),
              body,
              weight.startsWith("$")
                  ? Weight.ofCost(Double.parseDouble(weight.substring(1)))
                  : Weight.parse(weight)));
    }
    List<Rule<Weight>> all = builder.build().rules();
    return new RealSums(
            new IntGrammar(builder.build()).forest(),
            label -> label < all.size() ? all.get(label).weight() : Weight.ONE)
        .total();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"0.4", "0.5", "0.5001", "0.500001", "0.50000001", "0.4999999999", "0.6", "0.999"})
  void branchingNearTheCriticalPoint(String p) {
    BigDecimal q = BigDecimal.ONE.subtract(new BigDecimal(p));
    assertThat(total("S S S " + p, "S a " + q).probability())
        .isCloseTo(Math.min(1, q.doubleValue() / Double.parseDouble(p)), withinPercentage(1e-8));
  }

  @Test
  void criticalPointsInsideEachOther() {
    assertThat(
            total("S S S 0.5", "S A 0.5", "A A A A 1/3", "A B 2/3", "B B B 0.5", "B b 0.5")
                .probability())
        .isCloseTo(1, within(1e-10));
  }

  @Test
  void criticalButForRounding() {
    assertThat(total("S S S 0.5", "S a 0.50000000000000011").probability())
        .isCloseTo(1, within(1e-7));
    assertThat(total("S S S $0.6931471805599453", "S a $0.6931471805599453").probability())
        .isCloseTo(1, within(1e-7));
  }

  @Test
  void nearlyFreeLoops() {
    assertThat(total("S S 0.999999999999", "S a 1").probability())
        .isCloseTo(1e12, withinPercentage(1e-8));
    assertThat(total("S S $1e-10", "S a 1").probability())
        .isCloseTo(1e10 + 0.5, withinPercentage(1e-8));
  }

  /** In doubles X is 1.00002e12, which would make the loop on S gain. */
  @Test
  void anImpreciseSumDoesNotMakeALaterCycleDiverge() {
    assertThat(total("S X S 0.99999e-12", "S a 1", "X X 0.999999999999", "X a 1").probability())
        .isCloseTo(1e5, withinPercentage(1e-8));
  }

  @Test
  void divergenceIsNamed() {
    for (String[] rules :
        List.of(
            new String[] {"T S 1", "S S S 0.5", "S a 0.500000001"},
            new String[] {"T S 1", "S S S 1", "S a 1"},
            new String[] {"T S 1", "S S 1/3", "S S 1/3", "S S 1/3", "S a 1"},
            new String[] {"T S 1", "S S 2", "S a 1e-400"},
            new String[] {"S X S 1", "S a 1", "X X X 0.5", "X a 0.5"})) {
      assertThatThrownBy(() -> total(rules))
          .isInstanceOfSatisfying(
              DivergenceException.class, e -> assertThat(e.nonterminal()).isEqualTo("S"));
    }
  }

  @Test
  void cyclesFarBelowTheRangeOfDoubles() {
    Weight total = total("S S S 0.6e400", "S a 0.4e-400");
    assertThat(total.dividedBy(Weight.parse("1e-400")).probability())
        .isCloseTo(2.0 / 3, within(1e-12));
  }

  /** A fair walk on a line ends for sure, but too slowly for an iterative solver to see. */
  @Test
  void aLongRandomWalk() {
    int length = 3000;
    Stream<String> steps =
        IntStream.range(1, length)
            .boxed()
            .flatMap(
                i ->
                    Stream.of(
                        "N" + i + " N" + (i - 1) + " 0.5", "N" + i + " N" + (i + 1) + " 0.5"));
    String[] rules = Stream.concat(Stream.of("S N1000 1", "N0 a 1"), steps).toArray(String[]::new);
    assertThat(total(rules).probability()).isCloseTo(2.0 / 3, within(1e-10));
  }

  @Test
  void aLargeTangledComponent() {
    Random random = new Random(1);
    int size = 20_000;
    Supplier<String> any = () -> " N" + random.nextInt(size);
    String[] rules =
        IntStream.range(0, size)
            .boxed()
            .flatMap(
                i ->
                    Stream.of(
                        "N" + i + any.get() + any.get() + " 0.3",
                        "N" + i + any.get() + any.get() + " 0.3",
                        "N" + i + " a 0.4"))
            .toArray(String[]::new);
    assertThat(total(rules).probability()).isCloseTo(2.0 / 3, within(1e-11));
  }

  /** The sum is 2^2000 times the best derivation, all within one component. */
  @Test
  void aComponentWiderThanADouble() {
    int length = 2000;
    Stream<String> steps =
        IntStream.range(0, length)
            .boxed()
            .flatMap(i -> Collections.nCopies(2, "N" + i + " N" + (i + 1) + " 0.5").stream());
    String[] rules =
        Stream.concat(steps, Stream.of("N" + length + " N0 0.5", "N" + length + " a 0.25"))
            .toArray(String[]::new);
    assertThat(total(rules).probability()).isCloseTo(0.5, within(1e-10));
  }
}
