package dev.weft.fst.repairs;

import com.carrotsearch.hppc.IntIntHashMap;
import dev.weft.core.util.Accents;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.Symbols;
import dev.weft.fst.machine.Vocabulary;
import dev.weft.fst.speaker.Rate;
import dev.weft.fst.speaker.Speaker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/**
 * What a speaker can do to each word, as {@link Events}. Words are symbols of the cascade, with
 * their accents composed. Immutable.
 */
final class SpeakerWords {
  private static final List<String> KEEPS =
      List.of("keep", "keep without substitute", "keep without typos", "keep without either");

  /** The speaker's vocabulary: the words, and the sets of words, that reach it. */
  final int[] meant;

  /** Those, and the words that only the speaker brings in. */
  final BitSet heard = new BitSet();

  final Asides asides;
  final OtherWords others;
  final Guesses guesses;

  /** The events by which a given word is inserted, and put for another; or -1. */
  final int insertion;

  final int replacement;
  final @Nullable Typos typos;

  private final Events events;
  private final Vocabulary arriving;
  private final BitSet isMeant = new BitSet();
  private final IntIntHashMap slips = new IntIntHashMap();
  private final IntIntHashMap typoEvents = new IntIntHashMap();

  /** By word heard: the ways to put it for another. By word meant: those put for it. */
  private final Map<Integer, List<Saying.Edit>> replacing = new HashMap<>();

  private final Map<Integer, List<Integer>> substitutes = new HashMap<>();

  /** Takes a vocabulary with nothing unlisted, and adds the speaker's words to the alphabet. */
  SpeakerWords(Speaker speaker, Events events, Alphabet alphabet, Vocabulary arriving) {
    this.events = events;
    this.arriving = arriving;
    List<String> vocabulary =
        Accents.composed(alphabet.names(arriving.listed())).stream().distinct().toList();
    meant = vocabulary.stream().mapToInt(alphabet::add).toArray();
    Arrays.stream(meant).forEach(isMeant::set);
    heard.or(isMeant);
    asides = new Asides(speaker, word -> isMeant(alphabet.find(word)) ? alphabet.find(word) : -1);
    Stream.of(
            speaker.fillers().keySet().stream(),
            Terms.words(speaker),
            speaker.slips().keySet().stream())
        .flatMap(words -> words)
        .forEach(word -> heard.set(alphabet.add(word)));
    addSlips(speaker, alphabet);
    guesses = new Guesses(speaker, events, alphabet, meant);
    insertion = evenly(speaker, Rate.INSERT, meant.length);
    replacement = evenly(speaker, Rate.REPLACE, meant.length - 1);
    others =
        new OtherWords(
            replacement < 0 ? new int[0] : meant,
            word -> alphabet.name(word).startsWith("@_"),
            alphabet);
    if (speaker.rate(Rate.SUBSTITUTE) > 0) {
      Map<String, Map<String, Double>> confusions =
          speaker.confusions().isEmpty() ? NearSpellings.of(vocabulary) : speaker.confusions();
      vocabulary.forEach(
          word ->
              addSubstitutes(
                  alphabet.find(word), confusions.getOrDefault(word, Map.of()), alphabet));
    }
    Typos spellings = speaker.rate(Rate.TYPOS) > 0 ? new Typos(vocabulary) : null;
    typos = spellings;
    for (String word : vocabulary) {
      if (spellings != null && Typos.canHaveTypos(word)) {
        typoEvents.put(
            alphabet.find(word), events.moving(true, BigFraction.of(1, spellings.count(word))));
      }
    }
  }

  private int evenly(Speaker speaker, Rate rate, int words) {
    return speaker.rate(rate) > 0
        ? events.moving(rate.isError(), BigFraction.of(1, Math.max(1, words)))
        : -1;
  }

  /** The vocabulary shares evenly what the listed slips leave. */
  private void addSlips(Speaker speaker, Alphabet alphabet) {
    BigFraction rest = BigFraction.ONE.subtract(sum(speaker.slips().values()));
    BigFraction share =
        rest.signum() <= 0 || meant.length == 0 ? BigFraction.ZERO : rest.divide(meant.length);
    int shared = events.moving(false, share);
    Arrays.stream(meant).forEach(word -> slips.put(word, shared));
    speaker
        .slips()
        .forEach(
            (name, chance) -> {
              int word = alphabet.find(name);
              BigFraction own = events.fraction(chance);
              slips.put(word, events.moving(false, isMeant(word) ? own.add(share) : own));
            });
  }

