package dev.weft.io;

import dev.weft.io.numbers.Unit;

/** How the numbers in a text file are meant. */
public enum WeightUnit {
  /** Probabilities, or any weights that multiply. */
  PROB,
  /** Costs: −ln of a probability. */
  COST;

  Unit unit() {
    return Unit.valueOf(name());
  }
}
