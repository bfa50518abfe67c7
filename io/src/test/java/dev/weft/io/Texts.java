package dev.weft.io;

import dev.weft.core.Grammar;
import dev.weft.core.Weight;
import dev.weft.fst.Arc;
import dev.weft.fst.Transducer;
import dev.weft.io.numbers.Numbers;
import dev.weft.io.numbers.Unit;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** Reads from strings and writes to them. */
final class Texts {
  private Texts() {}

  interface Writing {
    void to(Writer out) throws IOException;
  }

  static String written(Writing writing) {
    StringWriter out = new StringWriter();
    try {
      writing.to(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toString();
  }

  static Input input(byte[] bytes) {
    return Input.of("file", new ByteArrayInputStream(bytes));
  }

  static Grammar<Weight> grammar(String text) {
    return Input.of("file", text).grammar(ReadOptions.DEFAULTS);
  }

  static Transducer<Weight> transducer(String text) {
    return Input.of("file", text).transducer(ReadOptions.DEFAULTS);
  }

  /** Returns all that a file holds, in a form that can be compared. */
  static String content(Input input, ReadOptions options) {
    return written(
        input.format(options).isGrammar()
            ? out -> Json.write(input.grammar(options), out)
            : out -> Json.write(input.transducer(options), out));
  }

  /** Returns each path of an acyclic transducer as its input, its output and its cost. */
  static List<String> paths(Transducer<Weight> transducer) {
    List<String> found = new ArrayList<>();
    transducer
        .initialWeights()
        .forEach(
            (q, weight) ->
                walk(transducer, new Arc<>(q, q, List.of(), List.of(), weight), List.of(), found));
    Collections.sort(found);
    return found;
  }

  private static void walk(
      Transducer<Weight> t, Arc<Weight> sofar, List<String> input, List<String> found) {
    Weight whole = sofar.weight().times(t.finalWeights().getOrDefault(sofar.target(), Weight.ZERO));
    if (!whole.isZero()) {
      found.add(input + ":" + sofar.output() + "/" + Numbers.answer(whole, Unit.COST));
    }
    for (Arc<Weight> arc : t.arcs()) {
      if (arc.source() == sofar.target() && !arc.weight().isZero()) {
        List<String> output =
            Stream.concat(sofar.output().stream(), arc.output().stream()).toList();
        walk(
            t,
            new Arc<>(0, arc.target(), List.of(), output, sofar.weight().times(arc.weight())),
            Stream.concat(input.stream(), arc.input().stream()).toList(),
            found);
      }
    }
  }
}
