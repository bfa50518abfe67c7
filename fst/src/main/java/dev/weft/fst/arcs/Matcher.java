package dev.weft.fst.arcs;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.ImpossibleException;
import dev.weft.core.util.Accents;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Specials;
import dev.weft.fst.machine.Vocabulary;
import dev.weft.fst.machine.WeightedMachine;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Tells which symbols of a cascade's alphabet each of a transducer's own labels matches. A label
 * reads each symbol that is canonically equivalent to it. Immutable.
 */
final class Matcher {
  private static final int[] NOTHING = {Machine.EPSILON};

  /** How a label reads. */
  enum Kind {
    /** The symbols that it names, or for a flag ε. */
    NAMED,
    /** Any symbol outside the transducer's alphabet. */
    OUTSIDE,
    /** A class of unseen words, and each member that no arc names. */
    CLASS,
    /** ρ, and φ on a loop: any symbol that the state has no arc for. */
    REST,
    /** σ. */
    ANY
  }

  private final UnseenClasses classes;

  /** By label: its kind, the symbols that it names among those that arrive, and what it writes. */
  private final Kind[] kinds;

  private final int[][] read;
  private final int[] written;

  /** The words of the transducer's alphabet, in each encoding; and those that some arc reads. */
  private final BitSet own = new BitSet();

  private final BitSet named = new BitSet();
  private final Set<String> ownClasses = new HashSet<>();

  Matcher(
      WeightedMachine<?> source, Alphabet alphabet, Vocabulary arriving, UnseenClasses classes) {
    this.classes = classes;
    List<String> names = source.symbols().all();
    Map<String, IntArrayList> uncomposed = new HashMap<>();
    for (int symbol : arriving.listed().stream().toArray()) {
      if (!Accents.isComposed(alphabet.name(symbol))) {
        uncomposed
            .computeIfAbsent(Accents.composed(alphabet.name(symbol)), name -> new IntArrayList())
            .add(symbol);
      }
    }
    kinds = new Kind[names.size()];
    read = new int[names.size()][];
    written = new int[names.size()];
    BitSet inputs = source.machine().inputSymbols();
    for (int label = 0; label < kinds.length; label++) {
      String name = names.get(label);
      String composed = Accents.composed(name);
      kinds[label] = kind(name, source.specials());
      written[label] = alphabet.add(name);
      read[label] =
          arriving.has(composed, alphabet) ? new int[] {alphabet.add(composed)} : new int[0];
      if (uncomposed.containsKey(composed)) {
        IntArrayList all = IntArrayList.from(read[label]);
        all.addAll(uncomposed.get(composed));
        read[label] = all.toArray();
      }
      if (source.specials().has(name)) {
        requireUnwritten(name, arriving.listed().get(written[label]));
      } else if (source.isSilent(name)) {
        read[label] = NOTHING;
        written[label] = Machine.EPSILON;
      } else if (kinds[label] == Kind.CLASS) {
        ownClasses.add(name);
      } else if (kinds[label] == Kind.NAMED) {
        own.set(alphabet.add(composed));
        for (int symbol : read[label]) {
          own.set(symbol);
          named.set(symbol, named.get(symbol) || inputs.get(label));
        }
      }
    }
  }

  private Kind kind(String name, Specials specials) {
    if (specials.has(name)) {
      return name.equals(specials.sigma()) ? Kind.ANY : Kind.REST;
    }
    if (WeightedMachine.isWildcard(name)) {
      return Kind.OUTSIDE;
    }
    return classes.isClass(name) ? Kind.CLASS : Kind.NAMED;
  }

  private static void requireUnwritten(String label, boolean arrives) {
    if (arrives) {
      throw new ImpossibleException(
          "the symbol '" + label + "' reaches a transducer in which it is a special label");
    }
  }

  Kind kind(int label) {
    return label == Machine.EPSILON ? Kind.NAMED : kinds[label];
  }

  /** Returns the symbols that a label of the kind {@link Kind#NAMED} reads. */
  int[] read(int label) {
    return label == Machine.EPSILON ? NOTHING : read[label];
  }

  int written(int label) {
    return written[label];
  }

  /** Tells whether a word is outside the alphabet, and so is its class. */
  boolean isOutside(String word, Alphabet alphabet) {
    int symbol = alphabet.find(word);
    return (symbol < 0 || !own.get(symbol))
        && (ownClasses.isEmpty() || !ownClasses.contains(classOrItself(word)));
  }

  /** Returns the class whose label reads a word, if no arc names the word; or else the word. */
  String classReading(String word, Alphabet alphabet) {
    int symbol = alphabet.find(word);
    return symbol >= 0 && named.get(symbol) ? word : classOrItself(word);
  }

  String classOrItself(String word) {
    return Objects.requireNonNullElse(classes.of(word), word);
  }

  /** Returns the words that the arcs read by name, or with true all those of the alphabet. */
  IntStream words(boolean all) {
    return (all ? own : named).stream();
  }
}
