package dev.weft.fst.spelling;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongIntHashMap;
import dev.weft.core.Semiring;
import dev.weft.core.util.Accents;
import dev.weft.core.util.Lazy;
import dev.weft.core.util.Pairs;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.machine.WeightedBuilder;
import dev.weft.fst.machine.WeightedMachine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Spells words in the symbols that a transducer reads, and joins symbols into words. */
public final class Spelling {
  /** The symbol between two words. */
  public static final String SPACE = " ";

  /** The symbols, composed, by the first character of their decomposition, the longest first. */
  private final Lazy<Map<Integer, List<String>>> symbols = new Lazy<>(this::byFirst);

  private final String[] sorted;

  /** The first characters of all symbols once decomposed, and of the longer ones as they are. */
  private final BitSet starts = new BitSet();

  private final BitSet startsLonger = new BitSet();

  /** By character: 1 if it is always read whole, −1 if not, and 0 until that is known. */
  private final byte[] wholeness = new byte[Character.MAX_VALUE + 1];

  private final Set<String> all = new HashSet<>();
  private final Set<String> bytes = new HashSet<>();
  private final Lazy<Copying> copying;

  public Spelling(WeightedMachine<?> reader) {
    for (String symbol : reader.inputSymbols()) {
      (Characters.isByte(symbol) ? bytes : all).add(Accents.composed(symbol));
    }
    all.remove("");
    copying = new Lazy<>(() -> new Copying(reader));
    sorted = all.toArray(String[]::new);
    Arrays.sort(sorted);
    for (String symbol : sorted) {
      starts.set(first(symbol.substring(0, symbol.offsetByCodePoints(0, 1))));
      if (symbol.codePointCount(0, symbol.length()) > 1) {
        startsLonger.set(symbol.codePointAt(0));
      }
    }
  }

  private Map<Integer, List<String>> byFirst() {
    Map<Integer, List<String>> byFirst = new HashMap<>();
    Stream<String> inBytes =
        readsBytes() ? Characters.decomposable().stream().filter(this::hasBytes) : Stream.empty();
    Stream.concat(Arrays.stream(sorted), inBytes)
        .sorted(Comparator.comparingInt(String::length).reversed())
        .forEach(
            symbol -> byFirst.computeIfAbsent(first(symbol), c -> new ArrayList<>()).add(symbol));
    return byFirst;
  }

  boolean readsBytes() {
    return !bytes.isEmpty();
  }

  /** Returns those of a letter's spellings that are to be offered: see {@link Copying}. */
  List<List<String>> distinct(List<List<String>> spellings) {
    return spellings.size() == 1 ? spellings : copying.get().distinct(spellings);
  }

  /** Returns what to offer for a letter that another transducer wrote as some symbols. */
  List<List<String>> respellings(List<String> written, String letter) {
    List<List<String>> offered = Spellings.ofLetter(letter, this, Accents.composed(written));
    boolean sameEncoding = written.stream().anyMatch(Characters::isByte) == readsBytes();
    boolean unknown =
        offered.stream().flatMap(List::stream).noneMatch(s -> has(s) || bytes.contains(s));
    return (unknown && sameEncoding) || offered.equals(List.of(Accents.composed(written)))
        ? List.of(written)
        : offered;
  }

  private boolean hasBytes(String character) {
    return character.charAt(0) >= 0x80 && bytes.containsAll(Characters.bytes(character));
  }

  private static int first(String text) {
    int character = text.codePointAt(0);
    return character < 0x80 ? character : Accents.decomposed(text).codePointAt(0);
  }

  /** Returns the symbols whose decomposition starts with a character. */
  List<String> startingWith(int character) {
    List<String> named = symbols.get().getOrDefault(character, List.of());
    String itself = Character.toString(character);
    return readsBytes() && hasBytes(itself)
        ? Stream.concat(named.stream(), Stream.of(itself)).toList()
        : named;
  }

  boolean has(String symbol) {
    return all.contains(symbol);
  }

  /** Returns the longest symbol at a place in a composed text, or else the character there. */
  String longest(String text, int at) {
    int character = text.codePointAt(at);
    // The last symbol that sorts before the text is a prefix of it, or else bounds any that is.
    for (int end = startsLonger.get(character) ? text.length() : at; end > at; ) {
      int floor = floor(text, at, end);
      int common = floor < 0 ? 0 : common(sorted[floor], text, at, end);
      if (floor >= 0 && common == sorted[floor].length()) {
        return sorted[floor];
      }
      end = at + common;
    }
    return Character.toString(character);
  }

