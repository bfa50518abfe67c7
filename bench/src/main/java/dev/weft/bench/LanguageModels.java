package dev.weft.bench;

import java.io.IOException;
import java.util.List;

/** The benchmarks of the search under language models, and of other long or sparse inputs. */
final class LanguageModels {
  private static final String WEFT = "WEFT_JAVA_OPTS=-Xmx2g weft ";
  private static final String GUM = "\"$C/gum.pcfg\" ";
  private static final String ERRORS = " \"$C/gum_errors.fst.txt\" ";

  private final Shell shell;

  LanguageModels(Shell shell) {
    this.shell = shell;
  }

  private static String model(String order) {
    return "\"$C/gum_" + order + ".arpa.gz\"";
  }

  /** The C++ search gets each model decompressed. */
  private void beside(String name, String order, String lines, double target) throws IOException {
    shell.run("zcat " + model(order) + " > model; " + lines + " > lines");
    shell.compare(
        name + " / C++ A*",
        "./astar " + GUM + "model" + ERRORS + "lines > costs",
        WEFT + "best " + GUM + model(order) + ERRORS + "--observed-file lines",
        target);
    Checks.close(
        name, Checks.column(shell.lines("out"), 1), Checks.column(shell.lines("costs"), 0), 1e-9);
  }

  void search() throws IOException {
    String heard = " \"$C/gum_heard.txt\"";
    shell.run("g++ -O3 -march=native -std=c++17 \"$C/../tools/astar.cpp\" -o astar");
    beside("60 lines through a bigram model and errors", "bigram", "cat" + heard.repeat(6), 1);
    beside("Seven lines through a trigram model and errors", "trigram", "head -7" + heard, 1.5);
    for (String order : List.of("bigram", "trigram")) {
      String files = GUM + model(order);
      shell.compare(
          "The best sentence under a " + order + " model / `info`",
          WEFT + "info " + files,
          WEFT + "best " + files,
          3);
    }
    shell.run("printf '#ABNF 1.0;\\nlanguage en; root $s; $s = play $GARBAGE now;' > garbage.gram");
    String files = "garbage.gram " + model("bigram");
    shell.compare(
        "The best GARBAGE under a bigram model / `info`",
        WEFT + "info " + files,
        WEFT + "best " + files,
        3);
    String lines = ERRORS + "--observed-file" + heard;
    shell.compare(
        "Ten lines through both models and errors / the trigram model alone",
        WEFT + "best " + GUM + model("trigram") + lines,
        WEFT + "best " + GUM + model("bigram") + " " + model("trigram") + lines,
        4);
  }

  void confusionNetworks() throws IOException {
    shell.run("for n in 1000 10000; do \"$C/../tools/sausage.py\" $n > bins$n; done");
    shell.run("printf \"S -> W S [0.5] | [0.5]\\nW -> 'a' [0.5] | 'b' [0.5]\\n\" > any.pcfg");
    for (String command : List.of("best", "weight")) {
      String asked =
          WEFT
              + command
              + (command.equals("best") ? "" : " --semiring log")
              + " any.pcfg --lattices ";
      shell.compare(
          "A confusion network of 10,000 bins, `" + command + "` / 1,000",
          asked + "bins1000",
          asked + "bins10000",
          12);
    }
    double bin = (Math.exp(-1) + Math.exp(-2)) / 4 + Math.exp(-3);
    Checks.close(
        "the network",
        Checks.column(shell.lines("out"), 1),
        List.of(Math.log(2) - 10_000 * Math.log(bin)),
        1e-9);
  }

  void entropy() throws IOException {
    String plain = WEFT + "surprisal " + GUM + "--observed-file \"$C/gum_sentences.txt\"";
    shell.compare(
        "`surprisal --entropy` of 20 sentences / `surprisal`",
        plain + " > bits",
        plain + " --entropy",
        4);
    Checks.close(
        "the bits",
        Checks.column(shell.lines("out"), 2),
        Checks.column(shell.lines("bits"), 2),
        1e-9);
    String heard = WEFT + "surprisal " + GUM + ERRORS + "--observed-file \"$C/gum_heard.txt\"";
    shell.compare("The same for ten lines through errors", heard, heard + " --entropy", 4);
  }

  void edits() throws IOException {
    shell.run(
        "weft errors "
            + GUM
            + "--drop 0.02 --insert 0.02 --replace 0.02 --max-errors 2 -o edits.json");
    String asked = " -n 10 --unique-input --observed-file \"$C/gum_heard.txt\"";
    shell.compare(
        "Ten readings through two edits of any word / through listed errors",
        WEFT + "best " + GUM + ERRORS + asked,
        WEFT + "best " + GUM + "edits.json" + asked,
        10);
  }

  void surprisal() throws IOException {
    shell.run("weft errors " + GUM + "--speech -o repairs.json");
    shell.run("awk 'NF >= 30 && !done++' \"$C/gum_sentences.txt\" | cut -d' ' -f1-30 > line");
    String asked = GUM + "repairs.json --observed-file line";
    shell.compare(
        "`surprisal` of 30 words through repairs / `weight`",
        WEFT + "weight --semiring log " + asked + " > cost",
        WEFT + "surprisal " + asked,
        4);
    double bits = Checks.column(shell.lines("out"), 2).stream().mapToDouble(one -> one).sum();
    Checks.close(
        "the surprisals", List.of(bits * Math.log(2)), Checks.column(shell.lines("cost"), 0), 1e-8);
  }
}
