package dev.weft.io;

import dev.weft.fst.transform.FlagDiacritics;
import dev.weft.io.text.Lines;
import dev.weft.io.text.Words;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Decides, from the labels that a text holds, how each side is to be read. */
final class AttLabels {
  final LabelReader inputs;
  final LabelReader outputs;

  /** Whether the file is from HFST, foma or lttoolbox, whose machines start at state 0. */
  final boolean startsAtZero;

  /** The labels on one side of the arcs, and that side's table. */
  private record Side(Set<String> labels, @Nullable SymbolTable table) {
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

    /** Tells whether the labels are also ids in the table, of other symbols than they name. */
    boolean couldHoldIds() {
      return table != null
          && labels.stream().allMatch(label -> table.name(Words.integer(label)) != null)
          && labels.stream().anyMatch(label -> table.id(label) != Words.integer(label));
    }
  }

  AttLabels(AttSurvey survey, boolean acceptor, ReadOptions options, Lines lines) {
    Side in =
        new Side(
            survey.thirds,
            acceptor && options.inputSymbols == null
                ? options.outputSymbols
                : options.inputSymbols);
    Side out = acceptor ? in : new Side(written(survey, options), options.outputSymbols);
    if (!in.holdsIds(out) && in.couldHoldIds() && out.isNumeric()) {
      lines.warn(
          "the labels could be ids or names in the symbol table; read as names, as fstcompile does");
    }
    Set<String> all = new HashSet<>(in.labels);
    all.addAll(out.labels);
    boolean tabled = in.table != null && out.table != null;
    Set<String> epsilons = new HashSet<>(options.epsilons);
    epsilons.addAll(tabled ? Set.of() : ownEpsilons(survey, all, options));
    inputs =
        new LabelReader(
            in.table,
            in.holdsIds(out),
            in.table == null ? epsilons : options.epsilons,
            lines::error);
    outputs =
        new LabelReader(
            out.table,
            out.holdsIds(in),
            out.table == null ? epsilons : options.epsilons,
            lines::error);
    startsAtZero =
        !tabled
            && (survey.hasSections
                || survey.endsAsLtPrint
                || all.stream().anyMatch(AttLabels::isAttSpelling));
  }

  private static Set<String> written(AttSurvey survey, ReadOptions options) {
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
  private static Set<String> ownEpsilons(
      AttSurvey survey, Set<String> labels, ReadOptions options) {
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
      AttSurvey survey, Set<String> labels, ReadOptions options) {
    boolean greekText =
        labels.stream()
            .filter(label -> !label.equals(LabelReader.GREEK_EPSILON))
            .flatMapToInt(String::codePoints)
            .anyMatch(c -> Character.UnicodeScript.of(c) == Character.UnicodeScript.GREEK);
    if (options.epsilons.isEmpty() && greekText) {
      throw survey.doubtfulEpsilon();
    }
    // Naming #0, say, for another file of a cascade must not change how lt-print's is read.
    boolean stillLtPrint =
        survey.endsAsLtPrint && Collections.disjoint(options.epsilons, LabelReader.ATT_EPSILONS);
    return !greekText && (options.epsilons.isEmpty() || stillLtPrint);
  }
}
