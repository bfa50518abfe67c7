package dev.weft.io;

import dev.weft.fst.transform.FlagDiacritics;
import dev.weft.io.text.Lines;
import dev.weft.io.text.Words;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Decides, from the labels that a text holds, how each side is to be read. */
final class AttLabels {
  final LabelReader inputs;
  final LabelReader outputs;

  /** Whether the file is from HFST, foma or lttoolbox, whose machines start at state 0. */
  final boolean startsAtZero;

  AttLabels(AttSurvey survey, boolean acceptor, ReadOptions options, Lines lines) {
    Set<String> read = survey.thirds;
    Set<String> written =
        new HashSet<>(
            acceptor
                ? read
                : options.splitOutputs
                    ? survey.fourths.stream().flatMap(field -> split(field).stream()).toList()
                    : survey.fourths);
    SymbolTable inputTable =
        acceptor && options.inputSymbols == null ? options.outputSymbols : options.inputSymbols;
    SymbolTable outputTable = acceptor ? inputTable : options.outputSymbols;
    Set<String> all = new HashSet<>(read);
    all.addAll(written);
    boolean numericIn = AttSurvey.areIntegers(read);
    boolean numericOut = AttSurvey.areIntegers(written);
    // With a table OpenFst reads digits as names, so they are ids only if some are no names.
    boolean someUnnamed =
        (numericIn && !names(inputTable, read)) || (numericOut && !names(outputTable, written));
    boolean inputIds =
        numericIn
            && (inputTable != null
                ? someUnnamed && (numericOut || !names(inputTable, read))
                : numericOut || outputTable != null);
    boolean outputIds =
        numericOut
            && (outputTable != null
                ? someUnnamed && (numericIn || !names(outputTable, written))
                : numericIn || inputTable != null);
    if (inputTable != null
        && numericIn
        && numericOut
        && !inputIds
        && read.stream().anyMatch(label -> inputTable.id(label) != Words.integer(label))
        && read.stream().allMatch(label -> inputTable.name(Words.integer(label)) != null)) {
      lines.warn(
          "the labels could be ids or names in the symbol table; read as names, as fstcompile does");
    }
    boolean attEpsilon = all.stream().anyMatch(LabelReader.ATT_EPSILONS::contains);
    Set<String> epsilons = new HashSet<>(options.epsilons);
    if (attEpsilon) {
      epsilons.addAll(LabelReader.ATT_EPSILONS);
    } else {
      epsilons.add(LabelReader.EPSILON);
    }
    boolean tabled = inputTable != null && outputTable != null;
    if (!tabled
        && !attEpsilon
        && !all.contains(LabelReader.EPSILON)
        && all.contains(LabelReader.GREEK_EPSILON)
        && isGreekEpsilonEmpty(survey, all, options)) {
      epsilons.add(LabelReader.GREEK_EPSILON);
    }
    inputs =
        new LabelReader(
            inputTable, inputIds, inputTable == null ? epsilons : options.epsilons, lines::error);
    outputs =
        new LabelReader(
            outputTable,
            outputIds,
            outputTable == null ? epsilons : options.epsilons,
            lines::error);
    startsAtZero =
        !tabled
            && (attEpsilon
                || survey.hasSections
                || survey.endsAsLtPrint
                || all.stream()
                    .anyMatch(label -> label.startsWith("@_") || FlagDiacritics.isFlag(label)));
  }

  /** Splits an output field into symbols. A lone space is one. */
  static List<String> split(String field) {
    return field.isBlank() ? List.of(field) : Words.split(field);
  }

  private static boolean names(@Nullable SymbolTable table, Set<String> labels) {
    return table == null || labels.stream().allMatch(label -> table.id(label) >= 0);
  }

  /** For a file whose only spelling of the empty string, if it has one, is the letter. */
  private static boolean isGreekEpsilonEmpty(
      AttSurvey survey, Set<String> labels, ReadOptions options) {
    boolean greekText =
        labels.stream()
            .filter(label -> !label.equals(LabelReader.GREEK_EPSILON))
            .flatMapToInt(String::codePoints)
            .anyMatch(c -> Character.UnicodeScript.of(c) == Character.UnicodeScript.GREEK);
    if (greekText && options.epsilons.isEmpty()) {
      throw survey.doubtfulEpsilon();
    }
    return !greekText
        && (options.epsilons.isEmpty()
            || (survey.endsAsLtPrint
                && Collections.disjoint(options.epsilons, LabelReader.ATT_EPSILONS)));
  }
}
