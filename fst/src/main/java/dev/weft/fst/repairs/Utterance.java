package dev.weft.fst.repairs;

import dev.weft.core.util.Accents;
import dev.weft.core.util.Interrupts;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Symbols;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.speaker.Rate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One draw of how a speaker says a sentence. With the sentence known, each move is a local choice.
 */
final class Utterance {
  private final SpeakerStage stage;
  private final Alphabet alphabet;
  private final RandomGenerator random;
  private final int[] meant;
  private final IntUnaryOperator kinds;
  private final List<Said> moves = new ArrayList<>();

  /** How many of the words meant are read. */
  private int read;

  /** A move, and the symbol that it writes or ε. */
  private record Said(Move move, int word) {}

  /** Draws an utterance, and adds any typo to an alphabet that extends the cascade's. */
  Utterance(SpeakerStage stage, List<String> sentence, Alphabet alphabet, RandomGenerator random) {
    this.stage = stage;
    this.alphabet = alphabet;
    this.random = random;
    kinds = stage.words.kinds(alphabet);
    meant = Accents.composed(sentence).stream().mapToInt(alphabet::find).toArray();
    for (SpeakerState state = SpeakerState.START; !state.isFinal() || read < meant.length; ) {
      Interrupts.check();
      Said said = draw(state);
      moves.add(said);
      read += said.move.input() == Machine.EPSILON ? 0 : 1;
      state = said.move.target();
    }
  }

  /** Returns −ln of the chance of its path. */
  double cost() {
    return moves.stream().mapToDouble(said -> -Math.log(chance(said.move.path()))).sum();
  }

  /** Reports its path. */
  void trace(Trace.Visitor visitor) {
    for (Said said : moves) {
      said.move.path().visit(stage.number, visitor);
      if (said.word != Machine.EPSILON) {
        visitor.wrote(stage.number, said.word);
      }
    }
  }

  /** Where any word can be said, one move stands for all. The word is drawn if it is taken. */
  private Said draw(SpeakerState state) {
    Map<Saying, UnaryOperator<Said>> outputs = new LinkedHashMap<>();
    candidates(state)
        .distinct()
        .mapToObj(word -> stage.words.output(word, alphabet, false))
        .forEach(ways -> outputs.put(ways.only(ownEdits(ways)).guessing(List.of()), said -> said));
    outputs.put(Saying.NOTHING, said -> said);
    outputs.put(Saying.anySlip(stage.events.say), this::slip);
    outputs.put(Saying.anyInsertion(stage.events.say), this::insertion);
    if (read < meant.length) {
      if (stage.words.hasTypos(meant[read])) {
        outputs.put(Saying.anyFor(Rate.TYPOS, stage.events.read, meant[read]), this::typo);
      }
      outputs.put(Saying.anyFor(Rate.REPLACE, stage.events.read, meant[read]), this::replacement);
      for (int slot :
          stage.words.guesses.areMade()
              ? List.of(Upcoming.SOME, kinds.applyAsInt(meant[read]))
              : List.<Integer>of()) {
        outputs.put(Saying.anyGuess(stage.events.say, slot), any -> guess(any, slot));
      }
    }
    List<Said> all = new ArrayList<>();
    List<UnaryOperator<Said>> endings = new ArrayList<>();
    outputs.forEach(
        (output, ending) ->
            stage.speech.moves(
                state,
                output,
                kinds,
                move -> {
                  all.add(new Said(move, output.word()));
                  endings.add(ending);
                }));
    int picked =
        pick(all.size(), i -> share(all.get(i).move, state) * chance(all.get(i).move.path()));
    return endings.get(picked).apply(all.get(picked));
  }

  private Said slip(Said any) {
    int word = pick(stage.words.heard.length(), stage.words::slipChance);
    return endingIn(any.move, stage.words.slip(word), word);
  }

  private Said guess(Said any, int slot) {
    int[] words = stage.words.meant;
    IntUnaryOperator event = i -> stage.words.guesses.event(words[i], slot);
    int picked = pick(words.length, i -> stage.events.chance(event.applyAsInt(i)));
    return endingIn(any.move, event.applyAsInt(picked), words[picked]);
  }

  private Said insertion(Said any) {
    int[] words = stage.words.meant;
    return endingIn(any.move, stage.words.insertion, words[random.nextInt(words.length)]);
  }

  private Said replacement(Said any) {
    int[] words = stage.words.meant;
    int other = words[random.nextInt(Math.max(1, words.length - 1))];
    return endingIn(
        any.move, stage.words.replacement, other == meant[read] ? words[words.length - 1] : other);
  }

  private Said typo(Said any) {
    List<String> typos =
        List.copyOf(Objects.requireNonNull(stage.words.typos).of(alphabet.name(meant[read])));
    int typo = alphabet.add(typos.get(random.nextInt(typos.size())));
    return endingIn(any.move, stage.words.typo(meant[read]), typo);
  }

  /** Returns the words that can be said now, other than as any word. */
  private IntStream candidates(SpeakerState state) {
    int horizon = read + stage.words.asides.longest + stage.speaker.longestAttempt() + 2;
    return Stream.of(
            Arrays.stream(meant, read, Math.min(meant.length, horizon)),
            read < meant.length
                ? stage.words.substitutes(meant[read]).stream().mapToInt(word -> word)
                : IntStream.empty(),
            state.phase() == SpeakerState.Phase.REPEATING
                ? IntStream.of(state.item())
                : IntStream.empty(),
            stage.speech.insertedWords())
        .flatMapToInt(some -> some);
  }

  private List<Saying.Edit> ownEdits(Saying ways) {
    return ways.edits().stream()
        .filter(edit -> read < meant.length && edit.meant() == meant[read])
        .toList();
  }

  private static Said endingIn(Move move, int event, int word) {
    Path path = new Path(event, move.path().before());
    return new Said(new Move(path, move.input(), move.target(), -1), word);
  }

  /**
   * Returns 0 for a move that does not fit the sentence, and else what it changes in the chance
   * that is due.
   */
  private double share(Move move, SpeakerState from) {
    int input = Symbols.of(move.input());
    int next = input == Machine.EPSILON ? read : read + 1;
    boolean reads =
        read < meant.length
            && (input == meant[read]
                || (input == stage.speech.skipped[0]
                    && !stage.words.asides.words.get(meant[read])));
    Upcoming upcoming = move.target().upcoming();
    return (next == read || reads) && upcoming.allows(meant, next, kinds)
        ? stage.speech.due(upcoming, meant, next) / stage.speech.due(from.upcoming(), meant, read)
        : 0;
  }

  private double chance(@Nullable Path path) {
    return path == null ? 1 : stage.events.chance(path.event()) * chance(path.before());
  }

  /** Draws an index from chances that sum to 1. Rounding falls to the last that has any. */
  private int pick(int count, IntToDoubleFunction chances) {
    double left = random.nextDouble();
    int picked = -1;
    for (int i = 0; i < count && left >= 0; i++) {
      double chance = chances.applyAsDouble(i);
      picked = chance > 0 ? i : picked;
      left -= chance;
    }
    return picked;
  }
}
