package dev.weft.cli;

import dev.weft.core.WeftException;
import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.Match;
import dev.weft.fst.NextWords;
import dev.weft.io.corpus.Observation;
import dev.weft.io.numbers.Numbers;
import dev.weft.io.report.Table;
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
final class NextCommand extends RowAction {

  @Option(
      names = "-n",
      paramLabel = "K",
      description = "Print only the K most likely. Default: all.")
  long count = Long.MAX_VALUE;

  @Override
  void checkOptions() {
    hearing.needsOneReading = true;
    require(count >= 1, "-n must be at least 1");
    require(
        hearing.match == Match.WHOLE || hearing.match == Match.PREFIX,
        "next takes the observation as a prefix");
  }

  @Override
  Rows rows(Composition<Weight> model) {
    return (heard, out) -> {
      NextWords next = model.next(heard.words(), (int) Math.min(count, Integer.MAX_VALUE));
      List<Map.Entry<String, Weight>> ranked = new ArrayList<>(next.ofWords().entrySet());
      if (!next.ofEnd().isZero()) {
        long likelier =
            ranked.stream().filter(word -> word.getValue().compareTo(next.ofEnd()) >= 0).count();
        ranked.add((int) likelier, Map.entry(SurprisalCommand.END, next.ofEnd()));
      }
      for (Map.Entry<String, Weight> word :
          ranked.subList(0, (int) Math.min(count, ranked.size()))) {
        table().write(out, heard.place(), word.getKey(), Numbers.probability(word.getValue()));
      }
      return !ranked.isEmpty();
    };
  }

  private Table table() {
    return new Table(output, "word", "probability");
  }

  @Override
  void writeFailed(Observation heard, String marker, WeftException cause, Writer out)
      throws IOException {
    table().writeWithoutWord(out, heard.place(), marker);
  }
}
