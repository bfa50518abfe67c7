package dev.weft.bench;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

/** The benchmarks of a slot with 50,000 names, heard as phones. */
final class Slots {
  private static final int ROUNDS = 3;
  private static final double INSERT = 0.02;
  private static final double DROP = 0.03;
  private static final double REPLACE = 0.05;

  private final Shell shell;
  private final Random random = new Random(1);
  private final Map<String, List<String>> sounds = new HashMap<>();

  Slots(Shell shell) {
    this.shell = shell;
  }

  /**
   * Writes the dictionary, the channel, a grammar with so many names, and so many lines with and
   * without errors.
   */
  void prepare(int count, int lineCount) throws IOException {
    shell.run("cp $(dpkg -L pocketsphinx-en-us | grep /cmudict-en-us.dict) words.dict");
    for (String line : Files.readAllLines(shell.folder.resolve("words.dict"))) {
      List<String> fields = List.of(line.split(" ", -1));
      sounds.put(fields.get(0), fields.subList(1, fields.size()));
    }
    List<String> phones =
        sounds.values().stream().flatMap(List::stream).distinct().sorted().toList();
    writeChannel(phones);
    shell.run("bash \"$C/../tools/names.sh\" " + count + " > names.gram");
    List<String> names =
        Files.readAllLines(shell.folder.resolve("names.gram")).stream()
            .filter(line -> line.startsWith(" | "))
            .map(line -> "call " + line.substring(3).replace(";", ""))
            .toList();
    List<List<String>> lines =
        random.ints(lineCount, 0, names.size()).mapToObj(i -> pronounced(names.get(i))).toList();
    Files.write(
        shell.folder.resolve("clean"), lines.stream().map(line -> String.join(" ", line)).toList());
    Files.write(
        shell.folder.resolve("noisy"), lines.stream().map(line -> garbled(line, phones)).toList());
  }

  void run() throws IOException {
    prepare(50_000, 1000);
    shell.run("head -1 clean > one");
    String best = "WEFT_JAVA_OPTS=-Xmx1g weft best names.gram --generator words.dict --slots ";
    Table.compare(
        ROUNDS,
        shell.timed(best + "--observed-file one > first"),
        new Table.Target(
            "1,000 lines of phones, 50,000 names / one line",
            shell.timed(best + "--observed-file clean > exact"),
            2),
        new Table.Target(
            "The same with errors in 10% of the phones / one line without",
            shell.timed(best + "errors.txt --observed-file noisy > found"), 40));
    shell.run("test $(cat exact found | grep -c 'who=') = 2000");
  }

  private List<String> pronounced(String sentence) {
    return Stream.of(sentence.split(" ", -1))
        .flatMap(word -> sounds.getOrDefault(word, List.of()).stream())
        .toList();
  }

  private String garbled(List<String> line, List<String> phones) {
    List<String> heard = new ArrayList<>();
    for (String phone : line) {
      double chance = random.nextDouble();
      if (chance < INSERT + REPLACE) {
        heard.add(phones.get(random.nextInt(phones.size())));
      }
      if (chance < INSERT || chance >= INSERT + REPLACE + DROP) {
        heard.add(phone);
      }
    }
    return String.join(" ", heard);
  }

  private void writeChannel(List<String> phones) throws IOException {
    try (Writer out = Files.newBufferedWriter(shell.folder.resolve("errors.txt"))) {
      for (String meant : phones) {
        for (String heard : phones) {
          out.write(
              arc(
                  meant,
                  heard,
                  meant.equals(heard)
                      ? 1 - INSERT - DROP - REPLACE
                      : REPLACE / (phones.size() - 1)));
        }
        out.write(arc(meant, "<eps>", DROP) + arc("<eps>", meant, INSERT / phones.size()));
      }
      out.write("0\n");
    }
  }

  private static String arc(String meant, String heard, double chance) {
    return String.format(Locale.ROOT, "0 0 %s %s %s%n", meant, heard, -Math.log(chance));
  }
}
