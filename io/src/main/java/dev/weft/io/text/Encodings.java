package dev.weft.io.text;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Map;

/**
 * The encodings that a user has named.
 *
 * @param general that of each file which does not state its own
 * @param byFile those of single files, by their names
 */
public record Encodings(Charset general, Map<String, Charset> byFile) {
  public static final Encodings UTF_8 = new Encodings(StandardCharsets.UTF_8, Map.of());

  /** Returns the encoding of a file that has no header. */
  public Charset of(String file) {
    return of(file, general);
  }

  /** Returns that of a file whose header or format states one. */
  public Charset of(String file, Charset own) {
    return byFile.getOrDefault(file, own);
  }
}
