package dev.weft.cli;

import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.Match;
import dev.weft.io.Numbers;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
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
    return new Table(output, "word", "bits");
  }

  @Override
  Rows rows(Composition<Weight> model, Consumer<String> warnings) {
    return new Rows(
        (question, text) -> {
          double[] bits = model.surprisals(question.words());
          question.setEmpty(Double.isInfinite(bits[bits.length - 1]));
          write(question, i -> Numbers.answer(bits[i]), text);
        },
        (question, text) -> write(question, i -> question.marker(), text));
  }

  private void write(Question question, IntFunction<String> bits, Writer out) throws IOException {
    List<String> words = question.heardWords();
    for (int i = 0; i <= words.size(); i++) {
      table().write(out, question.place, i < words.size() ? words.get(i) : END, bits.apply(i));
    }
  }
}
