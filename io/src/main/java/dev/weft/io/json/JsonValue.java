package dev.weft.io.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.weft.core.InputException;
import dev.weft.core.Weight;
import dev.weft.io.text.WeightReader;
import dev.weft.io.text.Words;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * One small JSON value, such as a rule or an arc, with the line to blame if it is not as expected.
 */
final class JsonValue {
  private final String file;
  private final long line;
  private final JsonToken kind;
  private final String text;
  private final List<JsonValue> items = new ArrayList<>(0);
  private final Map<String, JsonValue> fields = new LinkedHashMap<>(0);

  /**
   * Reads the value that starts at the parser's token. The parser limits how deep this recurses.
   */
  JsonValue(String file, JsonParser parser) throws IOException {
    this.file = file;
    line = parser.currentTokenLocation().getLineNr();
    kind = parser.currentToken();
    text = parser.getText();
    while (kind.isStructStart() && !parser.nextToken().isStructEnd()) {
      if (kind == JsonToken.START_ARRAY) {
        items.add(new JsonValue(file, parser));
      } else {
        String name = parser.currentName();
        parser.nextToken();
        fields.put(name, new JsonValue(file, parser));
      }
    }
  }

  InputException error(String cause) {
    return new InputException(file, line, cause);
  }

  private JsonValue expect(boolean holds, String what) {
    if (!holds) {
      throw error("expected " + what + ", but found " + Words.quote(text));
    }
    return this;
  }

  String string() {
    return expect(kind == JsonToken.VALUE_STRING, "a string").text;
  }

  List<JsonValue> list() {
    return expect(kind == JsonToken.START_ARRAY, "a list").items;
  }

  List<String> strings() {
    return list().stream().map(JsonValue::string).toList();
  }

  /** Returns a whole number from 0 up to a bound. */
  int integer(int bound) {
    long value = Words.integer(text.endsWith(".0") ? text.substring(0, text.length() - 2) : text);
    expect(value >= 0 && value <= bound, "a whole number from 0 to " + bound);
    return (int) value;
  }

  /** Checks that this is an object with no fields but these, since a misspelt one would be lost. */
  JsonValue object(Set<String> allowed) {
    expect(kind == JsonToken.START_OBJECT, "an object");
    fields.forEach(
        (name, value) -> {
          if (!allowed.contains(name)) {
            throw value.error("unknown field " + Words.quote(name));
          }
        });
    return this;
  }

  boolean has(String name) {
    return fields.containsKey(name);
  }

  JsonValue get(String name) {
    JsonValue value = fields.get(name);
    if (value == null) {
      throw error("the field '" + name + "' is missing");
    }
    return value;
  }

  /** Returns this object's {@code probability} or {@code cost}, or one if it has neither. */
  Weight weight() {
    if (has("cost") == has("probability")) {
      expect(!has("cost"), "a cost or a probability, not both");
      return Weight.ONE;
    }
    JsonValue number = get(has("cost") ? "cost" : "probability");
    try {
      if (has("probability")) {
        return Weight.parse(number.text);
      }
      double cost =
          number.text.equals("Infinity")
              ? Double.POSITIVE_INFINITY
              : WeightReader.cost(
                  number.expect(WeightReader.isNumber(number.text), "a number").text);
      return Weight.ofCost(cost);
    } catch (IllegalArgumentException e) {
      throw number.error("bad weight " + Words.quote(number.text) + ": " + e.getMessage());
    }
  }

  /** Returns a number from 0 up, which may also be a string such as "1/3". */
  double number() {
    try {
      Weight value = Weight.parse(text);
      expect(
          value.isZero() || value.probability() >= Double.MIN_NORMAL, "0 or a number above 1e-308");
      return value.probability();
    } catch (IllegalArgumentException e) {
      throw error("bad number " + Words.quote(text) + ": " + e.getMessage());
    }
  }

  /** Returns a finite number of any sign. */
  double signedNumber() {
    return Words.decimal(expect(!Double.isNaN(Words.decimal(text)), "a number").text);
  }
}
