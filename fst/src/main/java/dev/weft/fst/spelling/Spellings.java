package dev.weft.fst.spelling;

import dev.weft.core.LimitException;
import dev.weft.core.util.Accents;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The ways to write a word in a transducer's symbols: a lattice with one path for each string of
 * symbols that is canonically equivalent to the word.
 *
 * <p>A state is the rest of the word, decomposed. The symbol s leads from R to R′ if NFD(s R′) = R.
 * Three rules thin that out:
 *
 * <ul>
 *   <li>Longest match: a symbol is not taken where one with more letters ends cleanly.
 *   <li>A letter that the symbols cannot spell with all its marks has one spelling, as composed, so
 *       that a wildcard reads it once.
 *   <li>A transducer that only lets a letter through gets it once: see {@link Copying}.
 * </ul>
 */
final class Spellings {
  private static final int MOST_WAYS = 10_000;
  private static final int MOST_MARKS = 500;

  final List<Piece> pieces = new ArrayList<>();

  /** The number of states, of which the first is the start. */
  int states = 1;

  int end;

  private final Spelling reader;
  private final List<String> preferred;
  private final String decomposed;

  /** The lengths of the rest at which a character of the composed word starts. */
  private final BitSet clean = new BitSet();

  private final Map<String, List<Step>> known = new HashMap<>();

  /** One arc of the lattice. */
  record Piece(int from, int to, String symbol) {}

  private record Step(String symbol, String rest) {}

  Spellings(String word, Spelling reader) {
    this(word, reader, List.of());
    List<String> symbols = reader.onlyWay(word);
    if (symbols == null) {
      build();
      return;
    }
    for (; end < symbols.size(); end++, states++) {
      pieces.add(new Piece(end, end + 1, symbols.get(end)));
    }
  }

  private Spellings(String word, Spelling reader, List<String> preferred) {
    this.reader = reader;
    this.preferred = preferred;
    boolean ascii = word.chars().allMatch(c -> c < 0x80);
    decomposed = ascii ? word : Accents.decomposed(word);
    int left = decomposed.length();
    clean.set(0, ascii ? left : 0);
    for (int character : ascii ? new int[0] : Accents.composed(word).codePoints().toArray()) {
      left -= Accents.decomposed(Character.toString(character)).length();
      clean.set(left);
    }
  }

  /** Returns the spellings of one letter. If one will do for several, it is the preferred one. */
  static List<List<String>> ofLetter(String letter, Spelling reader, List<String> preferred) {
    Spellings ways = new Spellings(letter, reader, preferred);
    return Objects.requireNonNull(ways.toNextLetter(ways.decomposed, String::isEmpty).get(""));
  }

  /** Tells whether there is just one spelling, which the pieces are in order. */
  boolean isChain() {
    return pieces.size() == states - 1;
  }

  private void build() {
    Map<String, Integer> ids = new HashMap<>(Map.of(decomposed, 0));
    for (Deque<String> open = new ArrayDeque<>(ids.keySet()); !open.isEmpty(); ) {
      String rest = open.remove();
      int from = Objects.requireNonNull(ids.get(rest));
      if (rest.isEmpty()) {
        end = from;
        continue;
      }
      toNextLetter(rest, this::endsLetter)
          .forEach(
              (after, spellings) -> {
                if (ids.putIfAbsent(after, states) == null) {
                  states++;
                  open.add(after);
                }
                spellings.forEach(
                    symbols -> addChain(from, Objects.requireNonNull(ids.get(after)), symbols));
              });
    }
  }

  private void addChain(int from, int to, List<String> symbols) {
    for (int i = 0, at = from; i < symbols.size(); i++) {
      int next = i == symbols.size() - 1 ? to : states++;
      pieces.add(new Piece(at, next, symbols.get(i)));
      at = next;
    }
  }

  /** Returns the strings of symbols that lead from a rest to the first stop, by the rest there. */
  private Map<String, List<List<String>>> toNextLetter(String rest, Predicate<String> stops) {
    Map<String, List<List<String>>> found = new LinkedHashMap<>();
    walk(rest, stops, List.of(), found);
    Comparator<List<String>> byPreference =
        Comparator.comparing((List<String> symbols) -> !symbols.equals(preferred))
            .thenComparing(symbols -> !Accents.isComposed(Characters.joined(symbols)));
    found.replaceAll(
        (after, spellings) -> reader.distinct(spellings.stream().sorted(byPreference).toList()));
    return found;
  }

