package dev.weft.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Each kind of model, written in each format and read with no option, gives the same answers or is
 * refused.
 */
class WrittenProperties {
  private static final List<String> WORDS = List.of("a", "b", "0", "é", "ε", "zz");
  private static final List<String> OBSERVED =
      List.of(
          "", "a", "b", "0", "é", "ε", "zz", "new", "a b", "a new", "a zz", "b a", "a a", "a é");

  @TempDir Path folder;

  private final Random random = new Random(1);
  private int refused;

  /** A file with the options that it needs, and those that say how it is used. */
  private record Model(String text, List<String> reading, List<String> use) {}

  private String word() {
    return WORDS.get(random.nextInt(WORDS.size()));
  }

  private String weight() {
    return List.of("0.5", "0.25", "1", "3", "1/3").get(random.nextInt(5));
  }

  private String lines(int count, Supplier<String> line) {
    return Stream.generate(line).limit(count).collect(Collectors.joining("\n", "", "\n"));
  }

  /** The arcs lead upwards, so each total is finite. */
  private String arcs(Supplier<String> labels) {
    return "0 1 "
        + labels.get()
        + " 1\n"
        + lines(
            6,
            () -> {
              int from = random.nextInt(3);
              return from + " " + random.nextInt(from + 1, 4) + " " + labels.get() + " " + weight();
            })
        + "1 0.5\n2\n3 2\n";
  }

