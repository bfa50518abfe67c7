package dev.weft.fst;

import java.util.List;

/**
 * A weighted arc of a transducer.
 *
 * @param <W> the type of the weight
 * @param source the state it leaves
 * @param target the state it enters
 * @param input the one symbol it reads, or none for an ε-arc
 * @param output the symbols it writes; any number
 * @param weight the arc's weight
 */
public record Arc<W>(int source, int target, List<String> input, List<String> output, W weight) {
  /**
   * Makes an arc with its own copies of the lists.
   *
   * @throws IllegalArgumentException if a state is negative, or the arc reads several symbols
   */
  public Arc {
    if (source < 0 || target < 0 || input.size() > 1) {
      throw new IllegalArgumentException(
          "an arc joins two states from 0 up, and reads at most one symbol");
    }
    input = List.copyOf(input);
    output = List.copyOf(output);
  }
}
