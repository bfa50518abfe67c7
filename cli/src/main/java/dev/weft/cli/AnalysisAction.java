package dev.weft.cli;

import dev.weft.core.Weight;
import dev.weft.core.transform.Slot;
import dev.weft.core.transform.SpeechRules;
import dev.weft.core.transform.Treebank;
import dev.weft.fst.Analysis;
import dev.weft.fst.Composition;
import dev.weft.fst.Link;
import dev.weft.fst.Reading;
import dev.weft.fst.Recovery;
import dev.weft.io.AnalysisJson;
import dev.weft.io.Numbers;
import dev.weft.io.Sentences;
import dev.weft.io.WeightUnit;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import picocli.CommandLine.Option;

/** A command that prints analyses. */
abstract class AnalysisAction extends RowAction {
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
      names = "--slots",
      order = 3,
      description = "Add a column with each tag and the words of its item, as in who=ann.")
  boolean slots;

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

  @Option(
      names = "--posterior",
      order = 2,
      description =
          "Add a column with the share of the total that all analyses with this input have; with --unique, this output.")
  boolean posterior;

  private boolean annotated;
  private boolean tagged;

  /** Returns the analyses for a question, in the order to print them. */
  abstract Iterator<Analysis<Weight>> analyses(
      Composition<Weight> narrowed, Recovery<Weight> recovery, Question question);

  /** Returns what the posterior is a share of. */
  Reading summed() {
    return Reading.INPUT;
  }

  @Override
  void checkOptions() {
    require(count >= 1, "-n must be at least 1");
    json |= FileNames.isJson(output);
  }

  @Override
  Rows rows(Composition<Weight> model, Consumer<String> warnings) {
    annotated = tree && Treebank.isAnnotated(model.grammar());
    tagged = json && (slots || hasSpeechRules || SpeechRules.hasTags(model.grammar()));
    return new Rows(
        (question, text) -> answer(model, question, text),
        (question, text) -> writeNone(question.marker(), question, text));
  }

  private void answer(Composition<Weight> model, Question question, Writer out) throws IOException {
    Composition<Weight> narrowed = question.of(model);
    Recovery<Weight> recovery = Recovery.of(narrowed);
    Iterator<Analysis<Weight>> analyses = analyses(narrowed, recovery, question);
    question.setEmpty(!analyses.hasNext());
    if (question.isEmpty()) {
      writeNone("Infinity", question, out);
    }
    for (long i = 0; i < count && analyses.hasNext(); i++) {
      Analysis<Weight> analysis = analyses.next();
      Weight share = posterior ? recovery.posterior(summed(), analysis) : null;
      if (json) {
        AnalysisJson.write(
            analysis,
            model.transducers(),
            new AnalysisJson.Extras(question.place.line(), question.place.key(), share, tagged),
            out);
        continue;
      }
      List<String> columns =
          new ArrayList<>(
              List.of(
                  Numbers.answer(analysis.cost()),
                  Sentences.format(analysis.input()),
                  Sentences.format(analysis.output())));
      if (share != null) {
        columns.add(Numbers.answer(share, WeightUnit.PROB));
      }
      if (align) {
        columns.add(
            analysis.alignmentAfter(transducerFiles.isEmpty() ? 0 : beforeMeant()).stream()
                .map(link -> new Link(escaped(link.input()), escaped(link.output())).toString())
                .collect(Collectors.joining(" ")));
      }
      if (slots) {
        columns.add(
            SpeechRules.slots(analysis.tree()).stream()
                .map(AnalysisAction::format)
                .collect(Collectors.joining("; ")));
      }
      if (tree) {
        columns.add(
            (annotated
                    ? Treebank.inOwnLabels(analysis.tree())
                    : SpeechRules.inOwnRules(analysis.tree()))
                .toString());
      }
      out.write(question.row(columns.toArray(String[]::new)));
    }
  }

  private void writeNone(String cost, Question question, Writer out) throws IOException {
    if (json) {
      AnalysisJson.writeNone(
          cost,
          new AnalysisJson.Extras(question.place.line(), question.place.key(), null, tagged),
          out);
    } else {
      out.write(
          question.row(
              cost
                  + "\t"
                      .repeat(
                          2
                              + (posterior ? 1 : 0)
                              + (align ? 1 : 0)
                              + (slots ? 1 : 0)
                              + (tree ? 1 : 0))));
    }
  }

  /**
   * Quotes each tag or word that could be taken for more than one, so that no two lists print
   * alike.
   */
  private static String format(Slot slot) {
    String tag = slot.tag().matches("[^\\s=;\"]+( [^\\s=;\"]+)*") ? slot.tag() : quoted(slot.tag());
    return tag
        + "="
        + escaped(slot.words()).stream()
            .map(word -> word.matches("[^=;\"]*") ? word : quoted(word))
            .collect(Collectors.joining(" "));
  }

  private static String quoted(String text) {
    return '"'
        + text.replace("\\", "\\\\")
            .replace("\"", "\\\"")
            .replace("\n", "\\n")
            .replace("\r", "\\r")
            .replace("\t", "\\t")
        + '"';
  }

  private static List<String> escaped(List<String> words) {
    return words.stream().map(word -> Sentences.format(List.of(word))).toList();
  }
}
