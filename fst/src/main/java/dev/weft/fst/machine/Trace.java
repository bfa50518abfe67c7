package dev.weft.fst.machine;

import com.carrotsearch.hppc.IntArrayList;
import java.util.function.IntUnaryOperator;

/** The way back from a derived machine to the {@link Part}s of the cascade's stages. */
@FunctionalInterface
public interface Trace {
  /** The stage of an observation's acceptor, which has no weights. */
  int OBSERVATION = -1;

  /** The stage of an observed lattice, which has the weights that its acceptor lacks. */
  int LATTICE = -2;

  /** The stage that puts words in place of their classes. It has no arcs, and only writes. */
  int UNSEEN = -3;

  /** The stage of the outcomes that a question counts. They have no weights. */
  int OUTCOME = -4;

  /** A stage without weights that one kind of question adds. */
  int HELPER = -5;

  /** The stage whose arcs are the grammar's rules, where that is a machine too. */
  int RULES = -6;

  /** The trace of a machine that stands for nothing. */
  Trace NONE = (part, visitor) -> {};

  /** Receives a part of one stage, or a rule. */
  @FunctionalInterface
  interface Visitor {
    void visit(int stage, int part);

    /** Receives a symbol that the stage's last arc wrote, if its own labels do not say which. */
    default void wrote(int stage, int symbol) {}
  }

  /** Visits what a part is made of. The arcs of one stage come in the order of the path. */
  void follow(int part, Visitor visitor);

  /** Returns the trace that leads arcs one way, and states another. */
  static Trace of(Trace arcs, Trace states) {
    return (part, visitor) -> (part >= 0 ? arcs : states).follow(part, visitor);
  }

  /** Returns the trace of a machine that is itself a stage. */
  static Trace stage(int stage) {
    return (part, visitor) -> visitor.visit(stage, part);
  }

  /** Returns the trace of a machine whose arcs and states map to this one's, or to -1 for none. */
  default Trace through(IntUnaryOperator arcs, IntUnaryOperator states) {
    return (part, visitor) -> {
      int own =
          part >= 0 ? arcs.applyAsInt(part) : Part.at(part, states.applyAsInt(Part.state(part)));
      if (own != Machine.NO_ARC) {
        follow(own, visitor);
      }
    };
  }

  /** Returns the trace that leads where this one does, and then where another does. */
  default Trace and(Trace other) {
    return (part, visitor) -> {
      follow(part, visitor);
      other.follow(part, visitor);
    };
  }

  /** Returns the last part of one stage that a part is made of, or -1. */
  default int find(int stage, int part) {
    int[] found = {Machine.NO_ARC};
    follow(part, (owner, own) -> found[0] = owner == stage ? own : found[0]);
    return found[0];
  }

  /** Returns the state of one stage that a state stands for, or -1. */
  default int stateIn(int stage, int state) {
    int part = find(stage, Part.starting(state));
    return part == Machine.NO_ARC ? -1 : Part.state(part);
  }

  /** Returns the state of each stage that a state stands for. */
  default IntArrayList states(int state) {
    IntArrayList all = new IntArrayList(2);
    follow(Part.starting(state), (stage, part) -> all.add(Part.state(part)));
    return all;
  }
}
