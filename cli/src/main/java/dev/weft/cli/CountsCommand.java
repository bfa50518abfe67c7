package dev.weft.cli;

import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.ExpectedCounts;
import dev.weft.io.Use;
import dev.weft.io.corpus.Corpus;
import dev.weft.io.corpus.Place;
import dev.weft.io.numbers.Numbers;
import dev.weft.io.report.Table;
import java.io.IOException;
import picocli.CommandLine.Command;

@Command(
    header = "Print how often each rule and arc is used in expectation.",
    description =
        "The columns are: rule, arc or final; its number; the thing itself; and its count, summed over the observations. The rows are the same for any observations, so the counts of shards can be added.",
    footer = {
      "",
      "Example:",
      "  weft counts english.pcfg errors.fst.txt --observed-file heard.txt"
    })
final class CountsCommand extends ObservingAction {
  @Override
  void run(Composition<Weight> model, Console console) throws IOException {
    ExpectedCounts counts =
        corpus(console).counts(model, Corpus.Purpose.COUNTING, reporter()::tell);
    reporter().tellSkipped(counts);
    Table table = new Table(output, "kind", "number", "item", "count");
    console.files.write(
        output,
        out -> {
          for (Use use : Use.of(model, counts)) {
            table.write(
                out,
                Place.NONE,
                use.kind(),
                use.number(),
                use.item(),
                Numbers.probability(use.count()));
          }
        });
  }
}
