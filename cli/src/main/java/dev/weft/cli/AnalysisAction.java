package dev.weft.cli;

import dev.weft.core.WeftException;
import dev.weft.core.Weight;
import dev.weft.core.transform.SpeechRules;
import dev.weft.fst.Analysis;
import dev.weft.fst.Composition;
import dev.weft.fst.Reading;
import dev.weft.fst.Recovery;
import dev.weft.io.corpus.Observation;
import dev.weft.io.corpus.Place;
import dev.weft.io.report.AnalysisRows;
import dev.weft.io.report.AnalysisRows.Column;
import dev.weft.io.report.FileNames;
import java.io.IOException;
import java.io.Writer;
import java.util.Iterator;
import picocli.CommandLine.Option;

/** A command that prints analyses. */
abstract class AnalysisAction extends RowAction {
  @Option(names = "-n", paramLabel = "K", description = "How many analyses to print. Default: 1.")
  long count = 1;

  @Option(
      names = "--align",
      description = "Add a column of edits: [+inserted], [-dropped], [meant→heard].")
  boolean align;

  @Option(
      names = "--slots",
      description = "Add a column with each tag and the words of its item, as in who=ann.")
  boolean slots;

  @Option(
      names = "--tree",
      description = "Add a last column with the source tree, in Penn brackets.")
  boolean tree;

  @Option(
      names = "--json",
      description = "Print JSON Lines with the cost, input, output, tree and paths.")
  boolean json;

  @Option(
      names = "--posterior",
      description =
          "Add a column with the share of the total that all analyses with this input have; with --unique, this output.")
  boolean posterior;

  private boolean hasTags;

  private AnalysisRows format() {
    return AnalysisRows.of(json)
        .with(Column.POSTERIOR, posterior)
        .with(Column.EDITS, align)
        .with(Column.SLOTS, slots || (json && hasTags))
        .with(Column.TREE, tree);
  }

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
  boolean needsOnlyItsLine() {
    return true;
  }

  @Override
  Rows rows(Composition<Weight> model) {

    hasTags = json && (hasSpeechRules || SpeechRules.hasTags(model.grammar()));
    return (heard, out) -> {
      Composition<Weight> narrowed = heard.in(model);
      Recovery<Weight> recovery = Recovery.of(narrowed);
      Iterator<Analysis<Weight>> analyses = analyses(narrowed, recovery, heard.place());
      boolean hasAny = analyses.hasNext();
      if (!hasAny) {
        format().writeNone(heard.place(), "Infinity", out);
      }
      for (long i = 0; i < count && analyses.hasNext(); i++) {
        Analysis<Weight> analysis = analyses.next();
        Weight share = posterior ? recovery.posterior(summed(), analysis) : null;
        format().write(heard.place(), analysis, model, share, out);
      }
      return hasAny;
    };
  }

  @Override
  void writeFailed(Observation heard, String marker, WeftException cause, Writer out)
      throws IOException {
    format().writeNone(heard.place(), marker, out);
  }
}
