package dev.weft.bench;

import dev.weft.io.Sentences;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs the groups of benchmarks, and prints a row of Markdown for each target. */
public final class Report {
  private static final List<String> GROUPS =
      List.of(
          "parsing",
          "vectors",
          "answers",
          "growth",
          "batch",
          "start",
          "counting",
          "linear",
          "morphology",
          "russian",
          "features",
          "flags",
          "loading",
          "spelling",
          "typos",
          "dense",
          "moods",
          "latent",
          "speech",
          "recogniser",
          "search",
          "large",
          "networks",
          "surprisal",
          "slots",
          "entropy",
          "edits",
          "transcripts",
          "commands",
          "sentences",
          "sweep");
  private static final int WARM_ROUNDS = 3;
  private static final String SMALL_HEAP = "WEFT_JAVA_OPTS=-Xmx512m ";

  private final Path corpora;
  private final String cky;
  private final Shell shell;

  private Report(Path root, Path corpora, String cky, Path scratch) {
    this.corpora = corpora;
    this.cky = Files.exists(Path.of(cky)) ? "'" + Path.of(cky).toAbsolutePath() + "'" : cky;
    shell =
        new Shell(
            scratch,
            Map.of(
                "ROOT",
                root.toString(),
                "C",
                corpora.toString(),
                "PATH",
                root + File.pathSeparator + System.getenv("PATH")));
  }

  /** Takes the project's folder, the corpora's, the baseline's command, and any groups. */
  public static void main(String[] args) throws IOException {
    Path scratch = Files.createTempDirectory("weft-bench");
    Report report =
        new Report(Path.of(args[0]), Path.of(args[1]).toAbsolutePath(), args[2], scratch);
    System.out.println(Table.HEADER);
    try {
      for (String group : args.length > 3 ? List.of(args).subList(3, args.length) : GROUPS) {
        report.run(group);
      }
    } finally {
      try (Stream<Path> files = Files.walk(scratch)) {
        files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
      }
    }
  }

  private void run(String group) throws IOException {
    switch (group) {
      case "parsing" -> parsing();
      case "vectors" -> vectors();
      case "answers" -> answers();
      case "growth" -> growth();
      case "batch" -> batch();
      case "start" -> start();
      case "counting" -> counting();
      case "linear" -> linear();
      case "morphology" -> morphology();
      case "russian" -> new Morphologies(shell).russian();
      case "features" -> new Morphologies(shell).features();
      case "slots" -> new Slots(shell).run();
      case "loading" -> loading();
      case "spelling" -> new Cascades(shell, corpora, cky).spelling();
      case "flags" -> new Cascades(shell, corpora, cky).flags();
      case "speech" -> new Cascades(shell, corpora, cky).speech();
      case "recogniser" -> new Cascades(shell, corpora, cky).recogniser();
      case "typos" -> new Cascades(shell, corpora, cky).typos();
      case "dense" -> new Cascades(shell, corpora, cky).dense();
      case "moods" -> new Cascades(shell, corpora, cky).moods();
      case "latent" -> new Cascades(shell, corpora, cky).latent();
      case "search" -> new LanguageModels(shell).search();
      case "large" -> new LargeModels(shell).run();
      case "networks" -> new LanguageModels(shell).confusionNetworks();
      case "surprisal" -> new LanguageModels(shell).surprisal();
      case "entropy" -> new LanguageModels(shell).entropy();
      case "edits" -> new LanguageModels(shell).edits();
      case "transcripts" -> new Tasks(shell).transcripts();
      case "commands" -> new Tasks(shell).commands();
      case "sentences" -> new Tasks(shell).sentences();

      case "sweep" -> new Sweeps(shell).run();
      default -> throw new IllegalArgumentException("the groups are " + GROUPS);
    }
  }

  private static void row(String name, Measure.Timed weft, Measure.Timed baseline, double target)
      throws IOException {
    Table.compare(WARM_ROUNDS, baseline, new Table.Target(name, weft, target));
  }

  private Measure.Timed warm(String workload, String heap) {
    return () -> Warm.measure(workload, corpora, shell.folder, "-Xmx" + heap);
  }

