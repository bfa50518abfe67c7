package dev.weft.cli;

import dev.weft.core.Grammar;
import dev.weft.core.ImpossibleException;
import dev.weft.core.InputException;
import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.Generator;
import dev.weft.fst.PostGenerator;
import dev.weft.fst.Transducer;
import dev.weft.io.Format;
import dev.weft.io.Input;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command that takes a grammar and a cascade of transducers. */
abstract class CascadeAction extends Action {

  /** What becomes of a terminal that the generator rejects. */
  enum Unknown {
    DROP,
    KEEP,
    ERROR
  }

  @Parameters(
      index = "0",
      paramLabel = "GRAMMAR",
      description = "The grammar, or - for standard input.")
  String grammarFile;

  @Parameters(
      index = "1..*",
      paramLabel = "FST",
      description = "Transducers. Each reads what the one before it writes.")
  List<String> transducerFiles = new ArrayList<>();

  @Option(
      names = "--generator",
      paramLabel = "FILE",
      order = 50,
      description =
          "First inflect each terminal with this morphology, table of forms or pronouncing dictionary.")
  @Nullable String generator;

  @Option(
      names = "--post-generator",
      paramLabel = "FILE",
      order = 50,
      description = "Then apply Apertium's rules across words, as lt-proc -p does.")
  @Nullable String postGenerator;

  @Option(
      names = "--unknown",
      paramLabel = "drop|keep|error",
      order = 51,
      description =
          "What becomes of terminals that the generator rejects. Default: error, unless a variable made them.")
  Unknown unknown = Unknown.ERROR;

  @Option(
      names = "--spell",
      order = 52,
      description = "Run the transducers on letters, with a space between words.")
  boolean spell;

  @Option(
      names = "--max-rules",
      paramLabel = "N",
      order = 80,
      description = "Refuse a result that needs more rules. Default: 100000000.")
  long maxRules = Composition.DEFAULT_MAX_RULES;

  @Mixin ReadFlags reading = new ReadFlags();

  /** Whether any generator that was loaded writes a list of whole words. */
  boolean generatorIsList = true;

  /** Whether the grammar was loaded from JSGF or SRGS. */
  boolean hasSpeechRules;

  /** Reads the files, and arranges them. */
  final Composition<Weight> load(Console console) throws IOException {
    require(maxRules > 0, "--max-rules must be positive");
    console.working("reading");
    Input source = console.input(grammarFile);
    Format format = source.format(reading.common(console));
    hasSpeechRules = format == Format.GRAMMAR_JSGF || format == Format.GRAMMAR_SRGS;
    // The transducers are read meanwhile. Their warnings and faults come after the grammar's.
    List<String> later = new ArrayList<>();
    CompletableFuture<List<Transducer<Weight>>> reader =
        generators() == 0 && transducerFiles.isEmpty()
            ? CompletableFuture.completedFuture(List.of())
            : CompletableFuture.supplyAsync(
                () -> readTransducers(console, later::add), Batch::startDaemon);
    Grammar<Weight> grammar = source.grammar(reading.common(console));
    List<Transducer<Weight>> transducers;
    try {
      transducers = Batch.result(reader);
    } finally {
      later.forEach(console::warn);
    }
    console.working("composing");
    DeadArcs.refuse(
        grammar, transducers, transducerNames().stream().map(console::shown).toList(), reading);
    List<Transducer<Weight>> named = transducers.subList(generators(), transducers.size());
    Composition<Weight> model;
    if (generator == null) {
      model = after(Composition.of(grammar), transducers, named);
    } else {
      Generator<Weight> inflecting = inflect(grammar, transducers.get(0), generator, console);
      generatorIsList = inflecting.isList();
      if (generatorIsList) {
        model = after(inflecting.then(List.of()), transducers, named);
      } else if (postGenerator == null) {
        model = spell ? inflecting.thenSpelled(named) : inflecting.then(named);
      } else {
        throw new ImpossibleException(
            generator
                + ": a post-generator needs a list of words, but this generator writes too many");
      }
    }
    return model.withMaxRules(maxRules);
  }

  /** Adds any post-generator to a model on words, and then the transducers that were named. */
  private Composition<Weight> after(
      Composition<Weight> words, List<Transducer<Weight>> all, List<Transducer<Weight>> named) {
    List<Transducer<Weight>> onWords = new ArrayList<>(words.transducers());
    if (postGenerator != null) {
      onWords.add(PostGenerator.over(words.outputSymbols(), all.get(generators() - 1)));
    }
    onWords.addAll(spell ? List.of() : named);
    Composition<Weight> model = Composition.of(words.grammar(), onWords);
    return spell ? model.thenSpelled(named) : model;
  }

  private List<String> transducerNames() {
    return Stream.concat(Stream.of(generator, postGenerator), transducerFiles.stream())
        .filter(Objects::nonNull)
        .toList();
  }

  private List<Transducer<Weight>> readTransducers(Console console, Consumer<String> warnings) {
    List<String> files = transducerNames();
    List<Transducer<Weight>> transducers = new ArrayList<>();
    for (String file : files) {
      Input input = console.input(file);
      transducers.add(
          reading.transducer(
              console,
              warnings,
              input.name(),
              generator != null && transducers.isEmpty() ? input::generator : input::transducer,
              transducers.size(),
              files.size()));
    }
    return transducers;
  }

  /** Returns how many transducers of the composition come before those named as FST. */
  final int generators() {
    return (generator == null ? 0 : 1) + (postGenerator == null ? 0 : 1);
  }

  /**
   * Returns how many transducers write the words that count as meant: a generator, if it writes
   * words.
   */
  final int beforeMeant() {
    return !generatorIsList && (spell || transducerFiles.isEmpty()) ? 0 : generators();
  }

  private Generator<Weight> inflect(
      Grammar<Weight> grammar, Transducer<Weight> forms, String file, Console console) {
    Generator<Weight> inflection = Generator.of(grammar, forms);
    List<String> rejected = inflection.rejected();
    String advice =
        rejected.size() == grammar.terminals().size() && Hints.hasNumbersOnly(forms)
            ? "; its labels are numbers: if they are text, as in Pynini and Thrax, say --labels byte or --labels utf8"
            : "";
    List<String> missing = unknown == Unknown.ERROR ? inflection.missing() : List.of();
    if (!missing.isEmpty()) {
      throw new InputException(
          file,
          0,
          "the generator rejects "
              + Hints.listed(missing)
              + advice
              + "; --unknown drop leaves out their sentences, and --unknown keep copies them");
    }
    if (!rejected.isEmpty()) {
      console.warn(
          file
              + ": the generator rejects these terminals, which are "
              + (unknown == Unknown.KEEP ? "kept as they are: " : "dropped: ")
              + Hints.quoted(rejected.stream())
              + advice);
    }
    return unknown == Unknown.KEEP ? inflection.keepingRejected() : inflection.droppingRejected();
  }
}
