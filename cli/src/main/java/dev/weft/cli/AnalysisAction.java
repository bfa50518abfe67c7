package dev.weft.cli;

import dev.weft.core.WeftException;
import dev.weft.core.Weight;
import dev.weft.core.transform.SpeechRules;
import dev.weft.fst.Analysis;
import dev.weft.fst.Composition;
import dev.weft.fst.Reading;
import dev.weft.fst.Recovery;
import dev.weft.io.Sentences;
import dev.weft.io.corpus.Observation;
import dev.weft.io.corpus.Place;
import dev.weft.io.numbers.Numbers;
import dev.weft.io.report.AnalysisJson;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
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

  private boolean tagged;

  /** Returns the analyses for an observation, in the order to print them. */
  abstract Iterator<Analysis<Weight>> analyses(
      Composition<Weight> narrowed, Recovery<Weight> recovery, Place place);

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
  Rows rows(Composition<Weight> model) {
    tagged = json && (slots || hasSpeechRules || SpeechRules.hasTags(model.grammar()));
    return (heard, out) -> {
      Composition<Weight> narrowed = heard.in(model);
      Recovery<Weight> recovery = Recovery.of(narrowed);
      Iterator<Analysis<Weight>> analyses = analyses(narrowed, recovery, heard.place());
      boolean hasAny = analyses.hasNext();
      if (!hasAny) {
        writeNone(heard, "Infinity", out);
      }
      for (long i = 0; i < count && analyses.hasNext(); i++) {
        Analysis<Weight> analysis = analyses.next();
        Weight share = posterior ? recovery.posterior(summed(), analysis) : null;
        if (json) {
          AnalysisJson.write(analysis, model.transducers(), extras(heard, share), out);
        } else {
          writeRow(heard, columns(analysis, share), out);
        }
      }
      return hasAny;
    };
  }

  private AnalysisJson.Extras extras(Observation heard, @Nullable Weight share) {
    return new AnalysisJson.Extras(heard.place().line(), heard.place().key(), share, tagged);
  }

  private List<String> columns(Analysis<Weight> analysis, @Nullable Weight share) {
    List<String> columns =
        new ArrayList<>(
            List.of(
                Numbers.answer(analysis.cost()),
                Sentences.format(analysis.input()),
                Sentences.format(analysis.output())));
    if (share != null) {
      columns.add(Numbers.probability(share));
    }
    if (align) {
      columns.add(Sentences.formatEdits(analysis.edits()));
    }
    if (slots) {
      columns.add(Sentences.formatSlots(analysis.slots()));
    }
    if (tree) {
      columns.add(analysis.tree().toString());
    }
    return columns;
  }

  @Override
  void writeFailed(Observation heard, String marker, WeftException cause, Writer out)
      throws IOException {
    writeNone(heard, marker, out);
  }

  private void writeNone(Observation heard, String cost, Writer out) throws IOException {
    if (json) {
      AnalysisJson.writeNone(cost, extras(heard, null), out);
    } else {
      int more = (int) Stream.of(posterior, align, slots, tree).filter(given -> given).count();
      writeRow(heard, List.of(cost + "\t".repeat(2 + more)), out);
    }
  }
}
