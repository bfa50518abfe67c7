package dev.weft.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.math.MathContext;
import org.apache.commons.numbers.fraction.BigFraction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WeightTest {
  @Test
  void doesNotUnderflow() {
    Weight tiny = Weight.parse("1e-400");
    assertThat(tiny.times(tiny).plus(tiny.times(tiny))).hasToString("2E-800");
    assertThat(tiny.cost()).isCloseTo(400 * Math.log(10), within(1e-12));
    assertThat(Weight.ofCost(1700).plus(Weight.ofCost(1700)).cost())
        .isCloseTo(1700 - Math.log(2), within(1e-12));
    assertThat(Weight.of(Double.MIN_VALUE).exponent()).isEqualTo(-1074);
    assertThat(Weight.of(Double.MAX_VALUE).probability()).isEqualTo(Double.MAX_VALUE);
  }

  @Test
  void staysExactWhereItCan() {
    assertThat(Weight.parse("1/3").times(Weight.parse("0.3")).toFraction())
        .isEqualTo(BigFraction.of(1, 10));
    assertThat(Weight.ofCost(0.25).times(Weight.ofCost(800)).cost()).isEqualTo(800.25);
    assertThat(Weight.ofCost(-1).toBigDecimal(new MathContext(30)))
        .hasToString("2.71828182845904523536028747135");
    assertThatThrownBy(() -> Weight.ofCost(0.5).toFraction())
        .isInstanceOf(ImpossibleException.class);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "-1", "-1e-400", "NaN", "Infinity", "1d", "1/0", "1/", "1e", "1e-9999999999"})
  void refusesWhatIsNoProbability(String text) {
    assertThatThrownBy(() -> Weight.parse(text)).isInstanceOf(NumberFormatException.class);
  }
}
