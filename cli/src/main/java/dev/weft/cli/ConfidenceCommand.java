package dev.weft.cli;

import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.Match;
import dev.weft.fst.Recovery;
import dev.weft.io.Numbers;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Objects;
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
final class ConfidenceCommand extends ObservingAction {
  @Option(names = "--header", order = 1, description = "Start with the names of the columns.")
  boolean header;

  @Override
  void checkOptions() {
    require(isObserved(), "give --observed or --observed-file");
    require(
        match == Match.WHOLE && !spell,
        "confidence takes whole observations, and transducers on words");
  }

  @Override
  String header() {
    return header ? table().header(observedFile != null) : "";
  }

  private Table table() {
    return new Table(output, "word", "meant", "inserted", "substituted");
  }

  @Override
  void run(Composition<Weight> model, Console console) throws IOException {
    answerEach(
        model,
        console,
        (question, text) -> write(model, question, text),
        (question, text) -> writeAll(DIVERGENT, question, text));
  }

  private void write(Composition<Weight> model, Question question, Writer out) throws IOException {
    List<String> heard = Objects.requireNonNull(question.heard);
    List<Recovery.Fate> fates = Recovery.of(question.of(model)).fatesAfter(generators());
    if (fates.size() < heard.size()) {
      question.setEmpty(true);
      writeAll("0", question, out);
    }
    for (int i = 0; i < fates.size(); i++) {
      Recovery.Fate fate = fates.get(i);
      table()
          .write(
              out,
              question.line,
              heard.get(i),
              Numbers.answer(fate.meant()),
              Numbers.answer(fate.inserted()),
              Numbers.answer(fate.substituted()));
    }
  }

  private void writeAll(String value, Question question, Writer out) throws IOException {
    for (String word : Objects.requireNonNull(question.heard)) {
      table().write(out, question.line, word, value, value, value);
    }
  }
}
