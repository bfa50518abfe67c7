package dev.weft.cli;

import dev.weft.core.ImpossibleException;
import dev.weft.core.Weight;
import dev.weft.fst.Analysis;
import dev.weft.fst.Composition;
import dev.weft.fst.Reading;
import dev.weft.fst.Recovery;
import dev.weft.io.Drawing;
import dev.weft.io.corpus.Place;
import java.io.IOException;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    header = "Print the best analyses: cost, input words and output words.",
    footer = {
      "",
      "Example:",
      "  weft best english.pcfg errors.fst.txt --observed 'uh the cat sleeps' -n 3 --align"
    })
final class BestCommand extends AnalysisAction {
  @Option(names = "--unique", description = "Print only the best analysis of each distinct output.")
  boolean unique;

  @Option(
      names = "--unique-input",
      description =
          "Print only the best analysis of each distinct input: each sentence that may be meant.")
  boolean uniqueInput;

  @Option(
      names = "--unique-slots",
      description =
          "Print only the best analysis of each distinct list of slots. --posterior is then their share.")
  boolean uniqueSlots;

  @Option(
      names = "--by-posterior",
      description = "Rank the distinct outputs, inputs or slots by their share of the total.")
  boolean byPosterior;

  @Option(
      names = "--draw",
      paramLabel = "FILE",
      description = "Also draw the best analysis: .svg, .png, .pdf, or else DOT.")
  @Nullable String drawing;

  @Override
  void checkOptions() {
    super.checkOptions();
    require(!(unique && uniqueInput), "give --unique or --unique-input, not both");
    require(
        !uniqueSlots || !(unique || uniqueInput),
        "--unique-slots goes with no other --unique option");
    require(
        !byPosterior || unique || uniqueInput || uniqueSlots,
        "--by-posterior needs --unique-slots, --unique-input or --unique");
    require(
        drawing == null || !observations.areMany(),
        "--draw shows one analysis, so it takes --observed and not --observed-file");
  }

  @Override
  Iterator<Analysis<Weight>> analyses(
      Composition<Weight> narrowed, Recovery<Weight> recovery, Place place) {
    Reading distinct = summed();
    if (byPosterior) {
      return recovery.byPosterior(distinct);
    }
    return (unique || uniqueInput || uniqueSlots) && count > 1
        ? recovery.unique(distinct)
        : narrowed.analyses();
  }

  @Override
  Reading summed() {
    return uniqueSlots ? Reading.SLOTS : unique ? Reading.OUTPUT : Reading.INPUT;
  }

  @Override
  void run(Composition<Weight> model, Console console) throws IOException {
    if (drawing != null) {
      observations(console)
          .forEach(
              model,
              question ->
                  question
                      .in(model)
                      .best()
                      .orElseThrow(() -> new ImpossibleException("there is no analysis to draw")),
              (question, best, idle) ->
                  DrawCommand.save(Drawing.of(best, model.transducers()), drawing, console));
    }
    super.run(model, console);
  }
}
