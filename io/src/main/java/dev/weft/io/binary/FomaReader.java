package dev.weft.io.binary;

import dev.weft.core.InputException;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.core.util.Interrupts;
import dev.weft.fst.Arc;
import dev.weft.fst.Transducer;
import dev.weft.io.att.LabelReader;
import dev.weft.io.text.Settings;
import dev.weft.io.text.Words;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Reads one net of foma's binary format, which is text once it is unzipped. It has no weights,
 * starts at state 0, and its {@code sigma} is its alphabet.
 */
final class FomaReader {
  static final String MARK = "##foma-net";

  private static final List<String> RESERVED = List.of("", Transducer.UNKNOWN, Transducer.IDENTITY);
  private static final int ARC_COUNT = 1;
  private static final int STATE_COUNT = 2;
  private static final int NAME = 12;

  private final Bytes file;
  private final Settings options;
  private final Transducer.Builder<Weight> builder = Transducer.builder(Semirings.REAL);
  private final Map<Integer, List<String>> sigma = new HashMap<>(Map.of(0, List.of()));
  private int states;
  private int arcs;

  private FomaReader(Bytes file, Settings options) {
    this.file = file;
    this.options = options;
  }

  static Container.Entry read(Bytes file, Settings options) {
    return new FomaReader(file, options).read();
  }

  private Container.Entry read() {
    expect("##foma-net 1.0##");
    expect("##props##");
    String[] properties = file.line().split(" ", NAME + 1);
    if (properties.length < NAME) {
      throw damaged("the line of properties is incomplete");
    }
    states = file.count(number(properties[STATE_COUNT]), 4, "states");
    expect("##sigma##");
    for (String line = file.line(); !line.equals("##states##"); line = file.line()) {
      addSymbol(line);
    }
    readStates();
    if (arcs != number(properties[ARC_COUNT])) {
      throw damaged("it should have " + properties[ARC_COUNT] + " arcs, but has " + arcs);
    }
    String line = file.line();
    if (line.equals("##cmatrix##")) {
      do { // The costs for foma's approximate search are no part of the net.
        line = file.line();
      } while (line.matches("-?\\d+"));
    }
    if (!line.equals("##end##")) {
      throw damaged("expected ##end##, but found " + Words.quote(line));
    }
    Transducer<Weight> net = builder.initial(0, Weight.ONE).obeyingFlags().build();
    return new Container.Entry(properties.length > NAME ? properties[NAME] : "", () -> net);
  }

  private InputException damaged(String cause) {
    return file.error("the foma file is damaged: " + cause);
  }

  private void expect(String wanted) {
    String line = file.line();
    if (!line.equals(wanted)) {
      throw damaged("expected " + wanted + ", but found " + Words.quote(line));
    }
  }

  private int number(String field) {
    long value = Words.integer(field);
    if ((value < 0 && !field.equals("-1")) || value > Integer.MAX_VALUE) {
      throw damaged("expected a number, but found " + Words.quote(field));
    }
    return (int) value;
  }

  private void addSymbol(String line) {
    int space = line.indexOf(' ');
    if (space < 0) {
      throw damaged("expected a number and a symbol, but found " + Words.quote(line));
    }
    int id = number(line.substring(0, space));
    String name = line.substring(space + 1);
    if (name.isEmpty()) { // The symbol is a line feed.
      expect("");
      name = "\n";
    }
    String symbol = id >= 0 && id < RESERVED.size() ? RESERVED.get(id) : name;
    boolean isEpsilon = id == 0 || options.epsilons.contains(symbol);
    sigma.put(id, isEpsilon ? List.of() : List.of(symbol));
    if (!isEpsilon && id > 0) {
      builder.symbol(symbol);
    }
  }

  /** A line is {@code [state] in [out] target [final]}, with both or neither of the outer two. */
  private void readStates() {
    int source = -1;
    for (String line = file.line(); !line.equals("-1 -1 -1 -1 -1"); line = file.line()) {
      Interrupts.check();
      List<String> fields = Words.split(line);
      boolean opens = fields.size() >= 4;
      if (fields.size() < 2 || fields.size() > 5 || (source < 0 && !opens)) {
        throw damaged("expected an arc, but found " + Words.quote(line));
      }
      if (opens) {
        source = state(fields.get(0));
        builder.accepting(
            source, number(fields.get(fields.size() - 1)) == 1 ? Weight.ONE : Weight.ZERO);
        fields = fields.subList(1, fields.size() - 1);
      }
      if (!fields.get(fields.size() - 1).equals("-1")) {
        arcs++;
        int target = state(fields.get(fields.size() - 1));
        Arc<Weight> arc =
            new Arc<>(
                source,
                target,
                symbol(fields.get(0)),
                symbol(fields.get(fields.size() - 2)),
                Weight.ONE);
        LabelReader.addArc(builder, arc, this::damaged);
      }
    }
  }

  private int state(String field) {
    int state = number(field);
    if (state < 0 || state >= states) {
      throw damaged("it refers to a state that it does not have");
    }
    return state;
  }

  private List<String> symbol(String field) {
    List<String> symbol = sigma.get(number(field));
    if (symbol == null) {
      throw damaged("the symbol " + field + " is not in its alphabet");
    }
    return symbol;
  }
}
