package dev.weft.fst.repairs;

import com.carrotsearch.hppc.IntIntHashMap;
import dev.weft.core.LimitException;
import dev.weft.core.util.Heap;
import dev.weft.core.util.Interrupts;
import dev.weft.fst.machine.ArcIndex;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Product;
import dev.weft.fst.machine.Rewrites;
import dev.weft.fst.machine.Trace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The composition of a speaker's channel with the machine that reads its output. Only the moves
 * that write what that machine can read are ever made. The ε policy is that of {@link Product}.
 */
public final class Expansion {
  private static final int BYTES_PER_ARC = 200;
  static final int MOST_ARCS = 5_000_000;

  private final Channel channel;
  private final Events events;
  private final Machine right;
  private final Ending ending;

  /** The number of words that the other machine reads, if it is their chain; or else -1. */
  private final int length;

  /** By arc of the other machine that reads {@link Events#TYPO}: the string that was heard. */
  private final IntFunction<String> typed;

  /** By word: the last state of a chain that reads it. */
  private final IntIntHashMap lastHeard = new IntIntHashMap();

  private final int typoSymbol;
  private final Map<Integer, Speech.Output> typos = new HashMap<>();

  private final Machine.Builder result = new Machine.Builder();
  private final List<Node> nodes = new ArrayList<>();
  private final Map<Node, Integer> ids = new HashMap<>();
  private final List<Step> steps = new ArrayList<>();

  /** What follows once the other machine, if it is a chain, has read all its words. */
  public enum Ending {
    /** The end. */
    STOP,
    /**
     * Anything. Its chances sum to 1, so the channel only reads on; this is good for totals alone.
     */
    ANYTHING,
    /**
     * One word, whose mark is traced as an arc of the observation after its own, and then anything.
     */
    NEXT
  }

  private record Node(Speech.State state, int right, boolean rightHasMoved) {}

  /** What an arc is made of: events, an arc of the other machine and a mark, each if any. */
  private record Step(Speech.@Nullable Path path, int rightArc, int mark) {}

  private Expansion(
      Channel channel, Machine right, int length, IntFunction<String> typed, Ending ending) {
    this.channel = channel;
    this.right = right;
    this.length = length;
    this.typed = typed;
    this.ending = ending;
    events = channel.events;
    typoSymbol =
        events.words.find(Events.TYPO) < events.heard
            ? Machine.EPSILON
            : channel.alphabet.find(Events.TYPO);
    for (int arc = 0; isWholeChain() && arc < right.arcs(); arc++) {
      if (right.input(arc) != Machine.EPSILON) {
        int word = channel.word(right.input(arc));
        lastHeard.put(word, Math.max(lastHeard.get(word), right.source(arc)));
      }
    }
  }

  /**
   * Returns the trimmed composition.
   *
   * @param length the number of words that the other machine reads, if it is their chain; or else
   *     -1
   * @param typed gives the string that was heard, for an arc that reads {@link Events#TYPO}
   * @throws LimitException if it takes more than 5 million arcs
   */
  public static Machine of(
      Channel channel, Machine right, int length, IntFunction<String> typed, Ending ending) {
    return new Expansion(channel, right, length, typed, ending).build();
  }

  private Machine build() {
    Arrays.stream(right.initials())
        .forEach(q -> result.setInitial(id(Speech.START, q, false), true));
    for (int from = 0; from < nodes.size(); from++) {
      Interrupts.check();
      Node node = nodes.get(from);
      if (node.state.phase() == Speech.Phase.SUMMED) {
        readOn(from, node);
      } else {
        expand(from, node);
      }
    }
    return Rewrites.trim(result.build(new Traced()));
  }

  private int id(Speech.State state, int q, boolean rightHasMoved) {
    boolean summed = ending == Ending.ANYTHING && right.isFinal(q);
    // Each word that is owed is heard, so states that differ only beyond the last are one.
    boolean bounded = isWholeChain() && state.phase() == Speech.Phase.BETWEEN;
    Speech.State same = bounded ? state.owing(state.owed().within(length - q)) : state;
    Node node = new Node(summed ? summed(state.owed()) : same, q, rightHasMoved);
    int id = ids.computeIfAbsent(node, fresh -> nodes.size());
    if (id == nodes.size()) {
      nodes.add(node);
      result.mention(id);
    }
    return id;
  }

  private static Speech.State summed(Owed owed) {
    return new Speech.State(Speech.Phase.SUMMED, owed);
  }

  private void expand(int from, Node node) {
    int q = node.right;
    result.setFinal(from, ending == Ending.STOP && node.state.isFinal() && right.isFinal(q));
    if (!node.rightHasMoved) {
      channel.speech.moves(
          node.state,
          Speech.Output.NOTHING,
          move -> add(from, id(move.target(), q, false), new Step(move.path(), -1, -1)));
    }
    ArcIndex arcs = right.byInput();
    for (int i = arcs.start(q); i < arcs.end(q); i++) {
      int arc = arcs.arc(i);
      if (arcs.label(i) == Machine.EPSILON) {
        add(from, id(node.state, right.target(arc), true), new Step(null, arc, -1));
      } else if (arcs.label(i) == typoSymbol || channel.word(arcs.label(i)) != Events.NONE) {
        channel.speech.moves(
            node.state,
            output(arc),
            move -> {
              if (mayBeHeardAgain(move, arc)) {
                add(
                    from,
                    id(move.target(), right.target(arc), false),
                    new Step(move.path(), arc, -1));
              }
            });
      }
    }
    if (ending == Ending.NEXT && right.isFinal(q)) {
      sayNext(from, node);
    }
  }

