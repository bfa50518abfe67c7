package dev.weft.cli;

import dev.weft.core.ImpossibleException;
import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.Transducer;
import dev.weft.fst.channel.ErrorModel;
import dev.weft.fst.speaker.Rate;
import dev.weft.fst.speaker.Speaker;
import dev.weft.io.Confusions;
import dev.weft.io.Sentences;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    header =
        "Write a transducer of speaker errors over a grammar's words, as OpenFst text or JSON, or a file of rates for repairs.",
    description =
        "An error that is not asked for does not occur. With none asked for, drops, repeats and substitutions get 0.02 each, and the fillers uh and um 0.015 each. After transducers or a generator, the words are those that they write.",
    footer = {
      "",
      "Example:",
      "  weft errors english.pcfg --drop 0.05 --filler uh=0.1 -o errors.fst.txt",
      "  weft errors speech.pcfg --speech -o channel.json"
    })
final class ErrorsCommand extends CascadeAction {
  private static final double TYPICAL_SUBSTITUTION = 0.02;

  @Option(
      names = "--drop",
      paramLabel = "P",
      order = 1,
      description = "The chance that a word is left out.")
  @Nullable Double drop;

  @Option(
      names = "--repeat",
      paramLabel = "P",
      order = 2,
      description = "The chance that a word is said twice.")
  @Nullable Double repeat;

  @Option(
      names = "--substitute",
      paramLabel = "P",
      order = 3,
      description = "The chance that a word is replaced by a near spelling.")
  @Nullable Double substitute;

  @Option(
      names = "--confusions",
      paramLabel = "FILE",
      order = 4,
      description =
          "Replace by this list instead: meant, heard and a weight on each line. --substitute then defaults to 0.02.")
  @Nullable String confusions;

  @Option(
      names = "--filler",
      paramLabel = "WORD=P",
      order = 5,
      description = "The chance of this filler before each word and at the end. Repeatable.")
  Map<String, Double> fillers = new LinkedHashMap<>();

  @Option(
      names = "--swap",
      paramLabel = "P",
      order = 6,
      description = "The chance that a word changes places with the next.")
  @Nullable Double swap;

  @Mixin SpeakerFlags speaking = new SpeakerFlags();

  @Override
  void run(Console console) throws IOException {
    require(!spell, "errors are made on words, so there is no --spell");
    Transducer<Weight> channel = channel(console);
    console.write(output, WriteFlags.channel(channel, output, reading.fstWeights));
  }

  /** Arcs need a list of all words, which a cascade with typos or unknown outputs has not. */
  private static boolean writesUnlisted(Composition<Weight> source) {
    return source.outputSymbols().contains(Transducer.UNKNOWN)
        || source.transducers().stream()
            .flatMap(transducer -> transducer.speaker().stream())
            .anyMatch(speaker -> speaker.rate(Rate.TYPOS) > 0);
  }

  private Transducer<Weight> channel(Console console) throws IOException {
    boolean asked =
        speaking.asksForMore()
            || !fillers.isEmpty()
            || Stream.of(drop, repeat, substitute, confusions, swap).anyMatch(Objects::nonNull);
    ErrorModel model = asked ? new ErrorModel() : ErrorModel.typical();
    Composition<Weight> source = load(console);
    List<String> words = source.outputSymbols();
    if (!generatorIsList && transducerFiles.isEmpty()) {
      throw new ImpossibleException(
          "errors are made for a list of words, and the generator has infinitely many paths, or too many to list");
    }
    if (confusions != null) {
      Confusions.read(
          console.input(confusions),
          reading.common(console),
          model.substitute(TYPICAL_SUBSTITUTION),
          words);
    }
    try {
      Optional.ofNullable(drop).ifPresent(model::drop);
      Optional.ofNullable(repeat).ifPresent(model::repeat);
      Optional.ofNullable(substitute).ifPresent(model::substitute);
      Optional.ofNullable(swap).ifPresent(model::swap);
      fillers.forEach(
          (word, chance) -> {
            require(
                Sentences.parse(word).size() == 1, "a filler is one word, as in --filler uh=0.1");
            model.filler(Sentences.parse(word).get(0), chance);
          });
      boolean tooLarge =
          swap != null && swap > 0 && words.size() > ErrorModel.MOST_WORDS_WITH_SWAPS;
      boolean asRates =
          speaking.asksForMore()
              || speaking.asRates
              || speaking.maxErrors != null
              || tooLarge
              || writesUnlisted(source);
      Speaker speaker = model.toSpeaker();

      return asRates ? Transducer.of(speaking.speaker(speaker, source)) : model.toTransducer(words);
    } catch (IllegalArgumentException e) {
      throw wrongUsage(e.getMessage());
    }
  }
}
