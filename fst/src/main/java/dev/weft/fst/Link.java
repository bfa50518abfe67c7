package dev.weft.fst;

import java.util.List;

/**
 * One step of an alignment: some input words, and the output words that came of them.
 *
 * @param input none for an insertion; several only where a rule on letters joined words
 * @param output none for a deletion
 */
public record Link(List<String> input, List<String> output) {
  /**
   * Returns a kept word as it is, and an edit as {@code [+uh]}, {@code [-the]} or {@code
   * [cat→cap]}.
   */
  @Override
  public String toString() {
    String from = String.join(" ", input);
    String to = String.join(" ", output);
    if (input.equals(output)) {
      return from;
    }
    if (!input.isEmpty()
        && output.size() > input.size()
        && output.subList(0, input.size()).equals(input)) {
      return from + " " + new Link(List.of(), output.subList(input.size(), output.size()));
    }
    return "["
        + (input.isEmpty() ? "+" + to : output.isEmpty() ? "-" + from : from + "→" + to)
        + "]";
  }
}
