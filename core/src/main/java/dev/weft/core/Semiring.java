package dev.weft.core;

import java.util.Optional;

/**
 * A commutative semiring: how weights combine along one analysis, and across analyses.
 *
 * <p>The laws: {@code plus} and {@code times} are associative and commutative, with identities
 * {@code zero} and {@code one}; {@code times} distributes over {@code plus}; and {@code zero} times
 * anything is {@code zero}. Values must be immutable and define {@code equals}, which is how Weft
 * knows a zero, and that an infinite sum has settled.
 *
 * @param <W> the type of the weights
 */
public interface Semiring<W> {
  /** Returns the weight of no analysis. A rule or an arc with this weight counts as absent. */
  W zero();

  /** Returns the weight that changes nothing when multiplied. */
  W one();

  /** Combines the weights of alternatives. */
  W plus(W a, W b);

  /** Combines the weights of the parts of one analysis. */
  W times(W a, W b);

  /**
   * Returns 1 ⊕ a ⊕ a² ⊕ …, or nothing if that diverges. Only cyclic results need it. The default
   * knows the case 1 ⊕ a = 1.
   *
   * @throws ImpossibleException by default, in any other case
   */
  default Optional<W> star(W a) {
    if (plus(one(), a).equals(one())) {
      return Optional.of(one());
    }
    throw new ImpossibleException("the result is cyclic, so its semiring must define star");
  }

  /**
   * Returns the probability that a value stands for. Best analyses, samples and expected counts
   * need it; composing and totals do not.
   *
   * @throws ImpossibleException by default
   */
  default Weight toWeight(W a) {
    throw new ImpossibleException("this needs probabilities, so the semiring must define toWeight");
  }
}
