package dev.weft.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No output replaces an input, unless it is the new version of that model. */
class OverwriteTest {
  private static final String FILES =
      """
      echo "S -> 'a' [0.5] | 'b' [0.5]" > g; echo '(S (N a))' > trees; echo a > heard; printf 'a\\ta\\n' > pairs
      printf '0 0 a a 0.5\\n0 0 a b 1\\n0 0 b b 0\\n0\\n' > t; printf '<eps> 0\\na 1\\nb 2\\n' > syms
      printf '#JSGF V1.0; grammar lib; public <x> = a;' > lib.gram
      printf '#JSGF V1.0; grammar main; import <lib.x>; public <s> = <x>;' > main.gram
      ln -s heard link; ln heard hard; inputs='g trees heard pairs t syms lib.gram'; before=$(cksum $inputs)
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "induce trees -o ./trees",
        "induce - -o trees < trees",
        "best g --draw g",
        "best g --observed-file heard -o link",
        "best g --observed-file heard >> heard",
        "convert t --isymbols syms --osymbols syms --save-symbols syms",
        "convert g --to fst -o g",
        "convert main.gram -o lib.gram",
        "compose g t -o g",
        "train g t --observed-file heard -o hard",
        "train g t --pairs pairs -o pairs",
        "train g t --observed-file heard -o g",
        "train g t --observed-file heard --checkpoint t"
      })
  void isRefused(String command) throws IOException {
    Run run =
        Run.shell(
            folder,
            FILES + "weft " + command + "; echo $?; test \"$before\" = \"$(cksum $inputs)\"");
    assertThat(run.lines()).containsExactly("1");
    assertThat(run.err()).contains("would overwrite the input");
  }

  @Test
  void aModelIsUpdatedInPlace() throws IOException {
    String script =
        "weft train g t --update both --observed-file heard --smoothing 0 --save-grammar g -o t && weft convert t --to json -o t && weft weight g t --observed a";
    assertThat(Run.shell(folder, FILES + script).lines()).containsExactly("1");
  }
}
