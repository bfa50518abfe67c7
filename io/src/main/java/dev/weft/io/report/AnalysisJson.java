package dev.weft.io.report;

import dev.weft.core.Rule;
import dev.weft.core.Tree;
import dev.weft.core.Weight;
import dev.weft.core.transform.Slot;
import dev.weft.core.transform.SpeechRules;
import dev.weft.core.util.PartNames;
import dev.weft.fst.Analysis;
import dev.weft.fst.Recovery;
import dev.weft.fst.Transducer;
import dev.weft.fst.TransducerPath;
import dev.weft.io.json.JsonOutput;
import dev.weft.io.numbers.Numbers;
import dev.weft.io.numbers.Unit;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Writes analyses as JSON Lines: one object to a line, with costs as answers. */
final class AnalysisJson {
  private AnalysisJson() {}

  /**
   * The fields that a line may have besides.
   *
   * @param line the number of the observation's line, or 0 to leave it out
   * @param key the key of its lattice, in place of the line, or null
   * @param posterior the posterior that {@link Recovery} gives, or null
   * @param tags whether to list the {@link SpeechRules#tags} and the {@link SpeechRules#slots}
   */
  record Extras(long line, @Nullable String key, @Nullable Weight posterior, boolean tags) {}

  /**
   * Writes an analysis with its tree, paths and alignment.
   *
   * @param transducers the cascade, for the names of states
   */
  static void write(
      Analysis<Weight> analysis, List<Transducer<Weight>> transducers, Extras extras, Writer out)
      throws IOException {
    Tree tree = analysis.tree().derivation();
    try (JsonOutput output = start(extras, Numbers.answer(analysis.cost()), out)) {
      output.symbols("input", analysis.input());
      output.symbols("output", analysis.output());
      if (extras.posterior != null) {
        output.number("posterior", Numbers.answer(extras.posterior, Unit.PROB));
      }
      if (extras.tags) {
        output.symbols("tags", SpeechRules.tags(tree));
        output.objects("slots", SpeechRules.slots(tree), slot -> write(slot, output));
      }
      output.json.writeFieldName("tree");
      write(SpeechRules.inOwnRules(tree), ownWeights(tree, analysis.rules().iterator()), output);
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
  static void writeNone(String cost, Extras extras, Writer out) throws IOException {
    try (JsonOutput output = start(extras, cost, out)) {
      if (extras.tags) {
        output.json.writeNullField("tags");
        output.json.writeNullField("slots");
      }
      for (String field : List.of("input", "output", "tree", "paths", "alignment")) {
        output.json.writeNullField(field);
      }
    }
  }

  private static JsonOutput start(Extras extras, String cost, Writer out) throws IOException {
    JsonOutput output = new JsonOutput(out, false);
    if (extras.key != null) {
      output.symbol("key", extras.key);
    } else if (extras.line > 0) {
      output.json.writeNumberField("line", extras.line);
    }
    output.number("cost", cost);
    return output;
  }

  /**
   * Returns the weight of each node of the tree in the user's own rules, in preorder, with those of
   * its parts. A choice of the rule to start at gives its weight to that rule.
   */
  private static Iterator<Weight> ownWeights(Tree derivation, Iterator<Rule<Weight>> rules) {
    List<Weight> weights = new ArrayList<>(List.of(Weight.ONE));
    Deque<Integer> owners = new ArrayDeque<>(List.of(0));
    derivation.walk(
        node -> {
          int owner =
              node.symbol().isTerminal() || PartNames.isPart(node.symbol())
                  ? owners.element()
                  : weights.size();
          if (owner == weights.size()) {
            weights.add(Weight.ONE);
          }
          if (!node.symbol().isTerminal()) {
            weights.set(owner, weights.get(owner).times(rules.next().weight()));
          }
          owners.push(owner);
        },
        node -> owners.pop());
    if (!PartNames.isPart(derivation.symbol()) || PartNames.wrapsOneRule(derivation)) {
      weights.set(1, weights.get(1).times(weights.get(0)));
      weights.remove(0);
    }
    return weights.iterator();
  }

  private static void write(Slot slot, JsonOutput output) throws IOException {
    output.symbol("tag", slot.tag());
    output.symbols("words", slot.words());
    output.json.writeNumberField("start", slot.start());
    output.json.writeNumberField("end", slot.end());
  }

  private static void write(Tree tree, Iterator<Weight> weights, JsonOutput output)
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
        output.number("cost", Numbers.answer(weights.next(), Unit.COST));
        output.json.writeArrayFieldStart("children");
      }
    }
  }

  private static void write(
      TransducerPath<Weight> path, Transducer<Weight> transducer, JsonOutput output)
      throws IOException {
    output.symbol("start", transducer.stateName(path.start()));
    output.symbol("end", transducer.stateName(path.end()));
    output.number("cost", Numbers.answer(path.weight(), Unit.COST));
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
          output.number("cost", Numbers.answer(arc.weight(), Unit.COST));
        });
  }
}
