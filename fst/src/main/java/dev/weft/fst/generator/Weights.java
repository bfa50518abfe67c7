package dev.weft.fst.generator;

import dev.weft.core.Semiring;

/** Compares the paths of a generator or a post-generator. */
final class Weights {
  private Weights() {}

  /** Returns a weight's cost. Zero and one have theirs even in a semiring without costs. */
  static <W> double cost(Semiring<W> semiring, W weight) {
    if (weight.equals(semiring.one()) || weight.equals(semiring.zero())) {
      return weight.equals(semiring.one()) ? 0 : Double.POSITIVE_INFINITY;
    }
    return semiring.toWeight(weight).cost();
  }
}
