package dev.weft.cli;

import static dev.weft.cli.Run.fed;
import static dev.weft.cli.Run.weft;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.weft.core.Grammar;
import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.ExpectedCounts;
import dev.weft.fst.Explanation;
import dev.weft.fst.Transducer;
import dev.weft.fst.channel.Channels;
import dev.weft.fst.speaker.Speaker;
import dev.weft.io.GrammarText;
import dev.weft.io.OpenFstText;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real grammars with published or independently computed answers, in the tests' 2 GB heap. */
class CorporaTest {
  private static Path corpus(String name) {
    return Outside.shared("corpora/" + name);
  }

  private static void assertCosts(List<Double> costs, String name, int column, double tolerance)
      throws IOException {
    List<Double> expected =
        new Run(0, Files.readString(corpus(name + ".expected")), "").numbers(column);
    assertThat(costs)
        .usingElementComparator((a, b) -> Math.abs(a - b) <= tolerance * b ? 0 : 1)
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({"atis, 98", "commandtalk, 162"})
  void publishedParseCounts(String name, int sentences) throws IOException {
    List<String[]> rows =
        Files.readAllLines(corpus(name + "_sentences.txt"), StandardCharsets.ISO_8859_1).stream()
            .filter(line -> line.matches("\\d+ *:.*"))
            .map(line -> line.split(" *:", 2))
            .toList();
    Run run =
        fed(
            rows.stream().map(row -> row[1] + "\n").collect(Collectors.joining()),
            "weight",
            corpus(name + ".cfg"),
            "--semiring",
            "count",
            "--observed-file",
            "-");
    assertThat(run.lines()).hasSize(sentences).isEqualTo(rows.stream().map(row -> row[0]).toList());
  }

  @ParameterizedTest
  @CsvSource({
    "gum.pcfg, gum_sentences",
    "gum.pcfg gum_errors.fst.txt, gum_heard",
    "atis.pcfg atis_errors.fst.txt, atis_heard"
  })
  void totalsAndBestCosts(String cascade, String name) throws IOException {
    List<Object> args = new ArrayList<>(List.of("--observed-file", corpus(name + ".txt")));
    Arrays.stream(cascade.split(" ")).forEach(file -> args.add(corpus(file)));
    assertCosts(
        weft(Stream.concat(Stream.of("weight", "--semiring", "log"), args.stream()).toArray())
            .numbers(0),
        name,
        0,
        1e-9);
    assertCosts(
        weft(Stream.concat(Stream.of("best"), args.stream()).toArray()).numbers(1), name, 1, 1e-9);
  }

  @Test
  void aCyclicAutomaton() throws IOException {
    Run composed = weft("compose", corpus("gum.pcfg"), corpus("gum_infix.fst.txt"));
    assertCosts(
        fed(composed.out(), "weight", "-", "--semiring", "log").numbers(0), "gum_infix", 0, 1e-9);
    assertCosts(
        weft("best", corpus("gum.pcfg"), "--observed", "of the United", "--match", "infix")
            .numbers(0),
        "gum_infix",
        1,
        1e-9);
  }

  @Test
  void aSpeechLattice() throws IOException {
    assertCosts(
        weft(
                "weight",
                corpus("gum.pcfg"),
                corpus("austen.lattice.txt"),
                "--acceptor",
                "--semiring",
                "log")
            .numbers(0),
        "austen",
        0,
        5e-6);
    assertCosts(
        weft("best", corpus("gum.pcfg"), corpus("austen.lattice.txt"), "--acceptor").numbers(0),
        "austen",
        1,
        5e-6);
  }

  @Test
  void aTreebankKeepsItsTotalThroughErrorsAndItsSurprisalsAddUp(@TempDir Path folder) {
    Path errors = folder.resolve("errors");
    weft("errors", corpus("gum.pcfg"), "-o", errors).lines();
    assertThat(weft("weight", corpus("gum.pcfg"), errors).number()).isCloseTo(1, within(1e-9));
    String heard = "I took the the uh oath to our Constitution .";
    double bits =
        weft("surprisal", corpus("gum.pcfg"), errors, "--observed", heard).numbers(1).stream()
            .mapToDouble(b -> b)
            .sum();
    assertThat(bits * Math.log(2))
        .isCloseTo(
            weft("weight", corpus("gum.pcfg"), errors, "--observed", heard, "--semiring", "log")
                .number(),
            within(1e-8));
    assertThat(
            weft("next", corpus("gum.pcfg"), errors, "--observed", "I took the").numbers(1).stream()
                .mapToDouble(p -> p)
                .sum())
        .isCloseTo(1, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({
    "gum.pcfg gum_moods.fst.txt.gz, gum_heard, gum_moods",
    "gum.pcfg gum_polish.att --spell, gum_polished, gum_polished",
    "gum.pcfg gum_typos.att --spell, gum_typed, gum_typed",
    "gum_latent.pcfg.gz, gum_latent, gum_latent",
    "gum.pcfg gum_tags.fst.txt.gz, , gum_tags"
  })
  void theChartTakesCyclesLettersAndLargeGrammars(String cascade, String lines, String name)
      throws IOException {
    List<Object> args = new ArrayList<>(List.of("--explain"));
    Arrays.stream(cascade.split(" "))
        .forEach(word -> args.add(word.startsWith("-") ? word : corpus(word)));
    if (lines != null) {
      Collections.addAll(args, "--observed", Files.readAllLines(corpus(lines + ".txt")).get(0));
    }
    String[] expected = Files.readAllLines(corpus(name + ".expected")).get(0).split("\t");
    Run total =
        weft(Stream.concat(Stream.of("weight", "--semiring", "log"), args.stream()).toArray());
    Run best = weft(Stream.concat(Stream.of("best"), args.stream()).toArray());
    assertThat(total.number()).isCloseTo(Double.parseDouble(expected[0]), within(1e-8));
    assertThat(best.numbers(0).get(0)).isCloseTo(Double.parseDouble(expected[1]), within(1e-8));
    assertThat(List.of(total.err(), best.err())).allMatch(err -> err.contains("engine: chart"));
  }

  @Test
  void spellingRulesAreComposedAndTheirNextWordsListed() {
    Object[] rules = {corpus("gum.pcfg"), corpus("gum_polish.att"), "--spell"};
    Function<String, Run> run =
        command -> weft(Stream.concat(Stream.of(command.split(" ")), Stream.of(rules)).toArray());
    assertThat(fed(run.apply("compose").out(), "weight", "-").number()).isCloseTo(1, within(1e-9));
    assertThat(run.apply("best --unique -n 20").column(2))
        .hasSize(20)
        .doesNotHaveDuplicates()
        .startsWith("I", "It");
    Run next = run.apply("next -n 1");
    double bits = run.apply("surprisal --observed " + next.column(0).get(0)).numbers(1).get(0);
    assertThat(next.numbers(1).get(0)).isCloseTo(Math.pow(2, -bits), within(1e-10));
  }

  /** Both channels are proper, so they keep the total; and each heard letter is written once. */
  @Test
  void aChannelOnWordsAndThenOneOnLetters() {
    Grammar<Weight> grammar = GrammarText.read(corpus("gum.pcfg"));
    Transducer<Weight> typos = OpenFstText.read(corpus("gum_typos.att"));
    List<Explanation> explained = new ArrayList<>();
    Composition<Weight> both =
        Composition.of(grammar, Channels.of(Speaker.TYPICAL, grammar.terminals()))
            .thenSpelled(List.of(typos))
            .explaining(explained::add);
    assertThat(both.total().probability()).isCloseTo(1, within(1e-8));
    Composition<Weight> heard = both.observing(List.of("uh", "Thamk", "you"));
    assertThat(heard.best().orElseThrow().output()).containsExactly("uh", "Thamk", "you");
    ExpectedCounts counts = heard.expectedCounts();
    double letters =
        IntStream.range(0, typos.arcs().size())
            .filter(
                a ->
                    !typos.arcs().get(a).output().isEmpty()
                        && !typos.arcs().get(a).output().contains(" "))
            .mapToDouble(a -> counts.arc(1, a))
            .sum();
    assertThat(letters).isCloseTo(10, within(1e-8));
    assertThat(explained).allMatch(how -> how.engine().equals("chart"));
  }
}
