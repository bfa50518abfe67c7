package dev.weft.fst.repairs;

import com.carrotsearch.hppc.LongIntHashMap;
import dev.weft.core.util.Pairs;
import dev.weft.fst.machine.Symbols;
import dev.weft.fst.speaker.Rate;
import dev.weft.fst.speaker.Speaker;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToIntFunction;

/** A trie of those of a speaker's asides that can be meant. No aside starts another. */
final class Asides {
  /** The node before any word. */
  static final int ROOT = 0;

  /** Where words lead that start no aside. */
  static final int NONE = -1;

  /** Where the words of a whole aside lead. */
  static final int WHOLE = -2;

  /** Each aside, as the numbers of its words. */
  final List<int[]> all;

  /** The words that are in some aside. */
  final BitSet words = new BitSet();

  /** The most words in one. */
  final int longest;

  private final LongIntHashMap children = new LongIntHashMap();

  /** Takes the asides whose words can all be meant. A function gives those, or else -1. */
  Asides(Speaker speaker, ToIntFunction<String> meant) {
    all =
        speaker.asides().stream()
            .map(aside -> Arrays.stream(aside.split(" ", -1)).mapToInt(meant).toArray())
            .filter(
                aside ->
                    speaker.rate(Rate.ASIDE) > 0
                        && Arrays.stream(aside).allMatch(word -> word >= 0))
            .toList();
    longest = all.stream().mapToInt(aside -> aside.length).max().orElse(0);
    for (int[] aside : all) {
      for (int i = 0, node = ROOT; i < aside.length; node = after(node, aside[i++])) {
        words.set(aside[i]);
        children.putIfAbsent(
            Pairs.of(node, aside[i]), i == aside.length - 1 ? WHOLE : children.size() + 1);
      }
    }
  }

  /** Returns the node that a word leads to. */
  int after(int node, int word) {
    return node < 0 || word < 0
        ? NONE
        : children.getOrDefault(Pairs.of(node, Symbols.of(word)), NONE);
  }

  /** Tells whether the words from some place on lead from a node to the end of an aside. */
  boolean end(int node, int[] sentence, int from) {
    int at = node;
    for (int i = from; i < sentence.length && at >= 0; i++) {
      at = after(at, sentence[i]);
    }
    return at == WHOLE;
  }
}
