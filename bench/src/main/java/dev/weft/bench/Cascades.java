package dev.weft.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;

/** The benchmarks of cycles with several states, of rules on letters, and of a large grammar. */
final class Cascades {
  private static final String WEFT = "WEFT_JAVA_OPTS=-Xmx2g weft ";
  private static final String WEIGHT = WEFT + "weight --semiring log ";
  private static final String BEST = WEFT + "best ";
  private static final String GUM = "\"$C/gum.pcfg\" ";
  private static final String REFERENCE =
      "OPENBLAS_NUM_THREADS=1 \"$C/../tools/reference.py\" --only total ";
  private static final int ROUNDS = 3;

  private final Shell shell;
  private final Path corpora;
  private final String cky;

  Cascades(Shell shell, Path corpora, String cky) {
    this.shell = shell;
    this.corpora = corpora;
    this.cky = cky;
  }

  /** Runs a command, and checks that a column of its first rows is one of a file's. */
  private Measure.Timed checked(String command, int column, String name, int expectedColumn) {
    return () -> {
      Measure measure = shell.run(command);
      List<Double> expected =
          Checks.column(Files.readAllLines(corpora.resolve(name + ".expected")), expectedColumn);
      // The costs are compared above 1, since a total of 1 has the cost 0.
      UnaryOperator<List<Double>> shifted =
          costs -> costs.stream().limit(expected.size()).map(cost -> cost + 1).toList();
      Checks.close(
          command,
          shifted.apply(Checks.column(shell.lines("out"), column)),
          shifted.apply(expected),
          1e-9);
      return measure;
    };
  }

  void spelling() throws IOException {
    String rules = GUM + "\"$C/gum_polish.att\" --spell";
    Table.compare(
        ROUNDS,
        shell.timed(REFERENCE + rules),
        new Table.Target(
            "Spelling rules, `weight` / NumPy", checked(WEIGHT + rules, 0, "gum_polish", 0), 1),
        new Table.Target(
            "Spelling rules, `best -n 10` / NumPy",
            checked(BEST + rules + " -n 10", 0, "gum_polish", 1),
            1),
        new Table.Target(
            "Spelling rules, `sample -n 1000` / NumPy",
            shell.timed(WEFT + "sample -n 1000 " + rules),
            1));
    Checks.holds(shell.lines("out").size() == 1000, "each sample is drawn");
  }

  void typos() throws IOException {
    String typed = GUM + "\"$C/gum_typos.att\" --spell --observed-file \"$C/gum_typed.txt\"";
    Table.compare(
        ROUNDS,
        shell.timed(REFERENCE + typed),
        new Table.Target(
            "Five lines through typos, `weight` / NumPy",
            checked(WEIGHT + typed, 0, "gum_typed", 0),
            0.1),
        new Table.Target(
            "Five lines through typos, `best` / NumPy",
            checked(BEST + typed, 1, "gum_typed", 1),
            0.1));
  }

  void dense() throws IOException {
    String tags = GUM + "\"$C/gum_tags.fst.txt.gz\"";
    Table.compare(
        ROUNDS,
        shell.timed(REFERENCE + tags),
        new Table.Target(
            "A dense automaton of 45 states, `weight` / NumPy",
            checked(WEIGHT + tags, 0, "gum_tags", 0),
            1),
        new Table.Target(
            "A dense automaton of 45 states, `best` / NumPy",
            checked(BEST + tags, 0, "gum_tags", 1),
            1));
  }

  void moods() throws IOException {
    shell.run("for i in $(seq 10); do cat \"$C/gum_heard.txt\"; done > heard");
    for (int best = 0; best < 2; best++) {
      String command = (best == 0 ? WEIGHT : BEST) + GUM + "--observed-file heard ";
      Table.compare(
          ROUNDS,
          shell.timed(command + "\"$C/gum_errors.fst.txt\""),
          new Table.Target(
              "100 lines through a channel of two states, `"
                  + (best == 0 ? "weight" : "best")
                  + "` / of one",
              checked(command + "\"$C/gum_moods.fst.txt.gz\"", best, "gum_moods", best),
              5));
    }
  }

