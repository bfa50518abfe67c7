package dev.weft.cli;

import dev.weft.core.InputException;
import dev.weft.core.LimitException;
import dev.weft.io.ModelFiles;
import dev.weft.io.TextLines;
import dev.weft.io.corpus.Place;
import dev.weft.io.report.Table;
import dev.weft.tasks.sentences.MinimalPair;
import dev.weft.tasks.sentences.Sentence;
import dev.weft.tasks.sentences.SentenceGenerator;
import java.io.IOException;
import java.io.Writer;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    header = "Print each distinct sentence once, as it is written, the shortest first.",
    footer = {
      "",
      "Example:",
      "  weft generate owls.fcfg --generator eng.autogen.bin --max-words 5 --pairs"
    })
final class GenerateCommand extends CascadeAction {
  @Option(
      names = "--max-words",
      paramLabel = "N",
      description = "Leave out sentences of more words. Punctuation does not count.")
  int mostWords = Integer.MAX_VALUE;

  @Option(
      names = "-n",
      paramLabel = "N",
      description = "Stop after so many rows, for each meaning. Default: all, or 1 with --random.")
  @Nullable Long count;

  @Option(
      names = "--random",
      description =
          "Draw distinct sentences: by weight, or evenly by length if the grammar has no weights.")
  boolean isRandom;

  @Option(
      names = "--seed",
      paramLabel = "S",
      description = "The same seed gives the same draws. Default: 0.")
  long seed;

  @Option(
      names = "--pairs",
      description =
          "Print minimal pairs: a sentence, one with a word in a wrong form, and what differs.")
  boolean pairs;

  @Option(
      names = "--meanings",
      paramLabel = "FILE",
      description =
          "Realise the top category on each line of this file. Each row starts with the line's number.")
  @Nullable String meanings;

  @Override
  void run(Console console) throws IOException {
    require(
        mostWords >= 0 && (count == null || count >= 1),
        "--max-words must be at least 0, and -n at least 1");
    ModelFiles files = files(console).withListedWords().withoutMarks();
    SentenceGenerator generator = SentenceGenerator.of(files).withMaxWords(mostWords);
    RandomGenerator random = new SplittableRandom(seed);
    String file = meanings;
    if (file == null) {
      console.files.write(
          output,
          out -> {
            if (!write(generator, random, Place.NONE, out)) {
              console.warn("there is no " + (pairs ? "minimal pair" : "sentence"));
              files.whyNoAgreement(List.of()).ifPresent(console::warn);
            }
          });
      return;
    }
    console.files.willRead(file);
    try (TextLines lines =
        TextLines.of(
            console.files.shown(file), console.files.open(file), reading.common(console))) {
      console.files.write(
          output,
          out -> {
            while (lines.hasNext()) {
              TextLines.Line line = lines.next();
              String category = line.text().replace("\uFEFF", "").strip();
              Place place = new Place(console.files.shown(file), line.number(), null);
              try {
                if (!category.isEmpty()
                    && !write(generator.meaning(category), random, place, out)) {
                  console.warn(place.prefix() + "there is no sentence for this meaning");
                }
              } catch (InputException | LimitException failure) {
                console.failed(place, failure);
              }
            }
          });
    }
  }

  /**
   * Writes the rows, and tells whether there are any. A sentence that is drawn gets one pair, also
   * at random.
   */
  private boolean write(
      SentenceGenerator generator, RandomGenerator random, Place place, Writer out)
      throws IOException {
    Table table =
        pairs ? new Table(output, "good", "bad", "change") : new Table(output, "sentence");
    Iterator<Sentence> sentences =
        (isRandom ? generator.random(random) : generator.all()).iterator();
    long rows = 0;
    for (long most = count != null ? count : isRandom ? 1 : Long.MAX_VALUE;
        rows < most && sentences.hasNext(); ) {
      Sentence sentence = sentences.next();
      if (!pairs) {
        table.write(out, place, sentence.text());
        rows++;
        continue;
      }
      List<MinimalPair> all = generator.pairs(sentence);
      for (MinimalPair pair :
          all.stream()
              .skip(isRandom && !all.isEmpty() ? random.nextInt(all.size()) : 0)
              .limit(isRandom ? 1 : most - rows)
              .toList()) {
        table.write(out, place, pair.good().text(), pair.bad().text(), pair.change().toString());
        rows++;
      }
    }
    return rows > 0;
  }
}