  /** Returns the place of the last symbol that does not sort after a part of a text, or −1. */
  private int floor(String text, int at, int end) {
    int low = -1;
    for (int high = sorted.length - 1; low < high; ) {
      int middle = (low + high + 1) >>> 1;
      String symbol = sorted[middle];
      int common = common(symbol, text, at, end);
      if (common == symbol.length()
          || (at + common < end && symbol.charAt(common) < text.charAt(at + common))) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  private static int common(String symbol, String text, int at, int end) {
    int length = 0;
    while (length < symbol.length()
        && at + length < end
        && symbol.charAt(length) == text.charAt(at + length)) {
      length++;
    }
    return length;
  }

  /**
   * Returns a word's symbols by longest match, if it plainly has no other spelling: none of its
   * letters has a mark that could stand apart. Otherwise null.
   */
  public @Nullable List<String> onlyWay(String word) {
    for (int at = 0; at < word.length(); at++) {
      if (word.charAt(at) >= 0x80 && !isWhole(word.charAt(at))) {
        return null;
      }
    }
    List<String> pieces = new ArrayList<>(word.length());
    for (int at = 0; at < word.length(); at += pieces.get(pieces.size() - 1).length()) {
      pieces.add(longest(word, at));
    }
    return pieces;
  }

  private boolean isWhole(char character) {
    if (wholeness[character] == 0) {
      String letter = String.valueOf(character);
      boolean whole =
          !readsBytes()
              && !Character.isSurrogate(character)
              && !Characters.attaches(character)
              && Accents.isComposed(letter)
              && Accents.decomposed(letter).codePoints().skip(1).noneMatch(starts::get);
      wholeness[character] = (byte) (whole ? 1 : -1);
    }
    return wholeness[character] > 0;
  }

  /** Returns a symbol as the transducer reads it: whole, or as bytes. */
  List<String> encoded(String symbol) {
    return bytes.isEmpty() || has(symbol) ? List.of(symbol) : Characters.bytes(symbol);
  }

  /**
   * Returns a transducer that spells these words, with a space between them and none at the ends.
   * The arc that reads a word with one spelling writes all of it.
   */
  public <W> WeightedMachine<W> speller(Semiring<W> semiring, List<String> words) {
    W one = semiring.one();
    WeightedBuilder<W> result = WeightedBuilder.looping(semiring).accepting(1, one);
    Set<String> done = new HashSet<>();
    for (String word : words) {
      if (done.add(Accents.composed(word))) {
        Spellings ways = new Spellings(word, this);
        List<String> whole =
            ways.isChain() ? ways.pieces.stream().map(Spellings.Piece::symbol).toList() : List.of();
        int target = ways.isChain() ? 1 : addLattice(ways, result);
        result.arc(0, target, List.of(word), whole, one);
        result.arc(
            1,
            target,
            List.of(word),
            Stream.concat(Stream.of(SPACE), whole.stream()).toList(),
            one);
      }
    }
    return result.build();
  }

  /** Adds arcs that write each spelling and end at the state 1, and returns where they start. */
  private static int addLattice(Spellings ways, WeightedBuilder<?> result) {
    int[] states = new int[ways.states];
    Arrays.setAll(states, q -> q == ways.end ? 1 : result.shape.state());
    ways.pieces.forEach(
        piece -> result.arc(states[piece.from()], states[piece.to()], "", piece.symbol()));
    return states[0];
  }

  /**
   * Returns an acceptor of the spellings of some words, whose final states are in their order in a
   * list. Those with one spelling share a trie, and each other one has its own lattice.
   */
  public StoredMachine acceptor(List<String> words, Alphabet alphabet, IntArrayList finals) {
    StoredMachine.Builder result = new StoredMachine.Builder();
    result.setInitial(0, true);
    LongIntHashMap children = new LongIntHashMap();
    for (String word : words) {
      Spellings ways = new Spellings(word, this);
      int[] states = new int[ways.states];
      for (Spellings.Piece piece : ways.pieces) {
        int label = alphabet.add(piece.symbol());
        long key = Pairs.of(states[piece.from()], label);
        if (ways.isChain() && children.containsKey(key)) {
          states[piece.to()] = children.get(key);
          continue;
        }
        states[piece.to()] = states[piece.to()] > 0 ? states[piece.to()] : result.state();
        result.copy(states[piece.from()], states[piece.to()], label);
        if (ways.isChain()) {
          children.put(key, states[piece.to()]);
        }
      }
      result.setFinal(states[ways.end], true);
      finals.add(states[ways.end]);
    }
    return result.build(Trace.stage(Trace.OBSERVATION));
  }

  /** Returns the characters of a text, with each accent as one of its own. */
  public static List<String> letters(String text) {
    return Accents.decomposed(text).codePoints().mapToObj(Character::toString).toList();
  }

  /** Returns the words that symbols spell. */
  public static List<String> join(List<String> symbols) {
    String text = Accents.composed(Characters.joined(symbols));
    if (text.indexOf(' ') < 0) {
      return text.isEmpty() ? List.of() : List.of(text);
    }
    List<String> words = new ArrayList<>(Arrays.asList(text.split(SPACE, -1)));
    words.removeIf(String::isEmpty);
    return Collections.unmodifiableList(words);
  }
}
