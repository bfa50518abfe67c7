package dev.weft.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.function.IntFunction;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.apache.commons.numbers.fraction.BigFraction;

class SemiringLawsProperties {
  @Provide
  Arbitrary<List<Integer>> three() {
    return Arbitraries.integers().between(0, 12).list().ofSize(3);
  }

  @Property(seed = "1", tries = 300)
  void weightsObeyTheLaws(@ForAll("three") List<Integer> n) {
    BiPredicate<Weight, Weight> close =
        (a, b) -> a.equals(b) || Math.abs(a.cost() - b.cost()) < 1e-11;
    IntFunction<Weight> value =
        i ->
            i % 3 == 0
                ? Weight.parse(i + "/7")
                : i % 3 == 1 ? Weight.ofCost(200.0 * i - 900) : Weight.of(i / 9.0);
    laws(Semirings.REAL, n, value, close);
    laws(Semirings.VITERBI, n, value, close);
  }

  @Property(seed = "2", tries = 300)
  void exactSemiringsObeyTheLaws(@ForAll("three") List<Integer> n) {
    laws(
        Semirings.COUNT,
        n,
        i -> i == 12 ? Count.INFINITE : Count.of(BigInteger.valueOf(i).pow(20)),
        Object::equals);
    laws(Semirings.BOOLEAN, n, i -> i % 2 == 1, Object::equals);
    laws(Semirings.RATIONAL, n, i -> BigFraction.of(i, 7), Object::equals);
  }

  private static <W> void laws(
      Semiring<W> s, List<Integer> n, IntFunction<W> value, BiPredicate<W, W> same) {
    W a = value.apply(n.get(0));
    W b = value.apply(n.get(1));
    W c = value.apply(n.get(2));
    BiConsumer<W, W> law = (left, right) -> assertThat(left).usingEquals(same).isEqualTo(right);
    law.accept(s.plus(a, b), s.plus(b, a));
    law.accept(s.times(a, b), s.times(b, a));
    law.accept(s.plus(a, s.plus(b, c)), s.plus(s.plus(a, b), c));
    law.accept(s.times(a, s.times(b, c)), s.times(s.times(a, b), c));
    law.accept(s.times(a, s.plus(b, c)), s.plus(s.times(a, b), s.times(a, c)));
    law.accept(s.plus(a, s.zero()), a);
    law.accept(s.times(a, s.one()), a);
    law.accept(s.times(a, s.zero()), s.zero());
    s.star(a).ifPresent(star -> law.accept(star, s.plus(s.one(), s.times(a, star))));
  }
}
