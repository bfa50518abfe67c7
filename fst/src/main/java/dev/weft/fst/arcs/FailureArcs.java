package dev.weft.fst.arcs;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Symbols;
import dev.weft.fst.machine.Trace;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Follows a transducer's φ-arcs. A state has the arcs of each state along its φ-arcs, for the
 * symbols that no earlier one has an arc for, and such an arc's trace starts with the φ-arcs on the
 * way. A state that ends by φ-arcs has an ε-arc to a final copy of the state where they lead.
 *
 * <p>The inner machine's state q is 2q here, and its final copy 2q + 1.
 */
final class FailureArcs implements Machine {
  private final TransducerStage stage;
  private final OpenArcs inner;

  /** By arc: its source, the state where its φ-arcs end, and the inner arc from there, if any. */
  private final IntArrayList parts = new IntArrayList();

  FailureArcs(TransducerStage stage, OpenArcs inner) {
    this.stage = stage;
    this.inner = inner;
  }

  @Override
  public int[] initials() {
    return Arrays.stream(inner.initials()).map(state -> 2 * state).toArray();
  }

  @Override
  public boolean isFinal(int state) {
    return inner.isFinal(state / 2);
  }

  /** Returns the state that a state's φ-arc leads to, or -1. */
  private int backOff(int state) {
    int arc = stage.failures.getOrDefault(state, -1);
    return arc < 0 ? -1 : stage.source.machine().target(arc);
  }

  /** Returns the first final state along the φ-arcs from one that is not final, or -1. */
  private int end(int state) {
    int at = inner.isFinal(state) ? -1 : backOff(state);
    while (at >= 0 && !inner.isFinal(at)) {
      at = backOff(at);
    }
    return at;
  }

  @Override
  public void arcs(int state, int input, int output, Sink sink) {
    if (state % 2 == 1) {
      return;
    }
    int from = state / 2;
    if (Symbols.matches(input, EPSILON) && Symbols.matches(output, EPSILON) && end(from) >= 0) {
      sink.arc(EPSILON, EPSILON, 2 * end(from) + 1, number(from, end(from), NO_ARC));
    }
    follow(from, from, input, output, sink);
    for (int at = backOff(from); at >= 0 && input != EPSILON; at = backOff(at)) {
      follow(from, at, input == ALL ? ANY : input, output, sink);
    }
  }

  private void follow(int from, int at, int input, int output, Sink sink) {
    inner.arcs(
        at,
        input,
        output,
        (read, written, target, arc) -> {
          int earlier = from;
          while (earlier != at && !inner.covers(earlier, Symbols.of(read), true)) {
            earlier = backOff(earlier);
          }
          if (earlier == at) {
            sink.arc(read, written, 2 * target, number(from, at, arc));
          }
        });
  }

  private int number(int from, int at, int arc) {
    parts.add(from, at, arc);
    return parts.size() / 3 - 1;
  }

  @Override
  public int estimate(int state, int input, int output) {
    long count = output == EPSILON && end(state / 2) >= 0 ? 1 : 0;
    for (int at = state / 2; at >= 0; at = backOff(at)) {
      count += inner.estimate(at, input, output);
    }
    return (int) Math.min(Integer.MAX_VALUE, count);
  }

  @Override
  public boolean needsOutput(int state, int input) {
    return IntStream.iterate(state / 2, at -> at >= 0, this::backOff)
        .anyMatch(at -> inner.needsOutput(at, input));
  }

  /** Returns the transducer's arc that an arc ends with, or -1. */
  int sourceArc(int arc) {
    return inner.sourceArc(parts.get(3 * arc + 2));
  }

  @Override
  public boolean isWithinArc(int state) {
    return inner.isWithinArc(state / 2);
  }

  @Override
  public Trace trace() {
    Trace ofInner = inner.trace().through(arc -> parts.get(3 * arc + 2), state -> state / 2);
    return Trace.of(
        (arc, visitor) -> {
          for (int at = parts.get(3 * arc); at != parts.get(3 * arc + 1); at = backOff(at)) {
            visitor.visit(stage.number, stage.failures.get(at));
          }
          ofInner.follow(arc, visitor);
        },
        ofInner);
  }
}
