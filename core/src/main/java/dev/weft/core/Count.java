package dev.weft.core;

import java.math.BigInteger;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An exact number of analyses: a whole number of any size, or infinity. Immutable. */
public final class Count {
  /** No analysis. */
  public static final Count ZERO = new Count(BigInteger.ZERO);

  /** One analysis. */
  public static final Count ONE = new Count(BigInteger.ONE);

  /** Infinitely many analyses. */
  public static final Count INFINITE = new Count(null);

  private final @Nullable BigInteger value;

  private Count(@Nullable BigInteger value) {
    this.value = value;
  }

  /**
   * Returns a finite count.
   *
   * @throws IllegalArgumentException if the value is negative
   */
  public static Count of(BigInteger value) {
    if (value.signum() < 0) {
      throw new IllegalArgumentException("a count cannot be negative: " + value);
    }
    return new Count(value);
  }

  /** Tells whether this count has a {@link #value}. */
  public boolean isFinite() {
    return value != null;
  }

  /**
   * Returns the number.
   *
   * @throws ArithmeticException if it is infinite
   */
  public BigInteger value() {
    if (value == null) {
      throw new ArithmeticException("the count is infinite");
    }
    return value;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Count count && Objects.equals(value, count.value);
  }

  @Override
  public int hashCode() {
    return Objects.hashCode(value);
  }

  /** Returns the number's digits, or {@code Infinity}. */
  @Override
  public String toString() {
    return value == null ? "Infinity" : value.toString();
  }
}
