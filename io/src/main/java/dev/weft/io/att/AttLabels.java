package dev.weft.io.att;

import dev.weft.core.Message;
import dev.weft.core.Setting;
import dev.weft.fst.transform.FlagDiacritics;
import dev.weft.io.text.Lines;
import dev.weft.io.text.Settings;
import dev.weft.io.text.SymbolIds;
import dev.weft.io.text.Words;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides, from the labels that a text holds, how each side is to be read. */
final class AttLabels {
  final LabelReader inputs;
  final LabelReader outputs;

  /** Whether the file spells its symbols as HFST, foma or lttoolbox does. */
  final boolean attSpelling;

  /** Whether it has what only OpenFst reads: a table, ids, or its own spelling of ε. */
  final boolean openFstSpelling;

  /** The labels on one side of the arcs, and that side's table. */
  private record Side(Set<String> labels, @Nullable SymbolIds table) {
    boolean isNumeric() {
      return AttSurvey.areIntegers(labels);
    }

    boolean isAllNamed() {
      return table == null || labels.stream().allMatch(label -> table.id(label) >= 0);
    }

    /** With a table OpenFst reads digits as names, so they are ids only if that cannot be meant. */
    boolean holdsIds(Side other) {
      if (!isNumeric()) {
        return false;
      }
      if (table == null) {
        return other.isNumeric() || other.table != null;
      }
      return !isAllNamed() || (other.isNumeric() && !other.isAllNamed());
    }

    /** Counts the labels that the table has as names. */
    long named() {
      return table == null ? 0 : labels.stream().filter(label -> table.id(label) >= 0).count();
    }

    /** Tells whether the labels are also ids in the table, of other symbols than they name. */
    boolean couldHoldIds() {
      return table != null
          && labels.stream().allMatch(label -> table.name(Words.integer(label)) != null)
          && labels.stream().anyMatch(label -> table.id(label) != Words.integer(label));
    }
  }

  AttLabels(AttSurvey survey, boolean acceptor, Settings options, Lines lines) {
    // One table does for both sides where they are the same.
    boolean shares = acceptor || !survey.sidesDiffer;
    Side in =
        new Side(
            survey.thirds,
            shares && options.inputSymbols == null ? options.outputSymbols : options.inputSymbols);
    Side out =
        acceptor
            ? in
            : new Side(
                written(survey, options),
                shares && options.outputSymbols == null ? in.table : options.outputSymbols);
    boolean detects = options.labels == Settings.Labels.DETECT;
    boolean ids =
        detects
            ? mayHoldIds(in, out, survey, options, lines)
            : options.labels != Settings.Labels.NAMES;
    boolean inputIds = ids && (!detects || in.holdsIds(out));
    boolean outputIds = ids && (!detects || out.holdsIds(in));
    if (detects && ids && !inputIds && in.couldHoldIds() && out.isNumeric()) {
      throw lines.error(
          survey.firstArc(),
          Message.of(
                  "the labels may be ids or names in the symbol table; say ",
                  Setting.LABELS.to("IDS"))
              .and(" or ", Setting.LABELS.to("NAMES")));
    }
    Set<String> all = new HashSet<>(in.labels);
    all.addAll(out.labels);
    boolean tabled = in.table != null && out.table != null;
    Set<String> epsilons = new HashSet<>(options.epsilons);
    epsilons.addAll(tabled ? Set.of() : ownEpsilons(survey, all, options));
    inputs =
        new LabelReader(
            in.table,
            inputIds,
            in.table == null ? epsilons : options.epsilons,
            options,
            lines::error);
    outputs =
        new LabelReader(
            out.table,
            outputIds,
            out.table == null ? epsilons : options.epsilons,
            options,
            lines::error);
    openFstSpelling =
        in.table != null || out.table != null || inputIds || all.contains(LabelReader.EPSILON);
    attSpelling =
        !tabled && (survey.isFromAttTool() || all.stream().anyMatch(AttLabels::isAttSpelling));
  }

  /** Weighs the evidence that digits are names, and refuses a file where it is divided. */
  private static boolean mayHoldIds(
      Side in, Side out, AttSurvey survey, Settings options, Lines lines) {
    if (in.table != null || out.table != null) {
      List<Side> asIds =
          Stream.of(in, out)
              .filter(
                  side ->
                      side.table != null && (side.equals(in) ? in.holdsIds(out) : out.holdsIds(in)))
              .toList();
      long named = asIds.stream().mapToLong(Side::named).sum();
      // Where most labels are names, one that is not is a mistake, and no sign that all are ids.
      return named == 0 || 2 * named < asIds.stream().mapToLong(side -> side.labels.size()).sum();
    }
    if (survey.isFromAttTool()
        || !Collections.disjoint(options.epsilons, LabelReader.ATT_EPSILONS)) {
      return false;
    }
    if (survey.hasToolWeights()
        && in.isNumeric()
        && out.isNumeric()
        && (in.labels.contains("0") || out.labels.contains("0"))) {
      throw lines.error(
          survey.firstArc(),
          Message.of(
                  "the label 0 may be ε, as in OpenFst, or a digit, as in HFST; say ",
                  Setting.LABELS.to("IDS"))
              .and(" or ", Setting.LABELS.to("NAMES")));
    }
    return true;
  }

  private static Set<String> written(AttSurvey survey, Settings options) {
    return options.splitOutputs
        ? survey.fourths.stream()
            .flatMap(field -> split(field).stream())
            .collect(Collectors.toSet())
        : survey.fourths;
  }

  /** Splits an output field into symbols. A lone space is one. */
  static List<String> split(String field) {
    return field.isBlank() ? List.of(field) : Words.split(field);
  }

  private static boolean isAttSpelling(String label) {
    return LabelReader.ATT_EPSILONS.contains(label)
        || label.startsWith("@_")
        || FlagDiacritics.isFlag(label);
  }

  /**
   * A file spells ε in one tool's way, and the other tools' spellings are then ordinary symbols.
   */
  private static Set<String> ownEpsilons(AttSurvey survey, Set<String> labels, Settings options) {
    if (!Collections.disjoint(labels, LabelReader.ATT_EPSILONS)) {
      return LabelReader.ATT_EPSILONS;
    }
    boolean onlyTheLetter =
        !labels.contains(LabelReader.EPSILON) && labels.contains(LabelReader.GREEK_EPSILON);
    return Set.of(
        onlyTheLetter && isGreekEpsilonEmpty(survey, labels, options)
            ? LabelReader.GREEK_EPSILON
            : LabelReader.EPSILON);
  }

  private static boolean isGreekEpsilonEmpty(
      AttSurvey survey, Set<String> labels, Settings options) {
    boolean greekText =
        labels.stream()
            .filter(label -> !label.equals(LabelReader.GREEK_EPSILON))
            .flatMapToInt(String::codePoints)
            .anyMatch(c -> Character.UnicodeScript.of(c) == Character.UnicodeScript.GREEK);
    // Naming #0, say, for another file of a cascade must not change how this one is read.
    if (options.epsilons.contains(LabelReader.GREEK_EPSILON)
        || !Collections.disjoint(options.epsilons, LabelReader.ATT_EPSILONS)) {
      return false;
    }
    // An editor may have stripped the tabs by which lt-print's text is known.
    if (survey.endsAsLtPrint ? greekText : survey.pairsEpsilonWithTag) {
      throw survey.doubtfulEpsilon();
    }
    return survey.endsAsLtPrint;
  }
}
