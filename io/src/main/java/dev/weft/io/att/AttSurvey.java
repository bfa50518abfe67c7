package dev.weft.io.att;

import dev.weft.core.InputException;
import dev.weft.core.Message;
import dev.weft.core.Setting;
import dev.weft.io.text.Lines;
import dev.weft.io.text.Settings;
import dev.weft.io.text.Source;
import dev.weft.io.text.SymbolIds;
import dev.weft.io.text.WeightReader;
import dev.weft.io.text.Words;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A first pass over transducer text, for what the format leaves open: how fields are separated,
 * whether it is an acceptor, which labels there are, and how states are named.
 */
public final class AttSurvey {
  public static final String EITHER_KIND =
      "each arc has four fields and ends in a number, which may be a weight or an output";

  final boolean byTabs;

  /** The distinct third and fourth fields of arcs; the fourth only while it may be a label. */
  final Set<String> thirds = new HashSet<>();

  final Set<String> fourths = new HashSet<>();

  /** Whether some arc has two different labels. */
  boolean sidesDiffer;

  /** Those of the whole file, and whether a comment says that its numbers are probabilities. */
  final Set<AttMark> marks = EnumSet.noneOf(AttMark.class);

  boolean hasProbabilities;

  /** Whether some arc has the letter ε opposite a tag, as lt-print's have. */
  boolean pairsEpsilonWithTag;

  private boolean hasSections;
  boolean endsAsLtPrint;

  private final Lines lines;
  private final Settings options;

  /** By number of fields: the first line with that many, or 0. Six stands for more too. */
  private final long[] firstWith = new long[7];

  private long firstWordFourth;
  private long firstWordFifth;
  private long firstEmptyLabel;
  private long firstGreekEpsilon;
  private long firstInnerSpace;
  private boolean endsInInteger;
  private boolean hasPureTabs;
  private boolean hasSpacesBetweenStates;
  private boolean lacksToolWeight;
  private boolean hasTabs;
  private boolean hasSpaceLabel;
  private boolean endsInSpaceLabel;
  private boolean isPadded;
  private boolean hasNamedStates;
  private long largestState;

  private AttSurvey(Source input, Settings options, boolean byTabs) {
    this.options = options;
    this.byTabs = byTabs;
    lines = input.labelLines(options.withWarnings(warning -> {}));
    AttLines text = new AttLines(lines);
    for (String line = text.next(); line != null; line = text.next()) {
      look(line, AttFields.split(line, byTabs));
    }
  }

  /**
   * Splits at any blanks, as OpenFst does, unless only splitting at tabs makes sense of the file.
   */
  static AttSurvey of(Source input, Settings options) {
    AttSurvey survey =
        new AttSurvey(
            input, options, options.splitOutputs || options.separator == Settings.Separator.TABS);
    if (options.separator != Settings.Separator.DETECT) {
      return survey;
    }
    boolean spaces = survey.hasSpaceLabel || (survey.endsInSpaceLabel && !survey.isPadded);
    return !survey.byTabs && survey.hasTabs && (spaces || survey.fault().isPresent())
        ? new AttSurvey(input, options, true)
        : survey.unlessSpacesAreDoubtful();
  }

  /**
   * By tabs, {@code a⇥x 1} is an arc that writes "x 1"; by blanks, one that writes x and costs 1.
   */
  private AttSurvey unlessSpacesAreDoubtful() {
    if (!byTabs
        && firstInnerSpace > 0
        && !hasSpacesBetweenStates
        && (hasPureTabs || endsInInteger)) {
      throw lines.error(
          firstInnerSpace,
          Message.of(
                  "tabs separate the fields here, but one holds a space; say ",
                  Setting.SEPARATOR.to("TABS"))
              .and(" if the space belongs to a label, or else ", Setting.SEPARATOR.to("BLANKS")));
    }
    return this;
  }

