package dev.weft.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.io.Input;
import dev.weft.io.PennTrees;
import dev.weft.io.ReadOptions;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Answers that must be right with no option. */
class DefaultsTest {
  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void silenceIsNoCommand() throws IOException {
    String grammar = "S -> 'turn' 'on' 'the' 'radio'";
    Path speaker = file("speech.json", Run.fed(grammar, "errors", "-", "--speech").out());
    assertThat(
            Run.fed(
                    grammar,
                    "best",
                    "-",
                    speaker,
                    "--observed-file",
                    file("heard", "\nuh\nturn on the\n"))
                .column(1))
        .containsOnly("Infinity")
        .hasSize(3);
  }

  @Test
  void theStartNodeOfALatticeHasTheFirstWord() throws IOException {
    Path lattice =
        file(
            "l.slf",
            "VERSION=1.0\nstart=0\nwdpenalty=-0.5\nN=2 L=1\nI=0 W=go a=-2\nI=1 W=on\nJ=0 S=0 E=1 a=-1\n");
    assertThat(Run.fed("S -> 'go' 'on' | 'on'", "best", "-", "--lattices", lattice).lines())
        .containsExactly("l\t4\tgo on\tgo on");
  }

  @Test
  void aTerminalThatTheGeneratorLacksIsAnErrorUnlessAVariableMadeIt() throws IOException {
    Path forms = file("forms", "owl\towls\tN;pl\n");
    Run lacking = Run.fed("S -> 'owl;N;pl' | 'hen;N;pl'", "best", "-", "--generator", forms);
    assertThat(lacking.status()).isEqualTo(1);
    assertThat(lacking.err()).contains("rejects 'hen;N;pl'", "--unknown drop");
    for (String grammar :
        List.of(
            "S -> 'owl;N;pl'\nUnused -> 'hen;N;pl'",
            "S[N=?n] -> 'owl;N;{?n}'\nA[N=sg] ->\nA[N=pl] ->")) {
      assertThat(Run.fed(grammar, "best", "-", "--generator", forms, "-n9").column(2))
          .containsExactly("owls");
    }
  }

