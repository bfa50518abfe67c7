package dev.weft.io;

import dev.weft.core.Weight;
import dev.weft.fst.Arc;
import dev.weft.fst.LabelIds;
import dev.weft.fst.SpecialLabel;
import dev.weft.fst.Transducer;
import dev.weft.fst.transform.Pushdown;
import dev.weft.io.att.AttMark;
import dev.weft.io.att.LabelReader;
import dev.weft.io.att.WrittenLabels;
import dev.weft.io.numbers.Numbers;
import dev.weft.io.numbers.Unit;
import dev.weft.io.text.Words;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Transducers as the text that OpenFst's {@code fstcompile} takes. The labels are names, unless the
 * transducer was read with integers: see {@link Transducer#labelIds}.
 *
 * <p>The start state is 0 and comes first. An output string becomes a chain of arcs, and several or
 * weighted initial states become ε-arcs from a new start. Each arc has five fields, so the text
 * cannot be mistaken for an acceptor's. A space in a symbol is written {@code @_SPACE_@}, as HFST
 * does.
 */
public final class OpenFstText {

  private final Transducer<Weight> transducer;
  private final Unit unit;
  private final Writer out;
  private final WrittenLabels labels;

  /** The marks for the whole file that are still to be written. */
  private final List<AttMark> marks = new ArrayList<>();

  private final int start;
  private int states;

  private OpenFstText(Transducer<Weight> transducer, WeightUnit unit, Writer out) {
    this.transducer = transducer;
    this.unit = unit.unit();
    this.out = out;
    labels = new WrittenLabels(transducer);
    AttMark.of(labels.kind).ifPresent(marks::add);
    AttMark.of(transducer.convention()).ifPresent(marks::add);
    states = transducer.stateCount();
    Map<Integer, Weight> initial = transducer.initialWeights();
    start =
        initial.size() == 1 && initial.values().iterator().next().cost() == 0
            ? initial.keySet().iterator().next()
            : states++;
  }

  /** Reads a transducer with costs. {@link Input#transducer} takes options. */
  public static Transducer<Weight> read(Path file) {
    return Input.of(file).transducer(ReadOptions.DEFAULTS);
  }

  /** Writes a transducer. OpenFst itself needs costs, and the table of {@link SymbolTable#of}. */
  public static void write(Transducer<Weight> transducer, WeightUnit unit, Writer out)
      throws IOException {
    OpenFstText writer = new OpenFstText(transducer, unit, out);
    if (!transducer.initialWeights().isEmpty()) {
      writer.write();
    }
  }

  /** Writes the file for {@code --pdt_parentheses}, with the ids of {@link SymbolTable#of}. */
  public static void writeParentheses(Pushdown<?> pushdown, Writer out) throws IOException {
    SymbolTable table = SymbolTable.of(pushdown.automaton());
    for (Map.Entry<String, String> pair : pushdown.parentheses().entrySet()) {
      out.write(table.ids.id(pair.getKey()) + "\t" + table.ids.id(pair.getValue()) + "\n");
    }
  }

  private void write() throws IOException {
    List<Arc<Weight>> arcs = transducer.arcs();
    out.write(unit == Unit.PROB ? AttMark.PROBABILITIES + "\n" : "");
    boolean started = start == transducer.stateCount();
    if (started) {
      for (Map.Entry<Integer, Weight> initial : transducer.initialWeights().entrySet()) {
        write(new Arc<>(start, initial.getKey(), List.of(), List.of(), initial.getValue()));
      }
    }
    int first =
        started
            ? -1
            : IntStream.range(0, arcs.size())
                .filter(a -> arcs.get(a).source() == start)
                .findFirst()
                .orElse(-1);
    if (first >= 0) {
      write(arcs.get(first));
    } else if (!started) {
      writeFinal(start, transducer.finalWeights().getOrDefault(start, Weight.ZERO));
    }
    Set<String> unnamed = new LinkedHashSet<>(hasWildcards() ? transducer.symbols() : List.of());
    for (int a = 0; a < arcs.size(); a++) {
      Arc<Weight> arc = arcs.get(a);
      arc.input().forEach(unnamed::remove);
      arc.output().forEach(unnamed::remove);
      if (a != first) {
        write(arc);
      }
    }
    writeDeadArcs(unnamed);
    for (Map.Entry<Integer, Weight> end : transducer.finalWeights().entrySet()) {
      if (end.getKey() != start || first >= 0) {
        writeFinal(end.getKey(), end.getValue());
      }
    }
  }

  private boolean hasWildcards() {
    return transducer.symbols().contains(Transducer.IDENTITY)
        || transducer.symbols().contains(Transducer.UNKNOWN);
  }

  /**
   * Arcs that lead nowhere keep a symbol in the alphabet of the wildcards, and show that {@code 0}
   * or the letter ε is an ordinary symbol here. Arcs that nothing leads to mark the special labels.
   */
  private void writeDeadArcs(Set<String> unnamed) throws IOException {
    int dead = states++;
    for (String symbol : unnamed) {
      write(new Arc<>(start, dead, List.of(symbol), List.of(symbol), Weight.ZERO));
    }
    if (labels.kind == LabelIds.Kind.NAMES
        && transducer.symbols().stream()
            .anyMatch(
                symbol -> symbol.equals(LabelReader.GREEK_EPSILON) || Words.integer(symbol) == 0)) {
      write(new Arc<>(start, dead, List.of(), List.of(), Weight.ZERO));
    }
    for (Map.Entry<SpecialLabel, String> special : transducer.specialLabels().entrySet()) {
      String label = labels.of(List.of(special.getValue()));
      writeLine(states++, dead, label, label, AttMark.of(special.getKey()).orElseThrow().weight);
    }
  }

  /** The start state and state 0 change numbers. */
  private int number(int state) {
    return state == start ? 0 : state == 0 ? start : state;
  }

  private void writeFinal(int state, Weight weight) throws IOException {
    while (!weight.isZero() && !marks.isEmpty()) {
      out.write(number(state) + "\t" + marks.remove(0).weight + "\n");
    }
    String text = Numbers.exact(weight, unit);
    out.write(
        number(state) + (text.equals(Numbers.exact(Weight.ONE, unit)) ? "" : "\t" + text) + "\n");
  }

  private void write(Arc<Weight> arc) throws IOException {
    int links = Math.max(1, arc.output().size());
    for (int i = 0, from = arc.source(); i < links; i++) {
      int to = i == links - 1 ? arc.target() : states++;
      writeLine(
          from,
          to,
          labels.of(i > 0 ? List.of() : arc.input()),
          labels.of(arc.output().subList(i, arc.output().size())),
          Numbers.exact(i == 0 ? arc.weight() : Weight.ONE, unit));
      from = to;
    }
  }

  private void writeLine(int from, int to, String input, String output, String weight)
      throws IOException {
    out.write(
        number(from) + "\t" + number(to) + "\t" + input + "\t" + output + "\t" + weight + "\n");
  }
}
