package dev.weft.fst.repairs;

import dev.weft.core.LimitException;
import dev.weft.core.Weight;
import dev.weft.core.util.Heap;
import dev.weft.core.util.Lazy;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Numbering;
import dev.weft.fst.machine.Symbols;
import dev.weft.fst.machine.Vocabulary;
import dev.weft.fst.speaker.Rate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A speaker before a line of words, after which anything may be said. The chances of that sum to 1,
 * so from there on the machine only reads the rest of the sentence, as far as it is still free.
 *
 * <p>Each attempt that is open at the line's end gives the chart a position for each word that it
 * has fixed. So an aside is read before the attempt that passes over it, and all those attempts
 * share its positions.
 *
 * <p>It may first count one more word, as an outcome of the trace: any slip or insertion, a word,
 * or any typo or replacement of a word.
 */
final class SummingSpeaker extends SpeakerMachine {
  /** The most strings that the typos of the words which can come next may be. */
  private static final int MOST_TYPOS = 10_000_000;

  /** The outcomes without a word. Each word has three more. */
  private static final int SLIP = 0;

  private static final int INSERTION = 1;
  private static final int SAYING = 0;
  private static final int MISTYPING = 1;
  private static final int REPLACING = 2;

  private final boolean countsNext;
  private final Lazy<Map<Integer, Saying>> nextWords = new Lazy<>(this::listNextWords);
  private final Numbering<Place> places = new Numbering<>();

  /**
   * A state of this machine.
   *
   * @param state the speaker's
   * @param early how many of the upcoming words are read already
   * @param isPast whether the whole line is said
   */
  private record Place(int state, int early, boolean isPast) {
    int input(int read) {
      return early > 0 ? EPSILON : read;
    }

    int earlyAfter(int read) {
      return early > 0 && read != EPSILON ? early - 1 : early;
    }
  }

  SummingSpeaker(SpeakerStage stage, Alphabet alphabet, boolean countsNext) {
    super(stage, alphabet);
    this.countsNext = countsNext;
  }

  private static int saying(int word) {
    return outcome(SAYING, Symbols.of(word));
  }

  private static int outcome(int kind, int word) {
    return 3 * (word + 1) + kind;
  }

  @Override
  public int[] initials() {
    return new int[] {places.id(new Place(super.initials()[0], 0, false))};
  }

  @Override
  public int lookAhead(int state, Machine next, int nextState) {
    Place place = places.get(state);
    if (!next.isFinal(nextState)) {
      return state;
    }
    return countsNext
        ? places.id(new Place(place.state, place.early, true))
        : summed(states.get(place.state).upcoming(), place.early);
  }

  /** Returns the place that reads on, past some words that are read already. */
  private int summed(Upcoming upcoming, int early) {
    if (early > 0) {
      return summed(upcoming.rest(Asides.NONE), early - 1);
    }
    SpeakerState state =
        new SpeakerState(SpeakerState.Phase.SUMMED, upcoming.forReading(stage.words.asides));
    return places.id(new Place(states.id(state), 0, true));
  }

  @Override
  public boolean isFinal(int state) {
    SpeakerState now = states.get(places.get(state).state);
    return now.phase() == SpeakerState.Phase.SUMMED && now.upcoming().mayEnd();
  }

  @Override
  public void arcs(int state, int input, int output, Sink sink) {
    Place place = places.get(state);
    SpeakerState now = states.get(place.state);
    Sink matching =
        (read, word, target, arc) -> {
          if (Symbols.matches(input, read) && Symbols.matches(output, word)) {
            sink.arc(read, word, target, arc);
          }
        };
    if (now.phase() == SpeakerState.Phase.PASSING && place.early < now.upcoming().lead) {
      matching.arc(
          now.upcoming().slot(place.early),
          EPSILON,
          places.id(new Place(place.state, place.early + 1, place.isPast)),
          NO_ARC);
      return;
    }
    super.arcs(
        place.state,
        place.early > 0 ? ALL : input,
        output,
        (read, word, target, arc) -> {
          if (Symbols.matches(input, place.input(read))) {
            sink.arc(
                place.input(read),
                word,
                places.id(new Place(target, place.earlyAfter(read), false)),
                arc);
          }
        });
    if (place.isPast && output == EPSILON) {
      if (now.phase() == SpeakerState.Phase.SUMMED) {
        readOn(now.upcoming(), matching);
      } else {
        sayNext(place, matching);
      }
    }
  }

  private void readOn(Upcoming upcoming, Sink sink) {
    int slot = upcoming.slot(0);
    if (slot == Upcoming.END) {
      return;
    }
    int[] inputs =
        slot == Upcoming.NEXT || Upcoming.isKind(slot)
            ? Arrays.stream(stage.words.meant)
                .flatMap(this::withMembers)
                .filter(word -> slot == Upcoming.NEXT || kinds.applyAsInt(word) == slot)
                .toArray()
            : stage.speech.skipped;
    for (int word : slot >= 0 ? new int[] {slot} : inputs) {
      Path path = new Path(stage.events.read, stage.speech.reading(null, upcoming, word));
      sink.arc(
          slot >= 0 ? slot : Symbols.unnamed(word),
          EPSILON,
          summed(stage.speech.after(upcoming, word), 0),
          number(path, EPSILON, slot == Upcoming.NEXT ? saying(word) : -1));
    }
  }

  private Map<Integer, Saying> listNextWords() {
    Map<Integer, Saying> all = new LinkedHashMap<>();
    for (int word :
        new Vocabulary(stage.words.heard, stage.written().sets(), List.of()).symbols(alphabet)) {
      Saying ways = ways(Symbols.unnamed(word), false);
      all.put(word, ways.only(ways.edits()));
    }
    return all;
  }

