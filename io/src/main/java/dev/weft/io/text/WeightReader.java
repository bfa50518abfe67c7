package dev.weft.io.text;

import dev.weft.core.InputException;
import dev.weft.core.Weight;
import dev.weft.io.numbers.Unit;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the weights of one text file. */
public final class WeightReader {
  private static final String DECIMAL = "[+-]?(?:\\d+(?:[.,]\\d*)?|[.,]\\d+)(?:[eE][+-]?\\d+)?";
  private static final Pattern NUMBER =
      Pattern.compile(
          DECIMAL
              + "(?:/"
              + DECIMAL
              + ")?|[+-]?(?i:inf|infinity|nan|badnumber|0x[0-9a-f]*\\.?[0-9a-f]*p[+-]?\\d+)");
  private static final Pattern PERHAPS_THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2},\\d{3}");
  private static final int LONGEST = 5000;

  private final Lines lines;
  private final Unit unit;

  /** Recent texts and their weights, by hash: most files repeat a few weights many times. */
  private final String[] texts = new String[1 << 14];

  private final Weight[] weights = new Weight[texts.length];
  private @Nullable InputException doubtfulComma;
  private boolean commaIsDecimal;

  public WeightReader(Lines lines, Unit unit) {
    this.lines = lines;
    this.unit = unit;
  }

  /** Tells whether a field looks like a weight, even one that will be refused. */
  public static boolean isNumber(String field) {
    int digits = 0;
    int points = 0;
    for (int i = 0; i < field.length(); i++) {
      digits += field.charAt(i) >= '0' && field.charAt(i) <= '9' ? 1 : 0;
      points += field.charAt(i) == '.' ? 1 : 0;
    }
    return (digits > 0 && points <= 1 && digits + points == field.length())
        || (field.length() <= LONGEST && NUMBER.matcher(field.replace('−', '-')).matches());
  }

  /** Reads a weight of the current line. */
  public Weight read(String field) {
    return read(field, lines.number());
  }

  public Weight read(String field, long line) {
    int slot = field.hashCode() & (texts.length - 1);
    if (!field.equals(texts[slot])) {
      try {
        weights[slot] = parse(field, line);
      } catch (IllegalArgumentException e) {
        throw lines.error(line, "bad weight " + Words.quote(field) + ": " + e.getMessage());
      }
      texts[slot] = field;
    }
    return weights[slot];
  }

  /** Refuses the file if nothing in it told whether a comma is a decimal point. */
  public void finish() {
    if (doubtfulComma != null && !commaIsDecimal) {
      throw doubtfulComma;
    }
  }

  private Weight parse(String field, long line) {
    if (!isNumber(field)) {
      throw new NumberFormatException("not a number");
    }
    if (field.indexOf(',') >= 0 && !PERHAPS_THOUSANDS.matcher(field).matches()) {
      commaIsDecimal = true;
    } else if (field.indexOf(',') >= 0 && doubtfulComma == null) {
      doubtfulComma =
          lines.error(
              line,
              "the comma in "
                  + Words.quote(field)
                  + " may mark decimals or thousands; write a point, or nothing");
    }
    String text = field.replace(',', '.').replace('−', '-').toLowerCase(Locale.ROOT);
    if (text.endsWith("nan") || text.endsWith("badnumber")) {
      throw new NumberFormatException("NaN is not a weight");
    }
    if (text.contains("inf")) {
      if (unit == Unit.PROB || text.startsWith("-")) {
        throw new NumberFormatException(
            unit == Unit.PROB
                ? "a probability cannot be infinite"
                : "a cost cannot be minus infinity");
      }
      return Weight.ZERO;
    }
    if (unit == Unit.PROB) {
      return text.contains("x") ? Weight.of(Double.parseDouble(text)) : Weight.parse(text);
    }
    return Weight.ofCost(cost(text));
  }

  /** Reads a finite cost, which may be a fraction. */
  public static double cost(String text) {
    int slash = text.indexOf('/');
    double cost =
        slash < 0
            ? Double.parseDouble(text)
            : Double.parseDouble(text.substring(0, slash))
                / Double.parseDouble(text.substring(slash + 1));
    if (!Double.isFinite(cost)) {
      throw new NumberFormatException("too large for a cost; write Infinity for no path");
    }
    return cost;
  }
}
