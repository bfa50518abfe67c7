package dev.weft.fst.arcs;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * An arc that reads or writes any member of a set of words.
 *
 * @param arc its number in the transducer
 * @param input the symbol that it reads, or for a kind that names none its label's
 * @param outputs each a symbol, {@link #COPY}, or for any member of a set {@link #anyOf} its name
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record OpenArc(int arc, int source, int target, Matcher.Kind kind, int input, int[] outputs) {
  /** The output that is the symbol read. */
  static final int COPY = -2;

  /** Turns the name of a set into the output for any of its members, and back. */
  static int anyOf(int set) {
    return -3 - set;
  }

  int copies() {
    int copies = 0;
    for (int output : outputs) {
      copies += output == COPY ? 1 : 0;
    }
    return copies;
  }

  /** Tells whether it must keep the symbol that it read, to write it later. */
  boolean remembers() {
    return copies() > 1 || (copies() == 1 && outputs[0] != COPY);
  }

  /** Returns the names of the sets of which it writes any member. */
  IntStream sets() {
    return Arrays.stream(outputs).filter(output -> output < COPY).map(OpenArc::anyOf);
  }
}
