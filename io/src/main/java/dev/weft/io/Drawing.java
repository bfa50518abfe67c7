package dev.weft.io;

import dev.weft.core.Grammar;
import dev.weft.core.ImpossibleException;
import dev.weft.core.LimitException;
import dev.weft.core.Message;
import dev.weft.core.Rule;
import dev.weft.core.Setting;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.fst.Analysis;
import dev.weft.fst.Arc;
import dev.weft.fst.Transducer;
import dev.weft.io.dot.AnalysisPicture;
import dev.weft.io.dot.DotGraph;
import dev.weft.io.numbers.Numbers;
import dev.weft.io.numbers.Unit;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * A picture in Graphviz's DOT language. Immutable. Making one takes linear time, and throws {@link
 * LimitException} past 1,000 nodes and edges, which is more than a page can show.
 */
public final class Drawing {
  private static final Message TOO_LARGE =
      Message.of("draw one analysis with ", Setting.DRAW_ANALYSIS);

  private final String dot;

  private Drawing(DotGraph graph) {
    dot = graph.toString();
  }

  /** Draws a transducer: each arc as {@code input:output}, and any cost after a slash. */
  public static Drawing of(Transducer<Weight> transducer) {
    DotGraph graph = new DotGraph("rankdir=LR", TOO_LARGE);
    Set<Integer> states = new TreeSet<>(transducer.initialWeights().keySet());
    states.addAll(transducer.finalWeights().keySet());
    for (Arc<Weight> arc : transducer.arcs()) {
      Collections.addAll(states, arc.source(), arc.target());
      graph.edge("q" + arc.source(), "q" + arc.target(), DotGraph.label(arc), "");
    }
    for (int q : states) {
      Weight end = transducer.finalWeights().get(q);
      graph.node(
          "q" + q,
          transducer.stateName(q) + (end == null ? "" : DotGraph.cost(end)),
          end == null ? "shape=circle" : "shape=doublecircle");
    }
    transducer
        .initialWeights()
        .forEach(
            (q, weight) -> {
              graph.node("start" + q, "", "shape=point");
              graph.edge("start" + q, "q" + q, DotGraph.cost(weight), "");
            });
    return new Drawing(graph);
  }

  /**
   * Draws a grammar: a box for each rule and its probability, between its head and its
   * nonterminals.
   */
  public static Drawing of(Grammar<Weight> grammar) {
    DotGraph graph = new DotGraph("rankdir=TB", TOO_LARGE);
    Map<String, String> ids = new HashMap<>();
    for (String name : grammar.nonterminals()) {
      ids.put(name, "n" + ids.size());
      graph.node(
          "n" + (ids.size() - 1),
          name,
          name.equals(grammar.start()) ? "shape=ellipse penwidth=2" : "shape=ellipse");
    }
    for (int r = 0; r < grammar.rules().size(); r++) {
      Rule<Weight> rule = grammar.rules().get(r);
      String id = "r" + r;
      String body =
          rule.body().isEmpty()
              ? "ε"
              : rule.body().stream().map(Symbol::toString).collect(Collectors.joining(" "));
      graph.node(
          id,
          body
              + (rule.weight().equals(Weight.ONE)
                  ? ""
                  : " [" + Numbers.answer(rule.weight(), Unit.PROB) + "]"),
          DotGraph.BOX);
      graph.edge(Objects.requireNonNull(ids.get(rule.head())), id, "", "arrowhead=none");
      rule.body().stream()
          .filter(s -> !s.isTerminal())
          .map(s -> ids.get(s.name()))
          .distinct()
          .forEach(used -> graph.edge(id, used, "", "color=gray50"));
    }
    return new Drawing(graph);
  }

  /**
   * Draws an analysis: the source tree, below it the path through each transducer, and below that
   * the output. A dashed line joins each symbol to the arc that reads it.
   *
   * @param transducers the cascade, for the names of states
   */
  public static Drawing of(Analysis<Weight> analysis, List<Transducer<Weight>> transducers) {
    return new Drawing(new AnalysisPicture(analysis, transducers).graph);
  }

  /**
   * Returns the picture as Graphviz's {@code dot} program renders it.
   *
   * @param format a format that it knows, such as {@code svg} or {@code png}
   * @throws ImpossibleException if the program is not installed, or fails
   */
  public byte[] render(String format) {
    try {
      Process process =
          new ProcessBuilder("dot", "-T" + format)
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
      try (OutputStream in = process.getOutputStream()) {
        in.write(dot.getBytes(StandardCharsets.UTF_8));
      }
      byte[] picture = process.getInputStream().readAllBytes();
      if (process.onExit().join().exitValue() != 0) {
        throw new ImpossibleException(
            "Graphviz's dot could not write " + format + "; write a .dot file to see why");
      }
      return picture;
    } catch (IOException e) {
      throw new ImpossibleException(
          "writing "
              + format
              + " needs Graphviz's dot program, which was not found; install Graphviz, or write a .dot file");
    }
  }

  /** Returns the DOT text. */
  @Override
  public String toString() {
    return dot;
  }
}
