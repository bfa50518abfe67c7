package dev.weft.fst.spelling;

import dev.weft.core.ImpossibleException;
import dev.weft.core.Semiring;
import dev.weft.core.util.Accents;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.ComputedMachine;
import dev.weft.fst.machine.Expansion;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.Stretches;
import dev.weft.fst.machine.Vocabulary;
import dev.weft.fst.machine.WeightedBuilder;
import dev.weft.fst.machine.WeightedMachine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Builds the hidden stage between two transducers on letters that spell differently: one writes e
 * and an accent, say, and the next reads é. It gathers the symbols of each letter, and the arc that
 * reads the last of them writes one of the letter's {@link Spellings}.
 *
 * <p>That arc guesses that the letter is over, and leads to a state at which no mark can follow. So
 * each pair of a written string and a spelling of it has one path.
 */
public final class Respeller extends ComputedMachine<Respeller.Held> {
  private static final int MOST_MARKS = 8;
  private static final int MOST_STATES = 50_000;

  private final Alphabet alphabet;
  private final Spelling reader;
  private final int mostMarks;
  private boolean changes;
  private boolean overflows;

  /**
   * The symbols of the letter so far.
   *
   * @param closed whether a letter ended just before them, so that they cannot start with a mark
   */
  record Held(List<String> symbols, boolean closed) {}

  private Respeller(BitSet inputs, Alphabet alphabet, WeightedMachine<?> next) {
    super(inputs.stream().toArray());
    this.alphabet = alphabet;
    reader = new Spelling(next);
    mostMarks = marksInARow(next);
  }

  /**
   * Returns the stage, unless it would change nothing. There is none either where the first can
   * pile up marks without end and the second can read them, since no finite machine reorders those.
   *
   * @param guide gives a machine that writes each string that can arrive
   * @throws ImpossibleException in that case, if only one of the two has bytes
   */
  public static <W> Optional<WeightedMachine<W>> before(
      WeightedMachine<W> next, Alphabet alphabet, Vocabulary arriving, Supplier<Machine> guide) {
    BitSet inputs = arriving.listedIn(alphabet).listed();
    List<String> written = alphabet.names(inputs);
    if (written.stream().noneMatch(Respeller::isWide)) {
      return Optional.empty();
    }
    Respeller respeller = new Respeller(inputs, alphabet, next);
    StoredMachine built =
        written.stream().anyMatch(s -> Characters.isByte(s) || attaches(s))
            ? Expansion.guided(respeller, inputs, guide.get(), Long.MAX_VALUE)
            : Expansion.of(respeller, inputs, Long.MAX_VALUE);
    if (respeller.overflows
        && written.stream().anyMatch(Characters::isByte) != respeller.reader.readsBytes()) {
      throw new ImpossibleException(
          "of two transducers in a row, one has bytes and the other characters, and the first can pile up marks without end; give both in one form");
    }
    return respeller.changes && !respeller.overflows
        ? Optional.of(respeller.named(Stretches.join(built), next.semiring()))
        : Optional.empty();
  }

  /** An unknown symbol is copied, whichever it is. */
  private <W> WeightedMachine<W> named(StoredMachine built, Semiring<W> semiring) {
    WeightedBuilder<W> result = new WeightedBuilder<>(semiring);
    Function<IntStream, List<String>> names =
        symbols ->
            symbols
                .filter(symbol -> symbol != EPSILON)
                .mapToObj(alphabet::name)
                .map(name -> name.equals(WeightedMachine.UNKNOWN) ? WeightedMachine.IDENTITY : name)
                .toList();
    Arrays.stream(built.initials()).forEach(state -> result.initial(state, semiring.one()));
    Arrays.stream(built.finals()).forEach(state -> result.accepting(state, semiring.one()));
    for (int a = 0; a < built.arcs(); a++) {
      result.arc(
          built.source(a),
          built.target(a),
          names.apply(IntStream.of(built.input(a))),
          names.apply(IntStream.of(built.outputs(a))),
          semiring.one());
    }
    return result.build();
  }

  private static boolean isWide(String symbol) {
    return Characters.isByte(symbol) || symbol.chars().anyMatch(c -> c >= 0x80);
  }

  private static boolean attaches(String text) {
    return !text.isEmpty() && Characters.attaches(text.codePointAt(0));
  }

  /** Bounds the marks that a transducer can read in a row, by the longest path that reads them. */
  private static int marksInARow(WeightedMachine<?> next) {
    StoredMachine machine = next.machine();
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

  @Override
  protected Held start() {
    return new Held(List.of(), false);
  }

  @Override
  protected boolean accepts(Held held) {
    return held.symbols.isEmpty();
  }

  @Override
  protected List<Move<Held>> moves(Held held, int input) {
    overflows |= states() > MOST_STATES;
    if (input == EPSILON || overflows) {
      return List.of();
    }
    String symbol = alphabet.name(input);
    List<String> symbols = Stream.concat(held.symbols.stream(), Stream.of(symbol)).toList();
    Characters.Text text = Characters.of(symbols);
    String whole = text.settled() + text.pending();
    int[] characters = whole.codePoints().filter(c -> !Characters.isHeldByte(c)).toArray();
    boolean isLetter = Arrays.stream(characters).skip(1).allMatch(Characters::attaches);
    if ((held.closed && attaches(whole)) || (!isLetter && !held.symbols.isEmpty())) {
      return List.of();
    }
    if (!isLetter || text.settled().codePoints().anyMatch(Characters::isHeldByte)) {
      return List.of(move(symbols, start()));
    }
    if (marks(whole) > mostMarks) {
      return List.of();
    }
    overflows |= marks(whole) > MOST_MARKS;
    List<Move<Held>> moves = new ArrayList<>();
    moves.add(move(List.of(), new Held(symbols, held.closed && characters.length == 0)));
    if (whole.codePoints().noneMatch(Characters::isHeldByte) && !overflows) {
      List<List<String>> spellings = reader.respellings(symbols, whole);
      changes |= !spellings.equals(List.of(symbols));
      spellings.forEach(spelling -> moves.add(move(spelling, new Held(List.of(), true))));
    }
    return moves;
  }

  private Move<Held> move(List<String> output, Held target) {
    return new Move<>(output.stream().map(alphabet::add).toList(), target);
  }
}
