package dev.weft.cli;

import dev.weft.core.Weight;
import dev.weft.io.Json;
import dev.weft.io.ReadOptions;
import dev.weft.io.TextLines;
import dev.weft.io.report.FileNames;
import dev.weft.io.report.RowJson;
import dev.weft.tasks.transcripts.Cleaned;
import dev.weft.tasks.transcripts.Cleaner;
import dev.weft.tasks.transcripts.Cut;
import dev.weft.tasks.transcripts.Language;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    header =
        "Print a transcript without its fillers, its fragments and what the speaker took back.",
    description =
        "It reads plain text, SRT and WebVTT, and writes the same format. Words are only ever left out.",
    footer = {"", "Example:", "  weft clean talk.srt -o clean.srt"})
final class CleanCommand extends Action {
  @Parameters(
      arity = "0..1",
      paramLabel = "FILE",
      description = "The transcript, or - for standard input.")
  @Nullable String file;

  @Option(
      names = "--grammar",
      paramLabel = "FILE",
      description = "A grammar of what is meant, such as induce makes. It finds more repairs.")
  @Nullable String grammar;

  @Option(
      names = "--channel",
      paramLabel = "FILE",
      description = "A speaker in place of the built-in one.")
  @Nullable String channel;

  @Option(
      names = "--language",
      paramLabel = "FILE",
      description = "The fillers, editing terms and patterns to keep. Default: those of English.")
  @Nullable String language;

  @Option(names = "--print-language", description = "Print that file, and clean nothing.")
  boolean printsLanguage;

  @Option(
      names = "--print-channel",
      description = "Print the speaker's file of rates, and clean nothing.")
  boolean printsChannel;

  @Option(
      names = "--json",
      description =
          "Print JSON Lines: each cut with its line, offsets, text, kind and probability.")
  boolean json;

  @Option(
      names = "--mark",
      description = "Print the text as it was, with each cut between [- and -].")
  boolean mark;

  @Mixin ThreadsFlag threads = new ThreadsFlag();

  @Mixin ReadFlags.Encodings encodings = new ReadFlags.Encodings();

  @Override
  void run(Console console) throws IOException {
    require(
        Stream.of(file != null, printsLanguage, printsChannel).filter(given -> given).count() == 1,
        "name a transcript, or give --print-language or --print-channel");
    require(!(json && mark), "give --json or --mark, not both");
    threads.check(this);
    ReadOptions options = encodings.options(console::warn);
    Language words = Language.ENGLISH;
    if (language != null) {
      console.files.willRead(language);
      words = Language.read(console.files.shown(language), console.files.open(language), options);
    }
    if (printsLanguage) {
      String text = words.toString();
      console.files.write(output, out -> out.write(text));
      return;
    }
    console.working("reading");
    Cleaner plain = Cleaner.of(words).withThreads(threads.count);
    plain =
        grammar == null ? plain : plain.withGrammar(console.files.input(grammar).grammar(options));
    plain =
        channel == null
            ? plain
            : plain.withChannel(console.files.input(channel).transducer(options));
    Cleaner cleaner = writesJson() ? plain.withProbabilities() : plain;
    if (file == null) {
      console.files.write(output, out -> Json.write(cleaner.model().transducers().get(0), out));
      return;
    }
    console.files.willObserve(file);
    console.files.willWrite(output);
    if (console.cluster().isPresent()) {
      Job.printRows(new CleanJob(this, words, cleaner), output, console)
          .tell(console::warn, note -> {});
      return;
    }
    try (TextLines lines =
        TextLines.of(console.files.shown(file), console.files.open(file), options)) {
      Charset charset = writesJson() ? StandardCharsets.UTF_8 : lines.charset();
      console.files.writeBytes(
          output,
          bytes -> {
            Writer out = new BufferedWriter(new OutputStreamWriter(bytes, charset));
            try {
              cleaner.clean(
                  lines,
                  (cleaned, idle) -> {
                    console.working("at line " + cleaned.line());
                    write(cleaned, out);
                    if (idle) {
                      out.flush();
                    }
                  });
            } finally {
              out.flush();
            }
          });
    }
  }

  boolean writesJson() {
    return json || (!mark && FileNames.isJson(output));
  }

  void write(Cleaned cleaned, Writer out) throws IOException {
    if (!writesJson()) {
      out.write(mark ? cleaned.marked() : cleaned.text());
      return;
    }
    for (Cut cut : cleaned.cuts()) {
      Map<String, Object> fields = new LinkedHashMap<>();
      fields.put("line", cut.line());
      fields.put("start", cut.start());
      fields.put("end", cut.end());
      fields.put("text", cut.text());
      fields.put("kind", cut.kind().name().toLowerCase(Locale.ROOT));
      fields.put("probability", Weight.of(cut.probability().orElseThrow()));
      cut.cue().ifPresent(cue -> fields.put("cue", cue));
      RowJson.write(fields, out);
    }
  }
}
