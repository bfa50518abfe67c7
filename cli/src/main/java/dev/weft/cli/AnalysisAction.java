package dev.weft.cli;

import dev.weft.core.Weight;
import dev.weft.fst.Analysis;
import dev.weft.fst.Composition;
import dev.weft.fst.Link;
import dev.weft.io.AnalysisJson;
import dev.weft.io.Numbers;
import dev.weft.io.Sentences;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Collectors;
import picocli.CommandLine.Option;

/** A command that prints analyses. */
abstract class AnalysisAction extends ObservingAction {
  @Option(
      names = "-n",
      paramLabel = "K",
      order = 1,
      description = "How many analyses to print. Default: 1.")
  long count = 1;

  @Option(
      names = "--align",
      order = 3,
      description = "Add a column of edits: [+inserted], [-dropped], [meant→heard].")
  boolean align;

  @Option(
      names = "--tree",
      order = 4,
      description = "Add a last column with the source tree, in Penn brackets.")
  boolean tree;

  @Option(
      names = "--json",
      order = 5,
      description = "Print JSON Lines with the cost, input, output, tree and paths.")
  boolean json;

  /** Returns the analyses for a question, in the order to print them. */
  abstract Iterator<Analysis<Weight>> analyses(Composition<Weight> narrowed, Question question);

  @Override
  void checkOptions() {
    require(count >= 1, "-n must be at least 1");
    json |= FileNames.isJson(output);
  }

  @Override
  void run(Composition<Weight> model, Console console) throws IOException {
    answerEach(
        model,
        console,
        (question, text) -> answer(model, question, text),
        (question, text) -> writeNone(DIVERGENT, question, text));
  }

  private void answer(Composition<Weight> model, Question question, Writer out) throws IOException {
    Iterator<Analysis<Weight>> analyses = analyses(question.of(model), question);
    question.setEmpty(!analyses.hasNext());
    if (question.isEmpty()) {
      writeNone("Infinity", question, out);
    }
    for (long i = 0; i < count && analyses.hasNext(); i++) {
      Analysis<Weight> analysis = analyses.next();
      if (json) {
        AnalysisJson.write(analysis, model.transducers(), question.line, out);
        continue;
      }
      List<String> columns =
          new ArrayList<>(
              List.of(
                  Numbers.answer(analysis.cost()),
                  Sentences.format(analysis.input()),
                  Sentences.format(analysis.output())));
      if (align) {
        columns.add(
            analysis.alignmentAfter(transducerFiles.isEmpty() || (spell && !generatorIsList) ? 0 : generators()).stream()
                .map(link -> new Link(escaped(link.input()), escaped(link.output())).toString())
                .collect(Collectors.joining(" ")));
      }
      if (tree) {
        columns.add(analysis.tree().toString());
      }
      out.write(question.row(columns.toArray(String[]::new)));
    }
  }

  private void writeNone(String cost, Question question, Writer out) throws IOException {
    if (json) {
      AnalysisJson.writeNone(cost, question.line, out);
    } else {
      out.write(question.row(cost + "\t".repeat(2 + (align ? 1 : 0) + (tree ? 1 : 0))));
    }
  }

  private static List<String> escaped(List<String> words) {
    return words.stream().map(word -> Sentences.format(List.of(word))).toList();
  }
}
