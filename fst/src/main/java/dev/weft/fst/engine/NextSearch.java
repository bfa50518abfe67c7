package dev.weft.fst.engine;

import dev.weft.core.LimitException;
import dev.weft.core.Weight;
import dev.weft.core.util.Accents;
import dev.weft.core.util.Names;
import dev.weft.fst.cascade.Acceptors;
import dev.weft.fst.cascade.Spelling;
import dev.weft.fst.machine.Labels;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Steps;
import dev.weft.fst.machine.Trace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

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
  private static final Comparator<Outcome> LIKELIEST_FIRST =
      Comparator.comparingDouble((Outcome outcome) -> -outcome.chance).thenComparing(Outcome::text);

  private final Supplier<PrefixChain> prefix;
  private final Names letters;
  private final int[] written;
  private final boolean spelled;
  private final BiFunction<Machine, BiPredicate<Labels, Integer>, LabelCounts> counter;

  private final Map<String, Double> words = new HashMap<>();
  private final PriorityQueue<Outcome> beginnings = new PriorityQueue<>(LIKELIEST_FIRST);
  private Weight prefixWeight = Weight.ZERO;
  private double end;

  /**
   * What was found.
   *
   * @param words the chance of each word, the most likely first
   * @param end the chance that nothing more comes
   */
  public record Result(Map<String, Double> words, double end) {}

  private record Outcome(String text, double chance) {}

  NextSearch(
      Supplier<PrefixChain> prefix,
      Names letters,
      int[] written,
      boolean spelled,
      BiFunction<Machine, BiPredicate<Labels, Integer>, LabelCounts> counter) {
    this.prefix = prefix;
    this.letters = letters;
    this.written = written;
    this.spelled = spelled;
    this.counter = counter;
  }

  /** Finds the most likely words. The test tells whether words may have any length. */
  Result find(int most, BooleanSupplier endless) {
    extend(List.of(""));
    int atOnce = (int) Math.max(FEWEST_AT_ONCE, Math.min(MOST_AT_ONCE, 2L * most));
    while (true) {
      if (most == Integer.MAX_VALUE
          && words.size() + beginnings.size() > MOST_WORDS
          && endless.getAsBoolean()) {
        throw new LimitException(
            "more than "
                + MOST_WORDS
                + " words can come next, perhaps without end; ask for the most likely");
      }
      double bar = words.size() < most ? 0 : ranked(most).get(most - 1).chance;
      List<String> texts = new ArrayList<>();
      while (texts.size() < atOnce && !beginnings.isEmpty() && beginnings.element().chance > bar) {
        texts.add(beginnings.remove().text);
      }
      if (texts.isEmpty()) {
        Map<String, Double> found = new LinkedHashMap<>();
        ranked(most).forEach(word -> found.put(word.text, word.chance));
        return new Result(Collections.unmodifiableMap(found), end);
      }
      extend(texts);
    }
  }

  private List<Outcome> ranked(int most) {
    return words.entrySet().stream()
        .map(word -> new Outcome(word.getKey(), word.getValue()))
        .sorted(LIKELIEST_FIRST)
        .limit(most)
        .toList();
  }

  /** Finds what follows some beginnings, none of which starts another. The first round has "". */
  private void extend(List<String> texts) {
    boolean first = texts.get(0).isEmpty();
    PrefixChain chain = prefix.get();
    Machine.Builder builder = chain.acceptor;
    int rest = builder.state();
    builder.setFinal(rest, true);
    Arrays.stream(written).forEach(letter -> Acceptors.copy(builder, rest, rest, letter));
    int space = spelled ? letters.find(Spelling.SPACE) : -1;

    Map<Integer, String> textAt = new HashMap<>();
    Map<String, int[]> statesOf = new HashMap<>(Map.of("", chain.beforeNextWord()));
    for (String text : texts) {
      for (int state : spell(chain, text, statesOf)) {
        textAt.put(state, text);
        builder.setFinal(state, true);
        Arrays.stream(written)
            .filter(letter -> !first || letter != space)
            .forEach(letter -> Acceptors.copy(builder, state, rest, letter));
      }
    }
    Arrays.stream(first ? chain.endAfterAll() : new int[0]).forEach(state -> textAt.put(state, ""));

    Machine acceptor = chain.build();
    LabelCounts found =
        counter.apply(
            acceptor, (labels, label) -> !exits(labels, label, acceptor, textAt, rest).isEmpty());
    prefixWeight = first ? found.total() : prefixWeight;
    double share = prefixWeight.isZero() ? 0 : found.total().dividedBy(prefixWeight).probability();
    Map<String, Double> longer = new TreeMap<>();
    for (int label = 0; label < found.counts().length; label++) {
      double chance = share * found.counts()[label];
      for (Exit exit :
          chance > 0 ? exits(found.labels(), label, acceptor, textAt, rest) : List.<Exit>of()) {
        if (exit.letter >= 0 && exit.letter != space) {
          (spelled ? longer : words)
              .merge(exit.text + letters.name(exit.letter), chance, Double::sum);
        } else if (first) {
          end += chance;
        } else {
          words.merge(Accents.composed(exit.text), chance, Double::sum);
        }
      }
    }
    longer.forEach((text, chance) -> beginnings.add(new Outcome(text, chance)));
  }

  /** Returns the states after a text, and adds those that it lacks. */
  private int[] spell(PrefixChain chain, String text, Map<String, int[]> statesOf) {
    int[] states = Objects.requireNonNull(statesOf.get(""));
    for (int at = 0; at < text.length(); ) {
      String letter = Character.toString(text.codePointAt(at));
      int[] from = states;
      at += letter.length();
      states =
          statesOf.computeIfAbsent(
              text.substring(0, at), key -> new int[] {chain.extend(letters.find(letter), from)});
    }
    return states;
  }

  /** A way out of the state after a text: by a letter, or for -1 by ending. */
  private record Exit(String text, int letter) {}

  private static List<Exit> exits(
      Labels labels, int label, Machine acceptor, Map<Integer, String> textAt, int rest) {
    List<Exit> exits = new ArrayList<>(1);
    labels.trace(
        label,
        new Steps() {
          @Override
          public void arc(int stage, int arc) {
            if (stage == Trace.OBSERVATION && acceptor.target(arc) == rest) {
              note(acceptor.source(arc), acceptor.input(arc));
            }
          }

          @Override
          public void leave(int stage, int state) {
            if (stage == Trace.OBSERVATION) {
              note(state, -1);
            }
          }

          private void note(int state, int letter) {
            String text = textAt.get(state);
            if (text != null) {
              exits.add(new Exit(text, letter));
            }
          }
        });
    return exits;
  }
}
