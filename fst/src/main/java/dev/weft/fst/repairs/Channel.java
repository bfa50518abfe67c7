package dev.weft.fst.repairs;

import dev.weft.core.LimitException;
import dev.weft.core.util.Accents;
import dev.weft.core.util.Heap;
import dev.weft.core.util.Names;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Stage;
import dev.weft.fst.speaker.Rate;
import dev.weft.fst.speaker.Speaker;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A speaker as it stands in a cascade: its events as one stage, after their marker. Safe to share.
 */
public final class Channel {
  /** The most strings that the typos of the words which can come next may be. */
  private static final int MOST_TYPOS = 10_000_000;

  final Events events;
  final Speech speech;
  final int stage;
  final Machine machine;
  final Names alphabet;

  /** By event: its arc in the stage, or -1 if it weighs zero there. */
  private final int[] arcs;

  public Channel(Events events, int number, Stage placed, Names alphabet) {
    this.events = events;
    this.alphabet = alphabet;
    speech = new Speech(events);
    stage = number;
    machine = placed.machine();
    arcs = new int[events.machine.arcs()];
    Arrays.fill(arcs, -1);
    IntStream.range(0, machine.arcs()).forEach(arc -> arcs[placed.sourceArc(arc)] = arc);
  }

  /**
   * Refuses at once to list all outputs if there are too many attempts, since each needs a state.
   *
   * @throws LimitException in that case
   */
  public void requireFewAttempts() {
    Speaker speaker = events.speaker;
    boolean copies = speaker.rate(Rate.REPAIR) > 0 && speaker.rate(Rate.SLIP) < 1;
    int longest =
        speaker.rate(Rate.LONGER) > 0 && speaker.rate(Rate.SLIP_AFTER_COPY) < 1
            ? speaker.longestAttempt()
            : 1;
    if (copies && Math.pow(events.meant, longest + 1.0) > Expansion.MOST_ARCS) {
      throw Expansion.tooLarge();
    }
  }

  /** Tells whether {@link Events#TYPO} can stand for a string. */
  public boolean isMarkedTypo(String typed) {
    return !events.markedTypos(typed).isEmpty();
  }

  int arc(int event) {
    return arcs[event];
  }

  /**
   * Returns the number of a symbol of the cascade among the words heard, or {@link Events#NONE}.
   */
  int word(int symbol) {
    int word = events.words.find(Accents.composed(alphabet.name(symbol)));
    return word < events.heard ? word : Events.NONE;
  }

  /** Returns the number of marks that an {@link Expansion.Ending#NEXT} can have. */
  public int marks() {
    return slipMark() + 1;
  }

  /**
   * Returns the last mark, after one for each word heard and one for the typos of each word meant.
   */
  int slipMark() {
    return events.heard + events.meant;
  }

  /**
   * Returns the chance of each string, given that of each mark: a word, any typo of one, or any
   * slip.
   *
   * @throws LimitException if there are more than 10 million typos
   */
  public Map<String, Double> words(double[] byMark) {
    Map<String, Double> words = new HashMap<>();
    Typos typos = events.typos;
    long count = 0;
    for (int mark = events.heard; typos != null && mark < slipMark(); mark++) {
      count += byMark[mark] > 0 ? typos.count(events.words.name(mark - events.heard)) : 0;
    }
    if (count > MOST_TYPOS) {
      throw new LimitException("more than " + MOST_TYPOS + " typos can come next");
    }
    long strings = count;
    Heap.require(
        150.0 * (double) strings, () -> "listing the " + strings + " typos that can come next");
    for (int word = 0; word < events.heard; word++) {
      words.put(
          events.words.name(word),
          byMark[word] + byMark[slipMark()] * events.chances.get(events.slip[word]));
    }
    for (int mark = events.heard; typos != null && mark < slipMark(); mark++) {
      if (byMark[mark] > 0) {
        Set<String> all = typos.of(events.words.name(mark - events.heard));
        double each = byMark[mark] / all.size();
        all.forEach(string -> words.merge(string, each, Double::sum));
      }
    }
    return words;
  }
}