  /** The C++ parser gets the grammar decompressed. */
  void latent() throws IOException {
    shell.run(
        "zcat \"$C/gum_latent.pcfg.gz\" > latent; cat \"$C/gum_latent.txt\" \"$C/gum_latent.txt\" > twice");
    for (int best = 0; best < 2; best++) {
      String command =
          (best == 0 ? WEIGHT : BEST)
              + "\"$C/gum_latent.pcfg.gz\" --observed-file twice --threads 1";
      Table.compare(
          ROUNDS,
          shell.timed(cky + (best == 0 ? " total" : " best") + " latent twice"),
          new Table.Target(
              "40 lines under 544,000 latent rules, `"
                  + (best == 0 ? "weight" : "best")
                  + "`, one thread / C++",
              checked(command, best, "gum_latent", best),
              0.6));
    }
  }

  void flags() throws IOException {
    shell.run("zcat \"$C/voikko.att.gz\" > voikko.att; cut -d\\' -f2 \"$C/voikko.cfg\" > words");
    Measure.Timed weft =
        () -> {
          Measure measure =
              shell.run(
                  "WEFT_JAVA_OPTS=-Xmx512m weft best \"$C/voikko.cfg\" --generator voikko.att --unknown drop -n 10000 > pairs");
          shell.run("cut -f2,3 pairs | LC_ALL=C sort -u | diff - \"$C/voikko.expected\"");
          return measure;
        };
    Table.compare(
        ROUNDS,
        shell.timed(
            "hfst-txt2fst voikko.att | hfst-fst2fst -w -o voikko.hfstol; hfst-lookup -q voikko.hfstol < words"),
        new Table.Target("156 words through Voikko, in a 512 MB heap / HFST", weft, 1));
  }

  void speech() throws IOException {
    shell.run(
        "weft induce \"$C/gum_fluent.trees.gz\" -o speech.pcfg; weft errors speech.pcfg --speech -o channel.json");
    String best =
        "WEFT_JAVA_OPTS=-Xmx1g weft best --align --observed-file \"$C/switchboard.txt\" speech.pcfg ";
    Table.compare(
        ROUNDS,
        shell.timed(best),
        new Table.Target(
            "4,209 lines of telephone calls through repairs, in a 1 GB heap / without",
            shell.timed(best + "channel.json > repairs"),
            4));
    shell.run("\"$C/../tools/score_repairs.py\" \"$C/switchboard.labels\" < repairs");
    Checks.holds(shell.lines("out").get(0).contains("; 0 of "), "each line has an analysis");
    System.err.println(shell.lines("out").get(0));
  }

  /**
   * The model has each trigram of the treebank, and the lattices are the sentences 50 times over.
   */
  void recogniser() throws IOException {
    shell.run("for i in $(seq 50); do cat \"$C/gum_sentences.txt\"; done > lines");
    shell.run("tr ' ' '\\n' < lines | sort -u | awk '{print $1, NR}' > words");
    shell.run(
        "awk 'NR == FNR {id[$1] = $2; next} {print \"u\" FNR \" \"; for (i = 1; i <= NF; i++) print i - 1, i, id[$i], \"1,-1,3_4\"; print NF \"\\n\"}' words lines > archive");
    Table.compare(
        ROUNDS,
        shell.timed(BEST + GUM + "--observed-file lines > plain"),
        new Table.Target(
            "1,000 lattices of one path / the same as lines",
            shell.timed(BEST + GUM + "--lattices archive --words words"),
            1.5));
    Checks.close(
        "the lattices",
        Checks.column(shell.lines("out"), 1),
        Checks.column(shell.lines("plain"), 1),
        1e-9);
    shell.run(
        "zcat \"$C/gum_fluent.trees.gz\" | sed -E 's/\\([^ ]+ //g; s/\\)//g; s/.*/<s> & <\\/s>/' > text; irstlm tlm -tr=text -n=3 -lm=wb -bo=yes -ps=no -o=model.arpa");
    String sentences = BEST + GUM + "--observed-file \"$C/gum_sentences.txt\" ";
    Table.compare(
        5,
        shell.timed(sentences),
        new Table.Target(
            "GUM sentences through a trigram model / without",
            shell.timed(sentences + "model.arpa"),
            3));
    Checks.holds(
        Checks.column(shell.lines("out"), 1).stream().filter(Double::isFinite).count() == 20,
        "each sentence has a cost");
  }
}
