package dev.weft.io;

import dev.weft.core.Grammar;
import dev.weft.core.InputException;
import dev.weft.core.LimitException;
import dev.weft.core.Message;
import dev.weft.core.Semirings;
import dev.weft.core.Setting;
import dev.weft.core.Weight;
import dev.weft.core.transform.Grammars;
import dev.weft.core.transform.TaggedGrammar;
import dev.weft.core.util.Heap;
import dev.weft.core.util.Once;
import dev.weft.fst.Transducer;
import dev.weft.io.arpa.ArpaReader;
import dev.weft.io.att.AttReader;
import dev.weft.io.att.SpecialArcs;
import dev.weft.io.binary.Container;
import dev.weft.io.binary.LttoolboxReader;
import dev.weft.io.features.Clashes;
import dev.weft.io.fsg.FsgReader;
import dev.weft.io.json.JsonReader;
import dev.weft.io.lexicon.Dictionary;
import dev.weft.io.lexicon.FormTable;
import dev.weft.io.nltk.GrammarReader;
import dev.weft.io.rules.SpeechGrammar;
import dev.weft.io.text.Compression;
import dev.weft.io.text.Failures;
import dev.weft.io.text.Lines;
import dev.weft.io.text.Settings;
import dev.weft.io.text.Source;
import dev.weft.io.text.Words;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A file's content, held in memory and decompressed if it was gzipped. Only an ARPA file of more
 * than 8 MB stays on the disk until it is read. Immutable.
 */
public final class Input {

  private static final int LARGEST = Integer.MAX_VALUE - 8;

  private static final int BLOCK = 1 << 16;
  private static final int LARGE_FILE = 8_000_000;
  private static final Path NO_PATH = Path.of("-");

  final Source source;
  private final String name;
  private final byte[] bytes;

  /** Where the files that it refers to are looked for: beside it, or else in the current folder. */
  private final Path path;

  private final Once<Format> format = new Once<>();

  private Input(String name, Path path, byte[] bytes) {
    this(Source.of(name, bytes), path);
  }

  private Input(Source source, Path path) {
    this.source = source;
    this.path = path;
    name = source.name;
    bytes = source.bytes;
  }

  /** Reads a file. */
  public static Input of(Path file) {
    return largeModel(file).orElseGet(() -> whole(file));
  }

  /** A fault in the file's start is reported when it is read whole. */
  private static Optional<Input> largeModel(Path file) {
    if (!Files.isRegularFile(file)) {
      return Optional.empty();
    }
    try (InputStream in = Files.newInputStream(file)) {
      if (Files.size(file) <= LARGE_FILE) {
        return Optional.empty();
      }
      Input start = new Input(Source.startOf(file, Compression.undo(in).readNBytes(BLOCK)), file);
      return Optional.of(start)
          .filter(
              one ->
                  ArpaReader.findsData(one.source.lines())
                      && one.format() == Format.TRANSDUCER_ARPA);
    } catch (IOException | InputException e) {
      return Optional.empty();
    }
  }

