package dev.weft.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.io.Lattices;
import dev.weft.io.ReadOptions;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InterpretTest {
  private static final String KITCHEN = "src-test-data/speech/kitchen.abnf";

  @TempDir Path folder;

  @Test
  void aFailingTagLeavesTheOtherLinesTheirRows() throws IOException {
    Path grammar =
        Files.writeString(
            folder.resolve("g.abnf"),
            "#ABNF 1.0;\nlanguage en; tag-format <semantics/1.0>; root $r;\n$r = x {for (;;);} | y {out = '\"';};");
    Run run = Run.fed("x\ny\n", "interpret", grammar, "--observed-file", "-");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("<stdin>:1: ").contains("g.abnf:3: ");
    assertThat(run.out().lines().toList().get(0))
        .startsWith("{\"line\":1,\"value\":null,\"confidence\":0,")
        .contains("\"error\":");
    assertThat(run.out().lines().toList().get(1)).startsWith("{\"line\":2,\"value\":\"\\\"\",");
  }

  @Test
  void theWrittenChannelIsTheDefault() {
    Path channel = folder.resolve("c.json");
    Run.weft("errors", KITCHEN, "--commands", "-o", channel);
    String lines = "turn on the the fan no off\nset a timer for fifty three sorry two minutes\n";
    assertThat(
            Run.fed(
                    lines,
                    "interpret",
                    KITCHEN,
                    "--observed-file",
                    "-",
                    "-n",
                    2,
                    "--channel",
                    channel)
                .out())
        .contains("\"seconds\":120")
        .isEqualTo(Run.fed(lines, "interpret", KITCHEN, "--observed-file", "-", "-n", 2).out());
  }

  /** The two words differ by 10 in their acoustic scores. */
  @ParameterizedTest
  @CsvSource({"'', 0.731", "acscale=0.2, 0.881", "lmscale=20, 0.622"})
  void aLatticeGetsAnAcousticScaleUnlessItNamesOne(String header, String confidence) {
    String lattice =
        "VERSION=1.0 %s\nN=5 L=5\nJ=0 S=0 E=1 W=turn\nJ=1 S=1 E=2 W=on a=-20\nJ=2 S=1 E=2 W=off a=-30\nJ=3 S=2 E=3 W=the\nJ=4 S=3 E=4 W=fan\n";
    assertThat(Run.fed(lattice.formatted(header), "interpret", KITCHEN, "--lattices", "-").out())
        .contains("\"confidence\":" + confidence);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "VERSION=1.0\r\nN=2 L=1\r\nI=0\r\nI=1\r\nJ=0 S=0 E=1 W=go\r\n",
        "# a comment\nN=2 L=1\nJ=0 S=0 E=1 W=go\n\n",
        "u1 \n0 1 go 0,0,\n1\n\n",
        "u1 \n0 1 7 0,0,\n1\n\n"
      })
  void aLatticeOnAPipeIsReadOnceItIsWhole(String text) throws IOException {
    InputStream waiting =
        new InputStream() {
          @Override
          public int read() {
            throw new AssertionError("it waits for more");
          }
        };
    InputStream pipe =
        new java.io.SequenceInputStream(
            new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)), waiting);
    assertThat(
            Lattices.of("pipe", pipe, ReadOptions.DEFAULTS.withWarnings(warning -> {}))
                .next()
                .onlyPath()
                .orElseThrow())
        .hasSize(1);
  }
}
