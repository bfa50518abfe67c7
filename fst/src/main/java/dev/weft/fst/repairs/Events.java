package dev.weft.fst.repairs;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.LimitException;
import dev.weft.core.Semiring;
import dev.weft.core.Weight;
import dev.weft.core.util.Names;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Specials;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.machine.WeightedMachine;
import dev.weft.fst.speaker.Rate;
import dev.weft.fst.speaker.Speaker;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A machine of one state with an arc for each thing that a speaker can do. Its first arcs are the
 * {@link Speaker#choices}, which read and write nothing. The rest move words, and are listed here
 * by the word's number, with {@link #NONE} where there is no such arc.
 *
 * <p>An arc that leaves a word out reads {@link #ANY_WORD}, which the {@link #marker} before it
 * writes for each word that is in no aside. So there is one such arc and not one for each word.
 */
public final class Events {
  /**
   * What an arc writes for a typo that has no symbol. The letters are those that were heard or
   * drawn.
   */
  public static final String TYPO = "@_TYPO_@";

  static final int NONE = -1;

  private static final String ANY_WORD = "@_ANY_WORD_@";

  final Speaker speaker;

  /** The words that can be meant, then those that can only be heard, and last the two marks. */
  final Names words = new Names();

  final int meant;
  final int heard;
  final Names choices = new Names();

  /** ε:w, with the weight one. */
  final int[] say;

  /** ε:w, with the chance that a slip is w. */
  final int[] slip;

  /** w:w. */
  final int[] pass;

  /** w:ε. */
  final int[] hold;

  /** w:{@link #TYPO}, with the chance of each one of its typos. */
  final int[] typo;

  /** By word heard: the arcs by which it is a typo, if it is listed as one. */
  private final Map<Integer, List<Integer>> listed = new HashMap<>();

  /** {@link #ANY_WORD}:ε. */
  final int skip;

  final Asides asides;

  /** The arcs that leave a word out, of which each word has one. */
  final int[] skips;

  /** By word heard: the arcs that put it for another. */
  final IntArrayList[] replacing;

  /** By word meant: the words that can be put for it. */
  final IntArrayList[] substitutes;

  final @Nullable Typos typos;
  final Machine machine;
  final DoubleArrayList chances = new DoubleArrayList();

  private final Machine.Builder arcs = new Machine.Builder();

  /**
   * Lists the events for some distinct words, whose accents are composed.
   *
   * @param named the strings that are to be written as themselves if they are typos, or null for
   *     all
   * @throws LimitException if those are too many
   */
  public Events(Speaker speaker, List<String> vocabulary, @Nullable List<String> named) {
    this.speaker = speaker;
    speaker.choices().forEach((name, p) -> choices.add(name));
    speaker.choices().values().forEach(p -> add(Machine.EPSILON, Machine.EPSILON, p));
    vocabulary.forEach(words::add);
    meant = words.size();
    asides = new Asides(speaker, words);
    Map<String, Map<String, Double>> confusions = confusions(speaker, vocabulary);
    speaker.fillers().keySet().forEach(words::add);
    speaker
        .editingTerms()
        .keySet()
        .forEach(term -> Arrays.stream(term.split(" ", -1)).forEach(words::add));
    speaker.slips().keySet().forEach(words::add);
    vocabulary.forEach(
        word -> confusions.getOrDefault(word, Map.of()).keySet().forEach(words::add));
    Typos spellings = speaker.rate(Rate.TYPOS) > 0 ? new Typos(vocabulary) : null;
    typos = spellings;
    Map<String, List<String>> mistyped = spellings == null ? Map.of() : spellings.among(named);
    mistyped.keySet().forEach(words::add);
    heard = words.size();
    double rest = Math.max(0, 1 - speaker.slips().values().stream().mapToDouble(p -> p).sum());
    say = byWord(heard, w -> add(Machine.EPSILON, w, 1));
    slip =
        byWord(
            heard,
            w ->
                add(
                    Machine.EPSILON,
                    w,
                    speaker.slips().getOrDefault(words.name(w), 0.0)
                        + (w < meant ? rest / meant : 0)));
    pass = byWord(meant, w -> add(w, w, 1));
    hold = byWord(meant, w -> add(w, Machine.EPSILON, 1));
    skip = add(words.add(ANY_WORD), Machine.EPSILON, 1);
    skips = IntStream.concat(IntStream.of(skip), asides.words.stream().map(w -> hold[w])).toArray();
    typo =
        byWord(
            named == null ? 0 : meant, w -> canBeMistyped(w) ? addTypo(words.name(w), TYPO) : NONE);
    mistyped.forEach(
        (typed, sources) ->
            listed.put(
                words.find(typed), sources.stream().map(word -> addTypo(word, typed)).toList()));
    replacing =
        Stream.generate(() -> new IntArrayList(0)).limit(heard).toArray(IntArrayList[]::new);
    substitutes =
        Stream.generate(() -> new IntArrayList(0)).limit(heard).toArray(IntArrayList[]::new);
    for (int w = 0; w < meant; w++) {
      Map<String, Double> others = confusions.getOrDefault(words.name(w), Map.of());
      double sum = others.values().stream().mapToDouble(weight -> weight).sum();
      for (Map.Entry<String, Double> other : others.entrySet()) {
        substitutes[w].add(words.find(other.getKey()));
        replacing[words.find(other.getKey())].add(
            add(w, words.find(other.getKey()), other.getValue() / sum));
      }
    }
    machine = oneState(arcs);
  }

  private static Map<String, Map<String, Double>> confusions(
      Speaker speaker, List<String> vocabulary) {
    if (speaker.rate(Rate.SUBSTITUTE) == 0) {
      return Map.of();
    }
    return speaker.confusions().isEmpty() ? NearSpellings.of(vocabulary) : speaker.confusions();
  }

  private int[] byWord(int count, IntUnaryOperator arc) {
    return IntStream.range(0, heard).map(w -> w < count ? arc.applyAsInt(w) : NONE).toArray();
  }

  private int add(int input, int output, double chance) {
    arcs.arc(0, 0, input).write(output);
    chances.add(chance);
    return chances.size() - 1;
  }

  private int addTypo(String word, String typed) {
    return add(words.find(word), words.add(typed), 1.0 / Objects.requireNonNull(typos).count(word));
  }

  boolean canBeMistyped(int word) {
    return typos != null && Typos.canHaveTypos(words.name(word));
  }

  private static Machine oneState(Machine.Builder builder) {
    builder.setInitial(0, true);
    builder.setFinal(0, true);
    return builder.build(Trace.stage(0));
  }

  /** Returns the machine that comes first, and writes each word as itself or as any word. */
  public <W> WeightedMachine<W> marker(Semiring<W> semiring) {
    Names names = new Names();
    Machine.Builder result = new Machine.Builder();
    IntStream.range(0, meant).forEach(w -> names.add(words.name(w)));
    int any = names.add(ANY_WORD);
    for (int w = 0; w < meant; w++) {
      result.arc(0, 0, w).write(w);
      if (!asides.words.get(w)) {
        result.arc(0, 0, w).write(any);
      }
    }
    return WeightedMachine.unweighted(semiring, oneState(result), names);
  }

  /** Returns the events with their weights. */
  public <W> WeightedMachine<W> weighted(Semiring<W> semiring, Function<Weight, W> convert) {
    List<W> weights =
        Arrays.stream(chances.toArray())
            .mapToObj(p -> convert.apply(p == 1 ? Weight.ONE : Weight.of(p)))
            .toList();
    Map<Integer, W> ends = Map.of(0, semiring.one());
    return new WeightedMachine<>(
        semiring, machine, words, weights, ends, ends, false, Specials.NONE, null);
  }

  /** Returns the arcs that write a word as a typo of another. */
  List<Integer> listedTypos(int word) {
    return listed.getOrDefault(word, List.of());
  }

  /** Returns the arcs whose {@link #TYPO} can stand for a string. */
  List<Integer> markedTypos(String typed) {
    return typos == null || listed.containsKey(words.find(typed))
        ? List.of()
        : typos.sources(typed).stream().map(word -> typo[words.find(word)]).toList();
  }
}
