package dev.weft.cli;

import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.Transducer;
import dev.weft.fst.channel.Channels;
import dev.weft.fst.speaker.Rate;
import dev.weft.fst.speaker.Speaker;
import dev.weft.io.Confusions;
import dev.weft.io.Sentences;
import dev.weft.io.report.FileNames;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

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

  @Option(
      names = "--speech",
      description = "Start from rates of repairs and fillers that are fit for conversation.")
  boolean speech;

  @Option(
      names = "--commands",
      description = "Start from the rates that interpret has for spoken commands.")
  boolean commands;

  @Option(
      names = "--rates",
      description = "Write a file of rates even if the errors could be written out as arcs.")
  boolean asRates;

  @Option(
      names = "--max-errors",
      paramLabel = "N",
      description = "Allow at most so many errors of all kinds in a sentence.")
  @Nullable Integer maxErrors;

  @Option(
      names = "--confusions",
      paramLabel = "FILE",
      description =
          "Replace by this list instead: meant, heard and a weight on each line. --substitute then defaults to 0.02.")
  @Nullable String confusions;

  @Option(
      names = "--filler",
      paramLabel = "WORD=P",
      description = "The chance of this filler before each word and at the end. Repeatable.")
  Map<String, Double> fillers = new LinkedHashMap<>();

  @Option(
      names = "--editing-term",
      paramLabel = "WORDS=P",
      description = "The chance of these words after an attempt. Repeatable.")
  Map<String, Double> editingTerms = new LinkedHashMap<>();

  @Option(
      names = "--announcement",
      paramLabel = "WORDS=P",
      description =
          "Words that announce a repair, and their share of all announcements. Repeatable.")
  Map<String, Double> announcements = new LinkedHashMap<>();

  @Option(
      names = "--aside-words",
      paramLabel = "WORDS",
      description =
          "An aside: words such as 'you know' that are meant, and may follow an attempt. Repeatable.")
  List<String> asides = new ArrayList<>();

  @Option(
      names = "--longest-attempt",
      paramLabel = "N",
      description = "The most words in an attempt.")
  @Nullable Integer longestAttempt;

  @Spec
  void addRates(CommandSpec command) {
    RateOptions.addTo(command);
  }

  @Override
  void run(Console console) throws IOException {
    require(!spell, "errors are made on words, so there is no --spell");
    require(!(speech && commands), "give --speech or --commands, not both");
    Map<Rate, Double> rates = RateOptions.given(spec);
    boolean repairs =
        speech
            || commands
            || !rates.keySet().stream().allMatch(Rate::hasArcs)
            || !editingTerms.isEmpty()
            || !asides.isEmpty()
            || longestAttempt != null;
    Composition<Weight> source = load(console).load();
    boolean isPlain = !repairs && rates.isEmpty() && fillers.isEmpty() && confusions == null;
    Speaker own = isPlain ? Speaker.TYPICAL : Speaker.FLUENT;
    Speaker speaker = speech ? Speaker.CONVERSATION : commands ? Speaker.COMMANDS : own;
    if (confusions != null) {
      rates.putIfAbsent(Rate.SUBSTITUTE, Speaker.TYPICAL.rate(Rate.SUBSTITUTE));
      speaker =
          speaker.withConfusions(
              Confusions.read(
                  console.files.input(confusions),
                  reading.common(console),
                  source.outputSymbols()));
    }
    try {
      speaker = changed(speaker, rates);
    } catch (IllegalArgumentException e) {
      throw wrongUsage(e.getMessage());
    }
    // The words of commands are left to the model, which lists may change.
    Transducer<Weight> channel =
        commands
            ? Transducer.of(speaker)
            : repairs || asRates
                ? Channels.computed(speaker, source)
                : Channels.of(speaker, source);
    console.files.write(output, FileNames.channel(channel, output, reading.fstWeights));
  }

  private Speaker changed(Speaker start, Map<Rate, Double> rates) {
    require(
        fillers.keySet().stream().allMatch(word -> Sentences.parse(word).size() == 1),
        "a filler is one word, as in --filler uh=0.1");
    Speaker speaker = fillers.isEmpty() ? start : start.withFillers(phrases(fillers));
    for (Map.Entry<Rate, Double> rate : rates.entrySet()) {
      speaker = speaker.with(rate.getKey(), rate.getValue());
    }
    speaker = editingTerms.isEmpty() ? speaker : speaker.withEditingTerms(phrases(editingTerms));
    speaker =
        asides.isEmpty()
            ? speaker
            : speaker.withAsides(asides.stream().map(ErrorsCommand::phrase).toList());
    require(
        announcements.isEmpty() || speaker.rate(Rate.ANNOUNCED) > 0,
        "--announcement goes with --announced");
    speaker =
        announcements.isEmpty()
            ? speaker
            : speaker.withAnnouncing(
                speaker.announcing().withAnnouncements(phrases(announcements)));
    speaker = longestAttempt == null ? speaker : speaker.withLongestAttempt(longestAttempt);
    return maxErrors == null ? speaker : speaker.withMaxErrors(maxErrors);
  }

  private static String phrase(String text) {
    return String.join(" ", Sentences.parse(text));
  }

  private static Map<String, Double> phrases(Map<String, Double> chances) {
    Map<String, Double> parsed = new LinkedHashMap<>();
    chances.forEach((text, chance) -> parsed.put(phrase(text), chance));
    return parsed;
  }
}
