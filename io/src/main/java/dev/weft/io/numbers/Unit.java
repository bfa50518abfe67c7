package dev.weft.io.numbers;

/** How the numbers in a text are meant: as probabilities, or as their −ln. */
public enum Unit {
  PROB,
  COST
}
