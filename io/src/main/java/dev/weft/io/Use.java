package dev.weft.io;

import dev.weft.core.Weight;
import dev.weft.core.WrittenRules;
import dev.weft.fst.Arc;
import dev.weft.fst.Composition;
import dev.weft.fst.ExpectedCounts;
import dev.weft.fst.Transducer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The expected count of one part of a model, as a row of {@code weft counts}.
 *
 * @param kind {@code rule}, {@code arc}, {@code final}, or for a speaker {@code choice}
 * @param number its place in its file from 1, after that of its transducer and a colon
 * @param item the part itself, as text
 */
public record Use(String kind, String number, String item, Weight count) {
  /** Returns a row for each written rule of a model, and each part of its transducers. */
  public static List<Use> of(Composition<Weight> model, ExpectedCounts counts) {
    List<Use> rows = new ArrayList<>();
    WrittenRules<Weight> written = model.grammar().written();
    List<Weight> uses = written.sum(counts::ofRule);
    for (int r = 0; r < uses.size(); r++) {
      rows.add(
          new Use("rule", Integer.toString(r + 1), written.rules().get(r).toString(), uses.get(r)));
    }
    for (int t = 0; t < model.transducers().size(); t++) {
      addTransducer(model.transducers().get(t), t, counts, rows);
    }
    return Collections.unmodifiableList(rows);
  }

  private static void addTransducer(
      Transducer<Weight> transducer, int index, ExpectedCounts counts, List<Use> rows) {
    Optional<List<String>> choices =
        transducer.speaker().map(speaker -> List.copyOf(speaker.choices().keySet()));
    List<String> items =
        choices.orElseGet(
            () -> transducer.arcs().stream().map(arc -> text(arc, transducer)).toList());
    String stem = (index + 1) + ":";
    for (int a = 0; a < items.size(); a++) {
      rows.add(
          new Use(
              choices.isPresent() ? "choice" : "arc",
              stem + (a + 1),
              items.get(a),
              counts.ofArc(index, a)));
    }
    for (int state : choices.isPresent() ? Set.<Integer>of() : transducer.finalWeights().keySet()) {
      String name = transducer.stateName(state);
      rows.add(new Use("final", stem + name, name, counts.ofAccepting(index, state)));
    }
  }

  private static String text(Arc<Weight> arc, Transducer<Weight> transducer) {
    return String.join(
        " ",
        transducer.stateName(arc.source()),
        transducer.stateName(arc.target()),
        side(arc.input()),
        side(arc.output()));
  }

  private static String side(List<String> symbols) {
    return symbols.isEmpty() ? "<eps>" : Sentences.format(symbols);
  }
}
