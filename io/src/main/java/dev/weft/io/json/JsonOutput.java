package dev.weft.io.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteConstraints;
import com.fasterxml.jackson.core.StreamWriteFeature;
import dev.weft.core.Weight;
import dev.weft.io.numbers.Numbers;
import dev.weft.io.numbers.Unit;
import dev.weft.io.text.WeightReader;
import dev.weft.io.text.Words;
import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.List;

/** A JSON generator with Weft's ways of writing symbols and weights. */
public final class JsonOutput implements Closeable {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
          .disable(StreamWriteFeature.AUTO_CLOSE_CONTENT)
          .disable(StreamWriteFeature.FLUSH_PASSED_TO_STREAM)
          .streamWriteConstraints(
              StreamWriteConstraints.builder().maxNestingDepth(Integer.MAX_VALUE).build())
          .build();

  public final JsonGenerator json;

  /** Writes one item of a list. */
  public interface ItemWriter<T> {
    void write(T item) throws IOException;
  }

  /** Starts an object. With line breaks, each item of its lists of objects has a line. */
  public JsonOutput(Writer out, boolean lineBreaks) throws IOException {
    json = FACTORY.createGenerator(out);
    if (lineBreaks) {
      json.setPrettyPrinter(new ItemPerLine());
    }
    json.writeStartObject();
  }

  private static final class ItemPerLine
      extends com.fasterxml.jackson.core.util.MinimalPrettyPrinter {
    private static final long serialVersionUID = 1;

    @Override
    public void beforeArrayValues(JsonGenerator json) throws IOException {
      json.writeRaw(json.getOutputContext().getNestingDepth() == 2 ? "\n  " : "");
    }

    @Override
    public void writeArrayValueSeparator(JsonGenerator json) throws IOException {
      json.writeRaw(',');
      beforeArrayValues(json);
    }

    @Override
    public void writeObjectEntrySeparator(JsonGenerator json) throws IOException {
      json.writeRaw(json.getOutputContext().getNestingDepth() == 1 ? ",\n " : ",");
    }
  }

  /** Escapes what the reader would otherwise compose, so that any symbol reads back the same. */
  public void symbol(String symbol) throws IOException {
    json.setHighestNonEscapedChar(Words.survives(symbol) ? 0 : 127);
    json.writeString(symbol);
  }

  public void symbol(String field, String symbol) throws IOException {
    json.writeFieldName(field);
    symbol(symbol);
  }

  public void symbols(String field, List<String> symbols) throws IOException {
    list(field, symbols, this::symbol);
  }

  public <T> void list(String field, Iterable<T> items, ItemWriter<T> writer) throws IOException {
    json.writeArrayFieldStart(field);
    for (T item : items) {
      writer.write(item);
    }
    json.writeEndArray();
  }

  /** Writes a list of objects, whose fields the writer gives. */
  public <T> void objects(String field, Iterable<T> items, ItemWriter<T> writer)
      throws IOException {
    list(
        field,
        items,
        item -> {
          json.writeStartObject();
          writer.write(item);
          json.writeEndObject();
        });
  }

  /** Writes a number, or as a string what JSON has no number for. */
  public void number(String field, String text) throws IOException {
    json.writeFieldName(field);
    if (text.contains("/") || !WeightReader.isNumber(text) || text.endsWith("Infinity")) {
      json.writeString(text);
    } else {
      json.writeNumber(
          text.matches("-?(0|[1-9]\\d*)(\\.\\d+)?([eE][+-]?\\d+)?")
              ? text
              : new BigDecimal(text).toString());
    }
  }

  /** Writes a weight in the unit that it was given in. */
  public void weight(Weight weight) throws IOException {
    boolean cost =
        weight.literal().isEmpty() && (weight.hasExactCost() || Math.abs(weight.exponent()) > 1e8);
    number(cost ? "cost" : "probability", Numbers.exact(weight, cost ? Unit.COST : Unit.PROB));
  }

  /** Ends the object and its line. */
  @Override
  public void close() throws IOException {
    if (json.getOutputContext().getNestingDepth() == 1) {
      json.writeEndObject();
      json.writeRaw('\n');
    }
    json.close();
  }
}
