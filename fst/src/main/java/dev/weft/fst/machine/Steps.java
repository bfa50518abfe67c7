package dev.weft.fst.machine;

/** Receives the parts of the grammar and of the cascade that a forest's label stands for. */
public interface Steps extends Trace.Visitor {
  default void rule(int rule) {}

  default void arc(int stage, int arc) {}

  @Override
  default void visit(int stage, int arc) {
    if (stage == Trace.RULES) {
      rule(arc);
    } else {
      arc(stage, arc);
    }
  }

  /** Receives the initial state of a stage's path. */
  default void enter(int stage, int state) {}

  /** Receives the final state of a stage's path. */
  default void leave(int stage, int state) {}
}
