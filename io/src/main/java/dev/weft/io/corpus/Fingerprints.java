package dev.weft.io.corpus;

import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.Match;
import dev.weft.fst.Transducer;
import dev.weft.io.Json;
import dev.weft.io.Text;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** Tells texts apart by 64 bits of their SHA-256. Those of several can be added in any order. */
final class Fingerprints {
  private Fingerprints() {}

  static long of(Text text) throws IOException {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      try (Writer out =
          new OutputStreamWriter(
              new DigestOutputStream(OutputStream.nullOutputStream(), digest),
              StandardCharsets.UTF_8)) {
        text.writeTo(out);
      }
      return ByteBuffer.wrap(digest.digest()).getLong();
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("each Java has SHA-256", e);
    }
  }

  /** Returns that of a model's rules and arcs, and of how its output is matched. */
  static long of(Composition<Weight> model, Match match) throws IOException {
    return of(
        out -> {
          Json.write(model.grammar(), out);
          for (Transducer<Weight> transducer : model.transducers()) {
            Json.write(transducer, out);
          }
          out.write(model.transducersOnWords() + " " + match);
        });
  }
}
