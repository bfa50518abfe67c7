package dev.weft.fst.repairs;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.util.Interrupts;
import dev.weft.fst.machine.Machine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One draw of how a speaker says a sentence. With the sentence known, each move is a local choice.
 */
public final class Utterance {
  /** The words that are heard, with each typo spelled out. */
  public final List<String> words = new ArrayList<>();

  /** The arcs of the channel's stage, in order. */
  public final IntArrayList arcs = new IntArrayList();

  /** For each word meant, the symbol that the channel reads: the word, or any word. */
  public final IntArrayList read = new IntArrayList();

  private final Channel channel;
  private final Events events;
  private final RandomGenerator random;
  private final int[] meant;
  private double cost;

  /** Draws an utterance for some symbols of the cascade. */
  public Utterance(Channel channel, int[] symbols, RandomGenerator random) {
    this.channel = channel;
    this.random = random;
    events = channel.events;
    meant = Arrays.stream(symbols).map(channel::word).toArray();
    for (Speech.State state = Speech.START; !state.isFinal() || read.size() < meant.length; ) {
      Interrupts.check();
      Speech.Move move = draw(state);
      take(move.path());
      state = move.target();
    }
  }

  /** Returns −ln of the chance of its path. */
  public double cost() {
    return cost;
  }

  /** One slip and one typo stand for all, and are replaced by a drawn one if they are taken. */
  private Speech.Move draw(Speech.State state) {
    int at = read.size();
    IntStream next =
        Arrays.stream(
            meant,
            at,
            Math.min(
                meant.length, at + events.asides.longest + events.speaker.longestAttempt() + 2));
    IntStream others =
        at < meant.length
            ? Arrays.stream(events.substitutes[meant[at]].toArray())
            : IntStream.empty();
    IntStream echo =
        state.phase() == Speech.Phase.REPEATING ? IntStream.of(state.item()) : IntStream.empty();
    List<Speech.Move> moves = new ArrayList<>();
    Stream.of(next, others, echo, channel.speech.insertedWords())
        .flatMapToInt(some -> some)
        .distinct()
        .forEach(
            word ->
                channel.speech.moves(
                    state, new Speech.Output(word, Events.NONE, List.of()), moves::add));
    channel.speech.moves(state, Speech.Output.NOTHING, moves::add);
    int plain = moves.size();
    List<Integer> typo =
        at < meant.length && events.typo[meant[at]] != Events.NONE
            ? List.of(events.typo[meant[at]])
            : List.of();
    channel.speech.moves(
        state,
        new Speech.Output(Events.NONE, events.heard > 0 ? events.say[0] : Events.NONE, typo),
        moves::add);
    int chosen =
        pick(
            moves.size(),
            i ->
                share(moves.get(i), state)
                    * chance(i < plain ? moves.get(i).path() : moves.get(i).path().before()));
    Speech.Move move = moves.get(chosen);
    if (chosen < plain || events.machine.input(move.path().arc()) != Machine.EPSILON) {
      return move;
    }
    int slip = events.slip[pick(events.heard, word -> events.chances.get(events.slip[word]))];
    return new Speech.Move(new Speech.Path(slip, move.path().before()), move.target(), -1);
  }

  /**
   * Returns 0 for a move that does not fit the sentence, and else what it changes in the chance
   * that is due.
   */
  private double share(Speech.Move move, Speech.State from) {
    int input = events.machine.input(move.path().arc());
    int at = read.size();
    int next = input == Machine.EPSILON ? at : at + 1;
    boolean reads =
        at < meant.length
            && (input == meant[at]
                || (move.path().arc() == events.skip && !events.asides.words.get(meant[at])));
    Owed owed = move.target().owed();
    return (next == at || reads) && owed.allows(meant, next)
        ? channel.speech.due(owed, meant, next) / channel.speech.due(from.owed(), meant, at)
        : 0;
  }

  private double chance(Speech.@Nullable Path path) {
    return path == null ? 1 : events.chances.get(path.arc()) * chance(path.before());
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

  private void take(Speech.@Nullable Path path) {
    if (path == null) {
      return;
    }
    take(path.before());
    int event = path.arc();
    arcs.add(channel.arc(event));
    cost -= Math.log(events.chances.get(event));
    if (events.machine.input(event) != Machine.EPSILON) {
      read.add(channel.machine.input(channel.arc(event)));
    }
    int output = events.machine.output(event);
    if (output >= events.heard) {
      List<String> typos =
          List.copyOf(
              Objects.requireNonNull(events.typos)
                  .of(events.words.name(events.machine.input(event))));
      words.add(typos.get(random.nextInt(typos.size())));
    } else if (output != Machine.EPSILON) {
      words.add(events.words.name(output));
    }
  }
}
