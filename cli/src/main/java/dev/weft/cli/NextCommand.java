package dev.weft.cli;

import dev.weft.core.LimitException;
import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.Match;
import dev.weft.fst.NextWords;
import dev.weft.io.Numbers;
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
  private static final int SOME = 100;

  @Option(
      names = "-n",
      paramLabel = "K",
      order = 1,
      description =
          "Print only the K most likely. Default: all, or the first "
              + SOME
              + " if rules on letters can write words without end.")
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
        (question, text) -> write(question, next(model, question.words(), warnings), text),
        (question, text) -> writeFailed(question, text));
  }

  private NextWords next(
      Composition<Weight> model, List<String> prefix, Consumer<String> warnings) {
    try {
      return model.next(prefix, (int) Math.min(count, Integer.MAX_VALUE));
    } catch (LimitException tooMany) {
      if (!spell || count != Long.MAX_VALUE) {
        throw tooMany;
      }
      NextWords some = model.next(prefix, SOME);
      double listed = some.end() + some.words().values().stream().mapToDouble(p -> p).sum();
      warnings.accept(
          "too many words can come next to list them all; these are the "
              + SOME
              + " most likely, with a probability of "
              + Numbers.answer(listed)
              + " in all; -n asks for more");
      return some;
    }
  }

  private void write(Question question, NextWords next, Writer out) throws IOException {
    List<Map.Entry<String, Double>> ranked = new ArrayList<>(next.words().entrySet());
    if (next.end() > 0) {
      ranked.add(
          (int) ranked.stream().filter(word -> word.getValue() >= next.end()).count(),
          Map.entry(SurprisalCommand.END, next.end()));
    }
    question.setEmpty(ranked.isEmpty());
    for (Map.Entry<String, Double> word : ranked.subList(0, (int) Math.min(count, ranked.size()))) {
      table().write(out, question.place, word.getKey(), Numbers.answer(word.getValue()));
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
