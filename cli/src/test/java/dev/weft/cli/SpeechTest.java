package dev.weft.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.weft.core.Grammar;
import dev.weft.core.Weight;
import dev.weft.core.transform.Grammars;
import dev.weft.fst.Transducer;
import dev.weft.fst.speaker.Rate;
import dev.weft.fst.speaker.Speaker;
import dev.weft.io.Input;
import dev.weft.io.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** From a treebank to the repairs in what was heard. */
class SpeechTest {
  private static final String TREES = "src-test-data/talk.mrg";

  @TempDir Path folder;

  private Path made(String name, Object... args) {
    Path file = folder.resolve(name);
    Run.weft(Stream.concat(Arrays.stream(args), Stream.of("-o", file)).toArray()).lines();
    return file;
  }

  private static Speaker speaker(Path file) {
    return Input.of(file).transducer(ReadOptions.DEFAULTS).speaker().orElseThrow();
  }

  @Test
  void aPlainGrammarHasTheTreesOwnRules() {
    String trees =
        "( (S (NP-SBJ=1 (NP (-LRB- -LRB-)) (SBAR (-NONE- 0)))\n (VP (CD 1\\/2) (NP (-NONE- *)))) )";
    assertThat(Run.fed(trees, "induce", "-", "--plain").lines())
        .containsExactly(
            "%start S", "S -> NP VP", "NP -> -LRB-", "-LRB- -> '('", "VP -> CD", "CD -> '1/2'");
    assertThat(Run.fed("(S a)(S a)(S b)(NP b)", "induce", "-", "--plain").lines())
        .contains("%start ROOT", "ROOT -> S [0.75]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "(S a)\\n(S (NP b)|<stdin>:2: the tree",
        "(S a))|<stdin>:1: expected the (",
        "(S (-NONE- *))|no tree",
        "( (S a)\\n( (S b))|<stdin>:2: a bracket without"
      })
  void badTreesAreRefused(String trees, String message) {
    assertThat(Run.fed(trees.replace("\\n", "\n"), "induce", "-").err()).contains(message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"surprisal", "next -n 3", "weight --match prefix"})
  void anUnseenWordThatIsSpelledLeavesTheOtherClassesTheirShare(String command) throws IOException {
    Path copier =
        Files.writeString(
            folder.resolve("copier"), "0 0 %1$s %1$s\n0\n".formatted(Transducer.IDENTITY));
    List<Object> args = new ArrayList<>(List.of(command.split(" ")));
    Collections.addAll(args, made("grammar", "induce", TREES), "--observed", "the zorb saw");
    int column = command.startsWith("weight") ? 0 : 1;
    List<Double> onWords = Run.weft(args.toArray()).numbers(column);
    Collections.addAll(args, copier, "--spell");
    assertThat(Run.weft(args.toArray()).numbers(column))
        .zipSatisfy(
            onWords, (found, expected) -> assertThat(found).isCloseTo(expected, within(1e-9)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"g.pcfg", "g.json"})
  void eachCommandTakesUnseenWords(String name) {
    Path grammar = made(name, "induce", TREES);
    assertThat(Run.weft("weight", grammar).number()).isCloseTo(1, within(1e-9));
    assertThat(Run.weft("best", grammar, "--observed", "i saw the zorb", "--tree").lines().get(0))
        .endsWith(
            "i saw the zorb\ti saw the zorb\t(S (NP (PRP i)) (VP (VBD saw) (NP (DT the) (NN zorb))))");
    assertThat(
            Run.weft("best", grammar, "--observed", "the zorb", "--match", "infix")
                .column(2)
                .get(0))
        .contains("the zorb");
    assertThat(Run.weft("surprisal", grammar, "--observed", "the the of zorb").numbers(1))
        .allMatch(Double::isFinite);
    Path errors = made("errors.txt", "errors", grammar, "--repeat", "0.3");
    assertThat(
            Run.weft("best", grammar, errors, "--observed", "i saw the zorb zorb", "--align")
                .column(3))
        .containsExactly("i saw the zorb [+zorb]");
  }

  @ParameterizedTest
  @CsvSource({
    "--ahead, saw i saw the dog",
    "--ahead-after-copy, i the i saw the dog",
    "--slip-extra, i big saw i saw the dog",
    "--retry, i saw i fed i saw the dog"
  })
  void eachKindOfRepairNeedsItsRate(String option, String heard) throws IOException {
    Path grammar =
        Files.writeString(folder.resolve("grammar"), "S -> 'i' 'saw' 'the' 'dog' | 'big' | 'fed'");
    for (double rate : new double[] {0, 0.1}) {
      Path channel =
          made(
              "channel",
              "errors",
              grammar,
              "--repair",
              0.1,
              "--slip",
              0,
              "--slip-after-slip",
              0,
              "--slip-after-copy",
              option.startsWith("--ahead") ? 0 : 0.1,
              option,
              rate);
      assertThat(Run.weft("best", grammar, channel, "--observed", heard).column(1))
          .containsExactly(rate == 0 ? "" : "i saw the dog");
    }
  }

  @Test
  void ratesGiveTheAnswersOfTheErrorsWrittenOut() {
    Object[] errors = {
      "errors",
      Run.ENGLISH,
      "--drop",
      0.1,
      "--repeat",
      0.1,
      "--substitute",
      0.1,
      "--swap",
      0.1,
      "--filler",
      "uh=0.1",
      "--rates"
    };
    Path rates = made("rates", errors);
    Path arcs = made("arcs", Arrays.copyOf(errors, errors.length - 1));
    for (String command : List.of("weight", "surprisal", "next")) {
      int column = command.equals("weight") ? 0 : 1;
      Function<Path, List<Double>> answer =
          file ->
              Run.weft(command, Run.ENGLISH, file, "--observed", "cap the uh sees sees dog")
                  .numbers(column);
      assertThat(answer.apply(rates))
          .zipSatisfy(
              answer.apply(arcs),
              (ours, theirs) -> assertThat(ours / theirs).isCloseTo(1, within(1e-9)));
    }
  }

  @Test
  void typosAreRecoveredAndPrintedAsTyped() {
    Path typos = made("typos", "errors", Run.ENGLISH, "--typos", 0.1);
    assertThat(
            Run.weft("best", Run.ENGLISH, typos, "--observed", "teh dog sleps", "--align")
                .column(3))
        .containsExactly("[the→teh] dog [sleeps→sleps]");
    assertThat(Run.weft("weight", Run.ENGLISH, typos).number()).isCloseTo(1, within(1e-9));
    assertThat(
            Run.weft("next", Run.ENGLISH, typos, "--observed", "teh").numbers(1).stream()
                .mapToDouble(p -> p)
                .sum())
        .isCloseTo(1, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"--observed-file", "--pairs"})
  void trainingFindsTheRates(String option) throws IOException {
    Path truth =
        made(
            "truth",
            "errors",
            Run.ENGLISH,
            "--repair",
            0.1,
            "--drop",
            0.1,
            "--substitute",
            0.1,
            "--filler",
            "uh=0.05");
    Stream<String[]> rows =
        Run.weft("sample", Run.ENGLISH, truth, "-n", 600).lines().stream()
            .map(line -> line.split("\t", -1));
    Path corpus =
        Files.write(
            folder.resolve("corpus"),
            rows.map(row -> option.equals("--pairs") ? row[1] + "\t" + row[2] : row[2]).toList());
    Path guess =
        made(
            "guess",
            "errors",
            Run.ENGLISH,
            "--repair",
            0.3,
            "--drop",
            0.3,
            "--substitute",
            0.1,
            "--filler",
            "uh=0.3");
    Speaker trained =
        speaker(made("trained", "train", Run.ENGLISH, guess, option, corpus, "--rounds", 4));
    assertThat(trained.rate(Rate.REPAIR)).isCloseTo(0.1, within(0.02));
    assertThat(trained.rate(Rate.DROP)).isCloseTo(0.1, within(0.03));
    assertThat(trained.rate(Rate.SUBSTITUTE)).isCloseTo(0.1, within(0.04));
    assertThat(trained.fillers().get("uh")).isCloseTo(0.05, within(0.015));
  }

  @Test
  void pairsTrainAnyChannel() throws IOException {
    Path channel = Files.writeString(folder.resolve("channel"), "0 0 x x 0.5\n0 0 x y 0.5\n0\n");
    Path pairs = Files.writeString(folder.resolve("pairs"), "x x x\tx y x\nx\tx\nx\tz\n");
    Run run =
        Run.weft(
            "train",
            Run.ENGLISH,
            channel,
            "--pairs",
            pairs,
            "--smoothing",
            0,
            "--fst-weights",
            "prob");
    assertThat(run.lines()).contains("0\t0\tx\tx\t0.75", "0\t0\tx\ty\t0.25");
    assertThat(run.err()).containsOnlyOnce("pairs:3: the channel cannot");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"repair\": 2|between 0 and 1",
        "\"repairs\": 0.1|unknown field",
        "\"retry\": 1|below 1",
        "\"drop\": 0.6, \"swap\": 0.6|at most 1",
        "\"fillers\": [{\"word\": \"uh\", \"probability\": 1}]|less than 1"
      })
  void badRatesAreRefusedWithTheirLine(String field, String message) {
    Run run =
        Run.fed(
            "{\"format\": \"weft-speaker\", \"version\": 1,\n" + field + "}",
            "weight",
            Run.ENGLISH,
            "-");
    assertThat(run.err()).contains("<stdin>:2: ", message);
  }

  @Test
  void realCallsHaveTheirRepairsFound() throws IOException {
    Path corpora = Outside.shared("corpora");
    Path grammar = made("grammar", "induce", corpora.resolve("gum_fluent.trees.gz"));
    Grammar<Weight> counted = Input.of(grammar).grammar(ReadOptions.DEFAULTS);
    assertThat(Grammars.trim(counted).rules()).hasSameSizeAs(counted.rules());
    Path channel = made("channel", "errors", grammar, "--speech");
    String heard =
        """
        i saw the i saw the zorbling uh dog
        i went to the store i mean to the bank
        she bought a red uh i mean a blue car
        """;
    assertThat(Run.fed(heard, "best", grammar, channel, "--observed-file", "-").column(2))
        .containsExactly("i saw the zorbling dog", "i went to the bank", "she bought a blue car");
    Path lines =
        Files.write(
            folder.resolve("lines"),
            Files.readAllLines(corpora.resolve("switchboard.txt")).subList(0, 25));
    assertThat(Run.weft("best", grammar, channel, "--observed-file", lines).column(3))
        .isEqualTo(Files.readAllLines(lines));
  }
}
