package dev.weft.cli;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * Runs the common commands on the sample data and discards their output. The launcher does this
 * once after a build, so that Java can archive the classes that they load and start faster.
 */
final class Rehearsal {
  private static final List<String> COMMANDS =
      List.of(
          "best english.pcfg errors.fst.txt --observed-file heard.txt --align --tree -n 2",
          "best english.pcfg --observed-file heard.txt --json",
          "best morphology/agreement.pcfg morphology/a-an.att --generator morphology/generator.att --spell",
          "weight english.pcfg errors.fst.txt --observed-file heard.txt --semiring log",
          "weight english.pcfg --observed-file heard.txt --semiring count",
          "weight greeting.pcfg french.fst.txt",
          "compose greeting.pcfg french.fst.txt --normalize",
          "sample english.pcfg errors.fst.txt",
          "counts english.pcfg errors.fst.txt --observed-file heard.txt",
          "surprisal english.pcfg errors.fst.txt --observed Kim",
          "next english.pcfg errors.fst.txt",
          "errors english.pcfg",
          "convert french.fst.txt --to json",
          "info english.pcfg -");

  /** Two machines, as lttoolbox writes them. */
  private static final String SECTIONS =
      "0\t1\ta\tε\t0.000000\t\n1\n--\n0\t1\t \t \t0.000000\t\n1\n";

  private Rehearsal() {}

  public static void main(String[] args) {
    OutputStream nowhere = OutputStream.nullOutputStream();
    for (String command : COMMANDS) {
      InputStream in = new ByteArrayInputStream(SECTIONS.getBytes(StandardCharsets.UTF_8));
      String[] words = command.replaceAll("\\S+\\.\\S+", "src-test-data/$0").split(" ");
      Main.run(words, new Console(in, nowhere, nowhere, false));
    }
  }
}