  /**
   * A word that is newly copied would need a state of its own, so one copy stands for all, and the
   * word is counted when it is read. All slips lead to one state, so one stands for them too.
   */
  private void sayNext(Place place, Sink sink) {
    SpeakerState from = states.get(place.state);
    sayAny(place, Saying.anySlip(stage.events.say), SLIP, sink);
    sayAny(place, Saying.anyInsertion(stage.events.say), INSERTION, sink);
    for (Saying output : candidates(from.upcoming())) {
      int word = Symbols.of(output.word());
      moves(
          from,
          output,
          move -> {
            Upcoming upcoming = move.target().upcoming();
            if (move.bound() < 0 && !move.target().awaitsName()) {
              report(place, move, upcoming, saying(word), sink);
            } else if (move.bound() >= 0 && word == stage.words.meant[0]) {
              report(
                  place,
                  move,
                  Objects.requireNonNull(upcoming.with(move.bound(), Upcoming.NEXT)),
                  -1,
                  sink);
            }
          });
      if (stage.words.hasTypos(word)) {
        sayAny(
            place,
            Saying.anyFor(Rate.TYPOS, stage.events.read, word),
            outcome(MISTYPING, word),
            sink);
      }
    }
    if (stage.words.replacement >= 0 && from.upcoming().slot(0) < 0) {
      for (int word : stage.words.meant) {
        for (int read : withMembers(word).toArray()) {
          sayAny(
              place,
              Saying.anyFor(Rate.REPLACE, stage.events.read, read),
              outcome(REPLACING, word),
              sink);
        }
      }
    }
  }

  /**
   * Once the next word meant is fixed, any word that is not fixed or inserted is a new copy or a
   * guess.
   */
  private List<Saying> candidates(Upcoming upcoming) {
    if (upcoming.slot(0) < 0 || stage.words.guesses.areMade()) {
      return List.copyOf(nextWords.get().values());
    }
    return Stream.of(
            upcoming.words(), stage.speech.insertedWords(), IntStream.of(stage.words.meant[0]))
        .flatMap(IntStream::boxed)
        .distinct()
        .flatMap(word -> Stream.ofNullable(nextWords.get().get(word)))
        .toList();
  }

  private void sayAny(Place from, Saying output, int outcome, Sink sink) {
    moves(
        states.get(from.state),
        output,
        move -> report(from, move, move.target().upcoming(), outcome, sink));
  }

  private void report(Place from, Move move, Upcoming upcoming, int outcome, Sink sink) {
    sink.arc(
        from.input(move.input()),
        EPSILON,
        summed(upcoming, from.earlyAfter(move.input())),
        number(move.path(), EPSILON, outcome));
  }

  /**
   * Returns the chance of each string, given that of each outcome.
   *
   * @throws LimitException if there are more than 10 million typos
   */
  static Map<String, Weight> words(
      Map<Integer, Weight> outcomes, SpeakerWords words, Alphabet alphabet) {
    Map<String, Weight> chances = new HashMap<>();
    Map<String, Weight> mistyped = new LinkedHashMap<>();
    outcomes.forEach(
        (outcome, chance) -> {
          if (outcome == SLIP) {
            words.heard.stream()
                .forEach(
                    w ->
                        chances.merge(
                            alphabet.name(w),
                            chance.times(Weight.of(words.slipChance(w))),
                            Weight::plus));
          } else if (outcome == INSERTION) {
            Arrays.stream(words.meant)
                .forEach(
                    w ->
                        chances.merge(
                            alphabet.name(w),
                            chance.dividedBy(Weight.of(words.meant.length)),
                            Weight::plus));
          } else if (outcome % 3 != REPLACING) {
            (outcome % 3 == SAYING ? chances : mistyped)
                .merge(alphabet.name(outcome / 3 - 1), chance, Weight::plus);
          }
        });
    addReplacements(
        outcomes,
        words.meant,
        (word, chance) -> chances.merge(alphabet.name(word), chance, Weight::plus));
    Typos typos = words.typos;
    if (typos != null) {
      long count = mistyped.keySet().stream().mapToLong(typos::count).sum();
      if (count > MOST_TYPOS) {
        throw new LimitException("more than " + MOST_TYPOS + " typos can come next");
      }
      Heap.require(150.0 * (double) count, () -> "listing the typos that can come next");
      mistyped.forEach(
          (word, chance) -> {
            Set<String> all = typos.of(word);
            all.forEach(
                typo -> chances.merge(typo, chance.dividedBy(Weight.of(all.size())), Weight::plus));
          });
    }
    return chances;
  }

  /**
   * Each word gets its share from those before it and from those after, so nothing is subtracted.
   */
  private static void addReplacements(
      Map<Integer, Weight> outcomes, int[] meant, BiConsumer<Integer, Weight> sink) {
    IntFunction<Weight> replaced =
        word -> outcomes.getOrDefault(outcome(REPLACING, word), Weight.ZERO);
    Weight others = Weight.of(Math.max(1, meant.length - 1));
    Weight before = meant.length == 1 ? replaced.apply(meant[0]) : Weight.ZERO;
    Weight after = Weight.ZERO;
    for (int i = 0; i < meant.length; i++) {
      int mirrored = meant[meant.length - 1 - i];
      if (!before.isZero()) {
        sink.accept(meant[i], before.dividedBy(others));
      }
      if (!after.isZero()) {
        sink.accept(mirrored, after.dividedBy(others));
      }
      before = before.plus(replaced.apply(meant[i]));
      after = after.plus(replaced.apply(mirrored));
    }
  }
}
