package dev.weft.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Large models and lattices, and the options that weigh and prune them. */
class LargeInputsTest {
  private static final String UNIGRAMS =
      "\\data\\\nngram 1=4\n\n\\1-grams:\n-1 </s>\n-99 <s>\n-1 a\n-3 b\n\n\\end\\\n";

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  /** Over 8 MB, so that it is read from the disk. The bigram of wᵢ and wⱼ has the logarithm −j. */
  private static String bigrams(int words) {
    StringBuilder text = new StringBuilder("\\data\\\nngram 1=" + (words + 1));
    text.append("\nngram 2=").append(words * words).append("\n\\1-grams:\n-1 </s>\n");
    IntStream.range(0, words).forEach(i -> text.append("-2 w" + i + " -0.5\n"));
    text.append("\\2-grams:\n");
    IntStream.range(0, words * words)
        .forEach(
            i -> text.append("-" + i % words + ".0000 w" + i / words + " w" + i % words + "\n"));
    return text.append("\\end\\\n").toString();
  }

  @Test
  void aLargeModelIsReadFromTheDiskAndItsFaultsHaveTheirLines() throws IOException {
    Path grammar = file("g.cfg", "S -> 'w5' 'w7'");
    String model = bigrams(700);
    assertThat(model.length()).isGreaterThan(8_000_000);
    assertThat(
            Run.weft("weight", grammar, file("m.arpa", model), "--semiring", "log")
                .numbers(0)
                .get(0))
        .isCloseTo((2 + 7 + 0.5 + 1) * Math.log(10), within(1e-9));
    Path twice = file("twice.arpa", model.replace("w699 w698\n", "w0 w0\n"));
    assertThat(Run.weft("weight", grammar, twice).err())
        .contains("twice.arpa:490705: this n-gram is listed twice");
    Path cut = file("cut.arpa", model.substring(0, model.lastIndexOf("-1.0000")));
    assertThat(Run.weft("weight", grammar, cut).err()).contains("is it cut short?");
  }

  @Test
  void oneScaleIsForTheLanguageModelAndSeveralAreForEachTransducer() throws IOException {
    Path grammar = file("g.pcfg", "S -> 'a' [0.001] | 'b' [0.999]");
    Path model = file("m.arpa", UNIGRAMS);
    Path channel = file("c.txt", "0 0 a x 1\n0 0 b x 1\n0\n");
    assertThat(Run.weft("best", grammar, model, channel).column(1)).containsExactly("b");
    Run scaled = Run.weft("best", grammar, model, channel, "--model-scale", 2);
    assertThat(scaled.column(1)).containsExactly("a");
    assertThat(scaled.numbers(0).get(0)).isCloseTo(7 * Math.log(10) + 1, within(1e-9));
    assertThat(
            Run.weft("best", grammar, model, channel, "--model-scale", 2, "--model-scale", 5)
                .numbers(0)
                .get(0))
        .isCloseTo(7 * Math.log(10) + 5, within(1e-9));
    assertThat(
            Run.weft("best", grammar, channel, file("x.txt", "0 0 x y\n0\n"), "--model-scale", 2)
                .err())
        .contains("--model-scale once for each");
  }

  @ParameterizedTest
  @CsvSource({"0, a a", "1, a a|b a", "2.5, a a|b a|a b|b b", "100, a a|b a|a b|b b|a"})
  void aBeamKeepsEachArcOnAPathNearTheBest(double beam, String kept) throws IOException {
    Path grammar = file("g.cfg", "S -> W | W W\nW -> 'a' | 'b'");
    Path lattice = file("l.txt", "0 1 a a 1\n0 1 b b 2\n1 2 a a -1\n1 2 b b 1\n1 9\n2\n");
    assertThat(
            Run.weft("best", grammar, "--lattices", lattice, "--lattice-beam", beam, "-n", 5)
                .column(2))
        .containsExactly(kept.split("\\|"));
  }

  /** Each level doubles the copies of the one below. */
  @Test
  void anApproximationSharesTheRulesThatAreTooManyToCopy() throws IOException {
    String rules =
        IntStream.range(0, 30)
            .mapToObj(n -> "N%d -> N%d 'x' N%2$d 'y' [0.25] | D 'n' [0.75]\n".formatted(n, n + 1))
            .collect(Collectors.joining("", "", "N30 -> 'z'\nD -> 'a' [0.5] | 'the' [0.5]\n"));
    Path automaton = folder.resolve("a.txt");
    Run written =
        Run.weft("convert", file("g.pcfg", rules), "--to", "fst", "--approximate", "-o", automaton);
    assertThat(written.err()).contains("too large, so the automaton accepts");
    assertThat(Files.readAllLines(automaton)).hasSizeLessThan(600);
    Path back = folder.resolve("back.pcfg");
    Run.weft("convert", automaton, "--to", "cfg", "-o", back).lines();
    assertThat(Run.weft("weight", back).numbers(0).get(0)).isCloseTo(1, within(1e-6));
    assertThat(
            Run.fed(
                    "a n x the n y\nn a\n",
                    "weight",
                    back,
                    "--semiring",
                    "boolean",
                    "--observed-file",
                    "-")
                .out())
        .isEqualTo("true\nfalse\n");
  }
}
