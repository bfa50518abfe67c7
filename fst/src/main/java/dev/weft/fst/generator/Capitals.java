package dev.weft.fst.generator;

import dev.weft.core.LimitException;
import dev.weft.core.Symbol;
import dev.weft.core.util.Accents;
import dev.weft.core.util.Memo;
import dev.weft.fst.machine.ArcIndex;
import dev.weft.fst.machine.Flags;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.WeightedMachine;
import dev.weft.fst.spelling.Characters;
import dev.weft.fst.spelling.Spelling;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Matches capitals as {@code lt-proc -g} does. A capital in a form may be a small letter in the
 * generator, and the output then takes the form's capitals. A tag, which is a longer symbol that
 * starts with no letter, must match exactly.
 */
public final class Capitals {
  private static final int LONGEST_FORM = 1000;
  private static final int MOST_SPELLINGS = 100_000;

  private final WeightedMachine<?> generator;
  private final StoredMachine machine;
  private final ArcIndex arcs;

  /** The input symbols by their text with accents composed. */
  private final Map<String, List<String>> byText = new HashMap<>();

  private final BitSet flags = new BitSet();
  private final List<Integer> wildcards = new ArrayList<>();

  /** The longer symbols, with accents composed, by their first character as a small letter. */
  private final Map<Integer, List<String>> longer = new HashMap<>();

  private final Memo<String, List<int[]>> ways = new Memo<>();

  private final Memo<Set<Integer>, Subset> subsets = new Memo<>();

  /** The states that some spelling leads to: a state of the generator, determinised on demand. */
  private final class Subset {
    final Set<Integer> states;
    private final Memo<String, Subset> next = new Memo<>();

    Subset(Set<Integer> states) {
      this.states = states;
    }

    Subset after(String piece) {
      return next.get(piece, () -> subset(Capitals.this.after(states, piece)));
    }
  }

  private record Place(int at, Subset subset) {}

  public Capitals(WeightedMachine<?> generator) {
    this.generator = generator;
    machine = generator.machine();
    arcs = machine.byInput();
    for (int label : machine.inputSymbols().stream().toArray()) {
      String symbol = generator.symbols().name(label);
      if (generator.obeysFlags() && Flags.isFlag(symbol)) {
        flags.set(label);
      } else if (generator.isOpen(symbol)) {
        wildcards.add(label);
      } else {
        String text = Accents.composed(symbol);
        byText.computeIfAbsent(text, fresh -> new ArrayList<>(1)).add(symbol);
        if (text.codePointCount(0, text.length()) > 1) {
          longer.computeIfAbsent(small(text).codePointAt(0), fresh -> new ArrayList<>()).add(text);
        }
      }
    }
  }

  /** Tells whether a form may have other spellings. */
  public static boolean occurIn(String form) {
    for (int i = 0; i < form.length(); i++) {
      if (Character.isUpperCase(form.codePointAt(i))) {
        return form.length() <= LONGEST_FORM && !Symbol.isReserved(form);
      }
    }
    return false;
  }

  /**
   * Returns the spellings of a form with fewer capitals that the generator may accept, those that
   * keep the earlier capitals first. Flags are not tested here.
   */
  public List<String> spellings(String written) {
    String form = Accents.composed(written);
    Set<String> found = new LinkedHashSet<>();
    Set<Integer> starts = Arrays.stream(machine.initials()).boxed().collect(Collectors.toSet());
    walk(form, "", subset(closed(starts)), new HashSet<>(), found);
    found.remove(form);
    return List.copyOf(found);
  }

  private Subset subset(Set<Integer> states) {
    return subsets.get(states, () -> new Subset(states));
  }

  /** Finds the spellings that start with some text, and tells whether there are any. */
  private boolean walk(
      String form, String start, Subset subset, Set<Place> deadEnds, Set<String> found) {
    Place place = new Place(start.length(), subset);
    if (deadEnds.contains(place)) {
      return false;
    }
    if (start.length() == form.length()) {
      if (found.size() == MOST_SPELLINGS) {
        throw new LimitException(
            "the generator matches the capitals of '"
                + form
                + "' in more than "
                + MOST_SPELLINGS
                + " ways");
      }
      boolean accepted = subset.states.stream().anyMatch(machine::isFinal);
      if (accepted) {
        found.add(start);
      }
      return accepted;
    }
    boolean any = false;
    for (String piece : pieces(form, start.length())) {
      Subset next = subset.after(piece);
      any |= !next.states.isEmpty() && walk(form, start + piece, next, deadEnds, found);
    }
    if (!any) {
      deadEnds.add(place);
    }
    return any;
  }

