package dev.weft.io.text;

import dev.weft.core.InputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A file's content, in some encoding. Immutable. */
public final class Source {
  /** What messages call it. */
  public final String name;

  /**
   * The content, or only its start if it is not {@linkplain #isWhole whole}. Must not be changed.
   */
  public final byte[] bytes;

  private final Charset charset;

  /** Whether it was given as a string, so that no header or option can name another encoding. */
  private final boolean isDecoded;

  /** The file that is read again for the rest, if any is missing. */
  private final @Nullable Path rest;

  private Source(
      String name, byte[] bytes, Charset charset, boolean isDecoded, @Nullable Path rest) {
    this.rest = rest;
    this.name = name;
    this.bytes = bytes;
    this.charset = charset;
    this.isDecoded = isDecoded;
  }

  public static Source of(String name, byte[] bytes) {
    return new Source(name, bytes, StandardCharsets.UTF_8, false, null);
  }

  /** Takes the start of a file that is too large to hold beside what is made of it. */
  public static Source startOf(Path file, byte[] start) {
    return new Source(file.toString(), start, StandardCharsets.UTF_8, false, file);
  }

  public static Source of(String name, String text) {
    return new Source(
        name, text.getBytes(StandardCharsets.UTF_8), StandardCharsets.UTF_8, true, null);
  }

  /** Returns the same bytes, to be read in the encoding that some options name. */
  public Source in(Settings options) {
    Charset named = encodings(options).of(name);
    return named.equals(charset) ? this : new Source(name, bytes, named, false, rest);
  }

  public Encodings encodings(Settings options) {
    Map<String, Charset> byFile = new HashMap<>(options.encodings.byFile());
    byFile.put(name, charset);
    return isDecoded ? new Encodings(options.encodings.general(), byFile) : options.encodings;
  }

  public boolean isWhole() {
    return rest == null;
  }

  /** Has a reader go through the {@link #labelLines} of the whole content. */
  public <T> T readWhole(Settings options, Function<Lines, T> reader) {
    try (InputStream in =
        rest == null ? new ByteArrayInputStream(bytes) : Files.newInputStream(rest)) {
      InputStream content = rest == null ? in : Compression.undo(in);
      T read =
          reader.apply(
              ofLabels(new Lines(name, content, encodings(options).of(name), options.warnings)));
      content.transferTo(OutputStream.nullOutputStream()); // gzip's checksum comes last.
      return read;
    } catch (IOException e) {
      throw new InputException(name, 0, Failures.cause(e));
    }
  }

  public int size() {
    return bytes.length;
  }

  /** Returns the lines for a first look, which gives no warnings and takes any bytes. */
  public Lines lines() {
    return lines(charset, warning -> {}).unchecked();
  }

  public Lines lines(Settings options) {
    return lines(encodings(options).of(name), options.warnings);
  }

  public Lines lines(Charset encoding, Consumer<String> warnings) {
    return new Lines(name, new ByteArrayInputStream(bytes), encoding, warnings);
  }

  /** Returns the lines of a text that holds a transducer's labels, and has # before a comment. */
  public Lines labelLines(Settings options) {
    return ofLabels(lines(options));
  }

  private static Lines ofLabels(Lines lines) {
    return lines.keepingAccents().withComments(line -> line.stripLeading().startsWith("#"));
  }
}
