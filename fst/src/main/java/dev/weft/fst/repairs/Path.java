package dev.weft.fst.repairs;

import dev.weft.fst.machine.Trace;
import org.jspecify.annotations.Nullable;

/** The events of a {@link Move}, from the last to the first. */
record Path(int event, @Nullable Path before) {
  void visit(int stage, Trace.Visitor visitor) {
    if (before != null) {
      before.visit(stage, visitor);
    }
    visitor.visit(stage, event);
  }
}
