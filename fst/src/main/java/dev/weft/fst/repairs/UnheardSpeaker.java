package dev.weft.fst.repairs;

import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Symbols;
import dev.weft.fst.repairs.SpeakerState.Phase;
import dev.weft.fst.speaker.Rate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A speaker before a line of words, who then goes on unheard. It makes each choice with its chance,
 * so the paths have the entropy of all that may be said, but it writes nothing and remembers no
 * word. Where any word can be said, one move stands for all, and its outcome gives their entropy.
 *
 * <p>A state is twice the speaker's, plus 1 once the line is said.
 */
final class UnheardSpeaker extends SpeakerMachine {
  /** The outcomes. Those after them are the typos of each word. */
  private static final int SLIP = 0;

  private static final int INSERTION = 1;
  private static final int REPLACEMENT = 2;
  private static final int TYPO = 3;

  private final SpeakerWords words;

  /** Whether all words have the same errors, so that the marker's symbol can be read for each. */
  private final boolean areAlike;

  private final int anyWord;

  UnheardSpeaker(SpeakerStage stage, Alphabet alphabet) {
    super(stage, alphabet);
    words = stage.words;
    areAlike =
        stage.speaker.rate(Rate.SUBSTITUTE) + stage.speaker.rate(Rate.TYPOS) == 0
            && !words.guesses.areMade();
    anyWord = stage.speech.skipped[0];
  }

  /** Returns the entropy of the word that an outcome stands for, in nats. */
  static double entropy(int outcome, SpeakerStage stage) {
    SpeakerWords words = stage.words;
    return switch (outcome) {
      case SLIP ->
          words.heard.stream()
              .mapToDouble(words::slipChance)
              .filter(p -> p > 0)
              .map(p -> -p * Math.log(p))
              .sum();
      case INSERTION -> -Math.log(stage.events.chance(words.insertion));
      case REPLACEMENT -> -Math.log(stage.events.chance(words.replacement));
      default -> -Math.log(stage.events.chance(words.typo(outcome - TYPO)));
    };
  }

  @Override
  public int[] initials() {
    return new int[] {2 * super.initials()[0]};
  }

  @Override
  public int lookAhead(int state, Machine next, int nextState) {
    return next.isFinal(nextState) ? state | 1 : state;
  }

  @Override
  public boolean isFinal(int state) {
    return super.isFinal(state / 2);
  }

  @Override
  public void arcs(int state, int input, int output, Sink sink) {
    if (state % 2 == 0) {
      super.arcs(
          state / 2,
          input,
          output,
          (read, word, target, arc) -> sink.arc(read, word, 2 * target, arc));
    } else if (Symbols.matches(output, EPSILON)) {
      goOn(
          states.get(state / 2),
          (move, outcome) -> {
            if (Symbols.matches(input, move.input())) {
              sink.arc(
                  move.input(),
                  EPSILON,
                  2 * states.id(forgetting(move)) + 1,
                  number(move.path(), EPSILON, outcome));
            }
          });
    }
  }

  /** Receives a move, and its outcome or -1. */
  private interface Moves {
    void accept(Move move, int outcome);
  }

  /** A word that is newly copied is just some word, and one that is repeated is as good as said. */
  private static SpeakerState forgetting(Move move) {
    SpeakerState target = move.target();
    return move.bound() >= 0
        ? target.expecting(target.upcoming().forgetting(move.bound()))
        : target.phase() == Phase.REPEATING ? target.in(Phase.BETWEEN, 0, 0) : target;
  }

  private void goOn(SpeakerState from, Moves sink) {
    Speech speech = stage.speech;
    boolean isFree = from.upcoming().slot(0) < 0;
    if (from.phase() == Phase.SWAPPED && isFree) {
      for (int word : speech.skipped) {
        moves(from.expecting(new Upcoming(word)), Saying.NOTHING, move -> sink.accept(move, -1));
      }
      return;
    }
    moves(from, Saying.NOTHING, move -> sink.accept(move, -1));
    moves(from, Saying.anySlip(stage.events.say), move -> sink.accept(move, SLIP));
    moves(from, Saying.anyInsertion(stage.events.say), move -> sink.accept(move, INSERTION));
    for (int word : speech.skipped) {
      moves(
          from,
          Saying.anyFor(Rate.REPLACE, stage.events.read, word),
          move -> sink.accept(move, REPLACEMENT));
    }
    moves(
        from,
        words.anyWord(anyWord),
        move -> {
          if (move.bound() >= 0 || (areAlike && !move.target().awaitsName())) {
            sink.accept(move, -1);
          }
        });
    candidates(from).distinct().forEach(word -> say(from, word, sink));
  }

  private IntStream candidates(SpeakerState from) {
    return Stream.of(
            areAlike
                ? words.asides.words.stream()
                : words.heard.stream().flatMap(this::withMembers),
            from.upcoming().words(),
            stage.speech.insertedWords(),
            from.phase() == Phase.REPEATING ? IntStream.of(from.item()) : IntStream.empty())
        .flatMapToInt(some -> some);
  }

  /** Reports the moves that say one word, but for those that the marker's symbol stands for. */
  private void say(SpeakerState from, int word, Moves sink) {
    boolean isRead = !areAlike || from.upcoming().slot(0) >= 0 || words.asides.words.get(word);
    Saying ways = ways(Symbols.unnamed(word), false);
    moves(
        from,
        ways.only(ways.edits()),
        move -> {
          if (move.bound() < 0
              && !move.target().awaitsName()
              && (isRead || move.input() == EPSILON)) {
            sink.accept(move, -1);
          }
        });
    if (words.hasTypos(word)) {
      moves(
          from,
          Saying.anyFor(Rate.TYPOS, stage.events.read, word),
          move -> sink.accept(move, TYPO + word));
    }
  }
}