  /** Returns the letters and the longer symbols that may stand at a place in a form. */
  private Collection<String> pieces(String form, int at) {
    int letter = form.codePointAt(at);
    int small = Character.toLowerCase(letter);
    if (letter == small && !longer.containsKey(small)) {
      return List.of(Character.toString(letter));
    }
    Set<String> pieces =
        new TreeSet<>(List.of(Character.toString(letter), Character.toString(small)));
    for (String symbol : longer.getOrDefault(small, List.of())) {
      if (form.startsWith(symbol, at)
          || (Character.isLetter(letter)
              && form.regionMatches(true, at, symbol, 0, symbol.length())
              && keepsSmallLetters(form.substring(at), symbol))) {
        pieces.add(symbol);
      }
    }
    return pieces;
  }

  private static boolean keepsSmallLetters(String text, String symbol) {
    return IntStream.range(0, symbol.length())
        .allMatch(
            i -> symbol.charAt(i) == text.charAt(i) || !Character.isUpperCase(symbol.charAt(i)));
  }

  /** A piece may be read whole, with its accents apart, or as bytes. -1 is an unknown symbol. */
  private List<int[]> labels(String piece) {
    return Stream.concat(
            Stream.of(Spelling.letters(piece), Characters.bytes(piece)),
            byText.getOrDefault(piece, List.of()).stream().map(List::of))
        .distinct()
        .map(symbols -> symbols.stream().mapToInt(generator.symbols()::find).toArray())
        .filter(
            labels -> !wildcards.isEmpty() || Arrays.stream(labels).allMatch(label -> label >= 0))
        .toList();
  }

  private Set<Integer> after(Set<Integer> states, String piece) {
    Set<Integer> reached = new HashSet<>();
    for (int[] labels : ways.get(piece, () -> labels(piece))) {
      Set<Integer> now = states;
      for (int label : labels) {
        Set<Integer> next = new HashSet<>();
        for (int read : label < 0 ? wildcards : List.of(label)) {
          now.forEach(state -> targets(state, read).forEach(next::add));
        }
        now = next.isEmpty() ? next : closed(next);
      }
      reached.addAll(now);
    }
    return reached;
  }

  private Set<Integer> closed(Set<Integer> states) {
    Set<Integer> all = new HashSet<>(states);
    Deque<Integer> open = new ArrayDeque<>(states);
    while (!open.isEmpty()) {
      int state = open.remove();
      IntStream.range(arcs.start(state), arcs.end(state))
          .takeWhile(i -> !flags.isEmpty() || arcs.label(i) == Machine.EPSILON)
          .filter(i -> arcs.label(i) == Machine.EPSILON || flags.get(arcs.label(i)))
          .map(i -> machine.target(arcs.arc(i)))
          .filter(all::add)
          .forEach(open::add);
    }
    return all;
  }

  private IntStream targets(int state, int label) {
    return IntStream.range(arcs.seek(state, label), arcs.seek(state, label + 1))
        .map(i -> machine.target(arcs.arc(i)));
  }

  private static String small(String text) {
    return mapped(text, Character::toLowerCase);
  }

  private static String mapped(String text, IntUnaryOperator change) {
    StringBuilder changed = new StringBuilder(text.length());
    text.codePoints().map(change).forEach(changed::appendCodePoint);
    return changed.toString();
  }

  /**
   * Gives some output a form's capitals: all if the form's second letter is one, and else the first
   * if the form's is. Apertium's ~ before a word does not count.
   *
   * @param isStart whether no letter was written before
   */
  public static String applied(String form, String output, boolean isStart) {
    int second = Character.charCount(form.codePointAt(0));
    if (Symbol.isReserved(output)) {
      return output;
    }
    if (second < form.length() && Character.isUpperCase(form.codePointAt(second))) {
      return mapped(output, Character::toUpperCase);
    }
    int first = output.startsWith("~") ? 1 : 0;
    if (!isStart || !Character.isUpperCase(form.codePointAt(0)) || output.length() == first) {
      return output;
    }
    int end = output.offsetByCodePoints(first, 1);
    return mapped(output.substring(0, end), Character::toUpperCase) + output.substring(end);
  }
}
