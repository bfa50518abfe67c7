package dev.weft.fst.cascade;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntIntHashMap;
import dev.weft.core.util.Accents;
import dev.weft.fst.machine.Acceptor;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.ArcLookup;
import dev.weft.fst.machine.Expansion;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Part;
import dev.weft.fst.machine.Product;
import dev.weft.fst.machine.Rewrites;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.Stretches;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.machine.WeightedMachine;
import dev.weft.fst.spelling.Normaliser;
import dev.weft.fst.spelling.Spelling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;

/**
 * Makes the acceptor for an observation, with one path for each pair of an alternative that was
 * heard and an output that matches it. It reads <i>units</i>: words, or behind a {@link Normaliser}
 * characters. The trace's {@link Trace#LATTICE} has the parts of a lattice.
 */
public final class Acceptors {
  /** The places of the states that read what comes before the words, and after. */
  private static final int BEFORE = -1;

  private static final int AFTER = -2;

  private final Outputs outputs;
  private final Alphabet alphabet;
  private final Observation<?> heard;
  private final StoredMachine.Builder result = new StoredMachine.Builder();

  /** By arc and by state: the part of the lattice that it weighs as, if any. */
  private final IntIntHashMap latticeArcs = new IntIntHashMap();

  private final IntIntHashMap latticeStates = new IntIntHashMap();

  /** By state: how many words of its string have begun, or {@link #BEFORE} or {@link #AFTER}. */
  private final IntArrayList places = new IntArrayList();

  /** What may be read before or after the words. */
  private final int[] anyUnit;

  /** What comes first, so that a match on letters starts where a word does. */
  private final List<String> opening;

  private Acceptors(Outputs outputs, Alphabet alphabet, Observation<?> heard) {
    this.outputs = outputs;
    this.alphabet = alphabet;
    this.heard = heard;
    opening = outputs.areLetters() && heard.anyStart() ? List.of(Spelling.SPACE) : List.of();
    int[] own =
        heard.words().stream()
            .flatMap(word -> units(word).stream())
            .mapToInt(alphabet::add)
            .toArray();
    if (outputs.areLetters()) {
      IntStream more = IntStream.of(alphabet.add(Normaliser.OTHER), alphabet.add(Spelling.SPACE));
      anyUnit = IntStream.concat(Arrays.stream(own), more).distinct().toArray();
    } else {
      anyUnit = heard.isOpen() ? outputs.vocabulary().symbols(alphabet) : new int[0];
    }
  }

  /** Returns the acceptor, and adds the words that were heard to a question's alphabet. */
  public static Acceptor of(Outputs outputs, Alphabet alphabet, Observation<?> heard, long limit) {
    Acceptors builder = new Acceptors(outputs, alphabet, heard);
    List<List<String>> strings = heard.strings();
    if (strings == null) {
      builder.addLattice(Objects.requireNonNull(heard.lattice()));
    } else {
      IntStream.range(0, strings.size()).forEach(i -> builder.addString(strings.get(i), i));
    }
    return builder.build(limit);
  }

  private Acceptor build(long limit) {
    Trace weights =
        Trace.stage(Trace.LATTICE)
            .through(
                arc -> latticeArcs.getOrDefault(arc, -1), q -> latticeStates.getOrDefault(q, -1));
    Trace own = Trace.stage(Trace.OBSERVATION);
    StoredMachine units = result.build(heard.lattice() == null ? own : own.and(weights));
    StoredMachine all = outputs.areLetters() ? behindNormaliser(units, limit) : units;
    int[] place =
        IntStream.range(0, all.states())
            .map(state -> places.get(all.observedState(state)))
            .toArray();
    int words = heard.isString() ? heard.words().size() : 0;
    return new Acceptor(
        all,
        arc -> place[all.source(arc)] < 0 && place[all.source(arc)] == place[all.target(arc)],
        state -> places.get(state) == AFTER ? words : Math.max(0, places.get(state)));
  }

  private StoredMachine behindNormaliser(StoredMachine units, long limit) {
    BitSet inputs = outputs.lettersFor(heard.words(), alphabet);
    Machine normaliser =
        Normaliser.ofWords(inputs.stream().toArray(), alphabet, heard.words(), heard.anyStart());
    return Rewrites.echo(
        Stretches.join(Expansion.of(new Product(normaliser, new ArcLookup(units)), inputs, limit)));
  }

  private List<String> units(String word) {
    return outputs.areLetters() ? Normaliser.letters(word) : List.of(word);
  }

  private int state(int place, int latticeState) {
    places.add(place);
    if (heard.lattice() != null) {
      latticeStates.put(places.size() - 1, latticeState);
    }
    return result.state();
  }

