package dev.weft.cli;

import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.Match;
import dev.weft.io.Numbers;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Objects;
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
final class SurprisalCommand extends ObservingAction {
  static final String END = "</s>";

  @Option(names = "--header", order = 1, description = "Start with the names of the columns.")
  boolean header;

  @Override
  void checkOptions() {
    require(isObserved(), "give --observed or --observed-file");
    require(match == Match.WHOLE, "surprisal takes no --match: it weighs each prefix in turn");
  }

  @Override
  String header() {
    return header ? table().header(observedFile != null) : "";
  }

  private Table table() {
    return new Table(output, "word", "bits");
  }

  @Override
  void run(Composition<Weight> model, Console console) throws IOException {
    answerEach(
        model,
        console,
        (question, text) -> {
          double[] bits = model.surprisals(question.wordsOrNone());
          question.setEmpty(Double.isInfinite(bits[bits.length - 1]));
          write(question, i -> Numbers.answer(bits[i]), text);
        },
        (question, text) -> write(question, i -> DIVERGENT, text));
  }

  private void write(Question question, IntFunction<String> bits, Writer out) throws IOException {
    List<String> words = Objects.requireNonNull(question.heard);
    for (int i = 0; i <= words.size(); i++) {
      table().write(out, question.line, i < words.size() ? words.get(i) : END, bits.apply(i));
    }
  }
}
