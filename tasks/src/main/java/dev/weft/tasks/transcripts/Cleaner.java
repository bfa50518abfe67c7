package dev.weft.tasks.transcripts;

import dev.weft.core.Grammar;
import dev.weft.core.LimitException;
import dev.weft.core.Message;
import dev.weft.core.Setting;
import dev.weft.core.Weight;
import dev.weft.core.transform.Treebank;
import dev.weft.fst.Composition;
import dev.weft.fst.Transducer;
import dev.weft.io.OutputFiles;
import dev.weft.io.ReadOptions;
import dev.weft.io.TextLines;
import dev.weft.io.corpus.Batch;
import dev.weft.io.corpus.ObservedFile;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Takes the fillers, the fragments and what the speaker took back out of a transcript, as {@code
 * weft clean} does. It only ever leaves words out, and mends the commas and capitals beside them.
 *
 * <pre>{@code
 * Cleaner.of(Language.ENGLISH).clean("Uh, I, I saw the, um, the dog.").text(); // I saw the dog.
 * }</pre>
 *
 * <p>Immutable, and safe to share. Its model is compiled at the first text.
 */
public final class Cleaner {
  private final Language language;
  private final Seams seams;
  private @Nullable Grammar<Weight> grammar;
  private @Nullable Transducer<Weight> channel;
  private boolean withProbabilities;
  private int threads = Runtime.getRuntime().availableProcessors();
  private @Nullable Repairs repairs;
  private @Nullable Repairs builtIn;

  private Cleaner(Language language) {
    this.language = language;
    seams = new Seams(language);
  }

  /** Returns the cleaner with the built-in model, which needs no grammar. */
  public static Cleaner of(Language language) {
    return new Cleaner(language);
  }

  private Cleaner with(Consumer<Cleaner> change) {
    Cleaner copy = new Cleaner(language);
    copy.grammar = grammar;
    copy.channel = channel;
    copy.withProbabilities = withProbabilities;
    copy.threads = threads;
    change.accept(copy);
    return copy;
  }

  /**
   * Lets a grammar, such as one from {@link Treebank#annotated}, say what is likely to be meant. A
   * sentence that it has no analysis for gets the built-in model.
   */
  public Cleaner withGrammar(Grammar<Weight> meant) {
    return with(copy -> copy.grammar = meant);
  }

  /**
   * Replaces the speaker. The words that it inserts are cut, and its other edits change nothing.
   */
  public Cleaner withChannel(Transducer<Weight> speaker) {
    return with(copy -> copy.channel = speaker);
  }

  /**
   * Gives each cut its probability, which sums over all analyses and takes several times as long.
   */
  public Cleaner withProbabilities() {
    return with(copy -> copy.withProbabilities = true);
  }

  /** Sets how many stretches of a file are worked on at once. The default is one for each core. */
  public Cleaner withThreads(int count) {
    return with(copy -> copy.threads = count);
  }

  /** Returns its grammar with its channel. */
  public Composition<Weight> model() {
    return repairs().model;
  }

  private synchronized Repairs repairs() {
    if (repairs == null) {
      Grammar<Weight> meant =
          SpokenGrammar.of(grammar != null ? grammar : Speakers.anyWords(language), language);
      Transducer<Weight> speaker =
          channel != null
              ? channel
              : Transducer.of(
                  grammar != null
                      ? Speakers.withGrammar(language, meant)
                      : Speakers.withoutGrammar(language, meant));
      repairs = new Repairs(Composition.of(meant, speaker), language);
    }
    return repairs;
  }

  private synchronized Repairs builtIn() {
    builtIn = builtIn != null ? builtIn : of(language).repairs();
    return builtIn;
  }

  /** Cleans a text of any number of lines, plain or subtitles, on this thread. */
  public Cleaned clean(String text) {
    long[] number = {1};
    Iterator<TextLines.Line> lines =
        Pattern.compile("(?!\\z)([^\\r\\n]*)(\\r\\n?|\\n|\\z)")
            .matcher(text)
            .results()
            .map(found -> new TextLines.Line(number[0]++, found.group(1), found.group(2)))
            .iterator();
    return clean(lines, 1);
  }

  /** Does the same for one line of plain text. */
  public Cleaned clean(TextLines.Line line) {
    return clean(List.of(line).iterator(), line.number());
  }

  private Cleaned clean(Iterator<TextLines.Line> lines, long line) {
    List<Cleaned> parts = new ArrayList<>();
    new Passages(lines, seams).forEachRemaining(passage -> parts.add(clean(passage)));
    return new Cleaned(
        parts.stream().map(Cleaned::text).collect(Collectors.joining()),
        parts.stream().map(Cleaned::marked).collect(Collectors.joining()),
        parts.stream().flatMap(part -> part.cuts().stream()).toList(),
        line);
  }

  /**
   * Cleans one file into another, with the same format and encoding. That one stays as it was if
   * anything fails.
   */
  public void clean(Path transcript, Path result) throws IOException {
    try (TextLines lines =
            TextLines.of(
                transcript.toString(),
                ObservedFile.of(transcript).content().get(),
                ReadOptions.DEFAULTS);
        OutputFiles files = new OutputFiles()) {
      Charset charset = lines.charset();
      files.write(
          result,
          OutputFiles.named(
              result.toString(),
              out -> clean(lines, (part, idle) -> out.write(part.text().getBytes(charset)))));
      files.commit();
    }
  }

  /** Takes each stretch of a file, in order. */
  @FunctionalInterface
  public interface Listener {
    /** Takes one, and whether the next is not ready yet. */
    void accept(Cleaned stretch, boolean isIdle) throws IOException;
  }

  /** Cleans lines as they arrive, on all cores, in linear time and bounded memory. */
  public void clean(Iterator<TextLines.Line> lines, Listener listener) throws IOException {
    Batch.run(
        new Passages(lines, seams),
        threads,
        (Passage passage) -> clean(passage),
        (passage, cleaned, idle) -> listener.accept(cleaned, idle));
  }

  /** Tells whether some first lines of a file are those of subtitles. */
  public static boolean areSubtitles(Iterator<TextLines.Line> lines) {
    return new Passages(lines, new Seams(Language.ENGLISH)).areSubtitles();
  }

  private void mark(Window window, long line) {
    try {
      if (!repairs().mark(window, withProbabilities)) {
        builtIn().mark(window, withProbabilities);
      }
    } catch (LimitException tooLarge) {
      long gigabytes = 1 + (Runtime.getRuntime().maxMemory() >> 29);
      throw new LimitException(
          Message.of(
              "a sentence from line "
                  + line
                  + " on is too large for this model. Use fewer threads, or give Java more with ",
              Setting.HEAP.to(gigabytes + "g")));
    }
  }

  private Cleaned clean(Passage passage) {
    List<List<Word>> sentences = SentenceReader.of(passage, language);
    for (List<Word> sentence : sentences) {
      for (Window window : Window.of(sentence, seams)) {
        mark(window, passage.line);
      }
    }
    Cuts cuts = new Cuts(passage, sentences, withProbabilities);
    String text =
        cuts.all.isEmpty() ? passage.text.toString() : Mending.of(passage, sentences, language);
    return new Cleaned(text, cuts.marked(), List.copyOf(cuts.all), passage.line);
  }
}
