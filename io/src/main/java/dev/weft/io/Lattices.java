package dev.weft.io;

import dev.weft.core.DivergenceException;
import dev.weft.core.InputException;
import dev.weft.core.Weight;
import dev.weft.fst.Transducer;
import dev.weft.io.att.AttSurvey;
import dev.weft.io.binary.Container;
import dev.weft.io.lattice.BinaryLattices;
import dev.weft.io.lattice.KaldiTextReader;
import dev.weft.io.lattice.Keyed;
import dev.weft.io.lattice.LatticeWords;
import dev.weft.io.lattice.Pruning;
import dev.weft.io.lattice.Scoring;
import dev.weft.io.lattice.SlfReader;
import dev.weft.io.text.Compression;
import dev.weft.io.text.Failures;
import dev.weft.io.text.Lines;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads the lattices of a file as they arrive: HTK's SLF, a Kaldi archive in text or binary, a FAR
 * archive, or one OpenFst machine, of which the output side counts. Memory does not grow with an
 * archive. Not safe to share between threads.
 *
 * <p>{@link ReadOptions#withOutputSymbols} names the words, and {@link ReadOptions#withLabels} says
 * whether labels in text are ids. {@code !NULL} and sentence markers are ε.
 */
public final class Lattices implements Iterator<Lattice>, Closeable {
  private static final int LOOKED_AT = 8192;

  private final String name;
  private final InputStream in;
  private final Supplier<@Nullable Keyed> reader;
  private final Consumer<String> warnings;
  private final double beam;
  private @Nullable Keyed waiting;
  private boolean started;

  private Lattices(String name, InputStream raw, ReadOptions options) throws IOException {
    this.name = name;
    in = raw;
    warnings = options.settings.warnings;
    beam = options.settings.latticeBeam;
    InputStream content = new BufferedInputStream(Compression.undo(raw), LOOKED_AT);
    content.mark(LOOKED_AT);
    byte[] start = start(name, content, options.settings.encodings.of(name));
    content.reset();
    reader = reader(name, start, content, options);
  }

  /** Opens a file. */
  public static Lattices of(Path file, ReadOptions options) {
    try {
      return of(file.toString(), Files.newInputStream(file), options);
    } catch (IOException e) {
      throw new InputException(file.toString(), 0, Failures.cause(e));
    }
  }

  /** Reads a stream, which closing this closes. The name is for messages, and for a missing key. */
  public static Lattices of(String name, InputStream in, ReadOptions options) {
    try {
      return new Lattices(name, in, options);
    } catch (IOException e) {
      throw new InputException(name, 0, Failures.cause(e));
    }
  }

  /** Reads enough to show the format, and waits for no more: a decoder may be writing live. */
  private static byte[] start(String name, InputStream in, Charset charset) throws IOException {
    byte[] buffer = new byte[LOOKED_AT];
    byte[] start = {};
    for (int read = 0;
        read >= 0
            && start.length < LOOKED_AT
            && !BinaryLattices.recognises(start)
            && !hasTwoLines(name, start, charset); ) {
      read = in.read(buffer, start.length, LOOKED_AT - start.length);
      start = Arrays.copyOf(buffer, start.length + Math.max(0, read));
    }
    return start;
  }

  private static boolean hasTwoLines(String name, byte[] start, Charset charset) {
    int lines = firstLines(name, start, charset, 3).size();
    return lines == 3 || (lines == 2 && start[start.length - 1] == '\n');
  }

  private static Supplier<@Nullable Keyed> reader(
      String name, byte[] start, InputStream in, ReadOptions options) {
    if (BinaryLattices.recognises(start)) {
      return new BinaryLattices(name, in, options.settings)::next;
    }
    Charset charset = options.settings.encodings.of(name);
    List<String> first = Container.recognises(start) ? null : firstLines(name, start, charset, 2);
    Lines lines = new Lines(name, in, charset, options.settings.warnings);
    if (first != null && (first.isEmpty() || SlfReader.starts(first.get(0)))) {
      return new SlfReader(lines, Scoring.of(options.settings))::next;
    }
    if (first != null
        && KaldiTextReader.starts(first.get(0), first.size() > 1 ? first.get(1) : "")) {
      return new KaldiTextReader(
              lines,
              Scoring.of(options.settings),
              (labels, hasTabs) -> LatticeWords.of(name, options.settings, labels, hasTabs))
          ::next;
    }
    Iterator<Input> only = List.of(Input.of(name, in)).iterator();
    return () -> only.hasNext() ? new Keyed("", machine(only.next(), options)) : null;
  }

  /**
   * Returns the first few lines that are no comments. The last line of a file's start may be cut.
   */
  private static List<String> firstLines(String name, byte[] start, Charset charset, int most) {
    Lines lines =
        new Lines(name, new ByteArrayInputStream(start), charset, warning -> {}).unchecked();
    List<String> found = new ArrayList<>();
    for (String line = ""; line != null && found.size() < most; ) {
      try {
        line = lines.next();
      } catch (InputException reportedWhenRead) {
        break;
      }
      if (line != null && !line.isBlank() && !line.stripLeading().startsWith("#")) {
        found.add(line);
      }
    }
    return found;
  }

  /** Four fields that could be either are an acceptor's. */
  private static Transducer<Weight> machine(Input input, ReadOptions options) {
    Transducer<Weight> read;
    try {
      read = input.transducer(options);
    } catch (InputException fault) {
      if (!String.valueOf(fault.getMessage()).contains(AttSurvey.EITHER_KIND)) {
        throw fault;
      }
      read = input.transducer(options.withColumns(ReadOptions.Columns.ACCEPTOR));
    }
    return LatticeWords.ofOutputs(
        read, options.settings, cause -> new InputException(input.name(), 0, cause));
  }

  @Override
  public boolean hasNext() {
    waiting = waiting == null ? reader.get() : waiting;
    if (waiting == null && !started) {
      warnings.accept(name + ": there is no lattice in this file");
    }
    started = true;
    return waiting != null;
  }

  @Override
  public Lattice next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    Keyed next = Objects.requireNonNull(waiting);
    waiting = null;
    String key =
        next.key().isEmpty()
            ? name.replaceFirst(".*[/\\\\]", "").replaceFirst("(?<=.)\\.[^.]*(\\.gz)?$", "")
            : next.key();
    try {
      return new Lattice(
          key, Double.isInfinite(beam) ? next.acceptor() : Pruning.of(next.acceptor(), beam));
    } catch (DivergenceException gaining) {
      throw new InputException(
          name, 0, key + " has a cycle of negative cost, and so no best path to prune by");
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