  private void lookAtSeparators(String line) {
    int tab = line.indexOf('\t');
    if (tab < 0 || line.indexOf(' ') < 0) {
      hasPureTabs |= tab >= 0;
      hasSpacesBetweenStates |= tab < 0;
      return;
    }
    String[] parts = line.strip().split("\t", -1);
    for (int i = 0; i < parts.length; i++) {
      if (parts[i].strip().indexOf(' ') > 0) {
        boolean inLabel = (i == 2 || i == 3) && parts.length >= 4;
        hasSpacesBetweenStates |= !inLabel;
        firstInnerSpace = first(firstInnerSpace, inLabel);
        endsInInteger |= i == 3 && parts[i].matches(".* \\d+ *");
      }
    }
  }

  /** Tells whether the text has marks that only HFST and lttoolbox leave. */
  boolean isFromAttTool() {
    return hasSections || endsAsLtPrint;
  }

  /**
   * Tells whether each line ends in a tab and six decimals, as HFST's do and {@code fstprint}'s
   * never.
   */
  boolean hasToolWeights() {
    return firstArc() > 0 && !lacksToolWeight;
  }

  /** Returns the line of the first arc, or 0. */
  long firstArc() {
    return Arrays.stream(firstWith, 3, 7).filter(line -> line > 0).min().orElse(0);
  }

  private void look(String line, List<String> fields) {
    int count = Math.min(fields.size(), 6);
    if (count == 0 || (count == 1 && fields.get(0).equals(AttFields.SEPARATOR))) {
      hasSections |= count == 1;
      hasProbabilities |= line.strip().equals(AttMark.PROBABILITIES);
      return;
    }
    AttMark mark = AttMark.on(fields);
    if (mark != null) {
      marks.add(mark);
    }
    pairsEpsilonWithTag |=
        count > 3
            && (fields.get(2).equals(LabelReader.GREEK_EPSILON)
                ? isTag(fields.get(3))
                : fields.get(3).equals(LabelReader.GREEK_EPSILON) && isTag(fields.get(2)));
    firstWith[count] = first(firstWith[count], true);
    lookAtBlanks(line, fields);
    lacksToolWeight = lacksToolWeight || !AttFields.endsInToolWeight(line);
    sidesDiffer |= count > 3 && !fields.get(2).equals(fields.get(3));
    for (int i = 0; i < (count > 2 ? 2 : 1); i++) {
      long state = Words.integer(fields.get(i));
      hasNamedStates |= state < 0;
      largestState = Math.max(largestState, state);
    }
    if (count > 2) {
      lookAtSeparators(line);
      thirds.add(fields.get(2));
      firstGreekEpsilon =
          first(
              firstGreekEpsilon,
              firstGreekEpsilon == 0 && fields.lastIndexOf(LabelReader.GREEK_EPSILON) >= 2);
    }
    if (count > 3 && firstWith[3] == 0 && options.columns != Settings.Columns.ACCEPTOR) {
      fourths.add(fields.get(3));
    }
    firstWordFourth =
        first(
            firstWordFourth,
            firstWordFourth == 0
                && count == 4
                && !fields.get(3).equals(" ")
                && !WeightReader.isNumber(fields.get(3)));
    firstWordFifth = first(firstWordFifth, count == 5 && !WeightReader.isNumber(fields.get(4)));
  }

  private static boolean isTag(String label) {
    return label.length() > 2 && label.startsWith("<") && label.endsWith(">");
  }

  private long first(long known, boolean here) {
    return known == 0 && here ? lines.number() : known;
  }

  private void lookAtBlanks(String line, List<String> fields) {
    if (line.indexOf('\t') < 0) {
      return;
    }
    hasTabs = true;
    endsAsLtPrint = endsAsLtPrint || (fields.size() == 5 && AttFields.endsAsLtPrint(line));
    if (!line.contains("\t ") && !line.contains("\t\t")) {
      return;
    }
    List<String> tabbed = AttFields.split(line, true);
    boolean last = tabbed.size() == 4 && tabbed.get(3).equals(" ");
    hasSpaceLabel |=
        (tabbed.contains(" ") && (!last || tabbed.get(2).equals(" "))) || tabbed.contains("\t");
    endsInSpaceLabel |= last;
    isPadded |= !last && line.matches("(?s).*\t +");
    firstEmptyLabel =
        first(
            firstEmptyLabel,
            tabbed.size() == 4
                && WeightReader.isNumber(tabbed.get(3))
                && line.matches("[^\t]+\t[^\t]+\t(\t[^\t]+|[^\t]+\t)\t[^\t]+"));
  }

