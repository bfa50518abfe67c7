package dev.weft.fst.answers;

import dev.weft.core.LimitException;
import dev.weft.core.Message;
import dev.weft.core.Setting;
import dev.weft.core.Weight;
import dev.weft.core.util.Accents;
import dev.weft.fst.engine.LabelCounts;
import dev.weft.fst.machine.Acceptor;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.machine.Vocabulary;
import dev.weft.fst.spelling.Spelling;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/**
 * Finds the distribution of the word after a prefix. The chance of an outcome is the expected count
 * of an acceptor's arc for it, where any output may follow that arc.
 *
 * <p>Whole words take one round. Rules on letters can write words without end, so there the search
 * is best first: each round extends the likeliest beginnings of words by one letter. A beginning's
 * chance bounds that of each word that it starts, so the words that are given are exactly the most
 * likely.
 */
public final class NextSearch {
  /** The most words that are listed in full, where there may be no end to them. */
  private static final int MOST_WORDS = 1000;

  private static final int FEWEST_AT_ONCE = 32;
  private static final int MOST_AT_ONCE = 500;
  private static final Comparator<Map.Entry<String, Weight>> LIKELIEST_FIRST =
      Map.Entry.<String, Weight>comparingByValue()
          .reversed()
          .thenComparing(Map.Entry.comparingByKey());

  private final ToIntFunction<StoredMachine.Builder> prefix;
  private final Alphabet alphabet;
  private final Vocabulary written;
  private final boolean spelled;
  private final Function<Acceptor, LabelCounts> counter;
  private final Map<String, Weight> words = new HashMap<>();
  private final PriorityQueue<Map.Entry<String, Weight>> beginnings =
      new PriorityQueue<>(LIKELIEST_FIRST);
  private Weight prefixWeight = Weight.ZERO;
  private Weight end = Weight.ZERO;

  /**
   * What was found.
   *
   * @param words the chance of each word, the most likely first
   * @param end the chance that nothing more comes
   */
  public record Result(Map<String, Weight> words, Weight end) {}

  /** Takes a function that starts an acceptor with the prefix, and returns the state after it. */
  NextSearch(
      ToIntFunction<StoredMachine.Builder> prefix,
      Alphabet alphabet,
      Vocabulary written,
      boolean spelled,
      Function<Acceptor, LabelCounts> counter) {
    this.prefix = prefix;
    this.alphabet = alphabet;
    this.written = written;
    this.spelled = spelled;
    this.counter = counter;
  }

  /** Finds the most likely words. The test tells whether words may have any length. */
  Result find(int most, BooleanSupplier endless) {
    extend(List.of(List.of()));
    int atOnce = (int) Math.max(FEWEST_AT_ONCE, Math.min(MOST_AT_ONCE, 2L * most));
    while (true) {
      if (most == Integer.MAX_VALUE
          && words.size() + beginnings.size() > MOST_WORDS
          && endless.getAsBoolean()) {
        throw new LimitException(
            Message.of(
                "more than "
                    + MOST_WORDS
                    + " words can come next, perhaps without end; ask for the most likely few with ",
                Setting.MOST_WORDS));
      }
      Weight bar =
          words.size() < most ? Weight.ZERO : Collections.min(likeliest(words, most).values());
      List<List<String>> texts = new ArrayList<>();
      while (texts.size() < atOnce
          && !beginnings.isEmpty()
          && beginnings.element().getValue().compareTo(bar) > 0) {
        texts.add(List.of(beginnings.remove().getKey().split(Spelling.SPACE)));
      }
      if (texts.isEmpty()) {
        return new Result(likeliest(words, most), end);
      }
      extend(texts);
    }
  }

  /** Returns at most so many of the words that have a chance, the most likely first. */
  static Map<String, Weight> likeliest(Map<String, Weight> words, int most) {
    Map<String, Weight> ranked = new LinkedHashMap<>();
    words.entrySet().stream()
        .filter(word -> !word.getValue().isZero())
        .sorted(LIKELIEST_FIRST)
        .limit(most)
        .forEachOrdered(word -> ranked.put(word.getKey(), word.getValue()));
    return Collections.unmodifiableMap(ranked);
  }

  /**
   * Finds what follows some beginnings, none of which starts another. The first round has the empty
   * one. An outcome is an arc that leaves a beginning, and only the end of the output has an ε-arc.
   */
  private void extend(List<List<String>> texts) {
    boolean first = texts.get(0).isEmpty();
    StoredMachine.Builder builder = new StoredMachine.Builder();
    Map<List<String>, Integer> trie = new HashMap<>(Map.of(List.of(), prefix.applyAsInt(builder)));
    Map<Integer, List<String>> textAt = new TreeMap<>();
    for (List<String> text : texts) {
      int state = Objects.requireNonNull(trie.get(List.<String>of()));
      for (int length = 1; length <= text.size(); length++) {
        int from = state;
        state =
            trie.computeIfAbsent(
                text.subList(0, length),
                fresh -> {
                  int to = builder.state();
                  builder.copy(from, to, alphabet.find(fresh.get(fresh.size() - 1)));
                  return to;
                });
      }
      textAt.put(state, text);
    }
    int[] symbols = written.symbols(alphabet);
    int named = builder.arcs();
    int rest = builder.state();
    builder.copy(rest, rest, symbols).setFinal(rest, true);
    int firstOutcome = builder.arcs();
    textAt.keySet().forEach(state -> builder.copy(state, rest, symbols));
    if (first) {
      int ended = builder.state();
      builder.arc(textAt.keySet().iterator().next(), ended, Machine.EPSILON).setFinal(ended, true);
    }
    StoredMachine stored =
        builder.build(
            Trace.stage(Trace.OUTCOME).through(arc -> arc < firstOutcome ? -1 : arc, state -> -1));
    LabelCounts found = counter.apply(new Acceptor(stored, arc -> arc >= named, state -> 0));
    prefixWeight = first ? found.total() : prefixWeight;
    found
        .outcomes(prefixWeight.isZero() ? Weight.ZERO : found.total().dividedBy(prefixWeight))
        .forEach(
            (arc, chance) ->
                note(
                    Objects.requireNonNull(textAt.get(stored.source(arc))),
                    stored.input(arc),
                    chance));
  }

  /** A beginning is kept as its letters, with spaces between them. */
  private void note(List<String> text, int symbol, Weight chance) {
    if (symbol == Machine.EPSILON) {
      end = chance;
    } else if (!spelled || alphabet.name(symbol).equals(Spelling.SPACE)) {
      words.merge(
          Accents.composed(spelled ? String.join("", text) : alphabet.name(symbol)),
          chance,
          Weight::plus);
    } else {
      beginnings.add(
          Map.entry(
              String.join(
                  Spelling.SPACE,
                  Stream.concat(text.stream(), Stream.of(alphabet.name(symbol))).toList()),
              chance));
    }
  }
}
