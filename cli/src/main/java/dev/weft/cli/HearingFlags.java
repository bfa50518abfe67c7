package dev.weft.cli;

import dev.weft.fst.Match;
import dev.weft.io.Sentences;
import dev.weft.io.corpus.Observations;
import dev.weft.tasks.text.WrittenText;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how a model hears what was observed. */
final class HearingFlags {
  @Option(
      names = "--text",
      description =
          "Read each line as it is written: in any capitals, with punctuation, clitics and numerals.")
  boolean isText;

  /** Whether the command goes word by word, and so needs one reading of such a line. */
  boolean needsOneReading;

  @Option(
      names = "--match",
      paramLabel = "HOW",
      description =
          "How an observation must match the output: whole (the default), prefix, suffix or infix.")
  Match match = Match.WHOLE;

  @Option(
      names = "--unknown-as",
      paramLabel = "WORD",
      description = "Hear each word outside the model as this word.")
  @Nullable String unknownAs;

  void check(Action action, ObservationFlags observations) {
    action.require(
        !isText || observations.text != null || observations.file != null,
        "--text goes with --observed or --observed-file");
    action.require(
        match == Match.WHOLE || observations.areGiven(),
        "--match needs --observed, --observed-file or --lattices");
    action.require(
        unknownAs == null || Sentences.parse(unknownAs).size() == 1, "--unknown-as takes one word");
  }

  /** Tells whether a line must be an output, word for word. */
  boolean isPlain() {
    return !isText && match == Match.WHOLE && unknownAs == null;
  }

  Observations of(Observations read) {
    Observations all = read.withMatch(match);
    all =
        isText
            ? all.withReader(
                needsOneReading ? WrittenText::observingOneReading : WrittenText::observing)
            : all;
    return unknownAs == null ? all : all.withUnknownAs(Sentences.parse(unknownAs).get(0));
  }
}
