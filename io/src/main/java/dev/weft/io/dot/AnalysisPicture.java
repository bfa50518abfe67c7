package dev.weft.io.dot;

import dev.weft.core.Message;
import dev.weft.core.Setting;
import dev.weft.core.Symbol;
import dev.weft.core.Tree;
import dev.weft.core.Weight;
import dev.weft.core.transform.SpeechRules;
import dev.weft.fst.Analysis;
import dev.weft.fst.Arc;
import dev.weft.fst.Transducer;
import dev.weft.fst.TransducerPath;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;

/** Lays out an analysis in rows: the tree, its words, each path, and the output. */
public final class AnalysisPicture {
  private static final String WORD =
      "shape=plaintext fontname=\"Helvetica-Bold\" height=0.25 width=0.2";
  private static final String STATE = "shape=circle fontsize=9 width=0.25 margin=0.01";
  private static final String ALIGNED = "style=dashed color=gray50 arrowhead=none weight=20";

  public final DotGraph graph =
      new DotGraph(
          "rankdir=TB ranksep=0.3 nodesep=0.18",
          Message.of("draw a shorter sentence, or print the tree with ", Setting.TREE));

  /** The symbols of the last row, and the node that each came from. */
  private List<String> symbols = new ArrayList<>();

  private List<String> origins = new ArrayList<>();

  /** Some node of the last row. */
  private String above = "t0";

  private int nodes;

  public AnalysisPicture(Analysis<Weight> analysis, List<Transducer<Weight>> transducers) {
    addTree(SpeechRules.inOwnRules(analysis.tree()));
    List<TransducerPath<Weight>> paths = analysis.paths();
    for (int i = 0; i < paths.size(); i++) {
      addPath(paths.get(i), transducers.get(i));
    }
    if (!paths.isEmpty()) {
      addOutput();
    }
  }

  private String node(String label, String attributes) {
    graph.node("t" + nodes, label, attributes);
    return "t" + nodes++;
  }

  private void addTree(Tree tree) {
    Deque<String> open = new ArrayDeque<>();
    List<String> leaves = new ArrayList<>();
    tree.walk(
        part -> {
          Symbol symbol = part.symbol();
          String id =
              node(
                  symbol.name(),
                  symbol.isTerminal()
                      ? WORD
                      : "shape=plaintext height=0.25 width=0.2 ordering=out");
          if (!open.isEmpty()) {
            graph.edge(open.element(), id, "", "arrowhead=none");
          }
          if (symbol.isTerminal()) {
            symbols.add(symbol.name());
            origins.add(id);
            leaves.add(id);
          } else if (part.children().isEmpty()) {
            leaves.add(node("ε", "shape=plaintext fontcolor=gray50 height=0.25 width=0.2"));
            graph.edge(id, leaves.get(leaves.size() - 1), "", "arrowhead=none color=gray50");
          }
          open.push(id);
        },
        part -> open.pop());
    addRow(leaves, "style=invis");
  }

  private void addPath(TransducerPath<Weight> path, Transducer<Weight> transducer) {
    // Where words were spelled, the arcs read letters, and no line can join the two.
    boolean aligned =
        path.arcs().stream().flatMap(arc -> arc.input().stream()).toList().equals(symbols);
    Iterator<String> sources = origins.iterator();
    symbols = new ArrayList<>();
    origins = new ArrayList<>();
    List<String> row = new ArrayList<>(List.of(node(transducer.stateName(path.start()), STATE)));
    for (Arc<Weight> arc : path.arcs()) {
      String id =
          node(
              DotGraph.label(arc),
              DotGraph.BOX
                  + (arc.input().isEmpty() ? " fillcolor=\"#fdf0dc\" color=\"#d9973b\"" : ""));
      if (aligned && !arc.input().isEmpty()) {
        graph.edge(sources.next(), id, "", ALIGNED);
      }
      symbols.addAll(arc.output());
      origins.addAll(Collections.nCopies(arc.output().size(), id));
      boolean last = row.size() == 2 * path.arcs().size() - 1;
      Collections.addAll(
          row,
          id,
          node(transducer.stateName(arc.target()), STATE + (last ? " peripheries=2" : "")));
    }
    graph.edge(above, row.get(0), "", "style=invis weight=0");
    addRow(row, "");
  }

  private void addOutput() {
    List<String> row = new ArrayList<>();
    for (int i = 0; i < symbols.size(); i++) {
      row.add(node(DotGraph.side(List.of(symbols.get(i))), WORD));
      graph.edge(origins.get(i), row.get(i), "", ALIGNED);
    }
    addRow(row, "style=invis");
  }

  private void addRow(List<String> row, String edgeAttributes) {
    for (int i = 1; i < row.size(); i++) {
      graph.edge(row.get(i - 1), row.get(i), "", edgeAttributes);
    }
    if (!row.isEmpty()) {
      graph.row(row);
      above = row.get(0);
    }
  }
}
