package dev.weft.io.fsg;

import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.fst.Arc;
import dev.weft.fst.Transducer;
import dev.weft.io.att.LabelReader;
import dev.weft.io.numbers.Unit;
import dev.weft.io.text.Lines;
import dev.weft.io.text.WeightReader;
import dev.weft.io.text.Words;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads Sphinx's finite-state grammar as an acceptor. Only the states that occur are made. */
public final class FsgReader {
  public static final String BEGIN = "FSG_BEGIN";

  private final Lines lines;
  private final WeightReader weights;
  private final Transducer.Builder<Weight> result = Transducer.builder(Semirings.REAL);
  private final Map<Long, Integer> states = new HashMap<>();
  private long count;

  private FsgReader(Lines lines) {
    this.lines = lines;
    weights = new WeightReader(lines, Unit.PROB);
  }

  public static Transducer<Weight> read(Lines lines) {
    return new FsgReader(lines).read();
  }

  private Transducer<Weight> read() {
    next();
    String size = header("NUM_STATES");
    count = Words.integer(size);
    if (count <= 0) {
      throw lines.error("expected the number of states, but found " + Words.quote(size));
    }
    result.initial(state(header("START_STATE")), Weight.ONE);
    result.accepting(state(header("FINAL_STATE")), Weight.ONE);
    for (List<String> fields = next(); !fields.get(0).equals("FSG_END"); fields = next()) {
      if (!is("TRANSITION", fields) || fields.size() < 4 || fields.size() > 5) {
        throw unexpected("TRANSITION with two states, a probability and perhaps a word", fields);
      }
      List<String> word = fields.subList(4, fields.size());
      Arc<Weight> arc =
          new Arc<>(
              state(fields.get(1)), state(fields.get(2)), word, word, weights.read(fields.get(3)));
      LabelReader.addArc(result, arc, lines::error);
    }
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (!isComment(line)) {
        throw unexpected("nothing after FSG_END", Words.split(line));
      }
    }
    weights.finish();
    return result.build();
  }

  private static boolean isComment(String line) {
    return Words.split(line).isEmpty() || line.strip().startsWith("#");
  }

  private List<String> next() {
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (!isComment(line)) {
        return Words.split(line);
      }
    }
    throw lines.error("the file ends before FSG_END");
  }

  /** Sphinx takes any beginning of a keyword, such as its first letter. */
  private static boolean is(String keyword, List<String> fields) {
    return keyword.startsWith(fields.get(0));
  }

  private String header(String keyword) {
    List<String> fields = next();
    if (!is(keyword, fields) || fields.size() != 2) {
      throw unexpected(keyword + " and a number", fields);
    }
    return fields.get(1);
  }

  private RuntimeException unexpected(String expected, List<String> fields) {
    return lines.error(
        "expected " + expected + ", but found " + Words.quote(String.join(" ", fields)));
  }

  private int state(String field) {
    long number = Words.integer(field);
    if (number < 0 || number >= count) {
      throw lines.error(
          "expected a state from 0 to " + (count - 1) + ", but found " + Words.quote(field));
    }
    return states.computeIfAbsent(number, fresh -> result.newState());
  }
}
