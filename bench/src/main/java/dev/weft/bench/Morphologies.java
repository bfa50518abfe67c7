package dev.weft.bench;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The benchmarks of feature grammars, and of a morphology as it is shipped. */
final class Morphologies {
  private static final int ROUNDS = 3;
  private static final List<String> FEATURES = List.of("NUM", "GEN", "PER", "CASE", "TENSE");
  private static final int[] VALUES = {2, 3, 3, 6, 6};

  private final Shell shell;

  Morphologies(Shell shell) {
    this.shell = shell;
  }

  void russian() throws IOException {
    shell.run("cp $(dpkg -L apertium-bel-rus | grep /bel-rus.autogen.bin) russian.bin");
    shell.run("zcat \"$C/russian_forms.tsv.gz\" | cut -f1 > forms");
    besideLtProc("37,000", 4);
    Machines.writeForms(
        shell.folder.resolve("russian.bin"), "[а-я]+(<\\w+>)+", 500_000, shell.folder);
    besideLtProc("500,000", 1.5);
  }

  private void besideLtProc(String count, double target) throws IOException {
    shell.run("sed 's/.*/S -> \"&\"/' forms > forms.cfg; sed 's/.*/^&$/' forms > stream");
    Table.compare(
        ROUNDS,
        shell.timed("lt-proc -g russian.bin < stream > words"),
        new Table.Target(
            count + " Russian forms from the binary / `lt-proc -g`",
            shell.timed(
                "WEFT_JAVA_OPTS=-Xmx2g weft generate forms.cfg --generator russian.bin > ours"),
            target));
    // lt-proc puts a slash between two words for one form, and escapes one within a word. It also
    // keeps
    // its marks, and adds no capital.
    String split =
        " | tr -d '\\\\~' | tr / '\\n' | LC_ALL=C.UTF-8 sed 's/.*/\\L&/' | LC_ALL=C sort -u";
    shell.run("cat ours" + split + " | cmp - <(cat words" + split + ")");
  }

  void features() throws IOException {
    writeFeatureGrammar(shell.folder.resolve("large.fcfg"));
    String weft = "WEFT_JAVA_OPTS=-Xmx1g weft ";
    shell.run(weft + "convert large.fcfg --to cfg -o large.cfg");
    Table.compare(
        ROUNDS,
        shell.timed(weft + "info large.cfg > plain"),
        new Table.Target(
            "A feature grammar of 200 rules and 20,000 words / its result as text",
            shell.timed(weft + "info large.fcfg > compiled"),
            3));
    shell.run("cmp <(grep ^rules'\t' plain) <(grep ^rules'\t' compiled)");
  }

  /** A phrase has its first daughter's features, and each other daughter agrees in some of them. */
  private static void writeFeatureGrammar(Path file) throws IOException {
    Random random = new Random(4);
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("% start P0\n");
      for (int rule = 0; rule < 200; rule++) {
        out.write(category("P" + rule % 20, f -> "?v" + f) + " -> ");
        out.write(category(rule < 20 ? "W" + rule % 10 : "P" + random.nextInt(20), f -> "?v" + f));
        for (int more = random.nextInt(3); more > 0; more--) {
          String name = random.nextBoolean() ? "W" + random.nextInt(10) : "P" + random.nextInt(20);
          out.write(
              " " + category(name, f -> List.of("?v" + f, "", "", "a0").get(random.nextInt(4))));
        }
        out.write("\n");
      }
      for (int word = 0; word < 20_000; word++) {
        out.write(
            category("W" + word % 10, f -> "a" + random.nextInt(VALUES[f]))
                + " -> 'w"
                + word
                + "'\n");
      }
    }
  }

  private static String category(String name, IntFunction<String> values) {
    return IntStream.range(0, FEATURES.size())
        .mapToObj(f -> FEATURES.get(f) + "=" + values.apply(f))
        .filter(feature -> !feature.endsWith("="))
        .collect(Collectors.joining(", ", name + "[", "]"));
  }
}
