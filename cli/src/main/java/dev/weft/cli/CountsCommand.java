package dev.weft.cli;

import dev.weft.core.Rule;
import dev.weft.core.Weight;
import dev.weft.fst.Arc;
import dev.weft.fst.Composition;
import dev.weft.fst.ExpectedCounts;
import dev.weft.fst.Transducer;
import dev.weft.io.Sentences;
import dev.weft.io.corpus.Corpus;
import dev.weft.io.corpus.Place;
import dev.weft.io.numbers.Numbers;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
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
    if (counts.skipped() > 0) {
      console.warn(
          counts.skipped()
              + " of "
              + (counts.skipped() + counts.observations())
              + " observations have no analysis, and add nothing");
    }
    long failures = reporter().takeFailures();
    if (failures > 0) {
      console.warn("observations that diverge or are over a limit, and add nothing: " + failures);
    }
    console.write(
        output,
        out -> {
          List<Rule<Weight>> rules = model.grammar().written().rules();
          List<Weight> uses = model.grammar().written().sum(counts::ofRule);
          for (int r = 0; r < rules.size(); r++) {
            write(
                out,
                "rule",
                Integer.toString(r + 1),
                List.of(rules.get(r).toString()),
                uses.get(r));
          }
          for (int t = 0; t < model.transducers().size(); t++) {
            write(out, model.transducers().get(t), t, counts);
          }
        });
  }

  private void write(Writer out, Transducer<Weight> transducer, int index, ExpectedCounts counts)
      throws IOException {
    List<String> choices =
        transducer
            .speaker()
            .map(speaker -> List.copyOf(speaker.choices().keySet()))
            .orElse(List.of());
    for (int c = 0; c < choices.size(); c++) {
      write(
          out,
          "choice",
          (index + 1) + ":" + (c + 1),
          List.of(choices.get(c)),
          counts.ofArc(index, c));
    }
    if (!choices.isEmpty()) {
      return;
    }
    List<Arc<Weight>> arcs = transducer.arcs();
    for (int a = 0; a < arcs.size(); a++) {
      Arc<Weight> arc = arcs.get(a);
      List<String> fields =
          List.of(
              transducer.stateName(arc.source()),
              transducer.stateName(arc.target()),
              side(arc.input()),
              side(arc.output()));
      write(out, "arc", (index + 1) + ":" + (a + 1), fields, counts.ofArc(index, a));
    }
    for (int state : transducer.finalWeights().keySet()) {
      write(
          out,
          "final",
          (index + 1) + ":" + transducer.stateName(state),
          List.of(transducer.stateName(state)),
          counts.ofAccepting(index, state));
    }
  }

  private static String side(List<String> symbols) {
    return symbols.isEmpty() ? "<eps>" : Sentences.format(symbols);
  }

  private void write(Writer out, String kind, String number, List<String> item, Weight count)
      throws IOException {
    new Table(output, "kind", "number", "item", "count")
        .write(out, Place.NONE, kind, number, String.join(" ", item), Numbers.probability(count));
  }
}
