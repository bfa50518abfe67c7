package dev.weft.cli;

import dev.weft.core.DivergenceException;
import dev.weft.core.InputException;
import dev.weft.core.LimitException;
import dev.weft.core.WeftException;
import dev.weft.io.ReadOptions;
import dev.weft.io.Sentences;
import dev.weft.io.SymbolTable;
import dev.weft.io.corpus.Observation;
import dev.weft.io.corpus.Observations;
import dev.weft.io.corpus.ObservedFile;
import dev.weft.io.corpus.Place;
import dev.weft.io.report.RowJson;
import dev.weft.tasks.commands.Interpretation;
import dev.weft.tasks.commands.Interpreter;
import dev.weft.tasks.commands.RuleList;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    header = "Print the value of the command that was heard, or null, as a line of JSON.",
    description =
        "SRGS tags are evaluated as SISR 1.0 says. Other tags give an object of the slots. Fillers, repeats and corrections are understood.",
    footer = {
      "",
      "Example:",
      "  weft interpret home.abnf --observed 'Set a timer for ten minutes, no, 20.'"
    })
final class InterpretCommand extends Action {
  @Parameters(
      paramLabel = "GRAMMAR",
      description = "The grammar of commands, or - for standard input.")
  String grammar;

  @Option(
      names = "-n",
      paramLabel = "K",
      description = "Give up to K values, the later ones as alternatives. Default: 1.")
  int count = 1;

  @Option(
      names = "--list",
      paramLabel = "RULE=FILE",
      description =
          "Fill a rule from a list: words, and after tabs any weight and value, on each line. Repeatable.")
  Map<String, String> lists = new LinkedHashMap<>();

  @Option(
      names = "--dictionary",
      paramLabel = "FILE",
      description = "A pronouncing dictionary, to let words that sound alike be confused.")
  @Nullable String dictionary;

  @Option(
      names = "--channel",
      paramLabel = "FILE",
      description = "A speaker in place of the one that errors --commands writes.")
  @Nullable String channel;

  @Option(
      names = "--min-confidence",
      paramLabel = "P",
      description = "Give null in place of a value with less confidence. Default: 0.")
  double leastConfidence;

  @Mixin ThreadsFlag threads = new ThreadsFlag();

  @Mixin ObservationFlags observations = new ObservationFlags();
  @Mixin ReadFlags reading = new ReadFlags();

  @Override
  void run(Console console) throws IOException {
    observations.check(this);
    require(observations.areGiven(), "give --observed, --observed-file or --lattices");
    require(
        count >= 1 && leastConfidence >= 0 && leastConfidence <= 1,
        "-n must be at least 1, and --min-confidence from 0 to 1");
    threads.check(this);
    require(console.cluster().isEmpty(), "interpret does not run on a cluster");
    Interpreter interpreter = load(console);
    observations.files().forEach(console.files::willRead);
    SymbolTable words = observations.words(console, reading);
    ReadOptions options =
        observations.scored(
            reading.observed(console::warn).withUsualAcousticScale(Interpreter.ACOUSTIC_SCALE),
            words);
    Observations all =
        observations.of(
            observations.files().stream()
                .map(
                    name ->
                        new ObservedFile(console.files.shown(name), () -> console.files.open(name)))
                .toList(),
            options);
    console.files.write(
        output,
        out ->
            all.withThreads(threads.count)
                .forEach(
                    heard -> row(interpreter, heard),
                    (heard, row, idle) -> {
                      console.working("at line " + heard.place().line());
                      RowJson.write(row.fields, out);
                      if (idle || row.failure != null) {
                        out.flush();
                      }
                      if (row.failure != null) {
                        console.failed(heard.place(), row.failure);
                      }
                    }));
  }

  private Interpreter load(Console console) {
    console.working("reading");
    ReadOptions options = reading.common(console);
    Interpreter made =
        Interpreter.of(console.files.input(grammar).taggedGrammar(options))
            .withValues(count)
            .withMinConfidence(leastConfidence);
    made =
        channel == null ? made : made.withChannel(console.files.input(channel).transducer(options));
    for (Map.Entry<String, String> list : lists.entrySet()) {
      console.files.willRead(list.getValue());
      RuleList entries =
          RuleList.read(
              console.files.shown(list.getValue()), console.files.open(list.getValue()), options);
      try {
        made = made.withList(list.getKey(), entries);
      } catch (IllegalArgumentException e) {
        throw wrongUsage(e.getMessage());
      }
    }
    try {
      return dictionary == null
          ? made
          : made.withDictionary(console.files.input(dictionary).generator(options));
    } catch (IllegalArgumentException e) {
      throw new InputException(String.valueOf(dictionary), 0, String.valueOf(e.getMessage()));
    }
  }

  private record Row(Map<String, @Nullable Object> fields, @Nullable WeftException failure) {}

  private Row row(Interpreter interpreter, Observation heard) {
    Place place = heard.place();
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put(
        place.key() == null ? "line" : "key",
        place.key() == null ? (Object) Math.max(1, place.line()) : place.key());
    try {
      Interpretation found = interpreter.interpret(heard);
      fields.putAll(fields(found));
      if (count > 1) {
        fields.put(
            "alternatives", found.alternatives().stream().map(InterpretCommand::fields).toList());
      }
      return new Row(fields, null);
    } catch (InputException | LimitException | DivergenceException failure) {
      fields.putAll(fields(new Interpretation(null, 0, List.of(), List.of(), List.of())));
      fields.put("error", Wording.of(failure.message()));
      return new Row(fields, failure);
    }
  }

  private static Map<String, @Nullable Object> fields(Interpretation found) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("value", found.value());
    fields.put("confidence", BigDecimal.valueOf(found.confidence()).stripTrailingZeros());
    fields.put("words", found.words());
    fields.put("edits", Sentences.formatEdits(found.edits()));
    return fields;
  }
}
