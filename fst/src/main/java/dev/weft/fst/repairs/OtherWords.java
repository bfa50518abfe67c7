package dev.weft.fst.repairs;

import com.carrotsearch.hppc.IntIntHashMap;
import dev.weft.fst.machine.Alphabet;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Reads "any word but this one" with few arcs. The n words fall into groups of about √n, and the
 * speaker's marker may write a word as its group. The others of a word are then the other groups,
 * and the rest of its own. Immutable.
 */
final class OtherWords {
  private final int[] grouped;
  private final int[] apart;
  private final int[] marks;
  private final int size;
  private final IntIntHashMap places = new IntIntHashMap();

  /**
   * Adds the groups to an alphabet.
   *
   * @param isSet tells the sets of words, which are in no group
   */
  OtherWords(int[] vocabulary, IntPredicate isSet, Alphabet alphabet) {
    grouped = Arrays.stream(vocabulary).filter(isSet.negate()).toArray();
    apart = Arrays.stream(vocabulary).filter(isSet).toArray();
    size = Math.max(1, (int) Math.ceil(Math.sqrt(grouped.length)));
    marks =
        IntStream.range(0, (grouped.length + size - 1) / size)
            .map(group -> alphabet.add(SpeakerStage.MARK + group + "_@"))
            .toArray();
    IntStream.range(0, grouped.length).forEach(place -> places.put(grouped[place], place));
  }

  /** Returns the symbol for a word's group, or -1 if it has none. */
  int mark(int word) {
    return places.containsKey(word) ? marks[places.get(word) / size] : -1;
  }

  /** Reports symbols that stand for each other word once. A lone word is its own other. */
  void forEach(int word, IntConsumer symbols) {
    int first = places.containsKey(word) ? places.get(word) / size * size : grouped.length;
    IntStream.concat(
            Arrays.stream(grouped, first, Math.min(grouped.length, first + size)),
            Arrays.stream(apart))
        .filter(other -> other != word || grouped.length + apart.length == 1)
        .forEach(symbols);
    int own = mark(word);
    Arrays.stream(marks).filter(mark -> mark != own).forEach(symbols);
  }
}
