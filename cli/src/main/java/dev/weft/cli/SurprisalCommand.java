package dev.weft.cli;

import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.Match;
import dev.weft.fst.Surprisals;
import dev.weft.io.Numbers;
import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    header = "Print each heard word's surprisal in bits, and that of the end, </s>.",
    footer = {
      "",
      "Example:",
      "  weft surprisal english.pcfg errors.fst.txt --observed-file heard.txt --header"
    })
final class SurprisalCommand extends RowAction {
  static final String END = "</s>";

  @Option(names = "--header", order = 1, description = "Start with the names of the columns.")
  boolean header;

  @Option(
      names = "--entropy",
      order = 2,
      description =
          "Add the entropy of the analyses that fit the words so far, and how far it fell.")
  boolean entropy;

  @Override
  void checkOptions() {
    require(observations.areGiven(), "give --observed or --observed-file, or --lattices");
    require(
        observations.match == Match.WHOLE,
        "surprisal takes no --match: it weighs each prefix in turn");
  }

  @Override
  String header() {
    return header ? table().header(observations.labelName()) : "";
  }

  private Table table() {
    return entropy
        ? new Table(output, "word", "bits", "entropy", "reduction")
        : new Table(output, "word", "bits");
  }

  @Override
  Rows rows(Composition<Weight> model, Consumer<String> warnings) {
    return new Rows(
        (question, text) -> {
          double[][] rows = measure(model, question.words());
          question.setEmpty(Double.isInfinite(rows[rows.length - 1][0]));
          write(question, i -> Arrays.stream(rows[i]).mapToObj(SurprisalCommand::format), text);
        },
        (question, text) ->
            write(question, i -> Stream.generate(question::marker).limit(entropy ? 3 : 1), text));
  }

  private double[][] measure(Composition<Weight> model, List<String> words) {
    if (!entropy) {
      return Arrays.stream(model.surprisals(words))
          .mapToObj(bits -> new double[] {bits})
          .toArray(double[][]::new);
    }
    Surprisals found = Surprisals.of(model, words);
    return IntStream.rangeClosed(0, words.size())
        .mapToObj(
            i ->
                new double[] {
                  found.bits().get(i), found.entropies().get(i + 1), found.reduction(i)
                })
        .toArray(double[][]::new);
  }

  private static String format(double bits) {
    return Double.isNaN(bits) ? "NaN" : Numbers.answer(bits);
  }

  private void write(Question question, IntFunction<Stream<String>> numbers, Writer out)
      throws IOException {
    List<String> words = question.heardWords();
    for (int i = 0; i <= words.size(); i++) {
      Stream<String> row =
          Stream.concat(Stream.of(i < words.size() ? words.get(i) : END), numbers.apply(i));
      table().write(out, question.place, row.toArray(String[]::new));
    }
  }
}