  /** A copy is owed, so in a whole chain it leads nowhere unless a later arc reads it too. */
  private boolean mayBeHeardAgain(Speech.Move move, int arc) {
    boolean copies = move.bound() >= 0 && move.target().phase() == Speech.Phase.TRYING;
    return !copies
        || !isWholeChain()
        || lastHeard.get(channel.word(right.input(arc))) > right.source(arc);
  }

  private boolean isWholeChain() {
    return ending == Ending.STOP && length >= 0;
  }

  /** Returns what a move must write for an arc of the other machine. */
  private Speech.Output output(int arc) {
    return right.input(arc) != typoSymbol
        ? channel.speech.word(channel.word(right.input(arc)))
        : typos.computeIfAbsent(
            arc,
            fresh ->
                new Speech.Output(Events.NONE, Events.NONE, events.markedTypos(typed.apply(arc))));
  }

  /**
   * A word that is newly owed would need a state of its own, so it is marked when it is read. All
   * slips lead to one state, so an arc of weight one and a single mark stand for them.
   */
  private void sayNext(int from, Node node) {
    if (events.heard > 0) {
      sayAny(
          from, node, new Speech.Output(Events.NONE, events.say[0], List.of()), channel.slipMark());
    }
    for (int w = 0; w < events.heard; w++) {
      int word = w;
      channel.speech.moves(
          node.state,
          new Speech.Output(word, Events.NONE, events.listedTypos(word)),
          move -> {
            Owed owed = move.target().owed();
            if (move.bound() < 0) {
              add(from, id(summed(owed), node.right, false), new Step(move.path(), -1, word));
            } else if (word == 0) {
              Owed marked = Objects.requireNonNull(owed.with(move.bound(), Owed.NEXT));
              add(from, id(summed(marked), node.right, false), new Step(move.path(), -1, -1));
            }
          });
      if (events.typo[word] != Events.NONE) {
        sayAny(
            from,
            node,
            new Speech.Output(Events.NONE, Events.NONE, List.of(events.hold[word])),
            events.heard + word);
      }
    }
  }

  /** Adds the moves that write any one of the strings that a mark stands for. */
  private void sayAny(int from, Node node, Speech.Output output, int mark) {
    channel.speech.moves(
        node.state,
        output,
        move ->
            add(
                from,
                id(summed(move.target().owed()), node.right, false),
                new Step(move.path(), -1, mark)));
  }

  private void readOn(int from, Node node) {
    Owed owed = node.state.owed();
    result.setFinal(from, owed.mayEnd());
    int slot = owed.slot(0);
    if (slot == Owed.END) {
      return;
    }
    int[] arcs =
        slot >= 0
            ? new int[] {events.hold[slot]}
            : slot == Owed.NEXT ? Arrays.copyOf(events.hold, events.meant) : events.skips;
    for (int arc : arcs) {
      int word = events.machine.input(arc);
      add(
          from,
          id(summed(channel.speech.after(owed, word)), node.right, false),
          new Step(
              new Speech.Path(arc, channel.speech.reading(null, owed, word)),
              -1,
              slot == Owed.NEXT ? word : -1));
    }
  }

  /** Adds an arc, unless one of its events is absent from the stage. Only its last one can read. */
  private void add(int from, int to, Step step) {
    for (Speech.Path path = step.path; path != null; path = path.before()) {
      if (channel.arc(path.arc()) < 0) {
        return;
      }
    }
    result.arc(
        from,
        to,
        step.path == null ? Machine.EPSILON : channel.machine.input(channel.arc(step.path.arc())));
    if (step.rightArc >= 0) {
      result.write(right, step.rightArc);
    }
    steps.add(step);
    if (steps.size() > MOST_ARCS) {
      throw tooLarge();
    }
    if ((steps.size() & 0xFFFF) == 0) {
      Heap.require(
          (double) BYTES_PER_ARC * (steps.size() + nodes.size()),
          () -> "the speaker's channel, with " + steps.size() + " arcs so far,");
    }
  }

  static LimitException tooLarge() {
    return new LimitException(
        "the speaker's channel needs more than "
            + MOST_ARCS
            + " arcs for this question; it is computed from what was heard, so give a whole observation");
  }

  private final class Traced implements Trace {
    @Override
    public void arc(int arc, Visitor visitor) {
      Step step = steps.get(arc);
      visit(step.path, visitor);
      if (step.rightArc >= 0) {
        right.trace().arc(step.rightArc, visitor);
      }
      if (step.mark >= 0) {
        visitor.visit(OBSERVATION, right.arcs() + step.mark);
      }
    }

    private void visit(Speech.@Nullable Path path, Visitor visitor) {
      if (path != null) {
        visit(path.before(), visitor);
        visitor.visit(channel.stage, channel.arc(path.arc()));
      }
    }

    @Override
    public void state(int state, Visitor visitor) {
      visitor.visit(channel.stage, 0);
      right.trace().state(nodes.get(state).right, visitor);
    }
  }
}
