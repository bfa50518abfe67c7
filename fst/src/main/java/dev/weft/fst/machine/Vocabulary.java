package dev.weft.fst.machine;

import dev.weft.core.LimitException;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a stage of a cascade can write. Immutable.
 *
 * @param listed the symbols that it writes of itself, among them the names of sets of words
 * @param sets gives the name of the set that holds a word, if the stage writes that word once a
 *     later machine names it. Such a word has its accents composed.
 * @param unlisted further words that it writes of itself, which are too many to list unless they
 *     are needed
 */
public record Vocabulary(
    BitSet listed, Function<String, @Nullable String> sets, List<Unlisted> unlisted) {
  /** The {@link #sets} of a stage that writes none. */
  public static final Function<String, @Nullable String> NO_SETS = word -> null;

  /**
   * Finitely many words, such as typos.
   *
   * @param all lists them, or throws {@link LimitException}
   */
  public record Unlisted(Predicate<String> has, Supplier<Stream<String>> all) {
    /** Returns those of the words that pass a test. */
    public Unlisted filtered(Predicate<String> test) {
      return new Unlisted(test.and(has), () -> all.get().filter(test));
    }
  }

  /** Returns the vocabulary of just some symbols. */
  public static Vocabulary of(BitSet listed) {
    return new Vocabulary(listed, NO_SETS, List.of());
  }

  /** Returns the vocabulary of each symbol of an alphabet. */
  public static Vocabulary of(Alphabet alphabet) {
    BitSet all = new BitSet();
    all.set(0, alphabet.size());
    return of(all);
  }

  public boolean hasSets() {
    return !sets.equals(NO_SETS);
  }

  /** Tells whether a word is written only as the member of a set, or also as that. */
  public boolean isMember(String word) {
    return sets.apply(word) != null;
  }

  /** Tells whether a word can be written, in any of the three ways. */
  public boolean has(String word, Alphabet alphabet) {
    int symbol = alphabet.find(word);
    if ((symbol >= 0 && listed.get(symbol)) || isMember(word)) {
      return true;
    }
    return !unlisted.isEmpty() && unlisted.stream().anyMatch(words -> words.has.test(word));
  }

  /** Returns the same with nothing unlisted, and adds those words to the alphabet. */
  public Vocabulary listedIn(Alphabet alphabet) {
    BitSet all = (BitSet) listed.clone();
    unlisted.forEach(words -> words.all.get().mapToInt(alphabet::add).forEach(all::set));
    return new Vocabulary(all, sets, List.of());
  }

  /** Returns each symbol that a wildcard may meet: of the sets' members, those in the alphabet. */
  public int[] symbols(Alphabet alphabet) {
    int known = hasSets() ? alphabet.size() : 0;
    BitSet all = listedIn(alphabet).listed;
    for (int symbol = all.nextClearBit(0); symbol < known; symbol = all.nextClearBit(symbol + 1)) {
      all.set(symbol, isMember(alphabet.name(symbol)));
    }
    return all.stream().toArray();
  }
}
