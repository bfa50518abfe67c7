package dev.weft.io.features;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A feature structure. Immutable. Two are equal if they differ only in their variables' names. */
final class Structure {
  static final int OPEN = -1;
  static final int FEATURES = -2;
  static final int SHARED = -3;

  /**
   * The nodes in preorder. Each is an atom, from 0 up; or {@link #OPEN}; or {@link #FEATURES},
   * their number, and each feature in order with its node; or {@link #SHARED} and the place here of
   * an earlier node.
   */
  final int[] code;

  /** The most levels of brackets. */
  final int depth;

  private final int hash;

  Structure(int[] code, int depth) {
    this.code = code;
    this.depth = depth;
    int mixed = 0;
    for (int part : code) {
      mixed = mixed * 0x01000193 + part;
    }
    hash = mixed;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Structure structure && Arrays.equals(code, structure.code);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
