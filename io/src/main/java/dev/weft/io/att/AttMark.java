package dev.weft.io.att;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What Weft notes in transducer text beyond its arcs. OpenFst allows no comments, so a mark is a
 * way to spell the weight 0, on a line that changes nothing: a final state's line before its real
 * one, or for a special label an arc that no path reaches.
 */
public enum AttMark {
  PHI("0e1001"),
  RHO("0e1002"),
  SIGMA("0e1003"),
  BYTES("0e1004"),
  CODE_POINTS("0e1005"),
  LTTOOLBOX("0e1006"),
  PRONUNCIATIONS("0e1007");

  /** Starts a text whose numbers are probabilities, which is not for OpenFst in any case. */
  public static final String PROBABILITIES = "# weights: prob";

  public final String weight;

  AttMark(String weight) {
    this.weight = weight;
  }

  /** Returns the mark on a line with some fields, if any. */
  static @Nullable AttMark on(List<String> fields) {
    String last = fields.get(fields.size() - 1);
    if (!last.startsWith("0e100")) {
      return null;
    }
    return Arrays.stream(values())
        .filter(mark -> mark.weight.equals(last) && fields.size() == (mark.isLabel() ? 5 : 2))
        .findFirst()
        .orElse(null);
  }

  /** Returns the mark for a special label, a kind of ids or a convention, if that needs one. */
  public static Optional<AttMark> of(Enum<?> fact) {
    return Arrays.stream(values()).filter(mark -> mark.name().equals(fact.name())).findFirst();
  }

  boolean isLabel() {
    return compareTo(SIGMA) <= 0;
  }
}