  private static Input whole(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return new Input(
          file.toString(), file, readAll(file.toString(), Compression.undo(in), Files.size(file)));
    } catch (IOException e) {
      throw new InputException(file.toString(), 0, Failures.cause(e));
    }
  }

  /** Reads a stream to its end, and leaves it open. The name is for messages. */
  public static Input of(String name, InputStream in) {
    try {
      return new Input(name, NO_PATH, readAll(name, Compression.undo(in), BLOCK));
    } catch (IOException e) {
      throw new InputException(name, 0, Failures.cause(e));
    }
  }

  /**
   * Reads in pieces, so that a file that is too large is refused before it fills the heap. A plain
   * file says how much it has, and is one piece.
   */
  private static byte[] readAll(String name, InputStream in, long expected) throws IOException {
    List<byte[]> pieces = new ArrayList<>();
    long size = 0;
    for (long wanted = expected; ; wanted = Math.min(Math.max(size, BLOCK), 1 << 24)) {
      long least = size + (pieces.isEmpty() ? expected : 0);
      if (least > LARGEST) {
        throw new LimitException(name + ": the file is larger than the limit of 2 GiB");
      }
      Heap.require(2.0 * (double) least, () -> name + ": reading the file");
      int first = in.read();
      if (first < 0) {
        break;
      }
      byte[] piece = new byte[(int) Math.max(1, wanted)];
      piece[0] = (byte) first;
      int read = 1;
      for (int more = 1; more > 0 && read < piece.length; read += more) {
        more = in.readNBytes(piece, read, Math.min(BLOCK, piece.length - read));
      }
      pieces.add(read < piece.length ? Arrays.copyOf(piece, read) : piece);
      size += read;
    }
    if (pieces.size() == 1) {
      return pieces.get(0);
    }
    ByteBuffer all = ByteBuffer.allocate((int) size);
    pieces.forEach(all::put);
    return all.array();
  }

  /** Takes a text. The name is for messages. */
  public static Input of(String name, String text) {
    return new Input(Source.of(name, text), NO_PATH);
  }

  /** Returns the name that messages use. */
  public String name() {
    return name;
  }

  /** Tells the format from the first lines. A file without any is an empty transducer. */
  public Format format() {
    return format.get(() -> Recognition.of(source));
  }

  /** Does the same for a text in the encoding that some options name. */
  public Format format(ReadOptions options) {
    return in(options).format();
  }

  /** Returns the same bytes, to be read in the encoding that some options name. */
  private Input in(ReadOptions options) {
    Source named = source.in(options.settings);
    return named.equals(source) ? this : new Input(named, path);
  }

  /**
   * Reads a grammar in any format, over {@link Semirings#REAL}, with the files that it refers to.
   */
  public Grammar<Weight> grammar(ReadOptions options) {
    return in(options).readGrammar(options.settings);
  }

  private Grammar<Weight> readGrammar(Settings options) {
    boolean unsure = format() == Format.TRANSDUCER_TEXT || format() == Format.TRANSDUCER_DICTIONARY;
    if (!format().isGrammar() && (!unsure || startsWithArc())) {
      throw new InputException(
          name, 1, "this is a transducer, where a grammar is expected; the grammar comes first");
    }
    Grammar<Weight> read =
        switch (format()) {
          case GRAMMAR_JSGF, GRAMMAR_SRGS -> speechRules(options).grammar();
          case GRAMMAR_JSON -> startingAt(options.start, JsonReader.grammar(source, options));
          default -> startingAt(options.start, GrammarReader.read(source, options));
        };
    return options.relativeWeights ? Grammars.relative(read) : read;
  }

  /**
   * Reads a grammar with what is needed to evaluate its tags. Only JSGF and SRGS say anything of
   * those.
   */
  public TaggedGrammar taggedGrammar(ReadOptions options) {
    Format format = format(options);
    return format == Format.GRAMMAR_JSGF || format == Format.GRAMMAR_SRGS
        ? in(options).speechRules(options.settings).tagged()
        : new TaggedGrammar(grammar(options), Map.of());
  }

  /** Reads a feature grammar again, to tell which of its features clash. */
  Clashes clashes(ReadOptions options) {
    return GrammarReader.features(in(options).source, options.settings).clashes();
  }

  private SpeechGrammar speechRules(Settings options) {
    return SpeechGrammar.read(
        name,
        path,
        bytes,
        file -> {
          options.imports.accept(file);
          return of(file).bytes;
        },
        options.start,
        source.encodings(options),
        options.warnings);
  }

  private Grammar<Weight> startingAt(@Nullable String start, Grammar<Weight> grammar) {
    if (start == null || grammar.written().areCompiled()) {
      return grammar;
    }
    if (grammar.rules().stream().noneMatch(rule -> rule.head().equals(start))) {
      throw new InputException(name, 0, "there is no rule " + Words.quote(start) + " to start at");
    }
    Grammar.Builder<Weight> result = Grammar.builder(grammar.semiring(), start);
    grammar.rules().forEach(result::rule);
    return result.build();
  }

  /**
   * Counts the rules of grammar text that have no weight though others have, and which so get the
   * probability 1. It reads the text again. For any other format it is 0.
   */
  public int rulesWithoutWeight(ReadOptions options) {
    return format(options) == Format.GRAMMAR_TEXT
        ? GrammarReader.rulesWithoutWeight(
            in(options).source, options.settings.withWarnings(warning -> {}))
        : 0;
  }

  private boolean startsWithArc() {
    Lines lines = source.lines();
    String line = lines.next();
    while (line != null && (line.isBlank() || line.startsWith("#"))) {
      line = lines.next();
    }
    List<String> fields = line == null ? List.of() : Words.split(line);
    return !fields.isEmpty()
        && (Words.integer(fields.get(0)) >= 0
            || (line != null && line.matches("(?s)[^\t'\"]+\t[^\t]+\t.*")));
  }

  /**
   * Returns the keys of a FAR archive, or the names in an HFST or foma file of several machines.
   */
  public List<String> keys() {
    return Container.recognises(bytes) && !LttoolboxReader.recognises(bytes)
        ? new Container(name, bytes, Settings.DEFAULTS).keys()
        : List.of();
  }

  /** Reads a transducer in any format, over {@link Semirings#REAL}. */
  public Transducer<Weight> transducer(ReadOptions options) {
    Input text = in(options);
    Transducer<Weight> read = text.readTransducer(options.settings);
    return text.format() == Format.TRANSDUCER_ARPA
        ? read
        : SpecialArcs.marked(
            read, text.source, text.format() == Format.TRANSDUCER_TEXT, options.settings);
  }

  /**
   * Reads a transducer that is to inflect one terminal at a time. Besides each {@link #transducer},
   * that may be a pronouncing dictionary, which writes each phone as a word.
   */
  public Transducer<Weight> generator(ReadOptions options) {
    return switch (format(options)) {
      case TRANSDUCER_TABLE -> FormTable.read(source.lines(options.settings), true);
      case TRANSDUCER_DICTIONARY -> Dictionary.read(in(options).source, options.settings);
      default -> transducer(options);
    };
  }

  /**
   * Reads one of so many transducers. Among several, a file that proves its columns overrules the
   * options.
   */
  Transducer<Weight> inCascade(ReadOptions options, boolean isGenerator, int count) {
    Function<ReadOptions, Transducer<Weight>> reader =
        isGenerator ? this::generator : this::transducer;
    try {
      return reader.apply(options);
    } catch (InputException asTold) {
      if (count == 1 || options.settings.columns == Settings.Columns.DETECT) {
        throw asTold;
      }
      try {
        Transducer<Weight> read = reader.apply(options.withColumns(ReadOptions.Columns.DETECT));
        options.warn(
            Message.of(
                name + ": read as its lines prove it to be, and not by ",
                Setting.COLUMNS.to(options.settings.columns.name())));
        return read;
      } catch (InputException either) {
        throw asTold;
      }
    }
  }

  private Transducer<Weight> readTransducer(Settings options) {
    return switch (format()) {
      case GRAMMAR_TEXT, GRAMMAR_JSON, GRAMMAR_JSGF, GRAMMAR_SRGS ->
          throw new InputException(
              name,
              1,
              "this is a grammar, where a transducer is expected; only the first file is a grammar");
      case TRANSDUCER_JSON -> JsonReader.transducer(source, options);
      case TRANSDUCER_BINARY -> new Container(name, bytes, options).transducer();
      case TRANSDUCER_ARPA -> ArpaReader.read(source, options);
      case TRANSDUCER_TABLE -> FormTable.read(source.lines(options), false);
      case TRANSDUCER_DICTIONARY ->
          throw new InputException(
              name,
              1,
              Message.of(
                  "this has no final state, so it is no transducer; if it is a pronouncing dictionary, read it with ",
                  Setting.GENERATOR));
      case TRANSDUCER_FSG -> FsgReader.read(source.labelLines(options));
      case TRANSDUCER_TEXT -> AttReader.read(source, options);
    };
  }
}