  /** Returns B: the baseline's own figure for its time after loading. */
  private Measure.Timed baseline(String mode) {
    return () -> {
      double[] times = new double[5];
      for (int i = 0; i < times.length; i++) {
        shell.run(cky + " " + mode + " \"$C/gum.pcfg\" \"$C/gum_sentences.txt\"");
        times[i] = Double.parseDouble(shell.lines("err").get(0).replace(" s", ""));
      }
      return new Measure(Measure.median(Arrays.stream(times)), 0);
    };
  }

  private void parsing() throws IOException {
    row("GUM sentences, `best`, warm / B", warm("sentences best", "512m"), baseline("best"), 0.5);
    row(
        "GUM sentences, `weight`, warm / B",
        warm("sentences weight", "512m"),
        baseline("total"),
        0.5);
    row("GUM through errors, `best`, warm / B", warm("heard best", "512m"), baseline("best"), 1.5);
    row(
        "GUM through errors, `weight`, warm / B",
        warm("heard weight", "512m"),
        baseline("total"),
        2);
    row(
        "GUM infix: build the grammar and solve it, warm / B",
        warm("infix weight", "512m"),
        baseline("total"),
        3);
    row("Austen lattice, `best`, warm / B", warm("lattice best", "1g"), baseline("best"), 10);
  }

  /** If the JIT vectorises the kernels, forbidding it to makes them slower. */
  private void vectors() throws IOException {
    for (String mode : List.of("best", "weight")) {
      Measure.Timed scalar = warm("sentences " + mode, "512m -XX:-UseSuperWord");
      row(
          "GUM sentences, `" + mode + "`, warm / the same without vectors",
          warm("sentences " + mode, "512m"),
          scalar,
          1);
    }
  }

  private void answers() throws IOException {
    row(
        "1,000 best of 30 words / the best",
        warm("ranked 1000", "512m"),
        warm("ranked 1", "512m"),
        3);
    row(
        "`surprisal` of 20 words through errors / `weight`",
        warm("line surprisal", "512m"),
        warm("line weight", "512m"),
        3);
  }

  private void growth() throws IOException {
    row(
        "100,000 words of vocabulary / 10,000",
        warm("vocabulary 100000", "2g"),
        warm("vocabulary 10000", "2g"),
        12);
    for (String side : List.of("left", "right")) {
      row(
          "A line of 100,000 words, " + side + "-recursive / 10,000",
          warm(side + " 100000", "2g"),
          warm(side + " 10000", "2g"),
          12);
    }
  }

  private void batch() throws IOException {
    shell.run(
        "for n in 20 200; do for i in $(seq $n); do cat \"$C/gum_sentences.txt\"; done > x$n; done");
    List<Double> best =
        Checks.column(Files.readAllLines(corpora.resolve("gum_sentences.expected")), 1);
    String weft = SMALL_HEAP + "weft best \"$C/gum.pcfg\" --observed-file ";
    shell.compare(
        "GUM sentences × 20, `best`, whole process / C++",
        cky + " best \"$C/gum.pcfg\" x20",
        weft + "x20",
        5,
        0.6);
    Checks.close(
        "the batch",
        Checks.column(shell.lines("out"), 1),
        Collections.nCopies(20, best).stream().flatMap(List::stream).toList(),
        1e-9);
    shell.compare(
        "GUM sentences × 20, `weight`, whole process / C++",
        cky + " total \"$C/gum.pcfg\" x20 | tee costs",
        weft.replace(" best ", " weight --semiring log ") + "x20",
        5,
        0.5);
    Checks.close(
        "the batch",
        Checks.column(shell.lines("out"), 0),
        Checks.column(shell.lines("costs"), 0),
        1e-9);
    shell.compare(
        "GUM sentences × 200, two threads / one",
        weft + "x200 --threads 1 | tee one",
        weft + "x200 --threads 2",
        3,
        1 / 1.7);
    Checks.holds(shell.lines("out").equals(shell.lines("one")), "one thread and two agree");
    // A heap that just holds the short run shows that the long one needs no more.
    String tight = weft.replace("512m", "64m");
    shell.compare(
        "GUM sentences × 200 / × 20, both in a 64 MB heap", tight + "x20", tight + "x200", 1, 12);
  }

