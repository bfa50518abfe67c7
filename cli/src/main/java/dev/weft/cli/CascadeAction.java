package dev.weft.cli;

import dev.weft.fst.Composition;
import dev.weft.io.Format;
import dev.weft.io.Input;
import dev.weft.io.ModelFiles;
import dev.weft.io.ReadOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command that takes a grammar and a cascade of transducers. */
abstract class CascadeAction extends Action {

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
      description =
          "First inflect each terminal with this morphology, table of forms or pronouncing dictionary.")
  @Nullable String generator;

  @Option(
      names = "--post-generator",
      paramLabel = "FILE",
      description = "Then apply Apertium's rules across words, as lt-proc -p does.")
  @Nullable String postGenerator;

  @Option(
      names = "--before-generator",
      paramLabel = "FILE",
      description =
          "A transducer on lemmas with tags, between the grammar and the generator. Repeatable.")
  List<String> beforeGenerator = new ArrayList<>();

  @Option(
      names = "--unknown",
      paramLabel = "drop|keep|error",
      description =
          "What becomes of terminals that the generator rejects. Default: error, unless a variable made them.")
  ModelFiles.Rejected unknown = ModelFiles.Rejected.ERROR;

  @Option(
      names = "--listed-words",
      description =
          "Where the generator's letters loop, as in compounds, take only the words that need no loop.")
  boolean hasListedWords;

  @Option(
      names = "--spell",
      description = "Run the transducers on letters, with a space between words.")
  boolean spell;

  @Option(
      names = "--model-scale",
      paramLabel = "X",
      description =
          "Multiply a language model's costs by this: given once for all that are acceptors, or once for each transducer.")
  List<Double> modelScales = new ArrayList<>();

  @Option(
      names = "--max-rules",
      paramLabel = "N",
      description = "Refuse a result that needs more rules. Default: 100000000.")
  long maxRules = Composition.DEFAULT_MAX_RULES;

  @Mixin ReadFlags reading = new ReadFlags();

  /** Whether the grammar is in JSGF or SRGS. */
  boolean hasSpeechRules;

  /** Returns the model that the arguments describe, once it is loaded. */
  final ModelFiles load(Console console) {
    return loaded(files(console), console);
  }

  static ModelFiles loaded(ModelFiles files, Console console) {
    files.load();
    console.working("composing");
    return files;
  }

  /** Returns the same, not yet loaded. */
  final ModelFiles files(Console console) {
    require(
        beforeGenerator.isEmpty() || generator != null, "--before-generator goes with --generator");
    require(maxRules > 0, "--max-rules must be positive");
    console.working("reading");
    ReadOptions options = reading.common(console);
    Input grammar = console.files.input(grammarFile);
    hasSpeechRules =
        Set.of(Format.GRAMMAR_JSGF, Format.GRAMMAR_SRGS).contains(grammar.format(options));
    int count =
        transducerFiles.size()
            + beforeGenerator.size()
            + (generator == null ? 0 : 1)
            + (postGenerator == null ? 0 : 1);
    ModelFiles files =
        ModelFiles.of(grammar, transducerFiles.stream().map(console.files::input).toList())
            .withOptions(options)
            .withTransducerOptions(reading.each(console, count))
            .withRejected(unknown)
            .withMaxRules(maxRules);
    files = generator == null ? files : files.withGenerator(console.files.input(generator));
    files =
        postGenerator == null ? files : files.withPostGenerator(console.files.input(postGenerator));
    for (String file : beforeGenerator) {
      files = files.withBeforeGenerator(console.files.input(file));
    }
    require(
        modelScales.size() < 2
            || List.of(transducerFiles.size(), count).contains(modelScales.size()),
        "give --model-scale once, or once for each transducer");
    require(
        modelScales.stream().allMatch(x -> x >= 0 && x < 1e100),
        "--model-scale must lie from 0 to 1e100");
    files = files.withModelScales(modelScales);
    files = hasListedWords ? files.withListedWords() : files;
    return spell ? files.spelled() : files;
  }
}
