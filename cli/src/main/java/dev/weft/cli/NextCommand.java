package dev.weft.cli;

import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.Match;
import dev.weft.fst.NextWords;
import dev.weft.io.Numbers;
import dev.weft.io.Sentences;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    header = "Print the probability of each word that may be heard next; </s> is the end.",
    footer = {"", "Example:", "  weft next english.pcfg errors.fst.txt --observed 'uh the' -n 5"})
final class NextCommand extends ObservingAction {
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
        match == Match.WHOLE || match == Match.PREFIX, "next takes the observation as a prefix");
  }

  @Override
  void run(Composition<Weight> model, Console console) throws IOException {
    answerEach(
        model,
        console,
        (question, text) -> write(question, model.next(question.wordsOrNone()), text),
        (question, text) -> text.write(question.row("", DIVERGENT)));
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
      out.write(
          question.row(Sentences.format(List.of(word.getKey())), Numbers.answer(word.getValue())));
    }
  }
}
