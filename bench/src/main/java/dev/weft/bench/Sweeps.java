package dev.weft.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Runs one job at many sizes, across each change of route. A size that takes much longer than a
 * larger one is a cliff, where the planner has chosen badly.
 */
final class Sweeps {
  private static final int ROUNDS = 3;
  private static final double MOST_RATIO = 1.3;
  private static final int LINES = 30;
  private static final int MOST_RIVALS = 48;
  private static final int RIVAL_COST = 15;

  private final Shell shell;
  private final Random random = new Random(1);

  /** Writes the files for one size. */
  private interface Setup {
    void write(int size) throws IOException;
  }

  Sweeps(Shell shell) {
    this.shell = shell;
  }

  void run() throws IOException {
    names();
    lines();
    vocabulary();
    lattices();
  }

  /** Each # in the command stands for the size. */
  private void sweep(String name, String command, int... sizes) throws IOException {
    Table.sweep(
        name,
        ROUNDS,
        MOST_RATIO,
        sizes,
        size -> shell.timed(command.replace("#", Integer.toString(size))));
  }

  private static int[] prepared(Setup setup, int... sizes) throws IOException {
    for (int size : sizes) {
      setup.write(size);
    }
    return sizes;
  }

  private void write(String file, Stream<String> lines) throws IOException {
    Files.write(shell.folder.resolve(file), lines.toList());
  }

  /** Each list starts with the names of the smaller ones, so the same lines serve for all. */
  private void names() throws IOException {
    new Slots(shell).prepare(20, LINES);
    int[] sizes =
        prepared(
            size ->
                shell.run("bash \"$C/../tools/names.sh\" %d > names%d.gram".formatted(size, size)),
            20,
            50,
            500,
            1900,
            4000,
            20_000);
    String model = " names#.gram --generator words.dict ";
    sweep("Names, as phones", "weft best" + model + "--observed-file clean", sizes);
    sweep("Names, with errors", "weft best" + model + "errors.txt --observed-file noisy", sizes);
    shell.run("head -1 noisy > few");
    sweep(
        "Names, with errors, summed",
        "weft weight" + model + "errors.txt --observed-file few",
        sizes);
  }

  private void lines() throws IOException {
    write(
        "list.cfg",
        Stream.of("S -> S 'and' NP [0.5] | NP [0.5]", "NP -> 'a' NP [0.5] | 'b' [0.5]"));
    sweep(
        "Words in a line, unambiguous",
        "weft weight list.cfg --observed-file list#",
        prepared(
            size ->
                write(
                    "list" + size,
                    Stream.generate(() -> "a b and ".repeat(size / 3) + "b").limit(LINES)),
            30,
            60,
            70,
            200,
            600,
            1900,
            2100));
    List<String> text =
        Stream.of(
                String.join(
                        " ", Files.readAllLines(Path.of(shell.variable("C"), "gum_sentences.txt")))
                    .split(" ", -1))
            .filter(word -> word.chars().allMatch(Character::isLetter))
            .toList();
    sweep(
        "Words in a line, under GUM",
        "weft best \"$C/gum.pcfg\" --observed-file text#",
        prepared(
            size -> write("text" + size, Stream.of(String.join(" ", text.subList(0, size)) + " .")),
            30,
            60,
            70,
            100,
            150));
  }

  private void vocabulary() throws IOException {
    write("heard", Stream.generate(() -> "w1 x1 sees uh w2 x2 x2 and sees w3 x3").limit(3));
    sweep(
        "Nouns of two words, through errors",
        "weft best nouns#.cfg errors#.txt --observed-file heard",
        prepared(this::writeNouns, 900, 1900, 2100, 9000, 11_000));
  }

  private void writeNouns(int size) throws IOException {
    Stream<String> nouns =
        IntStream.range(0, size).mapToObj(i -> "N -> 'w%d' 'x%d' [%s]".formatted(i, i, 1.0 / size));
    write(
        "nouns" + size + ".cfg",
        Stream.concat(Stream.of("S -> N 'sees' N [0.7] | S 'and' S [0.3]"), nouns));
    shell.run(
        "weft errors nouns%d.cfg --drop 0.02 --repeat 0.02 --filler uh=0.02 -o errors%d.txt"
            .formatted(size, size));
  }

  /**
   * A lattice has a sentence's words at each place, and the first few of some others beside them.
   */
  private void lattices() throws IOException {
    List<String> sentences = Files.readAllLines(Path.of(shell.variable("C"), "gum_sentences.txt"));
    List<String> words =
        sentences.stream().flatMap(line -> Stream.of(line.split(" ", -1))).toList();
    List<List<String>> places =
        sentences.stream()
            .map(line -> List.of(line.split(" ", -1)))
            .filter(line -> line.size() >= 12 && line.size() <= 20)
            .findFirst()
            .orElseThrow()
            .stream()
            .map(
                word ->
                    Stream.concat(
                            Stream.of(word), random.ints(0, words.size()).mapToObj(words::get))
                        .distinct()
                        .limit(MOST_RIVALS)
                        .toList())
            .toList();
    sweep(
        "Words at each place of a lattice, under GUM and its trigrams",
        "weft best \"$C/gum.pcfg\" \"$C/gum_trigram.arpa.gz\" --lattices lattice#.txt",
        prepared(size -> writeLattice(places, size), 1, 2, 4, 8, 16, 32, 48));
  }

  private void writeLattice(List<List<String>> places, int size) throws IOException {
    List<String> lines = new ArrayList<>();
    for (int place = 0; place < places.size(); place++) {
      for (int rank = 0; rank < size; rank++) {
        String word = places.get(place).get(rank);
        lines.add(
            "%d\t%d\t%s\t%s\t%d"
                .formatted(place, place + 1, word, word, rank == 0 ? 0 : RIVAL_COST + rank));
      }
    }
    lines.add(Integer.toString(places.size()));
    write("lattice" + size + ".txt", lines.stream());
  }
}
