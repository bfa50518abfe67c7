package dev.weft.io.arpa;

import com.carrotsearch.hppc.LongIntHashMap;
import dev.weft.core.util.Names;

/** A model's words by number. Most are short, and those are found without making a string. */
final class Vocabulary {
  private static final int LONGEST_PACKED = 9;

  final Names names = new Names();

  /** By the characters of a word, at seven bits each: its number. */
  private final LongIntHashMap packed = new LongIntHashMap();

  /** Returns 0 for a part of a line that is too long to pack, or is not ASCII. */
  private static long pack(String line, int from, int to) {
    long key = 0;
    int bits = 0;
    for (int at = from; at < to; at++) {
      key = key << 7 | line.charAt(at);
      bits |= line.charAt(at);
    }
    return bits < 0x80 && to - from <= LONGEST_PACKED ? key : 0;
  }

  int add(String word) {
    int number = names.add(word);
    packed.put(pack(word, 0, word.length()), number);
    return number;
  }

  /** Returns the number of a part of a line, or -1. */
  int find(String line, int from, int to) {
    long key = pack(line, from, to);
    return key != 0 ? packed.getOrDefault(key, -1) : names.find(line.substring(from, to));
  }
}
