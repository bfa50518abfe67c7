package dev.weft.fst.repairs;

import com.carrotsearch.hppc.IntObjectHashMap;
import dev.weft.core.LimitException;
import dev.weft.core.util.Heap;
import dev.weft.core.util.Lazy;
import dev.weft.fst.machine.Acceptor;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Numbering;
import dev.weft.fst.machine.Symbols;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.speaker.Rate;
import dev.weft.fst.speaker.Speaker;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** A speaker's channel, with an arc for each move of its {@link Speech}. */
class SpeakerMachine implements Machine {
  private static final int BYTES_PER_ARC = 200;
  private static final int MOST_ARCS = 5_000_000;

  final SpeakerStage stage;
  final Alphabet alphabet;
  final IntUnaryOperator kinds;
  final Numbering<SpeakerState> states = new Numbering<>();

  /** The symbols that it can write, with each typo listed. */
  private final Lazy<int[]> symbols;

  private final Lazy<Map<Integer, List<Integer>>> members;
  private final IntObjectHashMap<Saying> outputs = new IntObjectHashMap<>();
  private final List<Step> steps = new ArrayList<>();

  /** Whether an announcement may still be heard. */
  private final Map<Place, Boolean> announces = new HashMap<>();

  private record Place(Acceptor heard, int state) {}

  /** What an arc stands for: some events, the word that they say, and any outcome to count. */
  private record Step(Path path, int word, int outcome) {}

  SpeakerMachine(SpeakerStage stage, Alphabet alphabet) {
    this.stage = stage;
    this.alphabet = alphabet;
    kinds = stage.words.kinds(alphabet);
    symbols = new Lazy<>(() -> stage.written().symbols(alphabet));
    members = new Lazy<>(() -> stage.words.members(alphabet));
  }

  @Override
  public int[] initials() {
    return new int[] {states.id(SpeakerState.START)};
  }

  @Override
  public boolean isFinal(int state) {
    return states.get(state).isFinal();
  }

  @Override
  public void arcs(int state, int input, int output, Sink sink) {
    if (Symbols.matches(output, EPSILON)) {
      report(state, input, Saying.NOTHING, sink);
    }
    if (output >= 0) {
      report(state, input, output(output), sink);
    } else if (output != EPSILON) {
      requireFewAttempts();
      for (int symbol : symbols.get()) {
        report(state, input, output(Symbols.unnamed(symbol)), sink);
      }
    }
  }

  private Saying output(int pattern) {
    Saying known = outputs.get(pattern);
    if (known == null) {
      known = ways(pattern, true);
      outputs.put(pattern, known);
    }
    return known;
  }

  /**
   * Returns a word, and if it is a set its members too. One of those arrives, though the speaker
   * does not name it, where an earlier stage wrote it twice and the other copy is named.
   */
  final IntStream withMembers(int word) {
    return IntStream.concat(
        IntStream.of(word),
        members.get().getOrDefault(word, List.of()).stream().mapToInt(member -> member));
  }

  /** Returns {@link SpeakerWords#output}, in which a member is edited as its set is. */
  final Saying ways(int pattern, boolean whole) {
    Saying ways = stage.words.output(pattern, alphabet, whole);
    if (ways.edits().isEmpty() || members.get().isEmpty()) {
      return ways;
    }
    List<Saying.Edit> edits = new ArrayList<>();
    for (Saying.Edit edit : ways.edits()) {
      withMembers(edit.meant())
          .forEach(word -> edits.add(new Saying.Edit(edit.rate(), edit.event(), word)));
    }
    return new Saying(
        ways.word(), ways.keep(), ways.slips(), ways.insertions(), edits, ways.guesses());
  }

  /** Reports each move from a state that writes an output. */
  final void moves(SpeakerState state, Saying output, Consumer<Move> sink) {
    stage.speech.moves(state, output, kinds, sink);
  }

  private void report(int state, int input, Saying output, Sink sink) {
    moves(
        states.get(state),
        output,
        move -> {
          if (Symbols.matches(input, move.input())) {
            int word = output.word();
            sink.arc(move.input(), word, states.id(move.target()), number(move.path(), word, -1));
          }
        });
  }

  /** Returns the number of a new arc. */
  final int number(Path path, int word, int outcome) {
    steps.add(new Step(path, word, outcome));

    if ((steps.size() & 0xFFFF) == 0) {
      Heap.require(bytes(), () -> "the speaker's channel");
    }
    return steps.size() - 1;
  }

  /**
   * Each attempt needs a state, so listing all outputs is refused at once if there are too many.
   */
  private void requireFewAttempts() {
    Speaker speaker = stage.speaker;
    boolean copies = speaker.rate(Rate.REPAIR) > 0 && speaker.rate(Rate.SLIP) < 1;
    int longest =
        speaker.rate(Rate.LONGER) > 0 && speaker.rate(Rate.SLIP_AFTER_COPY) < 1
            ? speaker.longestAttempt()
            : 1;
    if ((copies && Math.pow(stage.words.meant.length, longest + 1.0) > MOST_ARCS)
        || (stage.words.guesses.areMade() && Math.pow(stage.words.meant.length, 2) > MOST_ARCS)) {
      throw tooLarge();
    }
  }

  private static LimitException tooLarge() {
    return new LimitException(
        "the speaker's channel needs more than "
            + MOST_ARCS
            + " arcs for this question. It is computed from what was heard, so give a whole observation");
  }

  @Override
  public double bytes() {
    return (double) BYTES_PER_ARC * (steps.size() + states.size());
  }

  @Override
  public int estimate(int state, int input, int output) {
    return 1;
  }

  @Override
  public boolean needsOutput(int state, int input) {
    return true;
  }

  /**
   * Each word of a repair is heard. So a copy leads nowhere unless the observation has that word
   * again, nor an announced attempt unless it has an announcement. States that differ only in words
   * beyond the observation's end are one.
   */
  @Override
  public int lookAhead(int state, Machine next, int nextState) {
    SpeakerState now = states.get(state);
    if (!(next instanceof Acceptor heard) || now.upcoming().isEmpty() || now.isSwapping()) {
      return state;
    }
    if (!now.upcoming().words().allMatch(word -> heard.mayRead(nextState, word))) {
      return -1;
    }
    if (now.phase() == SpeakerState.Phase.GUESSING
        && !announces.computeIfAbsent(
            new Place(heard, nextState),
            place -> stage.speech.terms.mayAnnounce(word -> heard.mayRead(nextState, word)))) {
      return -1;
    }
    return now.phase() == SpeakerState.Phase.BETWEEN
        ? states.id(now.expecting(now.upcoming().within(heard.mostSymbols(nextState))))
        : state;
  }

  @Override
  public Trace trace() {
    return Trace.of(
        (arc, visitor) -> {
          Step step = steps.get(arc);
          step.path.visit(stage.number, visitor);
          if (step.word >= 0) {
            visitor.wrote(stage.number, Symbols.of(step.word));
          }
          if (step.outcome >= 0) {
            visitor.visit(Trace.OUTCOME, step.outcome);
          }
        },
        Trace.stage(stage.number).through(arc -> arc, state -> 0));
  }
}
