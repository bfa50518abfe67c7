package dev.weft.io.corpus;

import dev.weft.core.DivergenceException;
import dev.weft.core.LimitException;
import dev.weft.core.Message;
import dev.weft.core.WeftException;
import java.io.Serializable;
import java.util.List;

/**
 * Why an observation has no answer.
 *
 * @param line that of its {@link Place}
 * @param message the place and the cause, or an empty text if no cause can be told
 * @param words the observed words that may be to blame
 */
public record Note(long line, Kind kind, Message message, List<String> words)
    implements Serializable {
  /** What became of it. */
  public enum Kind {
    /** The model has no analysis for it. */
    NO_ANALYSIS,
    /** Its sum, or its best cost, has no finite value. */
    DIVERGENT,
    /** The work passed a limit. */
    OVER_A_LIMIT
  }

  /** Returns the note on a {@link DivergenceException} or a {@link LimitException}. */
  public static Note of(Place place, WeftException failure) {
    return new Note(
        place.line(),
        failure instanceof LimitException ? Kind.OVER_A_LIMIT : Kind.DIVERGENT,
        Message.of(place.prefix()).and(failure.message()),
        List.of());
  }
}
