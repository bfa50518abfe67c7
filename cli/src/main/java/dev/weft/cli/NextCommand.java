package dev.weft.cli;

import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.Match;
import dev.weft.fst.NextWords;
import dev.weft.io.Numbers;
import dev.weft.io.WeightUnit;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    header = "Print the probability of each word that may be heard next; </s> is the end.",
    footer = {"", "Example:", "  weft next english.pcfg errors.fst.txt --observed 'uh the' -n 5"})
final class NextCommand extends RowAction {

  @Option(
      names = "-n",
      paramLabel = "K",
      order = 1,
      description = "Print only the K most likely. Default: all.")
  long count = Long.MAX_VALUE;

  @Override
  void checkOptions() {
    require(count >= 1, "-n must be at least 1");
    require(
        observations.match == Match.WHOLE || observations.match == Match.PREFIX,
        "next takes the observation as a prefix");
  }

  @Override
  Rows rows(Composition<Weight> model, Consumer<String> warnings) {
    return new Rows(
        (question, text) ->
            write(
                question,
                model.next(question.words(), (int) Math.min(count, Integer.MAX_VALUE)),
                text),
        (question, text) -> writeFailed(question, text));
  }

  private void write(Question question, NextWords next, Writer out) throws IOException {
    List<Map.Entry<String, Weight>> ranked = new ArrayList<>(next.ofWords().entrySet());
    if (!next.ofEnd().isZero()) {
      ranked.add(
          (int)
              ranked.stream().filter(word -> word.getValue().compareTo(next.ofEnd()) >= 0).count(),
          Map.entry(SurprisalCommand.END, next.ofEnd()));
    }
    question.setEmpty(ranked.isEmpty());
    for (Map.Entry<String, Weight> word : ranked.subList(0, (int) Math.min(count, ranked.size()))) {
      table()
          .write(
              out, question.place, word.getKey(), Numbers.answer(word.getValue(), WeightUnit.PROB));
    }
  }

  private Table table() {
    return new Table(output, "word", "probability");
  }

  private void writeFailed(Question question, Writer out) throws IOException {
    if (table().isJson()) {
      table().write(out, question.place, "", question.marker());
    } else {
      out.write(question.row("", question.marker()));
    }
  }
}
