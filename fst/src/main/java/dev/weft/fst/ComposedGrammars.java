package dev.weft.fst;

import dev.weft.core.Grammar;
import dev.weft.core.Symbol;
import dev.weft.core.forest.IntGrammar;
import dev.weft.core.transform.Grammars;
import dev.weft.core.util.Heap;
import dev.weft.core.util.PackedRules;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.cascade.LabelWeights;
import dev.weft.fst.construction.ComposedRules;
import dev.weft.fst.construction.Construction;
import dev.weft.fst.construction.Schema;
import dev.weft.fst.engine.ForestSolver;
import dev.weft.fst.machine.Labels;
import dev.weft.fst.machine.Steps;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** Writes a composition out as an ordinary grammar. */
final class ComposedGrammars {
  private static final int BYTES_PER_RULE = 80;

  private ComposedGrammars() {}

  static <W> Grammar<W> grammar(Cascade<W> cascade, ForestSolver<W> solver, Form form) {
    if (solver.isPlain()) {
      return Grammars.trim(cascade.grammar());
    }
    Construction.Result result = solver.construct(form == Form.FLAT);
    int rules = result.forest().edges();
    Heap.require((double) BYTES_PER_RULE * rules, () -> "a grammar of " + rules + " rules");
    LabelWeights<W> weights = new LabelWeights<>(cascade, result.labels());
    ComposedRules composed = new ComposedRules(result, cascade.alphabet());
    List<Symbol> symbols = new ArrayList<>();
    PackedRules<W> packed = new PackedRules<>(symbols);
    read(
        cascade,
        composed,
        form,
        (head, body, schema, label) -> packed.add(head, body, weights.of(label)));
    symbols.addAll(composed.symbols());
    return Grammar.viewing(cascade.grammar().semiring(), cascade.grammar().start(), packed);
  }

  static List<Origin> origins(Cascade<?> cascade, ForestSolver<?> solver, Form form) {
    List<Origin> origins = new ArrayList<>();
    if (solver.isPlain()) {
      IntGrammar shape = cascade.compiled().shape();
      shape.usefulRules().stream()
          .forEach(
              r ->
                  origins.add(
                      new Origin(
                          name(shape.length(r) == 0 ? Schema.EMPTY_RULE : Schema.RULE),
                          OptionalInt.of(r),
                          List.of())));
    } else {
      Construction.Result result = solver.construct(form == Form.FLAT);
      read(
          cascade,
          new ComposedRules(result, cascade.alphabet()),
          form,
          (head, body, schema, label) ->
              origins.add(origin(cascade, result.labels(), schema, label)));
    }
    return Collections.unmodifiableList(origins);
  }

  private static void read(
      Cascade<?> cascade, ComposedRules rules, Form form, ComposedRules.Sink sink) {
    if (form == Form.FLAT) {
      rules.flat(cascade.maxRules(), sink);
    } else {
      rules.packed(sink);
    }
  }

  private static Origin origin(Cascade<?> cascade, Labels labels, Schema schema, int label) {
    List<List<Integer>> arcs = new ArrayList<>();
    IntStream.range(0, cascade.transducerCount())
        .forEach(transducer -> arcs.add(new ArrayList<>(0)));
    if (labels.isArc(label)) {
      labels.trace(
          label,
          new Steps() {
            @Override
            public void arc(int stage, int arc) {
              if (cascade.transducerOf(stage) >= 0) {
                arcs.get(cascade.transducerOf(stage)).add(cascade.stage(stage).sourceArc(arc));
              }
            }
          });
    }
    arcs.replaceAll(List::copyOf);
    return new Origin(
        name(schema),
        labels.isRule(label) ? OptionalInt.of(label) : OptionalInt.empty(),
        List.copyOf(arcs));
  }

  private static String name(Schema schema) {
    return schema.name().toLowerCase(Locale.ROOT).replace('_', '-').intern();
  }
}
