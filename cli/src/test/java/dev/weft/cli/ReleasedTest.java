package dev.weft.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that a released version wrote still give the answers that it gave. */
class ReleasedTest {
  private static String file(String name) {
    return "cli/src/test/resources/released/" + name;
  }

  @ParameterizedTest
  @CsvSource({"errors.json, 15.2840375906", "trained.txt, 11.4309262434"})
  void channels(String name, String cost) {
    String heard = "the uh cat cat sees dog";
    assertThat(
            Run.weft("best", file("grammar.json"), file(name), "--observed", heard, "--align")
                .lines())
        .containsExactly(
            cost + "\tthe cat sees the dog\t" + heard + "\tthe [+uh] cat [+cat] sees [-the] dog");
  }

  @ParameterizedTest
  @ValueSource(strings = {"composed.json", "composed.cfg"})
  void composedGrammars(String name) {
    assertThat(Run.weft("weight", file(name)).lines()).containsExactly("0.00182373318343");
  }

  @ParameterizedTest
  @ValueSource(strings = {"wildcards.txt", "wildcards.json"})
  void wildcards(String name) {
    assertThat(
            Run.fed("S -> 'a' 'apple' [0.6] | 'a' 'pear' [0.4]", "best", "-", file(name), "--spell")
                .lines())
        .containsExactly("0.510825623766\ta apple\tan apple");
  }
}
