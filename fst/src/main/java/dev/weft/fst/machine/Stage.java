package dev.weft.fst.machine;

import java.util.function.Function;

/** One machine as it stands in a cascade, with all that its questions share. Safe to share. */
public interface Stage {
  /** Starts the machine for one question, whose alphabet extends the cascade's. */
  Machine machine(Alphabet alphabet);

  Vocabulary written();

  /** Tells whether so many of its states may be reachable that only the grammar bounds them. */
  default boolean needsGuide() {
    return false;
  }

  /** Tells whether it can repeat or change a member of a set without an arc that shows so. */
  default boolean editsMembers() {
    return false;
  }

  /** Returns the stage of a machine that one question makes for itself. */
  static Stage of(Function<Alphabet, Machine> machine, Vocabulary written) {
    return of(machine, written, false);
  }

  static Stage of(Function<Alphabet, Machine> machine, Vocabulary written, boolean needsGuide) {
    return new Stage() {
      @Override
      public Machine machine(Alphabet alphabet) {
        return machine.apply(alphabet);
      }

      @Override
      public Vocabulary written() {
        return written;
      }

      @Override
      public boolean needsGuide() {
        return needsGuide;
      }
    };
  }
}
