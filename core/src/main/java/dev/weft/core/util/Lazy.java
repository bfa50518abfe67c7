package dev.weft.core.util;

import java.util.function.Supplier;

/**
 * A value computed on first use, as by {@link Once}, in a way that is fixed beforehand.
 *
 * @param <T> the type of the value
 */
public final class Lazy<T> {
  private final Supplier<T> compute;
  private final Once<T> value = new Once<>();

  public Lazy(Supplier<T> compute) {
    this.compute = compute;
  }

  public T get() {
    return value.get(compute);
  }

  /** Tells whether it is computed already. */
  public boolean isKnown() {
    return value.isKnown();
  }
}
