package dev.weft.io.text;

import java.io.ByteArrayInputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** A file's content, in some encoding. Immutable. */
public final class Source {
  /** What messages call it. */
  public final String name;

  /** Must not be changed. */
  public final byte[] bytes;

  private final Charset charset;

  /** Whether it was given as a string, so that no header or option can name another encoding. */
  private final boolean isDecoded;

  private Source(String name, byte[] bytes, Charset charset, boolean isDecoded) {
    this.name = name;
    this.bytes = bytes;
    this.charset = charset;
    this.isDecoded = isDecoded;
  }

  public static Source of(String name, byte[] bytes) {
    return new Source(name, bytes, StandardCharsets.UTF_8, false);
  }

  public static Source of(String name, String text) {
    return new Source(name, text.getBytes(StandardCharsets.UTF_8), StandardCharsets.UTF_8, true);
  }

  /** Returns the same bytes, to be read in the encoding that some options name. */
  public Source in(Settings options) {
    Charset named = encodings(options).of(name);
    return named.equals(charset) ? this : new Source(name, bytes, named, false);
  }

  public Encodings encodings(Settings options) {
    Map<String, Charset> byFile = new HashMap<>(options.encodings.byFile());
    byFile.put(name, charset);
    return isDecoded ? new Encodings(options.encodings.general(), byFile) : options.encodings;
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
    return lines(options)
        .keepingAccents()
        .withComments(line -> line.stripLeading().startsWith("#"));
  }
}
