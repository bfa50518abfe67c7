package dev.weft.io.att;

import dev.weft.core.InputException;
import dev.weft.core.Message;
import dev.weft.core.Semirings;
import dev.weft.core.Setting;
import dev.weft.core.Weight;
import dev.weft.core.util.Names;
import dev.weft.fst.Arc;
import dev.weft.fst.Convention;
import dev.weft.fst.SpecialLabel;
import dev.weft.fst.Transducer;
import dev.weft.fst.transform.Union;
import dev.weft.io.numbers.Unit;
import dev.weft.io.text.Lines;
import dev.weft.io.text.Settings;
import dev.weft.io.text.Source;
import dev.weft.io.text.WeightReader;
import dev.weft.io.text.Words;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads OpenFst's text, and the AT&amp;T text of HFST, foma and lttoolbox, after an {@link
 * AttSurvey}.
 */
public final class AttReader {
  private final Lines lines;
  private final Settings options;
  private final AttSurvey survey;
  private final boolean acceptor;
  private final AttLabels labels;
  private final WeightReader weights;
  private final Map<SpecialLabel, String> specialLabels = new EnumMap<>(SpecialLabel.class);

  private AttReader(Source input, Settings given) {
    survey = AttSurvey.of(input, given);
    options =
        survey.marks.contains(AttMark.BYTES)
            ? given.with(copy -> copy.labels = Settings.Labels.BYTE)
            : survey.marks.contains(AttMark.CODE_POINTS)
                ? given.with(copy -> copy.labels = Settings.Labels.UTF8)
                : given;
    acceptor = survey.isAcceptor();
    lines = input.labelLines(options);
    labels = new AttLabels(survey, acceptor, options, lines);
    weights = new WeightReader(lines, survey.hasProbabilities ? Unit.PROB : options.fstWeights);
  }

  public static Transducer<Weight> read(Source input, Settings options) {
    return new AttReader(input, options).read();
  }

  private Transducer<Weight> read() {
    List<Transducer<Weight>> sections = new ArrayList<>();
    Section section = new Section();
    AttLines text = new AttLines(lines);
    for (String line = text.next(); line != null; line = text.next()) {
      List<String> fields = AttFields.split(line, survey.byTabs);
      if (fields.size() == 1 && fields.get(0).equals(AttFields.SEPARATOR)) {
        sections.add(section.build());
        section = new Section();
      } else if (!fields.isEmpty() && !takesMark(fields)) {
        section.add(fields);
      }
    }
    weights.finish();
    sections.add(section.build());
    Transducer<Weight> whole =
        sections.size() == 1 ? sections.get(0) : Union.of(Semirings.REAL, sections);
    try {
      return whole
          .withSpecialLabels(specialLabels)
          .withConvention(convention())
          .withLabelIds(LabelReader.ids(labels.inputs, labels.outputs));
    } catch (IllegalArgumentException e) {
      throw lines.error(0, String.valueOf(e.getMessage()));
    }
  }

  private boolean takesMark(List<String> fields) {
    AttMark mark = AttMark.on(fields);
    if (mark != null && mark.isLabel()) {
      labels
          .inputs
          .read(fields.get(2))
          .forEach(label -> specialLabels.put(SpecialLabel.valueOf(mark.name()), label));
    }
    return mark != null;
  }

  private Convention convention() {
    if (survey.endsAsLtPrint || survey.marks.contains(AttMark.LTTOOLBOX)) {
      return Convention.LTTOOLBOX;
    }
    return survey.marks.contains(AttMark.PRONUNCIATIONS)
        ? Convention.PRONUNCIATIONS
        : Convention.PATHS;
  }

  /** A decimal that no arc reads may be the weight of an arc whose output was forgotten. */
  private boolean looksLikeWeight(String output) {
    return options.columns == Settings.Columns.DETECT
        && options.outputSymbols == null
        && output.indexOf('.') > 0
        && WeightReader.isNumber(output)
        && !survey.thirds.contains(output);
  }

