package dev.weft.fst.cascade;

import dev.weft.fst.machine.Machine;
import java.util.List;

/** Some words, with their accents composed, and where in an output they must be. */
public record Observed(List<String> words, boolean anyStart, boolean anyEnd) {
  /** Returns the acceptor for the outputs of a cascade that match. */
  public Machine acceptor(Cascade<?> cascade) {
    return Acceptors.of(cascade, cascade.outputs().hearing(words), anyStart, anyEnd);
  }

  public boolean isWhole() {
    return !anyStart && !anyEnd;
  }
}
