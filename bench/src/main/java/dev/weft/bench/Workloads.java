package dev.weft.bench;

import dev.weft.core.Grammar;
import dev.weft.core.Weight;
import dev.weft.fst.Analysis;
import dev.weft.fst.Composition;
import dev.weft.fst.Generator;
import dev.weft.fst.Transducer;
import dev.weft.fst.channel.Channels;
import dev.weft.fst.speaker.Rate;
import dev.weft.fst.speaker.Speaker;
import dev.weft.io.GrammarText;
import dev.weft.io.Input;
import dev.weft.io.OpenFstText;
import dev.weft.io.ReadOptions;
import dev.weft.io.Sentences;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The warm workloads, by name. Preparing one loads its files and checks its answers. */
final class Workloads {
  private final Path corpora;

  Workloads(Path corpora) {
    this.corpora = corpora;
  }

  /** Returns the work to time. A name is a kind, a space and a parameter. */
  Supplier<Object> prepare(String name) throws IOException {
    String kind = name.substring(0, name.indexOf(' '));
    String parameter = name.substring(kind.length() + 1);
    boolean best = parameter.equals("best");
    return switch (kind) {
      case "sentences" -> parsing(Composition.of(gum()), "gum_sentences", best);
      case "heard" -> parsing(noisy(), "gum_heard", best);
      case "infix" -> infix();
      case "lattice" -> lattice();
      case "ranked" -> ranked(Integer.parseInt(parameter));
      case "line" -> line(parameter.equals("surprisal"));
      case "vocabulary" -> vocabulary(Integer.parseInt(parameter));
      case "inflect" -> inflect(Path.of(parameter));
      case "left", "right" -> recursive(kind.equals("left"), Integer.parseInt(parameter));
      default -> throw new IllegalArgumentException(name);
    };
  }

  private Grammar<Weight> gum() {
    return GrammarText.read(corpora.resolve("gum.pcfg"));
  }

  private Composition<Weight> noisy() {
    return Composition.of(gum(), OpenFstText.read(corpora.resolve("gum_errors.fst.txt")));
  }

  private List<List<String>> sentences(String name) throws IOException {
    return Files.readAllLines(corpora.resolve(name + ".txt")).stream()
        .map(Sentences::parse)
        .toList();
  }

  private List<String> sentenceOfLength(int length) throws IOException {
    return sentences("gum_sentences").stream()
        .filter(words -> words.size() == length)
        .findFirst()
        .orElseThrow();
  }

  private Supplier<Object> checked(
      Supplier<List<Double>> work, String name, boolean best, double tolerance) throws IOException {
    Checks.close(
        name,
        work.get(),
        Checks.column(Files.readAllLines(corpora.resolve(name + ".expected")), best ? 1 : 0),
        tolerance);
    return work::get;
  }

  /** Includes finding the best analysis's words, which the baseline does not do. */
  private static double bestCost(Composition<Weight> composition) {
    Analysis<Weight> best = composition.best().orElseThrow();
    return best.input().size() + best.output().size() > 0 ? best.cost() : Double.NaN;
  }

  private Supplier<Object> parsing(Composition<Weight> model, String name, boolean best)
      throws IOException {
    List<List<String>> lines = sentences(name);
    return checked(
        () ->
            lines.stream()
                .map(model::observing)
                .map(heard -> best ? bestCost(heard) : heard.total().cost())
                .toList(),
        name,
        best,
        1e-9);
  }

  private Supplier<Object> infix() throws IOException {
    Grammar<Weight> grammar = gum();
    Transducer<Weight> infix = OpenFstText.read(corpora.resolve("gum_infix.fst.txt"));
    return checked(
        () -> List.of(Composition.of(Composition.of(grammar, infix).toGrammar()).total().cost()),
        "gum_infix",
        false,
        1e-9);
  }

  private Supplier<Object> lattice() throws IOException {
    Grammar<Weight> grammar = gum();
    Transducer<Weight> lattice =
        Input.of(corpora.resolve("austen.lattice.txt"))
            .transducer(ReadOptions.DEFAULTS.withColumns(ReadOptions.Columns.ACCEPTOR));
    return checked(() -> List.of(bestCost(Composition.of(grammar, lattice))), "austen", true, 5e-6);
  }

  /** Reads each analysis's cost and words, as the command line does. */
  private Supplier<Object> ranked(int count) throws IOException {
    Composition<Weight> model = Composition.of(gum());
    List<String> words = sentenceOfLength(30);
    return () -> {
      Iterator<Analysis<Weight>> analyses = model.observing(words).analyses();
      double cost = 0;
      for (int i = 0; i < count; i++) {
        Analysis<Weight> next = analyses.next();
        Checks.holds(
            next.cost() > cost - 1e-9
                && next.input().size() + next.output().size() == 2 * words.size(),
            "the analyses are of the sentence, and in order");
        cost = next.cost();
      }
      return cost;
    };
  }

  private Supplier<Object> line(boolean surprisal) throws IOException {
    Composition<Weight> model = noisy();
    List<String> words = sentenceOfLength(20);
    double cost = model.observing(words).total().dividedBy(model.total()).cost();
    Checks.close(
        "surprisal",
        List.of(Arrays.stream(model.surprisals(words)).sum() * Math.log(2)),
        List.of(cost),
        1e-9);
    return surprisal ? () -> model.surprisals(words) : () -> model.observing(words).total();
  }

  /** Builds an error model for a grammar with so many nouns, compiles the two and weighs a line. */
  private static Supplier<Object> vocabulary(int size) {
    StringBuilder text = new StringBuilder("S -> N 'sees' N [0.7] | S 'and' S [0.3]\n");
    IntStream.range(0, size)
        .forEach(
            i -> text.append("N -> 'w").append(i).append("' [").append(1.0 / size).append("]\n"));
    Grammar<Weight> grammar = Input.of("nouns", text.toString()).grammar(ReadOptions.DEFAULTS);
    List<String> heard = Sentences.parse("w1 sees uh w2 w2 and sees w3");
    return () -> {
      Transducer<Weight> errors =
          Channels.of(
              Speaker.FLUENT
                  .with(Rate.DROP, 0.02)
                  .with(Rate.REPEAT, 0.02)
                  .withFillers(new TreeMap<>(Map.of("uh", 0.02))),
              grammar.terminals());
      Weight total = Composition.of(grammar, errors).observing(heard).total();
      Checks.holds(!total.isZero(), "the line has an analysis");
      return total;
    };
  }

  /** Reads both files each time. */
  private static Supplier<Object> inflect(Path folder) {
    return () -> {
      Generator<Weight> inflection =
          Generator.of(
              GrammarText.read(folder.resolve("forms.cfg")),
              OpenFstText.read(folder.resolve("generator.att")));
      Checks.holds(inflection.rejected().isEmpty(), "each form is inflected");
      return inflection.toTransducer();
    };
  }

  private static Supplier<Object> recursive(boolean left, int length) {
    String text = left ? "S -> S 'a' [0.5] | [0.5]" : "S -> 'a' S [0.5] | [0.5]";
    Composition<Weight> model =
        Composition.of(Input.of("recursive", text).grammar(ReadOptions.DEFAULTS));
    List<String> words = Collections.nCopies(length, "a");
    Checks.close(
        "a long line",
        List.of(model.observing(words).total().cost()),
        List.of((length + 1) * Math.log(2)),
        1e-9);
    return () -> model.observing(words).total();
  }
}
