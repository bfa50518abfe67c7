package dev.weft.io;

import dev.weft.core.Grammar;
import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.Convention;
import dev.weft.fst.Origin;
import dev.weft.fst.SpecialLabel;
import dev.weft.fst.Transducer;
import dev.weft.io.json.Formats;
import dev.weft.io.json.JsonOutput;
import dev.weft.io.json.SpeakerJson;
import java.io.IOException;
import java.io.Writer;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Writes Weft's JSON, which holds any grammar or transducer without loss. {@link Input} reads it.
 */
public final class Json {

  private Json() {}

  /** Writes a grammar. */
  public static void write(Grammar<Weight> grammar, Writer out) throws IOException {
    write(grammar, List.of(), out);
  }

  /** Writes a composed grammar, with the {@link Composition#origins} of its rules. */
  public static void write(Grammar<Weight> grammar, List<Origin> origins, Writer out)
      throws IOException {
    Iterator<Origin> origin = origins.iterator();
    try (JsonOutput output = Formats.start(Formats.GRAMMAR, Formats.VERSION, out)) {
      output.symbol("start", grammar.start());
      output.objects(
          "rules",
          grammar.rules(),
          rule -> {
            output.symbol("head", rule.head());
            output.objects(
                "body",
                rule.body(),
                s -> output.symbol(s.isTerminal() ? "terminal" : "nonterminal", s.name()));
            output.weight(rule.weight());
            if (origin.hasNext()) {
              write(origin.next(), output);
            }
          });
    }
  }

  private static void write(Origin origin, JsonOutput output) throws IOException {
    output.json.writeObjectFieldStart("origin");
    output.json.writeStringField("schema", origin.schema());
    if (origin.rule().isPresent()) {
      output.json.writeNumberField("rule", origin.rule().getAsInt());
    }
    if (origin.arcs().stream().anyMatch(arcs -> !arcs.isEmpty())) {
      output.list(
          "arcs",
          origin.arcs(),
          arcs -> output.json.writeArray(arcs.stream().mapToInt(a -> a).toArray(), 0, arcs.size()));
    }
    output.json.writeEndObject();
  }

  /** Writes a transducer, or the rates of the speaker that it is computed from. */
  public static void write(Transducer<Weight> transducer, Writer out) throws IOException {
    if (transducer.speaker().isPresent()) {
      try (JsonOutput output =
          Formats.start(
              SpeakerJson.FORMAT, SpeakerJson.version(transducer.speaker().orElseThrow()), out)) {
        SpeakerJson.write(transducer.speaker().orElseThrow(), output);
      }
      return;
    }
    int version =
        transducer.convention() != Convention.PATHS
            ? Formats.CONVENTION_VERSION
            : !transducer.specialLabels().isEmpty()
                ? Formats.SPECIAL_VERSION
                : transducer.obeysFlags() ? Formats.FLAGS_VERSION : Formats.VERSION;
    try (JsonOutput output = Formats.start(Formats.TRANSDUCER, version, out)) {
      if (endsInUnusedState(transducer)
          || IntStream.range(0, transducer.stateCount())
              .anyMatch(q -> !transducer.stateName(q).equals(Integer.toString(q)))) {
        output.symbols(
            "stateNames",
            IntStream.range(0, transducer.stateCount()).mapToObj(transducer::stateName).toList());
      }
      if (transducer.obeysFlags()) {
        output.json.writeStringField("flags", "obeyed");
      }
      if (version == Formats.CONVENTION_VERSION) {
        output.json.writeStringField(
            "convention", transducer.convention().name().toLowerCase(Locale.ROOT));
      }
      for (Map.Entry<SpecialLabel, String> label : transducer.specialLabels().entrySet()) {
        output.symbol(label.getKey().name().toLowerCase(Locale.ROOT), label.getValue());
      }
      output.symbols("symbols", transducer.symbols());
      JsonOutput.ItemWriter<Map.Entry<Integer, Weight>> state =
          entry -> {
            output.json.writeNumberField("state", entry.getKey());
            output.weight(entry.getValue());
          };
      output.objects("initial", transducer.initialWeights().entrySet(), state);
      output.objects("final", transducer.finalWeights().entrySet(), state);
      output.objects(
          "arcs",
          transducer.arcs(),
          arc -> {
            output.json.writeNumberField("source", arc.source());
            output.json.writeNumberField("target", arc.target());
            output.symbols("input", arc.input());
            output.symbols("output", arc.output());
            output.weight(arc.weight());
          });
    }
  }

  /** Only its name would keep such a state. */
  private static boolean endsInUnusedState(Transducer<Weight> transducer) {
    int last = transducer.stateCount() - 1;
    return last >= 0
        && !transducer.initialWeights().containsKey(last)
        && !transducer.finalWeights().containsKey(last)
        && transducer.arcs().stream()
            .noneMatch(arc -> arc.source() == last || arc.target() == last);
  }
}
