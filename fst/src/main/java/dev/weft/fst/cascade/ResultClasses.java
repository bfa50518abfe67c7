package dev.weft.fst.cascade;

import dev.weft.core.ImpossibleException;
import dev.weft.core.Symbol;
import dev.weft.core.util.Accents;
import dev.weft.core.util.SeenWords;
import dev.weft.fst.arcs.UnseenClasses;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.WeightedMachine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the classes of unseen words hold at the end of a cascade. A written grammar can say only
 * that a word is in its class everywhere or nowhere, so a result that needs more is refused.
 */
public final class ResultClasses {
  private ResultClasses() {}

  /**
   * Returns the {@link SeenWords} of the result: the grammar's, and those that a transducer keeps
   * from passing as their class.
   *
   * @throws ImpossibleException if no such list gives the result's classes their words
   */
  public static Set<String> seen(Cascade<?> cascade, @Nullable Observation<?> heard) {
    UnseenClasses classes = cascade.grammar().classes();
    Set<String> seen = SeenWords.of(cascade.grammar().source());
    if (seen.remove(Symbol.GARBAGE)) {
      seen.add(Symbol.UNSEEN);
    }
    Set<String> stopped = new LinkedHashSet<>();
    for (int count = 1; count <= cascade.parts().transducers().size(); count++) {
      if (cascade.stage(cascade.firstAfter(count) - 1).editsMembers()) {
        throw refusal("that an unseen word is repeated, replaced or mistyped");
      }
      WeightedMachine<?> transducer = cascade.parts().transducers().get(count - 1).machine();
      stopped.addAll(stoppedBy(transducer, classes));
      if (!stopped.isEmpty() && writesAnyMember(transducer, classes)) {
        throw partly(stopped.iterator().next());
      }
    }
    for (String word : heard != null && heard.anyStart() ? heard.words() : List.<String>of()) {
      if (classes.of(word) != null && !stopped.contains(word)) {
        throw partly(word);
      }
    }
    seen.addAll(stopped);
    return seen;
  }

  /** Returns the unseen words of a transducer's alphabet that no arc copies as their class. */
  private static List<String> stoppedBy(WeightedMachine<?> transducer, UnseenClasses classes) {
    StoredMachine machine = transducer.machine();
    int[] copying =
        IntStream.range(0, machine.arcs())
            .filter(arc -> copies(transducer, arc, classes) > 0)
            .toArray();
    if (Arrays.stream(copying).anyMatch(arc -> copies(transducer, arc, classes) > 1)) {
      throw refusal("that an unseen word is repeated");
    }
    BitSet read = machine.inputSymbols();
    List<String> stopped = new ArrayList<>();
    for (int label = 0; label < transducer.symbols().size(); label++) {
      String word = transducer.symbols().name(label);
      String itsClass =
          transducer.isOpen(word) || transducer.isSilent(word) ? null : classes.of(word);
      boolean passes = false;
      boolean stops = false;
      for (int i = 0; itsClass != null && i < copying.length; i++) {
        String input = transducer.symbols().name(machine.input(copying[i]));
        if (input.equals(transducer.specials().sigma())) {
          passes = true;
        } else if (input.equals(WeightedMachine.IDENTITY)
            || machine.byInput().count(machine.source(copying[i]), label) > 0) {
          stops |= !classes.isClass(input) || input.equals(itsClass);
        } else {
          passes |= !classes.isClass(input) || input.equals(itsClass);
        }
      }
      // An arc for the word keeps it from a φ-arc, and so perhaps from an arc that would copy it.
      if (passes && (stops || (read.get(label) && transducer.specials().phi() != null))) {
        throw partly(word);
      }
      if (stops) {
        stopped.add(Accents.composed(word));
      }
    }
    return stopped;
  }

  /** Counts how often an arc writes a word that it reads without naming it. */
  private static int copies(WeightedMachine<?> transducer, int arc, UnseenClasses classes) {
    if (!transducer.reads(arc) || !transducer.isPresent(arc)) {
      return 0;
    }
    String input = transducer.symbols().name(transducer.machine().input(arc));
    boolean open =
        classes.isClass(input)
            || (transducer.isOpen(input) && !input.equals(WeightedMachine.UNKNOWN));
    return open ? Collections.frequency(transducer.output(arc), input) : 0;
  }

  private static boolean writesAnyMember(WeightedMachine<?> transducer, UnseenClasses classes) {
    return IntStream.range(0, transducer.machine().arcs())
        .anyMatch(
            arc ->
                transducer.output(arc).stream()
                    .anyMatch(
                        output ->
                            classes.isClass(output)
                                && !transducer
                                    .names(transducer.machine().input(arc))
                                    .contains(output)));
  }

  private static ImpossibleException partly(String word) {
    return refusal("that '" + word + "' is an unseen word in some places and not in others");
  }

  private static ImpossibleException refusal(String what) {
    return new ImpossibleException(
        "a grammar cannot say "
            + what
            + "; compose with a whole observation, or put the question to the model itself");
  }
}
