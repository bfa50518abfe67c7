package dev.weft.io.dot;

import dev.weft.core.LimitException;
import dev.weft.core.Message;
import dev.weft.core.Weight;
import dev.weft.fst.Arc;
import dev.weft.io.numbers.Numbers;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.stream.Collectors;

/** Collects the statements of a DOT graph, and keeps each label plain text. */
public final class DotGraph {
  public static final String BOX =
      "shape=box style=\"rounded,filled\" fillcolor=\"#eef3fb\" color=\"#6b8cc7\" height=0.3";

  private static final int MOST_PARTS = 1000;

  private final StringBuilder text = new StringBuilder("digraph weft {\n");
  private final Message hint;
  private int parts;

  /** Starts a graph with some attributes. The hint says what to do if it grows too large. */
  public DotGraph(String attributes, Message hint) {
    this.hint = hint;
    text.append("  graph [").append(attributes).append("];\n");
    text.append(
        "  node [fontname=Helvetica fontsize=12];\n  edge [fontname=Helvetica fontsize=11 arrowsize=0.6];\n");
  }

  public static String label(Arc<Weight> arc) {
    String sides =
        arc.input().equals(arc.output()) && !arc.input().isEmpty()
            ? side(arc.input())
            : side(arc.input()) + ":" + side(arc.output());
    return sides + cost(arc.weight());
  }

  static String side(List<String> symbols) {
    return symbols.isEmpty()
        ? "ε"
        : symbols.stream().map(s -> s.equals(" ") ? "␣" : s).collect(Collectors.joining(" "));
  }

  /** Returns a slash and a cost to three digits, or nothing for weight one. */
  public static String cost(Weight weight) {
    double cost = weight.cost();
    return cost == 0
        ? ""
        : " / "
            + Numbers.answer(
                weight.isZero() ? cost : new BigDecimal(cost, new MathContext(3)).doubleValue());
  }

  public void node(String id, String label, String attributes) {
    add(id, label, attributes);
  }

  public void edge(String from, String to, String label, String attributes) {
    add(from + " -> " + to, label, attributes);
  }

  /** Puts nodes side by side. */
  void row(List<String> ids) {
    text.append("  { rank=same; ").append(String.join("; ", ids)).append(" }\n");
  }

  private void add(String subject, String label, String attributes) {
    if (++parts > MOST_PARTS) {
      throw new LimitException(
          Message.of("too large to draw: the limit is " + MOST_PARTS + " nodes and edges; ")
              .and(hint));
    }
    String plain =
        label
            .replace("\\", "\\\\")
            .replace("\"", "\\\"")
            .replace("&", "&amp;")
            .replaceAll("\\p{Cntrl}", "␣");
    String shown = plain.isEmpty() && subject.contains("->") ? "" : "label=\"" + plain + "\" ";
    text.append("  ")
        .append(subject)
        .append(" [")
        .append((shown + attributes).strip())
        .append("];\n");
  }

  @Override
  public String toString() {
    return text + "}\n";
  }
}
