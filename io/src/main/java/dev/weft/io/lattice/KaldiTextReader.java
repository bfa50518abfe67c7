package dev.weft.io.lattice;

import dev.weft.core.ImpossibleException;
import dev.weft.core.InputException;
import dev.weft.core.Message;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.core.util.Names;
import dev.weft.fst.Transducer;
import dev.weft.io.text.Lines;
import dev.weft.io.text.Words;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Reads a Kaldi archive in text: for each entry a key, the lines of a CompactLattice, a Lattice or
 * a plain FST, and an empty line.
 */
public final class KaldiTextReader {
  /** The most characters that are read ahead, to tell the labels' kind. */
  private static final int LOOKED_AT = 4 << 20;

  private final Lines lines;
  private final Scoring scoring;
  private final Labelling labelling;

  /** The lines that were looked at, and are still to be read. */
  private final Deque<String> ahead = new ArrayDeque<>();

  private @Nullable UnaryOperator<String> words;

  /** Decides what the labels of a file are. */
  @FunctionalInterface
  public interface Labelling {
    /**
     * Returns what gives the word for a label, or the empty string for ε, or else throws {@link
     * IllegalArgumentException}.
     *
     * @param labels those at the file's start, up to the first that is no number
     * @param hasTabs whether tabs separate the fields, as they do until a script names the words
     */
    UnaryOperator<String> words(Set<String> labels, boolean hasTabs);
  }

  public KaldiTextReader(Lines lines, Scoring scoring, Labelling labelling) {
    this.lines = lines;
    this.scoring = scoring.orUsual(Double.NaN, Double.NaN, 0);
    this.labelling = labelling;
  }

  /**
   * Tells whether a file's first two lines start this format and not OpenFst's text, in which a
   * first line of one number would be a start state without arcs.
   */
  public static boolean starts(String first, String second) {
    List<String> fields = Words.split(first);
    boolean numbered = Words.integer(fields.get(0)) >= 0;
    return fields.size() == 1
        ? !numbered || first.endsWith(" ") || !second.isEmpty()
        : fields.size() == 2 && !numbered && second.contains(",");
  }

  /** The text may come live from a decoder, so it is not waited for beyond a lattice. */
  private UnaryOperator<String> lookAhead() {
    Set<String> labels = new HashSet<>();
    boolean hasTabs = false;
    long size = 0;
    for (String line = lines.next(); line != null; line = lines.next()) {
      ahead.add(line);
      size += line.length() + 1;
      List<String> fields = Words.split(line);
      if (fields.size() > 2) {
        labels.add(label(fields));
        hasTabs |= line.contains("\t");
      }
      if (size > LOOKED_AT
          || (fields.size() > 2 && Words.integer(label(fields)) < 0)
          || (fields.isEmpty() && !labels.isEmpty() && !lines.isReady())) {
        break;
      }
    }
    return labelling.words(labels, hasTabs);
  }

  private @Nullable String nextLine() {
    return ahead.isEmpty() ? lines.next() : ahead.remove();
  }

  private InputException error(String cause) {
    return error(Message.of(cause));
  }

  private InputException error(Message cause) {
    return lines.error(lines.number() - ahead.size(), cause);
  }

  private static boolean isCompact(List<String> arc) {
    return arc.size() == 4 && arc.get(3).indexOf(',') >= 0;
  }

  private static String label(List<String> arc) {
    return arc.get(arc.size() == 3 || isCompact(arc) ? 2 : 3);
  }

  /** Returns the next lattice, or null after the last. */
  public @Nullable Keyed next() {
    words = words != null ? words : lookAhead();
    String key = nextLine();
    while (key != null && key.isBlank()) {
      key = nextLine();
    }
    if (key == null) {
      return null;
    }
    if (Words.split(key).size() > 2 || key.strip().contains("\t")) {
      throw error(
          "expected a key, but found " + Words.quote(key) + "; an empty line ends a lattice");
    }
    Transducer.Builder<Weight> lattice = Transducer.builder(Semirings.REAL);
    Names states = new Names();
    boolean padded = !key.endsWith(" ");
    for (String line = nextLine(); line != null && !line.isBlank(); line = nextLine()) {
      List<String> fields = Words.split(line);
      if (fields.size() == 1
          && (Words.integer(fields.get(0)) < 0
              || (line.endsWith(" ") && !padded && states.size() > 0))) {
        throw error(
            Words.quote(fields.get(0)) + " looks like a key, but no empty line comes before it");
      }
      padded |= line.endsWith(" ");
      try {
        add(fields, states, lattice);
      } catch (IllegalArgumentException e) {
        throw error(String.valueOf(e.getMessage()));
      } catch (ImpossibleException e) {
        throw error(e.message());
      }
    }
    return new Keyed(
        key.strip(), (states.size() == 0 ? lattice : lattice.initial(0, Weight.ONE)).build());
  }

  private void add(List<String> fields, Names states, Transducer.Builder<Weight> lattice) {
    int source = state(fields.get(0), states);
    String last = fields.get(fields.size() - 1);
    if (fields.size() <= 2) {
      lattice.accepting(source, Weight.ofCost(fields.size() == 1 ? 0 : cost(last, 1, 3)));
      return;
    }
    boolean isCompact = isCompact(fields);
    if (fields.size() > 5
        || (fields.size() == 4
            && !isCompact
            && Words.integer(last) < 0
            && !Double.isNaN(Words.decimal(last)))) {
      throw error(
          "expected source, target, word and graph,acoustic,ids; or source, target, input, word and a weight");
    }
    double cost = isCompact ? cost(last, 3, 3) : fields.size() == 5 ? cost(last, 1, 2) : 0;
    if (Double.isInfinite(cost) && last.indexOf(',') >= 0) {
      throw error("an arc of a lattice cannot cost Infinity");
    }
    String word = Objects.requireNonNull(words).apply(label(fields));
    scoring.addArc(lattice, source, state(fields.get(1), states), word, cost);
  }

  private int state(String field, Names states) {
    if (Words.integer(field) < 0) {
      throw error("expected a state's number, but found " + Words.quote(field));
    }
    return states.add(Long.toString(Words.integer(field)));
  }

  /** Reads a cost, or the costs of the graph and the acoustics and perhaps the transition ids. */
  private double cost(String field, int fewestParts, int mostParts) {
    String[] parts = field.split(",", -1);
    if (parts.length < fewestParts
        || parts.length > mostParts
        || (parts.length == 3
            && !parts[2].chars().allMatch(c -> c == '_' || (c >= '0' && c <= '9')))) {
      throw error(
          "bad weight "
              + Words.quote(field)
              + ": expected graph,acoustic"
              + (mostParts == 3 ? ",ids" : ""));
    }
    return parts.length == 1 ? number(field) : scoring.cost(number(parts[1]), number(parts[0]));
  }

  private double number(String text) {
    double value =
        text.equals("Infinity") || text.equals("inf")
            ? Double.POSITIVE_INFINITY
            : Words.decimal(text);
    if (Double.isNaN(value)) {
      throw error("bad weight " + Words.quote(text) + ": not a number");
    }
    return value;
  }
}
