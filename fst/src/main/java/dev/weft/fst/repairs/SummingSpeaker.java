package dev.weft.fst.repairs;

import dev.weft.core.LimitException;
import dev.weft.core.util.Heap;
import dev.weft.core.util.Lazy;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Symbols;
import dev.weft.fst.machine.Vocabulary;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * A speaker before a line of words, after which anything may be said. The chances of that sum to 1,
 * so from there on the machine only reads the rest of the sentence, as far as it is still free.
 *
 * <p>It may first count one more word, as an outcome of the trace: any slip, a word, or any typo of
 * a word.
 */
final class SummingSpeaker extends SpeakerMachine {
  /** The most strings that the typos of the words which can come next may be. */
  private static final int MOST_TYPOS = 10_000_000;

  private static final int SLIP = 0;

  private final boolean countsNext;
  private final Lazy<List<Speech.Output>> nextWords = new Lazy<>(this::listNextWords);

  SummingSpeaker(SpeakerStage stage, Alphabet alphabet, boolean countsNext) {
    super(stage, alphabet);
    this.countsNext = countsNext;
  }

  private static int saying(int word) {
    return 2 * Symbols.of(word) + 1;
  }

  private static int mistyping(int word) {
    return 2 * word + 2;
  }

  /** The state 2q + 1 is the speaker's state q once the whole line is said, and 2q is before. */
  @Override
  public int[] initials() {
    return new int[] {2 * super.initials()[0]};
  }

  @Override
  public int lookAhead(int state, Machine next, int nextState) {
    if (!next.isFinal(nextState)) {
      return state;
    }
    return countsNext ? state | 1 : summed(states.get(state / 2).upcoming());
  }

  private int summed(Upcoming upcoming) {
    return 2
            * states.id(
                new SpeakerState(
                    SpeakerState.Phase.SUMMED, upcoming.forReading(stage.words.asides)))
        + 1;
  }

  @Override
  public boolean isFinal(int state) {
    SpeakerState now = states.get(state / 2);
    return now.phase() == SpeakerState.Phase.SUMMED && now.upcoming().mayEnd();
  }

  @Override
  public void arcs(int state, int input, int output, Sink sink) {
    SpeakerState now = states.get(state / 2);
    super.arcs(
        state / 2,
        input,
        output,
        (read, word, target, arc) -> sink.arc(read, word, 2 * target, arc));
    if (state % 2 == 1 && output == EPSILON) {
      Sink matching =
          (read, word, target, arc) -> {
            if (Symbols.matches(input, read)) {
              sink.arc(read, word, target, arc);
            }
          };
      if (now.phase() == SpeakerState.Phase.SUMMED) {
        readOn(now.upcoming(), matching);
      } else {
        sayNext(now, matching);
      }
    }
  }

  private void readOn(Upcoming upcoming, Sink sink) {
    int slot = upcoming.slot(0);
    if (slot == Upcoming.END) {
      return;
    }
    int[] inputs = slot == Upcoming.NEXT ? stage.words.meant : stage.speech.skipped;
    for (int word : slot >= 0 ? new int[] {slot} : inputs) {
      Speech.Path path =
          new Speech.Path(stage.events.read, stage.speech.reading(null, upcoming, word));
      sink.arc(
          slot >= 0 ? slot : Symbols.unnamed(word),
          EPSILON,
          summed(stage.speech.after(upcoming, word)),
          number(path, EPSILON, slot == Upcoming.NEXT ? saying(word) : -1));
    }
  }

  private List<Speech.Output> listNextWords() {
    List<Speech.Output> all = new ArrayList<>();
    for (int word :
        new Vocabulary(stage.words.heard, stage.written().sets(), List.of()).symbols(alphabet)) {
      Speech.Output ways = stage.words.output(Symbols.unnamed(word), alphabet, false);
      all.add(new Speech.Output(ways.word(), ways.keep(), List.of(), ways.edits()));
    }
    return all;
  }

  /**
   * A word that is newly copied would need a state of its own, so one copy stands for all, and the
   * word is counted when it is read. All slips lead to one state, so one stands for them too.
   */
  private void sayNext(SpeakerState from, Sink sink) {
    sayAny(from, Speech.Output.anySlip(stage.events.say), SLIP, sink);
    for (Speech.Output output : nextWords.get()) {
      int word = Symbols.of(output.word());
      stage.speech.moves(
          from,
          output,
          move -> {
            Upcoming upcoming = move.target().upcoming();
            if (move.bound() < 0 && !move.target().awaitsName()) {
              report(move, upcoming, saying(word), sink);
            } else if (move.bound() >= 0 && word == stage.words.meant[0]) {
              report(
                  move,
                  Objects.requireNonNull(upcoming.with(move.bound(), Upcoming.NEXT)),
                  -1,
                  sink);
            }
          });
      if (stage.words.hasTypos(word)) {
        sayAny(from, Speech.Output.anyTypo(stage.events.read, word), mistyping(word), sink);
      }
    }
  }

  private void sayAny(SpeakerState from, Speech.Output output, int outcome, Sink sink) {
    stage.speech.moves(from, output, move -> report(move, move.target().upcoming(), outcome, sink));
  }

  private void report(Speech.Move move, Upcoming upcoming, int outcome, Sink sink) {
    sink.arc(move.input(), EPSILON, summed(upcoming), number(move.path(), EPSILON, outcome));
  }

  /**
   * Returns the chance of each string, given that of each outcome.
   *
   * @throws LimitException if there are more than 10 million typos
   */
  static Map<String, Double> words(
      Map<Integer, Double> outcomes, SpeakerWords words, Alphabet alphabet) {
    Map<String, Double> chances = new HashMap<>();
    Map<String, Double> mistyped = new LinkedHashMap<>();
    outcomes.forEach(
        (outcome, chance) -> {
          if (outcome == SLIP) {
            words.heard.stream()
                .forEach(
                    w ->
                        chances.merge(alphabet.name(w), chance * words.slipChance(w), Double::sum));
          } else {
            (outcome % 2 == 1 ? chances : mistyped)
                .merge(alphabet.name((outcome - 1) / 2), chance, Double::sum);
          }
        });
    Typos typos = words.typos;
    if (typos != null) {
      long count = mistyped.keySet().stream().mapToLong(typos::count).sum();
      if (count > MOST_TYPOS) {
        throw new LimitException("more than " + MOST_TYPOS + " typos can come next");
      }
      Heap.require(
          150.0 * (double) count, () -> "listing the " + count + " typos that can come next");
      mistyped.forEach(
          (word, chance) -> {
            Set<String> all = typos.of(word);
            all.forEach(typo -> chances.merge(typo, chance / all.size(), Double::sum));
          });
    }
    return chances;
  }
}