  private void walk(
      String rest,
      Predicate<String> stops,
      List<String> before,
      Map<String, List<List<String>>> found) {
    for (Step step : steps(rest).isEmpty() ? List.of(asComposed(rest)) : steps(rest)) {
      List<String> symbols =
          Stream.concat(before.stream(), reader.encoded(step.symbol).stream()).toList();
      if (!stops.test(step.rest)) {
        walk(step.rest, stops, symbols, found);
        continue;
      }
      List<List<String>> spellings = found.computeIfAbsent(step.rest, fresh -> new ArrayList<>());
      spellings.add(symbols);
      if (spellings.size() > MOST_WAYS) {
        throw tooMany();
      }
    }
  }

  private static LimitException tooMany() {
    return new LimitException(
        "a letter has more than "
            + MOST_MARKS
            + " marks, or they can be spelled in more than "
            + MOST_WAYS
            + " ways");
  }

  /** Returns the steps from which the transducer's own symbols get to the end of a letter. */
  private List<Step> steps(String rest) {
    List<Step> found = known.get(rest);
    if (found != null) {
      return found;
    }
    if (known.size() > MOST_WAYS + decomposed.length()
        || rest.codePoints().takeWhile(Characters::isMark).count() > MOST_MARKS) {
      throw tooMany();
    }
    List<Step> all = new ArrayList<>();
    for (int first : firsts(rest)) {
      for (String symbol : reader.startingWith(first)) {
        String after = without(rest, symbol);
        if (after != null && (endsLetter(after) || !steps(after).isEmpty())) {
          all.add(new Step(symbol, after));
        }
      }
    }
    long longest =
        all.stream()
            .filter(step -> endsCleanly(step.rest))
            .mapToLong(step -> letters(step.symbol))
            .max()
            .orElse(0);
    all.removeIf(step -> letters(step.symbol) < longest);
    known.put(rest, all);
    return all;
  }

  /** Returns the characters that could come first: any of some leading marks. */
  private static int[] firsts(String rest) {
    return Characters.isMark(rest.codePointAt(0))
        ? rest.codePoints().takeWhile(Characters::isMark).distinct().toArray()
        : new int[] {rest.codePointAt(0)};
  }

  /** Returns the R′ with NFD(symbol R′) = rest, or null if there is none. */
  private static @Nullable String without(String rest, String symbol) {
    String wanted = Accents.decomposed(symbol);
    if (rest.startsWith(wanted)) {
      return rest.substring(wanted.length());
    }
    StringBuilder after = new StringBuilder(rest);
    for (int character : wanted.codePoints().toArray()) {
      int at = after.indexOf(Character.toString(character));
      if (at < 0) {
        return null;
      }
      after.delete(at, at + Character.charCount(character));
    }
    return Accents.decomposed(wanted + after).equals(rest) ? after.toString() : null;
  }

  private boolean endsCleanly(String rest) {
    return clean.get(rest.length()) && decomposed.endsWith(rest);
  }

  private boolean endsLetter(String rest) {
    return rest.isEmpty() || (endsCleanly(rest) && !Characters.isMark(rest.codePointAt(0)));
  }

  private static long letters(String symbol) {
    return symbol
        .codePoints()
        .map(Character::getType)
        .filter(
            type -> type != Character.NON_SPACING_MARK && type != Character.COMBINING_SPACING_MARK)
        .count();
  }

  /** An unknown letter loses its accent only if the transducer reads that as a symbol. */
  private Step asComposed(String rest) {
    String text = Accents.composed(rest);
    String symbol = reader.longest(text, 0);
    List<String> parts = Spelling.letters(symbol);
    if (!reader.has(symbol) && parts.size() > 1 && reader.has(parts.get(1))) {
      return new Step(parts.get(0), rest.substring(parts.get(0).length()));
    }
    return new Step(symbol, Accents.decomposed(text.substring(symbol.length())));
  }
}
