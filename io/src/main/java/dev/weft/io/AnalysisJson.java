package dev.weft.io;

import dev.weft.core.Rule;
import dev.weft.core.Tree;
import dev.weft.core.Weight;
import dev.weft.fst.Analysis;
import dev.weft.fst.Recovery;
import dev.weft.fst.Transducer;
import dev.weft.fst.TransducerPath;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Writes analyses as JSON Lines: one object to a line, with costs as answers. */
public final class AnalysisJson {
  private AnalysisJson() {}

  /**
   * Writes an analysis with its tree, paths and alignment.
   *
   * @param transducers the cascade, for the names of states
   * @param line the number of the observation's line, or 0 to leave it out
   */
  public static void write(
      Analysis<Weight> analysis, List<Transducer<Weight>> transducers, long line, Writer out)
      throws IOException {
    write(analysis, transducers, line, null, out);
  }

  /** Does the same, with the {@link Recovery#posterior} of its input unless that is null. */
  public static void write(
      Analysis<Weight> analysis,
      List<Transducer<Weight>> transducers,
      long line,
      @Nullable Weight posterior,
      Writer out)
      throws IOException {
    Tree tree = analysis.tree();
    try (JsonOutput output = start(line, Numbers.answer(analysis.cost()), out)) {
      output.symbols("input", analysis.input());
      output.symbols("output", analysis.output());
      if (posterior != null) {
        output.number("posterior", Numbers.answer(posterior, WeightUnit.PROB));
      }
      output.json.writeFieldName("tree");
      write(tree, analysis.rules().iterator(), output);
      Iterator<Transducer<Weight>> transducer = transducers.iterator();
      output.objects("paths", analysis.paths(), path -> write(path, transducer.next(), output));
      output.objects(
          "alignment",
          analysis.alignment(),
          link -> {
            output.symbols("input", link.input());
            output.symbols("output", link.output());
          });
    }
  }

  /**
   * Writes the line for an observation without an analysis: its cost, such as Infinity, and nulls.
   */
  public static void writeNone(String cost, long line, Writer out) throws IOException {
    try (JsonOutput output = start(line, cost, out)) {
      for (String field : List.of("input", "output", "tree", "paths", "alignment")) {
        output.json.writeNullField(field);
      }
    }
  }

  private static JsonOutput start(long line, String cost, Writer out) throws IOException {
    JsonOutput output = new JsonOutput(out, false);
    if (line > 0) {
      output.json.writeNumberField("line", line);
    }
    output.number("cost", cost);
    return output;
  }

  private static void write(Tree tree, Iterator<Rule<Weight>> rules, JsonOutput output)
      throws IOException {
    List<Optional<Tree>> events = new ArrayList<>(); // A node, or nothing for the end of one.
    tree.walk(
        node -> events.add(Optional.of(node)),
        node -> {
          if (!node.symbol().isTerminal()) {
            events.add(Optional.empty());
          }
        });
    for (Optional<Tree> event : events) {
      if (event.isEmpty()) {
        output.json.writeEndArray();
        output.json.writeEndObject();
      } else if (event.get().symbol().isTerminal()) {
        output.symbol(event.get().symbol().name());
      } else {
        output.json.writeStartObject();
        output.symbol("head", event.get().symbol().name());
        output.number("cost", Numbers.answer(rules.next().weight(), WeightUnit.COST));
        output.json.writeArrayFieldStart("children");
      }
    }
  }

  private static void write(
      TransducerPath<Weight> path, Transducer<Weight> transducer, JsonOutput output)
      throws IOException {
    output.symbol("start", transducer.stateName(path.start()));
    output.symbol("end", transducer.stateName(path.end()));
    output.number("cost", Numbers.answer(path.weight(), WeightUnit.COST));
    Iterator<Integer> index = path.arcIndexes().iterator();
    output.objects(
        "arcs",
        path.arcs(),
        arc -> {
          output.json.writeNumberField("index", index.next());
          output.symbol("source", transducer.stateName(arc.source()));
          output.symbol("target", transducer.stateName(arc.target()));
          output.symbols("input", arc.input());
          output.symbols("output", arc.output());
          output.number("cost", Numbers.answer(arc.weight(), WeightUnit.COST));
        });
  }
}
