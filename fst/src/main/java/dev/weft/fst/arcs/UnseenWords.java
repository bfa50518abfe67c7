package dev.weft.fst.arcs;

import com.carrotsearch.hppc.IntIntHashMap;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.OneState;
import dev.weft.fst.machine.Stage;
import dev.weft.fst.machine.Symbols;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.machine.Vocabulary;

/**
 * Copies its input, and writes for a class of unseen words each member that a later machine names.
 * It has one state, and never stands last.
 */
public final class UnseenWords implements OneState {
  private final UnseenClasses classes;
  private final Alphabet alphabet;
  private final IntIntHashMap classOf = new IntIntHashMap();

  /** The stage, which leaves the vocabulary as it is. */
  public record Placed(UnseenClasses classes, Vocabulary written) implements Stage {
    @Override
    public Machine machine(Alphabet alphabet) {
      return new UnseenWords(classes, alphabet);
    }
  }

  private UnseenWords(UnseenClasses classes, Alphabet alphabet) {
    this.classes = classes;
    this.alphabet = alphabet;
  }

  /**
   * The number of an arc that reads a class is the symbol that it writes. No member is left for an
   * earlier stage to make.
   */
  @Override
  public void arcs(int state, int input, int output, Sink sink) {
    int symbol = Symbols.of(output < EPSILON ? input : output);
    if (symbol >= 0 && Symbols.matches(input, symbol)) {
      sink.arc(
          Symbols.unnamed(symbol),
          symbol,
          0,
          classes.isClass(alphabet.name(symbol)) ? symbol : NO_ARC);
    }
    if (Symbols.isNamed(output)
        && classOf(symbol) >= 0
        && Symbols.matches(input, classOf(symbol))) {
      sink.arc(classOf(symbol), symbol, 0, symbol);
    }
  }

  private int classOf(int symbol) {
    if (!classOf.containsKey(symbol)) {
      String name = classes.writing(alphabet.name(symbol));
      classOf.put(symbol, name == null ? -1 : alphabet.find(name));
    }
    return classOf.get(symbol);
  }

  @Override
  public int estimate(int state, int input, int output) {
    return input == EPSILON || output == EPSILON ? 0 : input >= 0 ? 1 : alphabet.size();
  }

  @Override
  public boolean needsOutput(int state, int input) {
    return input < EPSILON || (input >= 0 && classes.isClass(alphabet.name(input)));
  }

  @Override
  public Trace trace() {
    return Trace.of((arc, visitor) -> visitor.wrote(Trace.UNSEEN, arc), Trace.NONE);
  }
}