  @Test
  void thePosteriorOfAUniqueOutputIsItsOwn() throws IOException {
    Path channel = file("t", "0 1 a x 0.75\n0 1 a y 0.25\n0 1 b x 1\n1\n");
    assertThat(
            Run.fed(
                    "S -> 'a' | 'b'",
                    "best",
                    "-",
                    channel,
                    "--fst-weights=prob",
                    "-n3",
                    "--unique",
                    "--posterior")
                .column(3))
        .containsExactly("0.875", "0.125");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1e-160", "1e-200", "1e-320", "1e-4000"})
  void tinyCountsAndChancesAreGiven(String tiny) throws IOException {
    String grammar = "S -> 'a' | 'b' [" + tiny + "] | A [" + tiny + "]\nA -> 'a'";
    assertThat(Run.fed(grammar, "counts", "-").column(3)).containsExactly("1", tiny, tiny, tiny);
    assertThat(Run.fed(grammar, "counts", "-", "--observed=a").column(3))
        .containsExactly("1", "0", tiny, tiny);
    assertThat(Run.fed(grammar, "next", "-").lines()).containsExactly("a\t1", "b\t" + tiny);
    Path channel = file("t", "0 0 a a 1\n0 0 b a 1\n0\n");
    assertThat(Run.fed(grammar, "confidence", "-", channel, "--observed=a").column(3))
        .containsExactly(tiny);
    Path speaker = file("s.json", "{\"format\":\"weft-speaker\",\"version\":1,\"repeat\":0.5}");
    assertThat(Run.fed(grammar, "next", "-", speaker).lines())
        .containsExactly("a\t1", "b\t" + tiny);
  }

  @Test
  void aCountIsTinyThoughNoWeightIs() {
    String steps =
        IntStream.range(0, 12)
            .mapToObj(i -> "A" + i + " -> 'a' R | 'a' A" + (i + 1) + " [1e-30]\n")
            .collect(Collectors.joining());
    Run counts =
        Run.fed(steps + "A12 -> R\nR -> 'a' R |", "counts", "-", "--observed", "a ".repeat(14));
    assertThat(counts.lines()).contains("rule\t25\tA12 -> R\t1e-360");
  }

  @ParameterizedTest
  @CsvSource({"#0, --phi", "#0, --epsilon", "<phi>, --phi", "<rho>, --rho"})
  void specialArcsAreNeverLeftDead(String label, String option) throws IOException {
    Path model = file("G.txt", "0 1 a a 5\n0 1 %s %s 0\n1 1 b b 1\n1\n".formatted(label, label));
    assertThat(Run.fed("S -> 'b'", "best", "-", model).err())
        .contains("G.txt: ", option + " '" + label + "'");
    assertThat(Run.fed("S -> 'b'", "best", "-", model, option, label).column(2))
        .containsExactly("b");
    assertThat(Run.fed("S -> '" + label + "'", "weight", "-", model).number()).isEqualTo(1);
  }

  @Test
  void twoListsOfSlotsNeverPrintAlike() {
    assertThat(
            Stream.of(
                    "(a \"b;\" \"c=d\") {x}",
                    "(a b) {x} d {c}",
                    "d {x=a b; c}",
                    "d {x  y}",
                    "d {x y}")
                .map(
                    rule ->
                        Run.fed(
                                "#JSGF V1.0; grammar g; public <r> = " + rule + ";",
                                "best",
                                "-",
                                "--slots")
                            .column(3)
                            .get(0)))
        .containsExactly(
            "x=a \"b;\" \"c=d\"", "x=a b; c=d", "\"x=a b; c\"=d", "\"x  y\"=d", "x y=d");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      ((S (NP-SBJ Jo) (VP hoped (SBAR 0 (S (NP *) (VP won (NP $ 0 *U*))))))) | (S (NP Jo) (VP hoped (SBAR (S (VP won (NP $ 0))))))
      (NP (NP tea) (SBAR (WHNP-1 0) (S (VP *?*) left)))                     | (NP (NP tea) (SBAR (S left)))
      (E (E 0) * (E (SYM *)))                                               | (E (E 0) * (E (SYM *)))
      (S (NP[NUM=pl, -DEF]-SBJ owls) (VP=2 hoot))                           | (S (NP[NUM=pl,-DEF] owls) (VP hoot))
      """)
  void induceDropsTracesAndKeepsFeatures(String written, String tree) {
    assertThat(PennTrees.read(Input.of("trees", written), ReadOptions.DEFAULTS))
        .singleElement()
        .hasToString(tree);
  }

  @Test
  void anEncodingIsNamedForAllFilesOrForOne() throws IOException {
    Charset cyrillic = Charset.forName("windows-1251");
    Path grammar = Files.writeString(folder.resolve("g"), "# ё\nS -> 'мир'", cyrillic);
    Path saved = Files.writeString(folder.resolve("saved"), "мир", cyrillic);
    assertThat(Run.weft("weight", grammar).err())
        .contains("g:2: the text is not UTF-8", "--encoding");
    assertThat(Run.weft("weight", grammar, "--observed-file", saved, "--encoding=cp1251").number())
        .isEqualTo(1);
    assertThat(
            Run.weft(
                    "weight",
                    grammar,
                    "--observed-file",
                    file("heard", "мир"),
                    "--encoding",
                    grammar + "=cp1251")
                .number())
        .isEqualTo(1);
    assertThat(
            Run.weft(
                    "induce",
                    Files.writeString(saved, "(S мир)", cyrillic),
                    "--plain",
                    "--encoding=cp1251")
                .out())
        .contains("'мир'");
  }

  @Test
  void aTypedEpsilonIsTheEmptyString() {
    assertThat(Run.fed("S -> 'a' S [0.5] | ε [0.5]", "weight", "-").number()).isEqualTo(1);
  }
}