  private List<String> output(String field) {
    return options.splitOutputs
        ? AttLabels.split(field).stream()
            .flatMap(label -> labels.outputs.read(label).stream())
            .toList()
        : labels.outputs.read(field);
  }

  /** One machine of the file. State ids start again in each. */
  private final class Section {
    private final Transducer.Builder<Weight> builder = Transducer.builder(Semirings.REAL);
    private final Names names = new Names();

    /** The states named by a word on just one line, and that line. */
    private final Map<String, Long> lonely = new LinkedHashMap<>();

    /** The states named like decimals, by their value. */
    private final Map<Double, String> decimals = new HashMap<>();

    private final StartState start = new StartState(survey, labels, lines, options.wording);
    private @Nullable InputException decimalState;
    private boolean hasNumbers;
    private int statedStart = -1;

    void add(List<String> fields) {
      int source = state(fields.get(0));
      start.noteLine(source, Words.integer(fields.get(0)));
      if (fields.size() <= 2) {
        builder.accepting(source, weight(fields, 1));
        return;
      }
      List<String> input = labels.inputs.read(fields.get(2));
      List<String> output = acceptor ? input : output(fields.get(3));
      if (!acceptor && fields.size() == 4 && looksLikeWeight(fields.get(3))) {
        throw lines.error(
            Message.of(
                Words.quote(fields.get(3))
                    + " may be an output, or the weight of an arc that lacks one; for the first, say ",
                Setting.COLUMNS.to("TRANSDUCER")));
      }
      int target = state(fields.get(1));
      start.noteArc(source, target);
      LabelReader.addArc(
          builder,
          new Arc<>(source, target, input, output, weight(fields, acceptor ? 3 : 4)),
          lines::error);
    }

    private Weight weight(List<String> fields, int index) {
      return index < fields.size() && !fields.get(index).equals(" ")
          ? weights.read(fields.get(index))
          : Weight.ONE;
    }

    private int state(String field) {
      long number = Words.integer(field);
      int state = survey.hasDenseStates() ? (int) number : named(field, number);
      if (number == 0) {
        start.noteZero(state);
      }
      String stated = options.startState;
      if (stated != null && (number < 0 ? field.equals(stated) : number == Words.integer(stated))) {
        statedStart = state;
      }
      return state;
    }

    private int named(String field, long number) {
      if (number >= 0) {
        hasNumbers = true;
        return names.add(Long.toString(number));
      }
      if (field.matches("-\\d+|\\d+[,;].*|\".*")) {
        throw lines.error(
            Words.quote(field)
                + " is not a state; fields are separated by spaces or tabs, and states count from 0");
      }
      if (names.find(field) < 0) {
        lonely.put(field, lines.number());
        noteIfDecimal(field);
      } else {
        lonely.remove(field);
      }
      return names.add(field);
    }

    /** A spreadsheet may write the state 0 as 0.0 in one column, which would make it two states. */
    private void noteIfDecimal(String name) {
      if (name.matches("\\+?\\d+([.,]0*|([.,]\\d+)?[eE]\\+?\\d{1,2})")) {
        InputException fault =
            lines.error(
                "the state "
                    + Words.quote(name)
                    + " is not written as the others are; write each as a whole number, without a point");
        decimalState = decimalState == null ? fault : decimalState;
        if (decimals.putIfAbsent(Double.valueOf(name.replace(',', '.')), name) != null) {
          throw fault;
        }
      }
    }

    Transducer<Weight> build() {
      if (hasNumbers && decimalState != null) {
        throw decimalState;
      }
      if (options.startState != null && statedStart < 0 && survey.firstArc() > 0) {
        throw lines.error(
            0, "there is no state " + Words.quote(options.startState) + " to start at");
      }
      lonely.forEach(
          (name, line) -> {
            if (hasNumbers) {
              throw lines.error(line, "expected a state's number, but found " + Words.quote(name));
            }
          });
      int initial = statedStart >= 0 ? statedStart : start.find();
      return (initial < 0 ? builder : builder.initial(initial, Weight.ONE))
          .stateNames(names.all())
          .obeyingFlags()
          .build();
    }
  }
}