  private void addSubstitutes(int word, Map<String, Double> others, Alphabet alphabet) {
    BigFraction sum = sum(others.values());
    others.forEach(
        (name, weight) -> {
          int other = alphabet.add(name);
          int event = events.moving(true, events.fraction(weight).divide(sum));
          heard.set(other);
          substitutes.computeIfAbsent(word, fresh -> new ArrayList<>()).add(other);
          replacing
              .computeIfAbsent(other, fresh -> new ArrayList<>())
              .add(new Saying.Edit(Rate.SUBSTITUTE, event, word));
        });
  }

  private BigFraction sum(Collection<Double> rates) {
    return rates.stream().map(events::fraction).reduce(BigFraction.ZERO, BigFraction::add);
  }

  private boolean isMeant(int word) {
    return word >= 0 && isMeant.get(word);
  }

  /** Returns, by set of words, its members in an alphabet that are not in the vocabulary. */
  Map<Integer, List<Integer>> members(Alphabet alphabet) {
    return IntStream.range(0, arriving.hasSets() ? alphabet.size() : 0)
        .filter(word -> !isMeant(word) && setOf(word, alphabet) >= 0)
        .boxed()
        .collect(Collectors.groupingBy(word -> setOf(word, alphabet)));
  }

  private int setOf(int word, Alphabet alphabet) {
    String set = arriving.sets().apply(alphabet.name(word));
    return set == null ? -1 : alphabet.find(set);
  }

  /**
   * Returns the slot {@link Upcoming#ofKind} of each word, which for a member of a set is its
   * set's.
   */
  IntUnaryOperator kinds(Alphabet alphabet) {
    return label -> {
      int word = Symbols.of(label);
      return guesses.kind(isMeant(word) ? word : setOf(word, alphabet));
    };
  }

  /** Returns the chance that a slip is a word, or any word of a set. */
  double slipChance(int word) {
    return slips.containsKey(word) ? events.chance(slips.get(word)) : 0;
  }

  int slip(int word) {
    return slips.get(word);
  }

  List<Integer> substitutes(int word) {
    return substitutes.getOrDefault(word, List.of());
  }

  boolean hasTypos(int word) {
    return typoEvents.containsKey(word);
  }

  /** Returns the event by which a word becomes one given typo. */
  int typo(int word) {
    return typoEvents.get(word);
  }

  /** Returns the ways to say a symbol that stands for any word without substitutes and typos. */
  Saying anyWord(int symbol) {
    return new Saying(
        symbol, events.choices.find(KEEPS.get(KEEPS.size() - 1)), List.of(), List.of(), List.of());
  }

  /**
   * Returns the ways to say a symbol, named or not. A member of a set is kept, and is a slip or a
   * substitute, with the chances of its set.
   *
   * @param whole whether to include the ways in which nearly any word can be said: as a typo, or
   *     for any other
   */
  Saying output(int pattern, Alphabet alphabet, boolean whole) {
    int word = Symbols.of(pattern);
    int set = setOf(word, alphabet);
    List<Integer> slipping = new ArrayList<>(1);
    List<Integer> inserting = new ArrayList<>(0);
    List<Saying.Edit> edits = new ArrayList<>(0);
    List<Saying.Guess> guessing = new ArrayList<>(0);
    for (int said : set >= 0 && Symbols.isNamed(pattern) ? List.of(word, set) : List.of(word)) {
      if (slips.containsKey(said)) {
        slipping.add(slips.get(said));
      }
      guessing.addAll(guesses.of(said));
      edits.addAll(replacing.getOrDefault(said, List.of()));
      if (isMeant(said) && insertion >= 0) {
        inserting.add(insertion);
      }
      if (isMeant(said) && whole) {
        others.forEach(said, other -> edits.add(new Saying.Edit(Rate.REPLACE, replacement, other)));
      }
    }
    if (whole && typos != null) {
      for (String source : typos.sources(alphabet.name(word))) {
        edits.add(new Saying.Edit(Rate.TYPOS, typo(alphabet.find(source)), alphabet.find(source)));
      }
    }
    int entry = isMeant(word) ? word : set;
    int keep = (substitutes(entry).isEmpty() ? 1 : 0) + (hasTypos(entry) ? 0 : 2);
    return new Saying(
        set < 0 ? word : pattern,
        entry < 0 ? -1 : events.choices.find(KEEPS.get(keep)),
        slipping,
        inserting,
        edits,
        guessing);
  }
}
