package dev.weft.fst.machine;

import java.util.function.IntUnaryOperator;

/** The way back from a derived machine to the arcs and states of the cascade's stages. */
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
  Trace NONE = stage(OBSERVATION).through(arc -> -1, state -> -1);

  /** Receives an arc or a state of one stage. */
  @FunctionalInterface
  interface Visitor {
    void visit(int stage, int index);

    /** Receives a symbol that the stage's last arc wrote, if its own labels do not say which. */
    default void wrote(int stage, int symbol) {}
  }

  /** Visits the arcs that an arc is made of; those of one stage come in the order of the path. */
  void arc(int arc, Visitor visitor);

  /** Visits the state of each stage that a state stands for. */
  void state(int state, Visitor visitor);

  /** Visits what one arc or one state stands for. */
  @FunctionalInterface
  interface Part {
    /** Visits nothing. */
    Part NOTHING = (index, visitor) -> {};

    void trace(int index, Visitor visitor);
  }

  static Trace of(Part arcs, Part states) {
    return new Trace() {
      @Override
      public void arc(int arc, Visitor visitor) {
        arcs.trace(arc, visitor);
      }

      @Override
      public void state(int state, Visitor visitor) {
        states.trace(state, visitor);
      }
    };
  }

  /** Returns the trace of a machine that is itself a stage. */
  static Trace stage(int stage) {
    return new Trace() {
      @Override
      public void arc(int arc, Visitor visitor) {
        visitor.visit(stage, arc);
      }

      @Override
      public void state(int state, Visitor visitor) {
        visitor.visit(stage, state);
      }
    };
  }

  /** Returns the trace of a machine whose parts map to this one's, or to -1 for none. */
  default Trace through(IntUnaryOperator arcs, IntUnaryOperator states) {
    Trace source = this;
    return new Trace() {
      @Override
      public void arc(int arc, Visitor visitor) {
        if (arcs.applyAsInt(arc) >= 0) {
          source.arc(arcs.applyAsInt(arc), visitor);
        }
      }

      @Override
      public void state(int state, Visitor visitor) {
        if (states.applyAsInt(state) >= 0) {
          source.state(states.applyAsInt(state), visitor);
        }
      }
    };
  }

  /** Returns the trace that leads where this one does, and then where another does. */
  default Trace and(Trace other) {
    Trace first = this;
    return new Trace() {
      @Override
      public void arc(int arc, Visitor visitor) {
        first.arc(arc, visitor);
        other.arc(arc, visitor);
      }

      @Override
      public void state(int state, Visitor visitor) {
        first.state(state, visitor);
        other.state(state, visitor);
      }
    };
  }
}
