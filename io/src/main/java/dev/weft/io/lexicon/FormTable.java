package dev.weft.io.lexicon;

import dev.weft.core.Weight;
import dev.weft.fst.Transducer;
import dev.weft.io.text.Lines;
import dev.weft.io.text.Source;
import dev.weft.io.text.WeightReader;
import dev.weft.io.text.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a table with a lemma, a form and its features on each line, as UniMorph's are. */
public final class FormTable {
  private static final int LOOKED_AT = 200;

  /** A row as a spreadsheet exports it, with commas or semicolons in place of the tabs. */
  private static final Pattern EXPORTED =
      Pattern.compile("\"?[^\\s\\d,;\"][^\t,;]*+([,;])[^\t,;]++\\1\"?[^\\s,;][^\t]*+");

  private FormTable() {}

  /**
   * Tells a table from an acceptor whose states have names, and from a dictionary with tabs between
   * its phones. Most of its rows have several features; or else they have three fields, and either
   * none has more, or most forms begin as their lemmas do.
   */
  public static boolean recognises(Source input) {
    List<String> sample = new ArrayList<>();
    Lines lines = input.lines();
    for (String line = lines.next();
        line != null && sample.size() < LOOKED_AT;
        line = lines.next()) {
      if (!WordList.isComment(line) && !lacksForm(cells(line))) {
        if (sample.isEmpty() && WordList.startsLikeAnArc(line)) {
          return false;
        }
        sample.add(line.strip());
      }
    }
    List<String[]> rows =
        sample.stream()
            .map(line -> line.split("\t", -1))
            .filter(
                row -> row.length > 2 && !WeightReader.isNumber(row[1]) && !row[1].startsWith("["))
            .toList();
    int half = sample.size() / 2;
    boolean plain =
        count(rows, row -> row.length == 3) > half
            && (count(rows, row -> row.length > 3) == 0
                || count(rows, row -> row[0].regionMatches(0, row[1], 0, 2)) > half);
    return count(rows, row -> row[2].indexOf(';') > 0) > half
        || count(sample, EXPORTED.asMatchPredicate()) > half
        || (plain && !WordList.hasStates(input));
  }

  /** A spreadsheet may put a cell in quotes, and double those within it. */
  private static String[] cells(String line) {
    String[] cells = line.split("\t", -1);
    for (int i = 0; i < cells.length; i++) {
      String cell = cells[i];
      cells[i] =
          cell.length() > 1 && cell.startsWith("\"") && cell.endsWith("\"")
              ? cell.substring(1, cell.length() - 1).replace("\"\"", "\"")
              : cell;
    }
    return cells;
  }

  private static <T> long count(List<T> all, Predicate<T> test) {
    return all.stream().filter(test).count();
  }

  /** A paradigm with a gap leaves such a row. */
  private static boolean lacksForm(String[] row) {
    return row.length > 2
        && row[1].isBlank()
        && Arrays.stream(row).skip(3).allMatch(String::isBlank);
  }

  /** Reads the forms of the terminals {@code lemma;features}. */
  public static Transducer<Weight> read(Lines lines, boolean asGenerator) {
    WordList list = new WordList(lines.withComments(WordList::isComment), asGenerator);
    for (String line = lines.next(); line != null; line = lines.next()) {
      String[] row = cells(line);
      if (WordList.isComment(line) || lacksForm(row)) {
        continue;
      }
      Matcher exported = row.length == 1 ? EXPORTED.matcher(line.strip()) : null;
      if (exported != null && exported.matches()) {
        throw lines.error(
            "a table of forms needs tabs between its columns, and this has "
                + (exported.group(1).equals(",") ? "commas" : "semicolons")
                + "; save it as tab-separated text");
      }
      if (row.length < 3 || row[0].isBlank() || row[1].isBlank() || row[2].isBlank()) {
        throw lines.error(
            "expected a lemma, a form and its features with tabs between them, but found "
                + Words.quote(line));
      }
      list.add(row[0].strip() + ";" + row[2].strip(), Words.split(row[1]), Weight.ONE);
    }
    return list.build();
  }
}
