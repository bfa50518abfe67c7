package dev.weft.io;

import dev.weft.core.Grammar;
import dev.weft.core.InputException;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.fst.Transducer;
import dev.weft.fst.transform.FlagDiacritics;
import dev.weft.io.text.Failures;
import dev.weft.io.text.Gzip;
import dev.weft.io.text.Lines;
import dev.weft.io.text.Words;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** A file's content, held in memory and decompressed if it was gzipped. Immutable. */
public final class Input {
  private static final Pattern GRAMMAR_LINE =
      Pattern.compile(
          "%start\\b.*|Grammar with .*|[^\\s\\u00A0]+[\\s\\u00A0]*(?:->|→).*", Pattern.DOTALL);
  private static final Map<String, String> FOREIGN =
      Map.of(
          "HFST\0", "an HFST binary; export it with: hfst-fst2txt FILE > FILE.att",
          "LTTB", "an lttoolbox binary; export it with: lt-print -H FILE > FILE.att",
          "##foma-net",
              "a foma binary; export it with: foma -e 'load stack FILE' -e 'write att FILE.att' -s");

  private final String name;
  private final byte[] bytes;

  private Input(String name, byte[] bytes) {
    this.name = name;
    this.bytes = bytes;
  }

  /** Reads a file. */
  public static Input of(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return of(file.toString(), in);
    } catch (IOException e) {
      throw new InputException(file.toString(), 0, Failures.cause(e));
    }
  }

  /** Reads a stream to its end, and leaves it open. The name is for messages. */
  public static Input of(String name, InputStream in) {
    try {
      return new Input(name, Gzip.undo(in).readAllBytes());
    } catch (IOException e) {
      throw new InputException(name, 0, Failures.cause(e));
    }
  }

  /** Takes a text. The name is for messages. */
  public static Input of(String name, String text) {
    return new Input(name, text.getBytes(StandardCharsets.UTF_8));
  }

  /** Returns the name that messages use. */
  public String name() {
    return name;
  }

  /** Tells the format from the first lines. A file without any is an empty transducer. */
  public Format format() {
    String start = new String(bytes, 0, Math.min(bytes.length, 16), StandardCharsets.ISO_8859_1);
    FOREIGN.forEach(
        (magic, advice) -> {
          if (start.startsWith(magic)) {
            throw new InputException(name, 0, "this is " + advice.replace("FILE", name));
          }
        });
    if (BinaryReader.recognises(bytes)) {
      return Format.TRANSDUCER_BINARY;
    }
    Lines lines = lines();
    for (String line = lines.next(); line != null; line = lines.next()) {
      String text = line.strip();
      if (text.startsWith("{") && !text.matches("(?s)[^\"]*(->|→).*")) {
        return JsonReader.format(this);
      }
      if (text.matches("(```\\w*|\\[\\s*\\{?|\\[\\s*\\{\".*)|(//|/\\*) (?!->).*")) {
        throw lines.error(
            "expected a rule, an arc, or the { that opens a JSON object, but found "
                + Words.quote(text));
      }
      if (!text.isEmpty() && !text.startsWith("#")) {
        return GRAMMAR_LINE.matcher(text).matches() ? Format.GRAMMAR_TEXT : Format.TRANSDUCER_TEXT;
      }
    }
    return Format.TRANSDUCER_TEXT;
  }

  /** Reads a grammar in any format, over {@link Semirings#REAL}. */
  public Grammar<Weight> grammar(ReadOptions options) {
    Format format = format();
    if (!format.isGrammar() && (format != Format.TRANSDUCER_TEXT || startsWithArc())) {
      throw new InputException(
          name, 1, "this is a transducer, where a grammar is expected; the grammar comes first");
    }
    return format == Format.GRAMMAR_JSON
        ? JsonReader.grammar(this, options)
        : GrammarReader.read(this, options);
  }

  private boolean startsWithArc() {
    Lines lines = lines();
    String line = lines.next();
    while (line != null && (line.isBlank() || line.startsWith("#"))) {
      line = lines.next();
    }
    List<String> fields = line == null ? List.of() : Words.split(line);
    return !fields.isEmpty()
        && (Words.integer(fields.get(0)) >= 0
            || (line != null && line.matches("(?s)[^\t'\"]+\t[^\t]+\t.*")));
  }

  /** Reads a transducer in any format, over {@link Semirings#REAL}, and enforces its flags. */
  public Transducer<Weight> transducer(ReadOptions options) {
    return switch (format()) {
      case GRAMMAR_TEXT, GRAMMAR_JSON ->
          throw new InputException(
              name,
              1,
              "this is a grammar, where a transducer is expected; only the first file is a grammar");
      case TRANSDUCER_JSON -> JsonReader.transducer(this, options);
      case TRANSDUCER_BINARY -> FlagDiacritics.enforce(BinaryReader.read(name, bytes, options));
      case TRANSDUCER_TEXT -> FlagDiacritics.enforce(AttReader.read(this, options));
    };
  }

  int size() {
    return bytes.length;
  }

  /** Returns the lines for a first look, which gives no warnings. */
  Lines lines() {
    return lines(ReadOptions.DEFAULTS);
  }

  Lines lines(ReadOptions options) {
    return new Lines(name, new ByteArrayInputStream(bytes), options.warnings);
  }
}
