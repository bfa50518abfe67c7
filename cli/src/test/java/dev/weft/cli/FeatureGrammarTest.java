package dev.weft.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Feature grammars under each command. In the tables, a tilde is a line's end. */
class FeatureGrammarTest {
  private static final String AGREEING =
      """
      S -> N[NUM=?n] V[NUM=?n]
      N[NUM=?n] -> 'owl.{?n}' [0.5] | 'cat.{?n}' [0.5]
      V[NUM=sg] -> 'is' [0.5]
      V[NUM=pl] -> 'are' [0.5]
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
          1 ; S -> D[N=?n] A[N=?n]~D -> 'the'~A[N=?m] -> 'x'
          1 ; S -> A[+F]~S -> A[G=1]~A[+F, G=1] -> 'x'
          0 ; S -> A[G='1']~A[G=1] -> 'x'
          1 ; S -> A[X=[P=1], Y=[P=1]]~A[X=(1)[Q=2], Y->(1)] -> 'x'
          0 ; S -> A[X=[P=1], Y=[P=2]]~A[X=(1)[Q=2], Y->(1)] -> 'x'
          1 ; S -> A/B~A/?x -> 'x' B/?x~B/B ->~A -> 'y'
          1 ; S -> V[C=end]~V[C=?r] -> V[C=[np, ?r]] 'x'~V[C=[np, end]] -> 'v'
          1 ; S -> A[N=[M=[M=0]]]~A[N=[M=?n]] -> 'a' A[N=?n]~A[N=0] -> 'b'
          1 ; S -> A[T={a, b}]~A[T={b, a}] -> 'x'~A[T=(a, b)] -> 'y'
          4 ; S -> N[N=?n] V[N=?n] N~N[N=?n] -> 'n{?n}'~V[N=1] -> 'u'~V[N=2] -> 'v'
          1 ; Grammar with 2 productions (start state = S[])~    S[] -> A[F=?f, +G]~    A[F='a'] -> 'x'
          """)
  void treesAreCountedOnce(String count, String grammar) {
    assertThat(Run.fed(grammar.replace('~', '\n'), "weight", "-", "--semiring", "count").lines())
        .containsExactly(count);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
          1 ; S -> A~A[N=?n] -> 'a{?n}'                             ; :2: the variable ?n
          1 ; S -> A[N=[P=1]]~A[N=?n] -> 'a{?n}'                    ; a whole structure
          1 ; S -> A~A[SEM=<\\x.(p(x) -> q[x])>] -> 'a'             ; --ignore-feature SEM
          1 ; S -> A[F=a~A -> 'a'                                   ; :1: expected the ]
          1 ; S -> A [F=a]~A[F=a] -> 'a'                            ; :1: the features
          3 ; S -> A[N=0]~A[N=?n] -> 'a' A[N=[M=?n]] | 'b'          ; :2: the rule A[N=?n] ->
          3 ; S -> A~A[N=0] -> 'b'~A[N=[M=?n]] -> 'a' A[N=?n]       ; :3: the rule
          3 ; S -> A~A[N=0] -> 'b'~A[N=[L=?l, R=?r]] -> A[N=?l] A[N=?r] ; :3: the rule
          0 ; S -> A[F=?f] B[F=?f]~A[F=1] -> 'a'~B[F=2] -> 'b'      ; :1: the grammar has no tree
          """)
  void faultsNameTheirRule(int status, String grammar, String message) {
    Run run = Run.fed(grammar.replace('~', '\n'), "weight", "-");
    assertThat(run.err()).contains(message);
    assertThat(run.status()).isEqualTo(status);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
    S -> V[AUX=1, INV=False]~V[+AUX, INV=0] -> 'a'         ; (S (V[+AUX,-INV] a))
    S -> V[PER=?p]~V[PER=1] -> 'a'                         ; (S (V[PER=1] a))
    S -> V[+F, P=1]~V[F=?f, P=?p] -> '{?f}{?p}'            ; (S (V[+F,P=1] True1))
    S[] -> A[]~A -> 'a'                                    ; (S (A a))
    S -> B / A~B / A -> 'b'                                ; (S (B/A b))
    S -> A[F='\\x41\\u0042']~A[F=AB] -> 'a'                ; (S (A[F=AB] a))
    S -> A[F=r'\\n']~A[F='\\\\n'] -> 'a'~A[F=n] -> 'b'     ; (S (A[F='\\u005cn'] a))
    S[F=1,\\~ G=2] -> 'a' \\~ 'b'                          ; (S[F=1,G=2] a b)
    """)
  void isReadAsInNltk(String grammar, String tree) {
    assertThat(Run.fed(grammar.replace('~', '\n'), "best", "-", "-n9", "--tree").column(3))
        .containsExactly(tree);
  }

  @Test
  void oneLocalTreeOfTwoRulesHasTheirSum() {
    String grammar = "S -> A[F=1] [0.5]\nS -> A [0.25]\nA[F=1] -> 'a'";
    assertThat(Run.fed(grammar, "weight", "-", "--semiring=rational").lines())
        .containsExactly("3/4");
    assertThat(Run.fed(grammar, "weight", "-", "--semiring=count").lines()).containsExactly("1");
    assertThat(Run.fed(grammar, "counts", "-").column(3))
        .containsExactly("0.666666666667", "0.333333333333", "1");
  }

  @Test
  void aFreeVariableTakesEachValueOfItsFeature() {
    String grammar =
        "S -> M\nM[NUM=?n] -> 'mouse-{?n}'\nDet[NUM=sg] ->\nV[AGR=[NUM=pl]] ->\nP[N=?x] -> Q[NUM=?x]\nR[N=du] ->";
    assertThat(Run.fed(grammar, "best", "-", "-n9").column(1))
        .containsExactlyInAnyOrder("mouse-sg", "mouse-pl", "mouse-du");
  }

  @Test
  void infoNamesWhatKeepsRulesOut() {
    String grammar =
        "S -> NP[C=nom] | V | V Np[C=acc]\nNP[C=?c] -> P[C=?c]\nP[C=acc] -> 'him'\nV[F=1] -> 'go'\nS -> W[F=1]\nW[F=1] -> 'a'\nW[F=2] -> 'b'";
    assertThat(Run.fed(grammar, "info", "-").lines())
        .contains("without rules\t'Np'", "never unify\tS -> NP[C=nom]; W[F=2] -> 'b'");
  }

  @Test
  void aFeatureCanBeLeftOut() {
    String grammar = "S[SEM=(?a + ?b)] -> A[SEM=?a]\nA[+F, SEM=<\\x.p(x)>] -> 'a'";
    assertThat(Run.fed(grammar, "best", "-", "--ignore-feature", "SEM", "--tree").column(3))
        .containsExactly("(S (A[+F] a))");
  }

  @Test
  void countsAndTrainingAreOfTheWrittenRules() throws IOException {
    Path heard =
        Files.writeString(
            folder.resolve("heard"), "owl.sg is\nowl.pl are\nowl.pl are\ncat.pl are\n");
    Run counts = Run.fed(AGREEING, "counts", "-", "--observed-file", heard);
    assertThat(counts.column(2)).contains("N[NUM=?n] -> 'owl.{?n}'");
    assertThat(counts.numbers(3)).containsExactly(4.0, 3.0, 1.0, 1.0, 3.0);
    Run trained =
        Run.fed(
            AGREEING,
            "train",
            "-",
            "--update",
            "grammar",
            "--smoothing",
            0,
            "--observed-file",
            heard);
    assertThat(trained.out()).contains("N[NUM=?n] -> 'owl.{?n}' [0.75");
    assertThat(Run.fed(trained.out(), "weight", "-", "--observed", "cat.sg is").number())
        .isEqualTo(0.0625);
  }

  @Test
  void publishedGrammarsHaveTheTreesThatNltkFinds() throws IOException {
    try (Stream<Path> files = Files.list(Outside.shared("corpora/features"))) {
      List<Path> grammars = files.filter(file -> file.toString().endsWith(".fcfg")).toList();
      assertThat(grammars).hasSize(9);
      for (Path grammar : grammars) {
        List<String> rows =
            Files.readAllLines(Path.of(grammar.toString().replace(".fcfg", ".expected")));
        String lines =
            rows.stream().map(row -> row.split("\t", -1)[1] + "\n").collect(Collectors.joining());
        assertThat(
                Run.fed(lines, "weight", grammar, "--observed-file", "-", "--semiring", "count")
                    .lines())
            .as(grammar.toString())
            .isEqualTo(rows.stream().map(row -> row.split("\t", -1)[0]).toList());
      }
    }
  }
}