  private String oneOf(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private List<Model> grammars() {
    Supplier<String> rules =
        () ->
            "S -> 'a' A ["
                + weight()
                + "] | A ["
                + weight()
                + "]\n"
                + lines(3, () -> "A -> '" + word() + "' [" + weight() + "]")
                + "Unused -> 'zz' [1]\n";
    return List.of(
        new Model(rules.get(), List.of(), List.of()),
        new Model(rules.get(), List.of("--grammar-weights=cost"), List.of()),
        new Model(rules.get(), List.of("--grammar-weights=relative", "--start=A"), List.of()),
        new Model(
            rules.get() + "A -> '" + oneOf("@_UNSEEN_@", "@_UNSEEN_x_@", "@_GARBAGE_@") + "' [0.5]",
            List.of(),
            List.of()),
        new Model(
            "S -> A[F=?f] A[F=?f] ["
                + weight()
                + "] | A [1]\n"
                + lines(
                    4,
                    () ->
                        "A["
                            + oneOf("F=1", "+F", "F='x y'", "")
                            + "] -> '"
                            + word()
                            + "' ["
                            + weight()
                            + "]"),
            List.of(),
            List.of()),
        new Model(
            "#ABNF 1.0;\nlanguage en; root $s;\n$s = /3/ a ["
                + word()
                + "] {t=1;} | /0.5/ "
                + oneOf("b", "$GARBAGE<0>", "\"a b\"")
                + ";",
            List.of(),
            List.of()));
  }

  private List<Model> transducers() {
    Supplier<String> pair =
        () -> oneOf(word(), word(), "<eps>") + " " + oneOf(word(), word(), "<eps>");
    Supplier<String> id = () -> oneOf("97", "98", "32", "0");
    String special = oneOf("phi", "rho", "sigma");
    return List.of(
        new Model(arcs(pair) + "3 4 <eps> <eps> 1\n", List.of(), List.of()),
        new Model(arcs(pair) + "3 4 <eps> <eps> 1\n", List.of("--fst-weights=prob"), List.of()),
        new Model(
            arcs(pair) + "0 2 other other 1\n3 4 <eps> <eps> 1\n",
            List.of("--" + special + "=other"),
            List.of()),
        new Model(
            arcs(
                () ->
                    oneOf(
                        "a b",
                        "@_IDENTITY_SYMBOL_@ @_IDENTITY_SYMBOL_@",
                        "@P.F.x@ @P.F.x@",
                        "@R.F.x@ @0@",
                        "ε a")),
            List.of(),
            List.of()),
        new Model(
            arcs(() -> id.get() + " " + id.get()) + "0 4 195 97 1\n4 2 169 0 1\n",
            List.of("--labels=byte"),
            List.of("--spell")),
        new Model(
            arcs(() -> oneOf(id.get(), "233") + " " + id.get()),
            List.of("--labels=utf8"),
            List.of("--spell")),
        new Model(
            arcs(() -> oneOf("a", "b", "ε") + " " + oneOf("a", "ε"))
                .replaceAll("(?m)^(\\d) (\\d) (.) (.) .*", "$1\t$2\t$3\t$4\t0.500000\t"),
            List.of(),
            List.of("--unknown=drop", "--generator")),
        new Model(
            "\\data\\\nngram 1=5\nngram 2=2\n\\1-grams:\n-1 </s>\n-99 <s> -0.3\n-0.5 a 0.2\n-0.7 b\n-2 "
                + oneOf("<unk>", "zz")
                + "\n\\2-grams:\n-2 <s> a\n-0.1 a b\n\\end\\\n",
            List.of(),
            List.of()),
        new Model(
            "{\"format\":\"weft-speaker\",\"version\":1,\""
                + oneOf("drop", "repeat", "swap")
                + "\":0.25}",
            List.of(),
            List.of()));
  }

  private static Run run(String input, Object... args) {
    return Run.fed(
        input,
        Arrays.stream(args)
            .flatMap(arg -> arg instanceof List<?> list ? list.stream() : Stream.of(arg))
            .toArray());
  }

  /** Returns the file that a command writes, unless it refuses. */
  private Optional<Path> written(String input, Object... args) throws IOException {
    Run run = run(input, args);
    if (run.status() == 3) {
      refused++;
      return Optional.empty();
    }
    assertThat(run.status()).as(run.err()).isZero();
    return Optional.of(Files.writeString(folder.resolve("written"), run.out()));
  }

  private List<Double> weights(String grammar, Object... args) throws IOException {
    return run(
            grammar,
            "weight",
            List.of(args).stream()
                .flatMap(arg -> arg instanceof List<?> list ? list.stream() : Stream.of(arg))
                .toList(),
            "--observed-file",
            Files.write(folder.resolve("heard"), OBSERVED))
        .numbers(0);
  }

  /** Sphinx's format may divide all weights by one number. */
  private static void assertSame(
      List<Double> found, List<Double> expected, String format, Model model) {
    double factor =
        format.equals("fsg") && Collections.max(expected) > 0
            ? Collections.max(found) / Collections.max(expected)
            : 1;
    assertThat(factor).isPositive();
    for (int i = 0; i < expected.size(); i++) {
      assertThat(found.get(i))
          .as("'%s' in %s from %s", OBSERVED.get(i), format, model)
          .isCloseTo(factor * expected.get(i), withinPercentage(1e-7));
    }
  }

  @Test
  void grammarsAndTheirResults() throws IOException {
    int cases = 0;
    for (int round = 0; round < 4; round++) {
      for (Model grammar : grammars()) {
        Path channel =
            Files.writeString(
                folder.resolve("channel"),
                "0 0 a b 1\n0 0 b b 0\n0 0 a a 0\n0 0 @_IDENTITY_SYMBOL_@ @_IDENTITY_SYMBOL_@ 0\n0\n");
        for (List<?> command : List.of(List.of("convert", "-"), List.of("compose", "-", channel))) {
          List<Double> expected =
              weights(grammar.text, command.subList(1, command.size()), grammar.reading);
          for (String format : List.of("cfg", "json", "fst", "fsg")) {
            cases++;
            Path file =
                written(grammar.text, command, grammar.reading, "--to", format).orElse(null);
            if (file != null) {
              assertSame(
                  format.startsWith("f")
                      ? weights(run("", "convert", file, "--to=cfg").out(), "-")
                      : weights("", file),
                  expected,
                  format,
                  grammar);
            }
          }
        }
      }
    }
    assertThat(refused).isLessThan(cases / 5);
  }

  @Test
  void transducersOfEachKind(@TempDir Path other) throws IOException {
    String grammar = "S -> W | W W\nW -> '" + String.join("' | '", WORDS) + "'";
    int cases = 0;
    for (int round = 0; round < 6; round++) {
      for (Model model : transducers()) {
        Path source = Files.writeString(other.resolve("source"), model.text);
        List<Double> expected = weights(grammar, "-", model.reading, model.use, source);
        for (String format : List.of("json", "fst")) {
          cases++;
          Path file = written("", "convert", source, model.reading, "--to", format).orElse(null);
          if (file != null) {
            assertSame(weights(grammar, "-", model.use, file), expected, format, model);
          }
        }
      }
    }
    assertThat(refused).isLessThan(cases / 10);
  }

  @Test
  void aChannelInProbabilitiesSaysSo() throws IOException {
    String grammar = "S -> 'a' [0.5] | 'b' [0.5]";
    Path channel =
        written(grammar, "errors", "-", "--drop=0.1", "--fst-weights=prob").orElseThrow();
    assertThat(Run.fed(grammar, "weight", "-", channel, "--observed=a").number()).isEqualTo(0.45);
  }
}
