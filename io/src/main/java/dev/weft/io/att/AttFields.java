package dev.weft.io.att;

import dev.weft.io.text.WeightReader;
import dev.weft.io.text.Words;
import java.util.List;
import java.util.regex.Pattern;

/** Splits a line of transducer text into fields. */
final class AttFields {
  /** The line between two machines. */
  static final String SEPARATOR = "--";

  private static final Pattern TOOL_WEIGHT = Pattern.compile("(?s).*\t-?\\d+\\.\\d{6}\\s*");

  private AttFields() {}

  /** Returns no fields for a blank line or a comment. By tabs, a label may be or hold a space. */
  static List<String> split(String line, boolean byTabs) {
    List<String> fields = Words.split(line);
    if (fields.isEmpty() || fields.get(0).startsWith("#")) {
      return List.of();
    }
    int tab = line.indexOf('\t');
    if (!byTabs || tab < 0 || Words.split(line.substring(0, tab)).size() > 1) {
      return fields;
    }
    fields.clear();
    String[] parts = line.split("\t", -1);
    for (int i = 0; i < parts.length; i++) {
      boolean isLabel = fields.size() == 2 || fields.size() == 3;
      String field = stripSpaces(parts[i]);
      if (!isLabel) {
        fields.addAll(Words.split(field));
      } else if (!parts[i].isEmpty()) {
        // Blanks after a final state's weight are no label.
        if (!field.isEmpty() || fields.size() == 3 || i + 1 < parts.length) {
          fields.add(field.isEmpty() ? " " : field);
        }
      } else if (i + 2 < parts.length
          && parts[i + 1].isEmpty()
          && i <= 4
          && TOOL_WEIGHT.matcher(line).matches()) {
        fields.add("\t"); // lt-print writes a tab as itself.
        i++;
      }
    }
    return fields.size() == 3 && fields.get(2).equals(" ") ? fields.subList(0, 2) : fields;
  }

  private static String stripSpaces(String field) {
    int start = 0;
    int end = field.length();
    while (start < end && field.charAt(start) == ' ') {
      start++;
    }
    while (start < end && field.charAt(end - 1) == ' ') {
      end--;
    }
    return field.substring(start, end);
  }

  /** Tells whether a line ends in a tab and a weight with six decimals. */
  static boolean endsInToolWeight(String line) {
    String text = line.stripTrailing();
    int point = text.length() - 7;
    int tab = text.lastIndexOf('\t');
    return tab >= 0
        && point > tab
        && text.charAt(point) == '.'
        && WeightReader.isNumber(text.substring(tab + 1));
  }

  /** Tells whether an arc's line ends as lt-print ends them, with a weight and a tab. */
  static boolean endsAsLtPrint(String line) {
    return line.endsWith("\t") && TOOL_WEIGHT.matcher(line).matches();
  }
}
