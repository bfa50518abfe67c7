package dev.weft.bench;

import java.io.IOException;
import java.util.List;

/** The benchmarks under a recogniser's own language models, of words and of phones. */
final class LargeModels {
  private static final String WEFT = "WEFT_JAVA_OPTS=-Xmx1g weft ";
  private static final String GUM = "\"$C/gum_induced.pcfg.gz\" ";
  private static final String PHONES = " --observed 'K AO L AE N L IY'";
  private static final int ROUNDS = 3;

  private final Shell shell;

  LargeModels(Shell shell) {
    this.shell = shell;
  }

  void run() throws IOException {
    shell.run("(cd \"$C\"; ../tools/sphinx_arpa.py) > model");
    loading();
    lines();
    String lattice = "--lattices \"$C/austen.lattice.txt\"";
    shell.compare(
        "A lattice of 1,200 arcs through that model, in 1 GB / without",
        WEFT + "best " + GUM + lattice,
        WEFT + "best " + GUM + "model " + lattice,
        3);
    checkCost(1, 783.940320083);
    phones();
    approximations();
  }

  private void checkCost(int column, double cost) throws IOException {
    Checks.close("the cost", Checks.column(shell.lines("out"), column), List.of(cost), 1e-9);
  }

  private void loading() throws IOException {
    shell.run("echo \"S -> 'i' 'saw' 'the' 'dog'\" > dog.cfg");
    shell.compare(
        "Loading 3.8 million n-grams, in 256 MB / `gzip -1`",
        "gzip -1 < model > /dev/null",
        "WEFT_JAVA_OPTS=-Xmx256m weft weight dog.cfg model --semiring log",
        1.5);
    checkCost(0, 19.0175108001);
  }

  private void lines() throws IOException {
    shell.run("weft errors " + GUM + "--speech -o speech.json");
    shell.run("head -300 \"$C/switchboard.txt\" > lines; head -1 lines > line");
    Table.compare(
        ROUNDS,
        afterLoading(GUM + "speech.json"),
        new Table.Target(
            "300 lines of calls through it and repairs, after loading / without it",
            afterLoading(GUM + "model speech.json"),
            2));
  }

  /** The time for all lines, less that for the first. */
  private Measure.Timed afterLoading(String files) {
    String best = "WEFT_JAVA_OPTS=-Xmx2g weft best " + files + " --observed-file ";
    return () -> {
      double first = shell.run(best + "line").seconds();
      Measure all = shell.run(best + "lines");
      return new Measure(all.seconds() - first, all.megabytes());
    };
  }

  private void phones() throws IOException {
    String loop = "\"$C/../cases/tasks/phone-loop.gram\" ";
    String model = "\"$C/phones.arpa.gz\" ";
    shell.run("weft errors " + loop + "--drop 0.03 --insert 0.02 --replace 0.05 -o loose");
    shell.run("zcat " + model + "| sed 's/\\t99.9990/\\t0/' | gzip > tame.gz");
    shell.compare(
        "Errors in any phone, under four back-off weights of 10⁹⁹ / of 1",
        WEFT + "best " + loop + "tame.gz loose" + PHONES,
        WEFT + "best " + loop + model + "loose" + PHONES,
        2);
    checkCost(0, 51.0618800322);
    String names =
        "names.gram --generator $(dpkg -L pocketsphinx-en-us | grep /cmudict-en-us.dict) ";
    shell.run("\"$C/../tools/names.sh\" 5000 > names.gram");
    shell.run("weft errors " + names + "--drop 0.003 --insert 0.002 --replace 0.005 -o errors");
    shell.compare(
        "5,000 names through CMUdict, that model of phones and errors / without the model",
        WEFT + "best " + names + "errors" + PHONES,
        WEFT + "best " + names + model + "errors" + PHONES,
        3);
    Checks.holds(shell.lines("out").get(0).contains("\tcall ann lee\t"), "the name is found");
  }

  private void approximations() throws IOException {
    for (String grammar : List.of("atis.pcfg", "commandtalk.cfg")) {
      shell.run(
          WEFT + "convert \"$C/" + grammar + "\" --to fst --approximate | awk 'NF > 2' | wc -l");
      double arcs = Checks.column(shell.lines("out"), 0).get(0);
      shell.run(
          "weft convert \"$C/"
              + grammar
              + "\" --to cfg | awk '$2 == \"->\" {n += NF - 2} END {print n}'");
      double size = Checks.column(shell.lines("out"), 0).get(0);
      Table.score(
          "Arcs of `--approximate` on " + grammar + " / its rules and their symbols",
          Math.round(100 * arcs / size) / 100.0,
          3,
          false);
    }
  }
}
