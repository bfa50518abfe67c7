package dev.weft.io.json;

import dev.weft.fst.Convention;
import java.io.IOException;
import java.io.Writer;

/** The names and versions of Weft's JSON formats. */
public final class Formats {
  public static final String GRAMMAR = "weft-grammar";
  public static final String TRANSDUCER = "weft-transducer";
  public static final int VERSION = 1;

  /** The version of a transducer that obeys flags, so that no reader takes them for symbols. */
  public static final int FLAGS_VERSION = 2;

  /** The version of one with special labels, likewise. */
  public static final int SPECIAL_VERSION = 3;

  /** The version of one that is read as a generator by a {@link Convention} of its own. */
  public static final int CONVENTION_VERSION = 4;

  private Formats() {}

  /** Starts a document. */
  public static JsonOutput start(String format, int version, Writer out) throws IOException {
    JsonOutput output = new JsonOutput(out, true);
    output.json.writeStringField("format", format);
    output.json.writeNumberField("version", version);
    return output;
  }
}
