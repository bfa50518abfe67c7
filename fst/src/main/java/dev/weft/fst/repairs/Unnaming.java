package dev.weft.fst.repairs;

import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Symbols;
import dev.weft.fst.machine.Trace;
import java.util.BitSet;

/**
 * A speaker's marker, whose arcs for single words read them as a wildcard would. It has those arcs
 * for its own ends, so they must not make a member of a set: see {@link Symbols}.
 *
 * @param asides the words that it does name
 */
record Unnaming(Machine marker, BitSet asides) implements Machine {
  @Override
  public int[] initials() {
    return marker.initials();
  }

  @Override
  public boolean isFinal(int state) {
    return marker.isFinal(state);
  }

  @Override
  public void arcs(int state, int input, int output, Sink sink) {
    marker.arcs(
        state,
        input,
        output,
        (read, written, target, arc) -> {
          int word = Symbols.of(read);
          boolean copies = word == Symbols.of(written);
          if (asides.get(word)) {
            sink.arc(read, written, target, arc);
          } else {
            sink.arc(
                copies && Symbols.isNamed(output) ? word : Symbols.unnamed(word),
                copies ? Symbols.unnamed(word) : written,
                target,
                arc);
          }
        });
  }

  @Override
  public int estimate(int state, int input, int output) {
    return marker.estimate(state, input, output);
  }

  @Override
  public Trace trace() {
    return marker.trace();
  }
}
