package dev.weft.cli;

import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.Recovery;
import dev.weft.io.Numbers;
import dev.weft.io.WeightUnit;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.function.Consumer;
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
  @Option(names = "--header", order = 1, description = "Start with the names of the columns.")
  boolean header;

  @Override
  void checkOptions() {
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
  Rows rows(Composition<Weight> model, Consumer<String> warnings) {
    return new Rows(
        (question, text) -> write(model, question, text),
        (question, text) -> writeAll(question.marker(), question, text));
  }

  private void write(Composition<Weight> model, Question question, Writer out) throws IOException {
    List<String> heard = question.heardWords();
    List<Recovery.Fate> fates = Recovery.of(question.of(model)).fatesAfter(beforeMeant());
    if (fates.size() < heard.size()) {
      question.setEmpty(true);
      writeAll("0", question, out);
    }
    for (int i = 0; i < fates.size(); i++) {
      Recovery.Fate fate = fates.get(i);
      table()
          .write(
              out,
              question.place,
              heard.get(i),
              Numbers.answer(fate.ofMeant(), WeightUnit.PROB),
              Numbers.answer(fate.ofInserted(), WeightUnit.PROB),
              Numbers.answer(fate.ofSubstituted(), WeightUnit.PROB));
    }
  }

  private void writeAll(String value, Question question, Writer out) throws IOException {
    for (String word : question.heardWords()) {
      table().write(out, question.place, word, value, value, value);
    }
  }
}
