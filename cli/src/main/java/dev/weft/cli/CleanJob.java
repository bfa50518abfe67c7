package dev.weft.cli;

import dev.weft.core.InputException;
import dev.weft.io.ModelFiles;
import dev.weft.io.ReadOptions;
import dev.weft.io.TextLines;
import dev.weft.io.corpus.Tally;
import dev.weft.io.corpus.Work;
import dev.weft.tasks.transcripts.Cleaner;
import dev.weft.tasks.transcripts.Language;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** The command {@code clean}, with its language and its model. */
final class CleanJob extends Job {
  private static final long serialVersionUID = 1;

  private static final int FIRST_LINES = 20;

  private final byte[] language;
  private final ModelFiles model;
  private transient @Nullable Work<TextLines.Line, String> work;

  CleanJob(CleanCommand command, Language language, Cleaner cleaner) {
    super(command, List.of(Objects.requireNonNull(command.file)));
    this.language = language.toString().getBytes(StandardCharsets.UTF_8);
    model = ModelFiles.of(cleaner.model());
  }

  @Override
  ReadOptions options(Consumer<String> warnings) {
    return ((CleanCommand) parsed()).encodings.options(warnings);
  }

  /** Lines go to different machines, which would part a subtitle from its times. */
  @Override
  public Iterator<TextLines.Line> lines(String name, InputStream in) {
    Iterator<TextLines.Line> lines = super.lines(name, in);
    List<TextLines.Line> first = new ArrayList<>();
    while (first.size() < FIRST_LINES && lines.hasNext()) {
      first.add(lines.next());
    }
    if (Cleaner.areSubtitles(first.iterator())) {
      throw new InputException(
          name, 0, "a cluster cleans plain text only, so run weft clean on subtitles without it");
    }
    return Stream.concat(
            first.stream(),
            StreamSupport.stream(Spliterators.spliteratorUnknownSize(lines, 0), false))
        .iterator();
  }

  private synchronized Work<TextLines.Line, String> work() {
    if (work == null) {
      CleanCommand command = (CleanCommand) parsed();
      Cleaner plain =
          Cleaner.of(
                  Language.read(
                      "<language>", new ByteArrayInputStream(language), ReadOptions.DEFAULTS))
              .withGrammar(model.load().grammar())
              .withChannel(model.load().transducers().get(0));
      Cleaner cleaner = command.writesJson() ? plain.withProbabilities() : plain;
      work =
          line -> {
            StringWriter rows = new StringWriter();
            command.write(cleaner.clean(line), rows);
            return rows.toString();
          };
    }
    return work;
  }

  @Override
  public Result answer(long number, String line) throws IOException {
    return new Result(work().apply(new TextLines.Line(number, line, "\n")), new Tally());
  }
}
