package dev.weft.cli;

import dev.weft.core.LimitException;
import dev.weft.core.WeftException;
import dev.weft.io.corpus.Observations;
import dev.weft.io.corpus.ObservedFile;
import dev.weft.io.report.Table;
import dev.weft.tasks.sentences.Change;
import dev.weft.tasks.sentences.Correction;
import dev.weft.tasks.sentences.Corrector;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    header = "Print the nearest sentence of the grammar to each line, and then the changes.",
    description =
        "A change is another form of the same lemma. A line that cannot be mended is kept, with ? for its changes.",
    footer = {
      "",
      "Example:",
      "  weft correct spanish.fcfg --generator spa.autogen.bin --observed 'La casa blanco existe.'"
    })
final class CorrectCommand extends CascadeAction {
  @Option(names = "--observed", paramLabel = "TEXT", description = "The line to correct.")
  @Nullable String text;

  @Option(
      names = "--observed-file",
      paramLabel = "FILE",
      description = "The lines to correct, or - for standard input.")
  @Nullable String file;

  @Option(
      names = "--channel",
      paramLabel = "FILE",
      description = "Also allow this transducer's edits, such as typos. Repeatable.")
  List<String> channels = new ArrayList<>();

  @Mixin ThreadsFlag threads = new ThreadsFlag();

  @Override
  void run(Console console) throws IOException {
    require((text == null) != (file == null), "give --observed or --observed-file");
    threads.check(this);
    require(console.cluster().isEmpty(), "correct does not run on a cluster");
    transducerFiles = Stream.concat(transducerFiles.stream(), channels.stream()).toList();
    Corrector corrector = Corrector.of(files(console));
    String name = file;
    Optional.ofNullable(name).ifPresent(console.files::willRead);
    Observations lines =
        name == null
            ? Observations.of(text)
            : Observations.lines(
                new ObservedFile(console.files.shown(name), () -> console.files.open(name)));
    Table table = new Table(output, "sentence", "changes");
    console.files.write(
        output,
        out ->
            lines
                .withOptions(reading.common(console))
                .withThreads(threads.count)
                .forEach(
                    heard -> row(corrector, heard.line().orElseThrow()),
                    (heard, row, idle) -> {
                      console.working("at line " + heard.place().line());
                      table.write(out, heard.place(), row.text, row.changes);
                      if (idle) {
                        out.flush();
                      }
                      row.failure.ifPresent(cause -> console.failed(heard.place(), cause));
                    }));
  }

  private record Row(String text, String changes, Optional<WeftException> failure) {}

  private static Row row(Corrector corrector, String line) {
    try {
      Correction found =
          line.isBlank() ? new Correction(line, List.of(), true) : corrector.correct(line);
      return new Row(
          found.text(),
          found.isFound()
              ? found.changes().stream().map(Change::toString).collect(Collectors.joining("; "))
              : "?",
          Optional.empty());
    } catch (LimitException failure) {
      return new Row(line, "?", Optional.of(failure));
    }
  }
}
