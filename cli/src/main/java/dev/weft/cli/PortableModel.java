package dev.weft.cli;

import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.Transducer;
import dev.weft.io.Input;
import dev.weft.io.Json;
import dev.weft.io.ReadOptions;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/** A composition as JSON, for another process to compile once. It is no promised API. */
public final class PortableModel implements Serializable {
  private static final long serialVersionUID = 1;

  /** The grammar, and then each transducer, gzipped. */
  private final byte[][] files;

  private final int onWords;
  private final long maxRules;
  private transient @Nullable Composition<Weight> compiled;

  /** Takes a composition without its observation. */
  public PortableModel(Composition<Weight> model) {
    files =
        Stream.concat(
                Stream.of(packed(out -> Json.write(model.grammar(), out))),
                model.transducers().stream()
                    .map(transducer -> packed(out -> Json.write(transducer, out))))
            .toArray(byte[][]::new);
    onWords = model.transducersOnWords();
    maxRules = model.maxRules();
  }

  private static byte[] packed(Console.Text text) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Writer out = new OutputStreamWriter(new GZIPOutputStream(bytes), StandardCharsets.UTF_8)) {
      text.writeTo(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** Returns the composition, which is the same object on each call. */
  public synchronized Composition<Weight> get() {
    if (compiled == null) {
      ReadOptions options = ReadOptions.DEFAULTS;
      List<Input> inputs =
          Arrays.stream(files)
              .map(file -> Input.of("<model>", new ByteArrayInputStream(file)))
              .toList();
      List<Transducer<Weight>> all =
          inputs.stream().skip(1).map(input -> input.transducer(options)).toList();
      compiled =
          Composition.of(inputs.get(0).grammar(options), all.subList(0, onWords))
              .thenSpelled(all.subList(onWords, all.size()))
              .withMaxRules(maxRules);
    }
    return compiled;
  }
}
