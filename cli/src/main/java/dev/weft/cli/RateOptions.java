package dev.weft.cli;

import dev.weft.fst.speaker.Rate;
import java.util.EnumMap;
import java.util.Map;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Gives {@code errors} an option for each {@link Rate}. */
final class RateOptions {
  /** Each rate's name, and what it is the chance of. */
  private static final String CHANCES =
      """
      drop that a word is left out.
      repeat that a word is said twice.
      substitute that a word is replaced by a near spelling.
      swap that a word changes places with the next.
      insert of adding any word of the vocabulary, before each word and at the end.
      replace that any other word of the vocabulary is put for a word.
      typos that a word has one typo.
      repair of trying the next words, and going back.
      longer that an attempt goes on to one more word.
      slip that an attempt starts with a slip, and no copy.
      slip-after-copy of a slip after a copy.
      slip-after-slip of a slip after a slip.
      slip-extra that the slips before a copy were extra words, and stood for none.
      retry of trying the same words once more.
      ahead that an attempt leaves out the next word, and copies those after it.
      ahead-after-copy that it does so after a copy.
      ahead-further that it leaves out two.
      aside that an attempt just before an aside is at the words after it.
      restart of a false start.
      restart-longer that a false start goes on for one more word.
      break-off of stopping before a word, for good.
      announced of saying something else first, and announcing its repair.
      announced-copy that such an attempt starts with the word meant.
      announced-alike that it otherwise starts with a word of the same kind.
      announced-longer that it goes on for one more word.
      announced-again of one more announcement.
      """;

  private RateOptions() {}

  static void addTo(CommandSpec command) {

    for (String line : CHANCES.lines().toList()) {
      String[] parts = line.split(" ", 2);
      command.addOption(
          OptionSpec.builder("--" + parts[0])
              .type(Double.class)
              .paramLabel("P")
              .description("The chance " + parts[1])
              .build());
    }
  }

  /** Returns the rates that a command was given. */
  static Map<Rate, Double> given(CommandSpec command) {
    Map<Rate, Double> rates = new EnumMap<>(Rate.class);
    for (Rate rate : Rate.values()) {
      rates.compute(rate, (key, none) -> command.findOption("--" + rate.key()).getValue());
    }
    return rates;
  }
}
