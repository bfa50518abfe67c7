package dev.weft.fst.cascade;

import dev.weft.core.LimitException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The ways to write a word in a transducer's symbols: a lattice with one path for each string of
 * symbols that is canonically equivalent to the word.
 *
 * <p>A state is the rest of the word, decomposed. The symbol s leads from R to R′ if NFD(s R′) = R.
 * Two rules thin that out:
 *
 * <ul>
 *   <li>Longest match: a symbol is not taken where one with more letters ends cleanly.
 *   <li>A letter that the symbols cannot spell with all its marks has one spelling, as composed, so
 *       that a wildcard reads it once.
 * </ul>
 */
final class Spellings {
  private static final int MOST_STATES = 10_000;

  final List<Piece> pieces = new ArrayList<>();

  /** The number of states, of which the first is the start. */
  int states = 1;

  int end;

  private final Spelling reader;
  private final String decomposed;

  /** The lengths of the rest at which a character of the composed word starts. */
  private final BitSet clean = new BitSet();

  private final Map<String, List<Step>> known = new HashMap<>();

  /** One arc of the lattice. */
  record Piece(int from, int to, String symbol) {}

  private record Step(String symbol, String rest) {}

  Spellings(String word, Spelling reader) {
    this.reader = reader;
    if (word.chars().allMatch(c -> c < 0x80)) {
      decomposed = word;
      for (int at = 0; at < word.length(); end++, states++) {
        String symbol = reader.longest(word, at);
        pieces.add(new Piece(end, end + 1, symbol));
        at += symbol.length();
      }
      return;
    }
    decomposed = Characters.decomposed(word);
    int left = decomposed.length();
    for (int character : Spelling.composed(word).codePoints().toArray()) {
      left -= Characters.decomposed(Character.toString(character)).length();
      clean.set(left);
    }
    build();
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
      for (Step step : steps(rest).isEmpty() ? List.of(asComposed(rest)) : steps(rest)) {
        if (ids.putIfAbsent(step.rest, states) == null) {
          states++;
          open.add(step.rest);
        }
        List<String> symbols = reader.encoded(step.symbol);
        for (int i = 0, at = from; i < symbols.size(); i++) {
          int to = i == symbols.size() - 1 ? Objects.requireNonNull(ids.get(step.rest)) : states++;
          pieces.add(new Piece(at, to, symbols.get(i)));
          at = to;
        }
      }
    }
  }

  /** Returns the steps from which the transducer's own symbols get to the end of a letter. */
  private List<Step> steps(String rest) {
    List<Step> found = known.get(rest);
    if (found != null) {
      return found;
    }
    if (known.size() > MOST_STATES + decomposed.length()) {
      throw new LimitException(
          "a word has marks that can be spelled in more than " + MOST_STATES + " ways");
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
    String wanted = Characters.decomposed(symbol);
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
    return Characters.decomposed(wanted + after).equals(rest) ? after.toString() : null;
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
    String text = Spelling.composed(rest);
    String symbol = reader.longest(text, 0);
    List<String> parts = Spelling.letters(symbol);
    if (!reader.has(symbol) && parts.size() > 1 && reader.has(parts.get(1))) {
      return new Step(parts.get(0), rest.substring(parts.get(0).length()));
    }
    return new Step(symbol, Characters.decomposed(text.substring(symbol.length())));
  }
}