  private Optional<InputException> fault() {
    Settings.Columns columns = options.columns;
    if (firstWith[6] > 0) {
      return fault(
          firstWith[6], "more than five fields; an arc is: source, target, input, output, weight");
    }
    if (firstWith[5] > 0 && (firstWith[3] > 0 || columns == Settings.Columns.ACCEPTOR)) {
      return firstWith[3] > 0 && columns != Settings.Columns.ACCEPTOR
          ? fault(
              Math.max(firstWith[3], firstWith[5]),
              "line "
                  + firstWith[3]
                  + " has three fields, as in an acceptor, but line "
                  + firstWith[5]
                  + " has five, as in a transducer")
          : Optional.of(
              lines.error(
                  firstWith[5],
                  Message.of(
                          "five fields, but an acceptor's arc has at most four (",
                          Setting.COLUMNS.to("ACCEPTOR"))
                      .and(")")));
    }
    if (firstWith[3] > 0 && columns == Settings.Columns.TRANSDUCER) {
      return Optional.of(
          lines.error(
              firstWith[3],
              Message.of(
                      "three fields, but a transducer's arc has two labels (",
                      Setting.COLUMNS.to("TRANSDUCER"))
                  .and(")")));
    }
    if (firstWordFourth > 0 && (firstWith[3] > 0 || columns == Settings.Columns.ACCEPTOR)) {
      return fault(
          firstWordFourth,
          "bad weight: the fourth field is not a number, though this is an acceptor"
              + (firstWith[3] > 0 ? ", since line " + firstWith[3] + " has three fields" : ""));
    }
    if (firstEmptyLabel > 0
        && firstWith[3] == 0
        && columns != Settings.Columns.ACCEPTOR
        && firstWith[5] + firstWordFourth > 0) {
      return fault(firstEmptyLabel, "a label is empty; write <eps> for no symbol");
    }
    return firstWordFifth > 0 && !byTabs && hasTabs
        ? fault(firstWordFifth, "bad weight")
        : Optional.empty();
  }

  private Optional<InputException> fault(long line, String cause) {
    return Optional.of(lines.error(line, cause));
  }

  /**
   * Tells whether the lines are an acceptor's, and refuses a file that is broken or could be
   * either.
   */
  boolean isAcceptor() {
    fault()
        .ifPresent(
            error -> {
              throw error;
            });
    if (firstWith[3] > 0 || options.columns != Settings.Columns.DETECT) {
      return firstWith[3] > 0 || options.columns == Settings.Columns.ACCEPTOR;
    }
    boolean proven =
        firstWith[4] == 0
            || firstWith[5] > 0
            || firstWordFourth > 0
            || fourths.contains(" ")
            || namesOutputs();
    if (!proven && !(areIntegers(thirds) && areIntegers(fourths))) {
      throw lines.error(
          firstWith[4],
          Message.of(EITHER_KIND + "; say ", Setting.COLUMNS.to("ACCEPTOR"))
              .and(" or ", Setting.COLUMNS.to("TRANSDUCER")));
    }
    return false;
  }

  /** An acceptor needs no second table, so one that has each fourth field makes those labels. */
  private boolean namesOutputs() {
    SymbolIds table = options.outputSymbols;
    return table != null
        && options.inputSymbols != null
        && fourths.stream().allMatch(label -> table.id(label) >= 0);
  }

  public static boolean areIntegers(Set<String> labels) {
    return labels.stream().allMatch(label -> Words.integer(label) >= 0);
  }

  /** Tells whether the states' own numbers can be kept without wasting memory on gaps. */
  boolean hasDenseStates() {
    return !hasNamedStates && largestState <= 2 * lines.number() + 16;
  }

  /** Returns the error for a letter ε that may or may not be the empty string. */
  InputException doubtfulEpsilon() {
    return lines.error(
        firstGreekEpsilon,
        Message.of("ε may be the empty string or the Greek letter; say ", Setting.EPSILON.to("ε"))
            .and(" for the first, or ", Setting.EPSILON.to("@0@"))
            .and(" for the second"));
  }
}
