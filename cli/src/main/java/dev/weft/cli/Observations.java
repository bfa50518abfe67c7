package dev.weft.cli;

import dev.weft.core.InputException;
import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.Match;
import dev.weft.io.Lattice;
import dev.weft.io.Lattices;
import dev.weft.io.ReadOptions;
import dev.weft.io.Sentences;
import dev.weft.io.SymbolTable;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The options that say what was observed, and the reading of it. */
final class Observations {
  @Option(
      names = "--observed",
      paramLabel = "TEXT",
      order = 20,
      description = "The words that came out of the last transducer.")
  @Nullable String text;

  @Option(
      names = "--observed-file",
      paramLabel = "FILE",
      order = 21,
      description = "The same for each line, or - for standard input.")
  @Nullable String file;

  @Option(
      names = "--match",
      paramLabel = "HOW",
      order = 22,
      description =
          "How an observation must match the output: whole (the default), prefix, suffix or infix.")
  Match match = Match.WHOLE;

  @Option(
      names = "--unknown-as",
      paramLabel = "WORD",
      order = 23,
      description = "Hear each word outside the model as this word.")
  @Nullable String unknownAs;

  @Option(
      names = "--lattices",
      arity = "1..*",
      parameterConsumer = UpToAnOption.class,
      paramLabel = "FILE",
      order = 30,
      description =
          "Observe each lattice of these files: HTK SLF, Kaldi or FAR archives, or OpenFst acceptors.")
  List<String> lattices = new ArrayList<>();

  @Option(
      names = "--words",
      paramLabel = "TABLE",
      order = 31,
      description = "The symbol table that names the lattices' words.")
  @Nullable String wordTable;

  @Option(
      names = "--lattice-labels",
      paramLabel = "names|ids",
      order = 35,
      description = "What the labels of lattices in text are, where the file cannot show it.")
  ReadOptions.@Nullable Labels labels;

  @Option(
      names = "--acoustic-scale",
      paramLabel = "X",
      order = 32,
      description = "Scales the acoustic scores. Default: the lattice's own, or 1.")
  @Nullable Double acousticScale;

  @Option(
      names = "--lm-scale",
      paramLabel = "X",
      order = 33,
      description = "Scales the lattice's language or graph scores, likewise.")
  @Nullable Double lmScale;

  @Option(
      names = "--word-penalty",
      paramLabel = "X",
      order = 34,
      description =
          "Added to the log score for each word, as in HTK: a negative one costs. Default: the lattice's own, or 0.")
  @Nullable Double wordPenalty;

  /** By name of an input that can be read only once, as from a pipe: its copy. */
  private final Map<String, Path> copies = new HashMap<>();

  private @Nullable SymbolTable words;

  /** Takes file names. The parser would take the options after them too, as it does for a word. */
  static final class UpToAnOption implements CommandLine.IParameterConsumer {
    @Override
    @SuppressWarnings("JdkObsolete") // The parser's interface has a Stack.
    public void consumeParameters(
        java.util.Stack<String> args,
        CommandLine.Model.ArgSpec option,
        CommandLine.Model.CommandSpec command) {
      List<String> names = new ArrayList<>(option.<List<String>>getValue());
      int before = names.size();
      while (!args.isEmpty()
          && (args.peek().equals(Console.STANDARD) || !args.peek().startsWith("-"))) {
        names.add(args.pop());
      }
      if (names.size() == before) {
        throw new CommandLine.ParameterException(command.commandLine(), "--lattices needs a file");
      }
      option.setValue(names);
    }
  }

  /** The questions of some files, of which one is open at a time. */
  abstract static class Source implements Iterator<Question>, Closeable {}

  void check(Action action) {
    action.require(
        Stream.of(text != null, file != null, !lattices.isEmpty()).filter(given -> given).count()
            <= 1,
        lattices.isEmpty()
            ? "give --observed or --observed-file, not both"
            : "give --lattices without --observed and --observed-file");
    action.require(
        match == Match.WHOLE || areGiven(),
        "--match needs --observed, --observed-file or --lattices");
    action.require(
        !lattices.isEmpty()
            || Stream.of(wordTable, labels, acousticScale, lmScale, wordPenalty)
                .allMatch(Objects::isNull),
        "--words, --lattice-labels, the scales and --word-penalty go with --lattices");
    action.require(
        Stream.of(acousticScale, lmScale, wordPenalty)
            .allMatch(x -> x == null || Math.abs(x) < 1e100),
        "a scale or a penalty must lie within ±1e100");
    action.require(
        unknownAs == null || Sentences.parse(unknownAs).size() == 1, "--unknown-as takes one word");
  }

