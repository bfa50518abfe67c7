package dev.weft.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files as other tools save them get the right value, or a word on the choice that was made. */
class SavedFilesTest {
  private static final String SLF =
      "N=3 L=2\nI=0\nI=1 W=a%s\nI=2 W=b\nJ=0 S=0 E=1 %s\nJ=1 S=1 E=2\n";

  @TempDir Path folder;

  private Path file(String name, String content) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), content);
  }

  private Run onLattice(String header, String node, String link) throws IOException {
    Path lattice = file("l.slf", "VERSION=1.0\n" + header + "\n" + SLF.formatted(node, link));
    return Run.fed("S -> 'a' 'b'", "best", "-", "--lattices", lattice);
  }

  @Test
  void anArchiveHasNamesOrIdsThroughout() throws IOException {
    Path named = file("ark", "u \n0 1 0 1,0,\n1\n\nv \n0 1 one 2,0,\n1\n\n");
    Path table = file("words", "<eps> 0\none 1\n0 2\n");
    String grammar = "S -> '0' | 'one'";
    assertThat(Run.fed(grammar, "best", "-", "--lattices", named).column(2))
        .containsExactly("0", "one");
    assertThat(Run.fed(grammar, "best", "-", "--lattices", named, "--words", table).column(2))
        .containsExactly("0", "one");
    Path digits = file("digits", "u \n0\t1\t0\t1,0,\n1\n\n");
    assertThat(Run.fed("S -> '0' |", "best", "-", "--lattices", digits).column(2))
        .containsExactly("");
    assertThat(
            Run.fed("S -> '0' |", "best", "-", "--lattices", digits, "--lattice-labels", "names")
                .column(2))
        .containsExactly("0");
  }

  @Test
  void slfScoresMayStandOnNodes() throws IOException {
    assertThat(onLattice("", " a=-2 l=-1", "").column(1)).containsExactly("3");
    assertThat(onLattice("", " a=-2 l=-1", "a=-5").column(1)).containsExactly("6");
    assertThat(onLattice("ngscale=3", "", "n=-2").column(1)).containsExactly("6");
    assertThat(onLattice("acscale=0", "", "a=-inf").column(1)).containsExactly("Infinity");
  }

  @Test
  void whatSlfLeavesInDoubtIsTold() throws IOException {
    assertThat(onLattice("", "", "x1=-2").err()).contains("l.slf:7: the field x1=");
    assertThat(onLattice("base=10 wdpenalty=-1", "", "").err())
        .contains("l.slf:2:", "--word-penalty -1.0", "-2.302585");
    assertThat(onLattice("wdpenalty=-1", " t=0.5 v=1", "p=0.5").err()).isEmpty();
    assertThat(Run.fed("S -> 'a'", "best", "-", "--lattices", file("none", "\n")).err())
        .contains("none: there is no lattice");
  }

  @Test
  void aSymbolOfPyniniIsNoRunOfLetters() throws IOException {
    Path plural = file("t", "0 0 112 112\n0 0 108 108\n0 1 983040 115\n0\n1\n");
    Path table = file("syms", "<epsilon> 0\nl 108\np 112\ns 115\npl 983040\n");
    Run run =
        Run.fed(
            "S -> 'pl' 'p[pl]'",
            "best",
            "-",
            "--generator",
            plural,
            "--labels",
            "byte",
            "--isymbols",
            table,
            "--osymbols",
            table);
    assertThat(run.column(2)).containsExactly("pl ps");
  }

  @Test
  void aShortNameInJsgfMeansTheGrammarThatHasTheRule() throws IOException {
    file("a/list.gram", "#JSGF V1.0; grammar a.list; public <item> = tea;");
    file(
        "b/list.gram", "#JSGF V1.0 en; grammar b.list; public <item> = red; public <tone> = dark;");
    String start = "#JSGF V1.0; grammar m; import <a.list.*>; import <b.list.*>;\npublic <s> = ";
    assertThat(Run.weft("best", file("m.gram", start + "<list.tone> <a.list.item>;")).column(1))
        .containsExactly("dark tea");
    Run doubtful = Run.weft("best", file("m.gram", start + "<list.item>;"));
    assertThat(doubtful.status()).isEqualTo(1);
    assertThat(doubtful.err()).contains("m.gram:2:", "<a.list.item>", "<b.list.item>");
  }

  @Test
  void srgsMayLackItsDeclarations() {
    Run run = Run.fed("<grammar root='s'><rule id='s'>a b</rule></grammar>", "best", "-");
    assertThat(run.column(1)).containsExactly("a b");
    assertThat(run.err()).contains("xmlns", "version", "language");
  }

  @Test
  void treebanksHoldMoreThanWords() {
    Run historical =
        Run.fed(
            "( (IP (NP-SBJ *con*) (CODE <P_1>) (C 0) (NP *T*-1) (V came)) (ID X,1.2))",
            "induce",
            "-",
            "--plain");
    assertThat(Run.fed(historical.out(), "best", "-", "--tree").column(3))
        .containsExactly("(IP (V came))");
    Run parsed = Run.fed("(())\n(S hello (Name))\n(())\n", "induce", "-", "--plain");
    assertThat(parsed.err()).contains("<stdin>:1:", "2 in all");
    assertThat(Run.fed(parsed.out(), "best", "-", "--tree").column(3))
        .containsExactly("(S hello (Name))");
  }

  @Test
  void aStartThatToolsDisagreeOnIsNamed() throws IOException {
    Run run = Run.fed("S -> 'a' | 'b' 'a'", "best", "-", file("t", "1 0 b b\n0 2 a a\n2\n"));
    assertThat(run.column(1)).containsExactly("b a");
    assertThat(run.err()).contains("t:1:", "as in OpenFst", "--start-state");
  }

  @Test
  void anArpaModelMayHaveDecimalCommas() throws IOException {
    Path model =
        file("m", "\\data\\\nngram 1=3\n\n\\1-grams:\n-99 <s>\n-0,500 a\n-1,5 </s>\n\\end\\\n");
    assertThat(Run.fed("S -> 'a'", "weight", "-", model).lines()).containsExactly("0.01");
  }

  @Test
  void silencesAreSkippedUnlessTheModelSaysThem() {
    List<String> rest = List.of("weight", "-", "--observed", "SIL a", "--epsilon", "SIL");
    assertThat(Run.fed("S -> 'a'", rest.toArray()).number()).isEqualTo(1);
    assertThat(Run.fed("S -> 'a' [0.75] | 'SIL' 'a' [0.25]", rest.toArray()).number())
        .isEqualTo(0.25);
  }

  @Test
  void ltPrintWritesANewlineAsItIs() throws IOException {
    Path text = file("t", "0\t1\t\n\t\n\t0.000000\t\n1\t2\ta\t\n\t0.500000\t\n2\t0.000000\n");
    assertThat(Run.fed(Run.weft("convert", text, "--to", "json").out(), "info", "-").lines())
        .contains("arcs\t2", "states\t3");
  }

  @Test
  void aLineThatIsTooLongIsRefused() throws IOException {
    Path lines = file("long", "a\n" + "a ".repeat(33 << 20) + "\n");
    Run run = Run.fed("S -> 'a'", "weight", "-", "--observed-file", lines);
    assertThat(run.status()).isEqualTo(3);
    assertThat(run.out()).isEqualTo("1\n");
    assertThat(run.err()).contains("long:2:", "64 MiB");
    assertThat(
            Run.fed(
                    "S -> 'a'",
                    "weight",
                    "-",
                    "--observed-file",
                    file("long", "a ".repeat(6 << 20)))
                .err())
        .contains("long:1:", "5 million words");
    assertThat(Run.fed("S -> 'a" + "\u0301\u0323".repeat(9000) + "'", "weight", "-").err())
        .contains("<stdin>:1:", "5000 marks");
  }
}
