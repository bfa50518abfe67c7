package dev.weft.fst;

import dev.weft.fst.cascade.Acceptors;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.machine.Machine;
import java.util.List;

/** Some words, with their accents composed, and how an output is to match them. */
record Observation(List<String> words, Match match) {
  /** Returns the acceptor for the outputs of a cascade that match. */
  Machine acceptor(Cascade<?> cascade) {
    return Acceptors.of(
        cascade,
        words,
        match == Match.SUFFIX || match == Match.INFIX,
        match == Match.PREFIX || match == Match.INFIX);
  }
}
