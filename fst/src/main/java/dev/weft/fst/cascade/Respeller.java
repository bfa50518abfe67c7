package dev.weft.fst.cascade;

import dev.weft.core.ImpossibleException;
import dev.weft.core.util.Accents;
import dev.weft.core.util.Names;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Rewrites;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.machine.WeightedMachine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Builds the hidden stage between two transducers on letters that spell differently: one writes e
 * and an accent, say, and the next reads é. It gathers the symbols of each letter, and the arc that
 * reads the last of them writes one of the letter's {@link Spellings}.
 *
 * <p>That arc guesses that the letter is over, and leads to a state at which no mark can follow. So
 * each pair of a written string and a spelling of it has one path.
 */
final class Respeller {
  private static final int MOST_MARKS = 8;
  private static final int MOST_STATES = 50_000;

  private final Names alphabet;
  private final Spelling reader;
  private final int mostMarks;
  private final Names names = new Names();
  private final Machine.Builder result = new Machine.Builder();
  private final List<Held> states = new ArrayList<>();
  private final Map<Held, Integer> ids = new HashMap<>();

  private boolean changes;
  private boolean overflows;

  /**
   * The symbols of the letter so far.
   *
   * @param closed whether a letter ended just before them, so that they cannot start with a mark
   */
  private record Held(List<String> symbols, boolean closed) {}

  private Respeller(Names alphabet, WeightedMachine<?> next) {
    this.alphabet = alphabet;
    reader = new Spelling(next);
    mostMarks = marksInARow(next);
  }

  /**
   * Returns the stage, or null if it would change nothing. It is null too where the first can pile
   * up marks without end and the second can read them, since no finite machine reorders those.
   *
   * @param reach gives a machine that writes each string that can arrive, a symbol at a time
   * @throws ImpossibleException in that case, if only one of the two has bytes
   */
  static <W> @Nullable WeightedMachine<W> before(
      WeightedMachine<W> next, Names alphabet, BitSet arriving, Supplier<Machine> reach) {
    List<String> written = arriving.stream().mapToObj(alphabet::name).toList();
    if (written.stream().noneMatch(Respeller::isWide)) {
      return null;
    }
    Respeller respeller = new Respeller(alphabet, next);
    respeller.follow(
        written.stream().anyMatch(s -> Characters.isByte(s) || attaches(s))
            ? reach.get()
            : Acceptors.any(arriving.stream().toArray(), Trace.stage(Trace.OBSERVATION)));
    if (respeller.overflows
        && written.stream().anyMatch(Characters::isByte) != respeller.reader.readsBytes()) {
      throw new ImpossibleException(
          "of two transducers in a row, one has bytes and the other characters, and the first can pile up marks without end; give both in one form");
    }
    return respeller.changes && !respeller.overflows
        ? WeightedMachine.unweighted(
            next.semiring(), Rewrites.trim(respeller.result.build(Trace.stage(0))), respeller.names)
        : null;
  }

  private static boolean isWide(String symbol) {
    return Characters.isByte(symbol) || symbol.chars().anyMatch(c -> c >= 0x80);
  }

  private static boolean attaches(String text) {
    return !text.isEmpty() && Characters.attaches(text.codePointAt(0));
  }

  /** Bounds the marks that a transducer can read in a row, by the longest path that reads them. */
  private static int marksInARow(WeightedMachine<?> next) {
    Machine machine = next.machine();
    List<String> symbols = next.symbols().all();
    if (next.readsAny() || symbols.stream().anyMatch(Characters::isByte)) {
      return Integer.MAX_VALUE;
    }
    int[] marks = symbols.stream().mapToInt(Respeller::marks).toArray();
    int[] most = new int[machine.states()];
    for (boolean grown = true; grown; ) {
      grown = false;
      for (int a = 0; a < machine.arcs(); a++) {
        int label = machine.input(a);
        boolean goesOn =
            label < 0 || next.isSilent(symbols.get(label)) || attaches(symbols.get(label));
        int run = (goesOn ? most[machine.source(a)] : 0) + (label < 0 ? 0 : marks[label]);
        if (run > MOST_MARKS) {
          return Integer.MAX_VALUE;
        }
        grown |= run > most[machine.target(a)];
        most[machine.target(a)] = Math.max(run, most[machine.target(a)]);
      }
    }
    return Arrays.stream(most).max().orElse(0);
  }

  private static int marks(String text) {
    return (int) Accents.decomposed(text).codePoints().filter(Characters::attaches).count();
  }

  /** Makes the moves that some string of a machine needs. */
  private void follow(Machine reach) {
    result.setInitial(state(List.of(), false), true);
    Reach.follow(
        reach, (from, symbol) -> overflows ? new int[0] : move(from, alphabet.name(symbol)));
  }

  private int state(List<String> symbols, boolean closed) {
    return ids.computeIfAbsent(
        new Held(symbols, closed),
        fresh -> {
          states.add(fresh);
          result.setFinal(states.size() - 1, symbols.isEmpty());
          overflows |= states.size() > MOST_STATES;
          return states.size() - 1;
        });
  }

  /** Adds the arcs for a symbol at a state, and returns their targets. */
  private int[] move(int from, String symbol) {
    Held held = states.get(from);
    List<String> symbols = Stream.concat(held.symbols.stream(), Stream.of(symbol)).toList();
    Characters.Text text = Characters.of(symbols);
    String whole = text.settled() + text.pending();
    int[] characters = whole.codePoints().filter(c -> !Characters.isHeldByte(c)).toArray();
    boolean isLetter = Arrays.stream(characters).skip(1).allMatch(Characters::attaches);
    if ((held.closed && attaches(whole)) || (!isLetter && !held.symbols.isEmpty())) {
      return new int[0];
    }
    if (!isLetter || text.settled().codePoints().anyMatch(Characters::isHeldByte)) {
      return new int[] {add(from, state(List.of(), false), symbol, symbols)};
    }
    if (marks(whole) > mostMarks) {
      return new int[0];
    }
    overflows |= marks(whole) > MOST_MARKS;
    int goingOn =
        add(from, state(symbols, held.closed && characters.length == 0), symbol, List.of());
    if (whole.codePoints().anyMatch(Characters::isHeldByte) || overflows) {
      return new int[] {goingOn};
    }
    int over = state(List.of(), true);
    List<List<String>> spellings = reader.respellings(symbols, whole);
    changes |= !spellings.equals(List.of(symbols));
    spellings.forEach(spelling -> add(from, over, symbol, spelling));
    return new int[] {goingOn, over};
  }

  private int add(int from, int to, String input, List<String> output) {
    result.arc(from, to, names.add(input));
    output.forEach(symbol -> result.write(names.add(symbol)));
    return to;
  }
}