  private void read(int from, int to, String unit) {
    result.copy(
        from,
        to,
        outputs.areLetters() ? new int[] {alphabet.add(unit)} : outputs.encodings(unit, alphabet));
  }

  /** The arc that ends a chain has the weight. Without units it is an ε-arc. */
  private void chain(int from, int to, List<String> units, int latticePart) {
    int at = from;
    for (String unit : units.subList(0, Math.max(0, units.size() - 1))) {
      int next = state(0, -1);
      read(at, next, unit);
      at = next;
    }
    int first = result.arcs();
    if (units.isEmpty()) {
      result.arc(at, to, Machine.EPSILON);
    } else {
      read(at, to, units.get(units.size() - 1));
    }
    IntStream.range(first, result.arcs()).forEach(arc -> latticeArcs.put(arc, latticePart));
  }

  /** At most one end is open, so one state reads all else. */
  private void addLattice(WeightedMachine<?> source) {
    StoredMachine lattice = source.machine();
    IntStream.range(0, lattice.states()).forEach(q -> state(0, q));
    int rest = state(heard.anyStart() ? BEFORE : AFTER, -1);
    result.copy(rest, rest, heard.isOpen() ? anyUnit : new int[0]);
    for (int a = 0; a < lattice.arcs(); a++) {
      List<String> units =
          lattice.input(a) < 0
              ? List.of()
              : units(Accents.composed(source.symbols().name(lattice.input(a))));
      chain(lattice.source(a), lattice.target(a), units, a);
    }
    for (int q : lattice.initials()) {
      result.setInitial(heard.anyStart() ? rest : q, true);
      if (heard.anyStart()) {
        chain(rest, q, opening, Part.starting(q));
      }
    }
    for (int q : lattice.finals()) {
      result.setFinal(heard.anyEnd() ? rest : q, true);
      if (heard.anyEnd()) {
        chain(q, rest, List.of(), Part.stopping(q));
      }
    }
  }

  /** Adds a chain that reads a string, between the states that read what else there may be. */
  private void addString(List<String> words, int number) {
    List<String> units = new ArrayList<>(opening);
    boolean isAnything = words.isEmpty() && heard.anyEnd(); // Then no arc of it names a word.
    int first = state(isAnything ? AFTER : heard.anyStart() ? BEFORE : 0, number);
    opening.forEach(space -> state(0, number));
    for (int i = 0; i < words.size(); i++) {
      for (String unit : units(words.get(i))) {
        units.add(unit);
        state(i + 1, number);
      }
    }
    int last = first + units.size();
    result.setInitial(first, true);
    result.setFinal(last, true);
    IntStream.range(0, units.size()).forEach(i -> read(first + i, first + i + 1, units.get(i)));
    if (heard.anyEnd()) {
      places.set(last, AFTER);
      result.copy(last, last, anyUnit);
    }
    if (heard.anyStart() && !heard.anyEnd()) {
      result.copy(first, first, anyUnit);
    } else if (heard.anyStart() && !units.isEmpty()) {
      searchBefore(first, units, number);
    }
  }

  /**
   * Makes the chain read the first match of an infix. The states before it know how much of the
   * pattern they have just read, as in the search of Knuth, Morris and Pratt. One may enter the
   * chain unless a match would end before the chain's does.
   */
  private void searchBefore(int first, List<String> units, int number) {
    int[] pattern = units.stream().mapToInt(alphabet::add).toArray();
    int[] border = new int[pattern.length + 1];
    IntBinaryOperator step =
        (matched, symbol) -> {
          int length = matched;
          while (length > 0 && pattern[length] != symbol) {
            length = border[length];
          }
          return pattern[length] == symbol ? length + 1 : 0;
        };
    for (int length = 2; length <= pattern.length; length++) {
      border[length] = step.applyAsInt(border[length - 1], pattern[length - 1]);
    }
    int[] states = new int[pattern.length];
    Arrays.setAll(states, matched -> matched == 0 ? first : state(BEFORE, number));
    for (int matched = 0; matched < states.length; matched++) {
      for (int symbol : anyUnit) {
        int next =
            step.applyAsInt(
                matched, outputs.areLetters() ? symbol : outputs.composed(symbol, alphabet));
        if (next < states.length) {
          result.copy(states[matched], states[next], symbol);
        }
      }
      int reached = matched;
      for (int i = 0; i < pattern.length - 1 && reached < pattern.length; i++) {
        reached = step.applyAsInt(reached, pattern[i]);
      }
      if (matched > 0 && reached < pattern.length) {
        read(states[matched], first + 1, units.get(0));
      }
    }
  }
}