  boolean areGiven() {
    return text != null || areMany();
  }

  /** Tells whether they come from files. */
  boolean areMany() {
    return file != null || !lattices.isEmpty();
  }

  /** Returns the name of the column that rows start with, if they have one. */
  Optional<String> labelName() {
    return areMany() ? Optional.of(file != null ? "line" : "key") : Optional.empty();
  }

  /** Returns the question where there are not many. */
  Question only() {
    return new Question(Question.Place.NONE, text == null ? null : Sentences.parse(text), match);
  }

  /** Returns what leaves some silent words out of a question, and applies {@code --unknown-as}. */
  UnaryOperator<Question> heardBy(Composition<Weight> model, Set<String> silences) {
    String standIn = unknownAs == null ? null : Sentences.parse(unknownAs).get(0);
    return question ->
        standIn == null
            ? question.without(silences)
            : question.without(silences).withUnknownAs(standIn, model);
  }

  List<String> files() {
    return file != null ? List.of(file) : lattices;
  }

  /** Copies each input that is no regular file, so that it can be read again. */
  void makeRepeatable(Console console) throws IOException {
    for (String name : console.cluster().isPresent() ? List.<String>of() : files()) {
      if (name.equals(Console.STANDARD)
          || (Files.exists(console.path(name)) && !Files.isRegularFile(console.path(name)))) {
        Path copy = Files.createTempFile("weft", ".txt");
        copy.toFile().deleteOnExit();
        try (InputStream in = console.open(name);
            OutputStream out = Files.newOutputStream(copy)) {
          in.transferTo(out);
        }
        copies.put(name, copy);
      }
    }
  }

  private InputStream stream(String name, Console console) {
    return console.open(copies.containsKey(name) ? String.valueOf(copies.get(name)) : name);
  }

  /** Opens the files. */
  Source open(Console console, ReadOptions options) {
    return file != null
        ? lines(file, console, options)
        : new LatticeSource(console, scored(options, words(console, options)));
  }

  private @Nullable SymbolTable words(Console console, ReadOptions options) {
    words =
        words != null || wordTable == null
            ? words
            : SymbolTable.read(console.input(wordTable), options);
    return words;
  }

  /** Returns the table of words as text, if there is one. */
  @Nullable String wordTableText(Console console, ReadOptions options) throws IOException {
    SymbolTable table = words(console, options);
    StringWriter text = new StringWriter();
    if (table != null) {
      table.write(text);
    }
    return table == null ? null : text.toString();
  }

  /** Adds a table of words and the scales to some options. */
  ReadOptions scored(ReadOptions plain, @Nullable SymbolTable table) {
    ReadOptions options = table == null ? plain : plain.withOutputSymbols(table);
    options = labels == null ? options : options.withLabels(labels);
    options = acousticScale == null ? options : options.withAcousticScale(acousticScale);
    options = lmScale == null ? options : options.withLmScale(lmScale);
    return wordPenalty == null ? options : options.withWordPenalty(wordPenalty);
  }

  private Source lines(String name, Console console, ReadOptions options) {
    String shown = console.shown(name);
    Sentences sentences = Sentences.of(shown, stream(name, console), options);
    return new Source() {
      private long line;

      @Override
      public boolean hasNext() {
        return sentences.hasNext();
      }

      @Override
      public Question next() {
        return new Question(
            new Question.Place(name.equals(Console.STANDARD) ? shown : name, ++line, null),
            sentences.next(),
            match);
      }

      @Override
      public void close() throws IOException {
        sentences.close();
      }
    };
  }

  private final class LatticeSource extends Source {
    private final Console console;
    private final ReadOptions options;
    private final Iterator<String> names = lattices.iterator();
    private @Nullable Lattices open;
    private String name = "";
    private long count;

    LatticeSource(Console console, ReadOptions options) {
      this.console = console;
      this.options = options;
    }

    @Override
    public boolean hasNext() {
      while ((open == null || !open.hasNext()) && names.hasNext()) {
        close();
        String next = names.next();
        name = console.shown(next);
        open = Lattices.of(name, stream(next, console), options);
      }
      return open != null && open.hasNext();
    }

    @Override
    public Question next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      Lattice lattice = Objects.requireNonNull(open).next();
      return Question.of(new Question.Place(name, ++count, lattice.key()), lattice, match);
    }

    @Override
    public void close() {
      try {
        if (open != null) {
          open.close();
        }
      } catch (IOException e) {
        throw new InputException(name, 0, String.valueOf(e.getMessage()));
      }
    }
  }
}
