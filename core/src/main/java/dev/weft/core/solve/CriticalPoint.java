package dev.weft.core.solve;

import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Finds the critical point of a nonlinear component whose weights are critical within their
 * rounding: they converge if each is lowered by it, and diverge if each is raised.
 *
 * <p>Let t = 0 give the weights as written, and t = −1 the lowered ones. Just below the critical
 * t*, each sum is x(t) = x* − c √(t* − t), to first order. Three samples give t* and x*.
 */
final class CriticalPoint {
  /** Weights that are less certain than this are taken as written. */
  static final double MOST_UNCERTAINTY = 1e-10;

  /** The spacing of the second three samples, which makes the first order all but exact. */
  private static final double FINE = 1e-4;

  private final DecimalSemiring decimals;
  private final Function<List<BigDecimal>, Optional<List<BigDecimal>>> newton;
  private final List<BigDecimal> written;
  private final List<BigDecimal> lowered;

  /** x*, and t* as its distance above the highest sample in units of their spacing. */
  private record Fit(List<BigDecimal> sums, double distance) {}

  /** Takes a solver for the component, and its coefficients at t = 0 and at t = −1. */
  CriticalPoint(
      DecimalSemiring decimals,
      Function<List<BigDecimal>, Optional<List<BigDecimal>>> newton,
      List<BigDecimal> written,
      List<BigDecimal> lowered) {
    this.decimals = decimals;
    this.newton = newton;
    this.written = written;
    this.lowered = lowered;
  }

  /** Returns the most by which a coefficient is lowered, as a share of it. */
  double uncertainty() {
    return IntStream.range(0, written.size())
        .mapToDouble(e -> DecimalSemiring.gap(written.get(e), lowered.get(e)))
        .max()
        .orElse(0);
  }

  /** Returns the sums at the critical point, if the weights are critical within their rounding. */
  Optional<List<BigDecimal>> find() {
    if (uncertainty() > MOST_UNCERTAINTY || at(1).isPresent()) {
      return Optional.empty();
    }
    return fit(-1, 1)
        .flatMap(coarse -> fit(coarse.distance - 1 - FINE, FINE).or(() -> Optional.of(coarse)))
        .map(Fit::sums);
  }

  private Optional<List<BigDecimal>> at(double t) {
    BigDecimal step = new BigDecimal(t);
    return newton.apply(
        IntStream.range(0, written.size())
            .mapToObj(
                e ->
                    decimals.plus(
                        written.get(e),
                        written.get(e).subtract(lowered.get(e), decimals.context).multiply(step)))
            .toList());
  }

  private Optional<Fit> fit(double highest, double spacing) {
    List<List<BigDecimal>> samples =
        IntStream.range(0, 3)
            .mapToObj(i -> at(highest - i * spacing))
            .flatMap(Optional::stream)
            .toList();
    if (samples.size() < 3) {
      return Optional.empty();
    }
    List<BigDecimal> top = samples.get(0);
    IntToDoubleFunction firstDrop = v -> DecimalSemiring.gap(top.get(v), samples.get(1).get(v));
    int steepest =
        IntStream.range(0, top.size())
            .boxed()
            .max(Comparator.comparingDouble(firstDrop::applyAsDouble))
            .orElseThrow();
    // (x* − x)² is linear in t, so its second difference is zero.
    double near = firstDrop.applyAsDouble(steepest);
    double far = DecimalSemiring.gap(top.get(steepest), samples.get(2).get(steepest));
    double rise = (far * far - 2 * near * near) / (2 * near * (2 * near - far));
    if (!(rise > -0.25 && rise < 100)) {
      return Optional.empty();
    }
    BigDecimal factor = new BigDecimal(rise);
    return Optional.of(
        new Fit(
            IntStream.range(0, top.size())
                .mapToObj(
                    v ->
                        decimals.plus(
                            top.get(v),
                            top.get(v).subtract(samples.get(1).get(v)).multiply(factor)))
                .toList(),
            rise * rise / (1 + 2 * rise)));
  }
}
