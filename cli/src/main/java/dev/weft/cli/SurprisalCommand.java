package dev.weft.cli;

import dev.weft.core.WeftException;
import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.Match;
import dev.weft.fst.Surprisals;
import dev.weft.io.corpus.Observation;
import dev.weft.io.numbers.Numbers;
import dev.weft.io.report.Table;
import java.io.IOException;
import java.io.Writer;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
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

  @Option(names = "--header", description = "Start with the names of the columns.")
  boolean header;

  @Option(
      names = "--entropy",
      description =
          "Add the entropy of the analyses that fit the words so far, and how far it fell.")
  boolean entropy;

  @Override
  void checkOptions() {
    hearing.needsOneReading = true;
    require(observations.areGiven(), "give --observed or --observed-file, or --lattices");
    require(
        hearing.match == Match.WHOLE, "surprisal takes no --match: it weighs each prefix in turn");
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
  Rows rows(Composition<Weight> model) {
    return (heard, out) -> {
      if (!entropy) {
        double[] bits = model.surprisals(heard.words());
        write(heard, i -> Stream.of(Numbers.answer(bits[i])), out);
        return !Double.isInfinite(bits[bits.length - 1]);
      }
      Surprisals found = Surprisals.of(model, heard.words());
      write(
          heard,
          i ->
              Stream.of(found.bits().get(i), found.entropies().get(i + 1), found.reduction(i))
                  .map(Numbers::answer),
          out);
      return !found.bits().get(heard.words().size()).isInfinite();
    };
  }

  @Override
  void writeFailed(Observation heard, String marker, WeftException cause, Writer out)
      throws IOException {
    write(heard, i -> Collections.nCopies(entropy ? 3 : 1, marker).stream(), out);
  }

  private void write(Observation heard, IntFunction<Stream<String>> numbers, Writer out)
      throws IOException {
    List<String> words = heard.givenWords();
    for (int i = 0; i <= words.size(); i++) {
      Stream<String> row =
          Stream.concat(Stream.of(i < words.size() ? words.get(i) : END), numbers.apply(i));
      table().write(out, heard.place(), row.toArray(String[]::new));
    }
  }
}
