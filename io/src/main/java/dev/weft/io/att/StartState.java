package dev.weft.io.att;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.Advice;
import dev.weft.core.InputException;
import dev.weft.core.Message;
import dev.weft.core.Setting;
import dev.weft.core.util.Components;
import dev.weft.io.text.Lines;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Finds the start of one machine in transducer text. OpenFst starts at the first line's state,
 * while HFST, foma and lttoolbox start at state 0; and {@code fstprint} may use their spelling of
 * ε.
 */
final class StartState {
  private final AttSurvey survey;
  private final AttLabels labels;
  private final Lines lines;
  private final Function<Advice, String> wording;

  private int first = -1;
  private long firstLine;
  private int zero = -1;

  /** Whether the states after the first come in order, as {@code fstprint} has them. */
  private boolean inOrder = true;

  private long lastNumber = -1;

  /** The arcs, kept only while the two rules may disagree. */
  private final IntArrayList sources = new IntArrayList();

  private final IntArrayList targets = new IntArrayList();

  StartState(AttSurvey survey, AttLabels labels, Lines lines, Function<Advice, String> wording) {
    this.wording = wording;
    this.survey = survey;
    this.labels = labels;
    this.lines = lines;
  }

  /** Notes which state is called 0. */
  void noteZero(int state) {
    zero = state;
  }

  /** Notes a line's first state, with its number in the text or else -1. */
  void noteLine(int state, long number) {
    if (first < 0) {
      first = state;
      firstLine = lines.number();
    } else if (state != first) {
      inOrder &= number >= lastNumber;
      lastNumber = number;
    }
  }

  void noteArc(int source, int target) {
    if (first != zero) {
      sources.add(source);
      targets.add(target);
    }
  }

  /** Returns the start, or -1 for a machine without lines. It tells of a choice that it made. */
  int find() {
    if (zero < 0 || first == zero) {
      return first;
    }
    int start = choose();
    if (labels.attSpelling || !labels.openFstSpelling) {
      lines.warn(
          firstLine,
          Message.of(
                  start == zero
                      ? "the start is taken to be state 0, as in HFST, and not this line's state, as in OpenFst"
                      : "the start is taken to be this line's state, as in OpenFst, and not state 0, as in HFST")
              .and("; ", Setting.START_STATE)
              .and(" says which")
              .worded(wording));
    }
    return start;
  }

  private int choose() {
    if (!labels.attSpelling) {
      if (survey.hasToolWeights() && reaches(zero, first) && !reaches(first, zero)) {
        throw doubt();
      }
      return first;
    }
    if (survey.isFromAttTool() || survey.hasToolWeights() || !inOrder) {
      return zero;
    }
    boolean fromZero = reaches(zero, first);
    if (fromZero == reaches(first, zero)) {
      throw doubt();
    }
    return fromZero ? zero : first;
  }

  private InputException doubt() {
    return lines.error(
        firstLine,
        Message.of(
            "the start may be this line's state, as in OpenFst, or state 0, as in HFST and foma; say which with ",
            Setting.START_STATE));
  }

  private boolean reaches(int from, int to) {
    int states =
        1
            + IntStream.concat(Arrays.stream(sources.toArray()), Arrays.stream(targets.toArray()))
                .reduce(Math.max(from, to), Math::max);
    int arcs = sources.size();
    // With a link back, the two are in one component just if there is a path.
    Components parts =
        Components.of(
            states,
            arcs + 1,
            a -> a < arcs ? sources.get(a) : to,
            a -> a < arcs ? targets.get(a) : from);
    return parts.componentOf(from) == parts.componentOf(to);
  }
}
