package dev.weft.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is said about files that look wrong. In the table, a tilde is a line's end. */
class HintsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
          best                  ; S -> 'hi'                    ; 0 1 hi yo~1 2 <epsilon> all~2 ; --epsilon '<epsilon>'
          best                  ; S -> 'hi'                    ; 0 1 #0 <eps>~1 1 hi hi~1      ; Kaldi
          best                  ; S -> '1'                     ; 0 1 1 1 0~1 2 -1 -1 0~2       ; how k2
          best                  ; S -> '0'                     ; 0 1 0 1~1                     ; --labels names
          best                  ; S -> 'cat'                   ; 0 1 k cat~1 2 at <eps>~2      ; --invert
          best                  ; S -> 'a'                     ; 0 1 97 98~1                   ; --labels byte
          best                  ; S -> A+~A -> 'a'             ;                               ; use JSGF
          best --observed +     ; D -> '1'~S -> D | '+'        ;                               ; start symbol D has '+'
          weight                ; S -> S S [0.5] | 'a' [0.6]   ;                               ; more than 1 for S (1.1)
          counts                ; S -> S S [0.5] | 'a' [0.6]   ;                               ; more than 1 for S (1.1)
          compose --normalize   ; S -> PRP$ 'a'~PRP$ -> 'his'  ;                               ; NLTK cannot read the result, because of the names 'PRP$'
          errors --confusions   ; S -> 'cat'                   ; cat cap~Cat cap               ; :2: 'Cat' is no word
          """)
  void standardErrorNamesTheCause(String command, String grammar, String file, String hint)
      throws IOException {
    List<Object> args = new ArrayList<>(List.of(command.split(" ")));
    args.add(1, "-");
    if (file != null) {
      args.add(Files.writeString(folder.resolve("t"), file.replace('~', '\n')));
    }
    assertThat(Run.fed(grammar.replace('~', '\n'), args.toArray()).err()).containsOnlyOnce(hint);
  }

  @Test
  void infoCountsWhatNltkReadsOtherwise() {
    assertThat(Run.fed("S -> 'a' [1] | 'a' | 'b'", "info", "-").lines())
        .contains("repeated rules\t1", "rules without a weight\t2");
  }
}