  private void start() throws IOException {
    String example =
        Files.readAllLines(Path.of(shell.variable("ROOT"), "README.md")).stream()
            .filter(line -> line.startsWith("$ ./weft "))
            .findFirst()
            .orElseThrow();
    shell.compare(
        "The README's first example / `java -version`",
        "\"${JAVA_HOME:+$JAVA_HOME/bin/}java\" -version",
        "cd \"$ROOT\"; " + example.substring(2),
        15,
        8);
  }

  private void counting() throws IOException {
    for (String name : List.of("atis", "commandtalk")) {
      shell.run(
          "grep -a '^[0-9]* *:' \"$C/"
              + name
              + "_sentences.txt\" > both; cut -d: -f2- both > lines; cut -d' ' -f1 both > counts");
      String grammar = "\"$C/" + name + ".cfg\"";
      shell.compare(
          "Counting the parses of " + name + ", whole process / NLTK's charts",
          "/usr/bin/python3 \"$ROOT/bench/nltk_charts.py\" " + grammar + " lines",
          "weft weight " + grammar + " --semiring count --observed-file lines",
          3,
          0.2);
      Checks.holds(
          shell.lines("out").equals(shell.lines("counts")), "the counts are the published ones");
    }
  }

  private void linear() throws IOException {
    Machines.writeLinear(shell.folder);
    String tables = " --isymbols=symbols --osymbols=symbols ";
    String openFst =
        "fstcompile"
            + tables
            + "linear.txt a; fstcompile"
            + tables
            + "sparse.txt | fstarcsort - b; fstcompose a b c; fstprint"
            + tables
            + "c";
    shell.compare(
        "A million right-linear rules with 100,000 states, text to text / OpenFst",
        openFst,
        "weft compose linear.cfg sparse.txt --grammar-weights cost",
        3,
        1);
    Files.move(shell.folder.resolve("out"), shell.folder.resolve("composed"));
    shell.run(
        "weft weight composed --semiring tropical; fstshortestdistance --reverse c | sed -n 1p | cut -f2");
    List<Double> costs = Checks.column(shell.lines("out"), 0);
    Checks.close("the best cost", costs.subList(0, 1), costs.subList(1, 2), 1e-4);
  }

  private void morphology() throws IOException {
    shell.run(
        "lt-print -H $(dpkg -L apertium-eng-spa | grep /spa-eng.autogen.bin) > generator.att");
    Machines.writeForms(
        shell.folder.resolve("generator.att"),
        "[a-z][a-z -]*(<[a-z0-9]+>)+(#[a-z ]+)?",
        20_000,
        shell.folder);
    String forms = "inflect " + shell.folder;
    Table.compare(
        WARM_ROUNDS,
        shell.timed(
            "hfst-txt2fst generator.att -o generator.hfst; hfst-lookup -q generator.hfst < forms > hfst"),
        new Table.Target(
            "Loading the generator and inflecting 20,000 forms, warm / HFST",
            warm(forms, "512m"),
            1),
        new Table.Target(
            "The same, first run in a fresh JVM / HFST",
            () -> Warm.measureCold(forms, corpora, shell.folder, "-Xmx512m"),
            1),
        new Table.Target(
            "The same through `best`, whole process / HFST",
            shell.timed(SMALL_HEAP + "weft best forms.cfg --generator generator.att -n 1000000"),
            1));
    Checks.holds(pairs("out", 1).equals(pairs("hfst", 0)), "the forms are HFST's");
  }

  private Set<String> pairs(String file, int column) throws IOException {
    return shell.lines(file).stream()
        .filter(line -> !line.isEmpty())
        .map(line -> line.split("\t", -1))
        .map(
            f ->
                String.join(" ", Sentences.parse(f[column]))
                    + "\t"
                    + f[column + 1].strip().replaceAll(" +", " "))
        .collect(Collectors.toSet());
  }

  private void loading() throws IOException {
    Machines.writeRandom(shell.folder.resolve("small"), 500_000);
    Machines.writeRandom(shell.folder.resolve("large"), 5_000_000);
    String info = "WEFT_JAVA_OPTS=-Xmx1g weft info ";
    shell.compare(
        "Loading 5 million arcs in a 1 GB heap / half a million",
        info + "small",
        info + "large",
        1,
        12);
    Checks.holds(shell.lines("out").contains("arcs\t5000000"), "each arc is read");
  }
}
