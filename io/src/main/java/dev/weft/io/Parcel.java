package dev.weft.io;

import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;

/** A model as Weft's own JSON: the grammar and then each transducer, gzipped. */
final class Parcel implements Serializable {
  private static final long serialVersionUID = 1;

  private final byte[][] files;
  private final int onWords;
  private final int meantAfter;
  private final long maxRules;

  Parcel(Composition<Weight> model) {
    Stream<Text> machines = model.transducers().stream().map(one -> out -> Json.write(one, out));
    files =
        Stream.concat(Stream.<Text>of(out -> Json.write(model.grammar(), out)), machines)
            .map(Parcel::packed)
            .toArray(byte[][]::new);
    onWords = model.transducersOnWords();
    meantAfter = model.meantAfter();
    maxRules = model.maxRules();
  }

  private static byte[] packed(Text text) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      text.writeTo(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  ModelFiles files() {
    List<Input> inputs =
        Arrays.stream(files)
            .map(file -> Input.of("<model>", new ByteArrayInputStream(file)))
            .toList();
    return ModelFiles.of(inputs.get(0), inputs.subList(1, inputs.size()))
        .unpacked(this, onWords, meantAfter, maxRules);
  }

  private Object readResolve() {
    return files();
  }
}
