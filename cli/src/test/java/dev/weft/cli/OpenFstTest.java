package dev.weft.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Agreement with the real OpenFst, on seeded random machines with ε on both sides. */
class OpenFstTest {
  private static final String PRELUDE =
      """
      set -eo pipefail
      compile() { fstcompile --arc_type=$1 --isymbols=${3:-syms} --osymbols=${3:-syms} $2; }
      total() { fstshortestdistance --reverse --delta=1e-12 | awk 'NR == 1 {d = $2} END {print NR ? d : "Infinity"}'; }
      """;

  @TempDir Path folder;

  @BeforeEach
  void needTools() throws IOException {
    Outside.tools("fstcompose", "pdtshortestpath");
    Files.writeString(folder.resolve("syms"), "<eps> 0\na 1\nb 2\n");
  }

  /** Writes a grammar, the same as an automaton, and a transducer. Costs keep each sum finite. */
  private void writeMachines(Random random, boolean recursive) throws IOException {
    Supplier<String> label = () -> List.of("<eps>", "a", "b").get(random.nextInt(3));
    DoubleSupplier cost = () -> 2 + random.nextInt(100) / 64.0;
    StringBuilder grammar = new StringBuilder();
    StringBuilder automaton = new StringBuilder();
    StringBuilder transducer = new StringBuilder();
    for (int i = 0; i < 9; i++) {
      int target = random.nextInt(recursive ? 0 : i / 3 + 1, 4);
      String word = label.get();
      double weight = cost.getAsDouble();
      grammar.append(
          "N"
              + i / 3
              + " -> "
              + (word.equals("<eps>") ? "" : "'" + word + "'")
              + " N"
              + target
              + " ["
              + weight
              + "]\n");
      automaton.append(i / 3 + " " + target + " " + word + " " + word + " " + weight + "\n");
      transducer.append(
          i / 3
              + " "
              + random.nextInt(3)
              + " "
              + label.get()
              + " "
              + label.get()
              + " "
              + cost.getAsDouble()
              + "\n");
    }
    Files.writeString(
        folder.resolve("g.cfg"), "# weights: cost\n" + grammar + "N3 -> [0.5]\nN2 -> [1]\n");
    Files.writeString(folder.resolve("g.txt"), automaton + "3 0.5\n2 1\n");
    Files.writeString(folder.resolve("t.txt"), transducer + "1 0.25\n2\n");
  }

  private Run weft(String command, Object... options) {
    return Run.weft(
        Stream.concat(
                Stream.of(command, folder.resolve("g.cfg"), folder.resolve("t.txt")),
                Stream.of(options))
            .toArray());
  }

  @ParameterizedTest
  @CsvSource({"log64, log", "standard, tropical"})
  void totalsAgreeInBothDirections(String arcType, String semiring) throws IOException {
    for (int seed = 0; seed < 20; seed++) {
      writeMachines(new Random(seed * 7919L), true);
      weft("compose", "--to", "fst", "-o", folder.resolve("ours.txt")).lines();
      String script =
          "compile T t.txt | fstarcsort - t.fst; compile T g.txt | fstcompose - t.fst | total; compile T ours.txt | total; fstconvert --fst_type=const --fst_align t.fst const.fst";
      List<Double> costs =
          new ArrayList<>(Run.shell(folder, PRELUDE + script.replace("T", arcType)).numbers(0));
      costs.add(
          Run.weft(
                  "weight",
                  folder.resolve("g.cfg"),
                  folder.resolve("const.fst"),
                  "--semiring",
                  semiring,
                  "--isymbols",
                  folder.resolve("syms"))
              .number());
      double ours = weft("weight", "--semiring", semiring).number();
      assertThat(costs)
          .hasSize(3)
          .allSatisfy(cost -> assertThat(cost).isCloseTo(ours, within(1e-6)));
    }
  }

  @Test
  void pdtShortestPathAgreesWhereItsStackIsBounded() throws IOException {
    int compared = 0;
    for (int seed = 0; seed < 30; seed++) {
      writeMachines(new Random(seed * 7919L), false);
      weft("compose", "--to", "pdt", "-o", folder.resolve("p")).lines();
      Run run =
          Run.shell(
              folder,
              PRELUDE
                  + "compile standard p p.syms | pdtshortestpath --pdt_parentheses=p.parens | fsttopsort | total");
      if (!run.err().contains("not bounded")) {
        assertThat(run.number()).isCloseTo(weft("best").number(), within(1e-5));
        compared++;
      }
    }
    assertThat(compared).isGreaterThanOrEqualTo(5);
  }

  @ParameterizedTest
  @CsvSource({"sttable, vector", "stlist, vector", "sttable, compact", "stlist, compact"})
  void anArchiveOfStringsIsReadAsBytes(String farType, String fstType) throws IOException {
    Outside.tools("farcompilestrings");
    Files.writeString(folder.resolve("lines"), "hi\ncafé\n");
    Run.shell(
            folder,
            "farcompilestrings --token_type=byte --generate_keys=1 --far_type="
                + farType
                + " --fst_type="
                + fstType
                + " lines strings.far")
        .lines();
    Path archive = folder.resolve("strings.far");
    assertThat(Run.weft("info", archive).lines()).contains("keys\t'1', '2'");
    assertThat(
            Run.fed(
                    "S -> 'hi' | 'café'",
                    "best",
                    "-",
                    archive,
                    "--spell",
                    "--key",
                    2,
                    "--labels",
                    "byte",
                    "-n",
                    2)
                .column(2))
        .containsExactly("café");
  }

  @Test
  void aMachineGoesBackWithTheIdsThatItCameWith() throws IOException {
    Outside.tools("fstcompile");
    Run run =
        Run.shell(
            folder,
            """
    set -e
    printf '0 1 49 116\\n1 2 0 195 0.5\\n2 3 7 169\\n3\\n' | fstcompile > ids
    for labels in ids byte utf8; do weft convert ids --labels $labels | fstcompile | fstequal - ids; done
    printf '<eps> 0\\na 49\\nb 7\\n' > in; printf '<eps> 0\\nx 116\\ny 195\\nz 169\\nw 7\\n' > out
    fstsymbols --isymbols=in --osymbols=out ids named
    weft convert named --save-symbols both -o text; fstcompile --isymbols=both --osymbols=both text | fstequal - ids
    weft convert named --save-symbols i --save-symbols o -o text; fstcompile --isymbols=i --osymbols=o text | fstequal - ids
    echo "S -> 'é' 'b'" > g
    for labels in byte utf8; do
      weft compose g --to fst --labels $labels | fstcompile | fstrmepsilon | fsttopsort | fstprint | cut -sf3 | xargs
    done
    """);
    assertThat(run.lines()).containsExactly("195 169 32 98", "233 32 98");
  }
}
