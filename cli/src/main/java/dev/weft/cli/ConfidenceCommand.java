package dev.weft.cli;

import dev.weft.core.WeftException;
import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.Recovery;
import dev.weft.io.corpus.Observation;
import dev.weft.io.numbers.Numbers;
import dev.weft.io.report.Table;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    header = "Print each heard word's chances of being meant, inserted, or put for another.",
    description = "They are summed over all analyses.",
    footer = {
      "",
      "Example:",
      "  weft confidence speech.pcfg channel.json --observed 'i saw the the dog' --header"
    })
final class ConfidenceCommand extends RowAction {
  @Option(names = "--header", description = "Start with the names of the columns.")
  boolean header;

  @Override
  void checkOptions() {
    hearing.needsOneReading = true;
    require(observations.areGiven(), "give --observed or --observed-file, or --lattices");
  }

  @Override
  String header() {
    return header ? table().header(observations.labelName()) : "";
  }

  private Table table() {
    return new Table(output, "word", "meant", "inserted", "substituted");
  }

  @Override
  boolean needsOnlyItsLine() {
    return true;
  }

  @Override
  Rows rows(Composition<Weight> model) {
    return (heard, out) -> {
      List<String> words = heard.givenWords();
      List<Recovery.Fate> fates = Recovery.of(heard.in(model)).fates();
      if (fates.size() < words.size()) {
        writeAll(heard, "0", out);
      }
      for (int i = 0; i < fates.size(); i++) {
        Recovery.Fate fate = fates.get(i);
        table()
            .write(
                out,
                heard.place(),
                words.get(i),
                Numbers.probability(fate.ofMeant()),
                Numbers.probability(fate.ofInserted()),
                Numbers.probability(fate.ofSubstituted()));
      }
      return fates.size() == words.size();
    };
  }

  @Override
  void writeFailed(Observation heard, String marker, WeftException cause, Writer out)
      throws IOException {
    writeAll(heard, marker, out);
  }

  private void writeAll(Observation heard, String value, Writer out) throws IOException {
    for (String word : heard.givenWords()) {
      table().write(out, heard.place(), word, value, value, value);
    }
  }
}
