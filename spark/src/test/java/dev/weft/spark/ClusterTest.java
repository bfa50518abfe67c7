package dev.weft.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real cluster gives what one machine does. */
class ClusterTest {
  private static final String MODEL = "src-test-data/english.pcfg src-test-data/errors.fst.txt";
  private static final List<String> COMMANDS =
      List.of(
          "best -n 2 --align --tree --posterior",
          "weight --semiring log",
          "surprisal --header",
          "best --json");
  private static final String LATTICES =
      "best src-test-data/speech/lights.gram src-test-data/speech/home.arpa --tree --lattices src-test-data/speech/call.slf";

  @TempDir Path folder;

  /** Runs the command line's own jar, and returns what it prints. */
  private String alone(String command) throws IOException {
    List<String> words =
        new ArrayList<>(
            List.of(Submission.java(), "-XX:TieredStopAtLevel=1", "-jar", "cli/target/weft.jar"));
    words.addAll(List.of(command.split(" ")));
    Process process =
        new ProcessBuilder(words).redirectError(ProcessBuilder.Redirect.DISCARD).start();
    return new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
  }

  private List<String> sampled(int count) throws IOException {
    return alone("sample " + MODEL + " -n " + count)
        .lines()
        .map(row -> row.split("\t", -1)[2])
        .toList();
  }

  private static String parts(Path result) throws IOException {
    StringBuilder all = new StringBuilder();
    try (Stream<Path> files = Files.list(result)) {
      for (Path part :
          files
              .filter(file -> file.getFileName().toString().startsWith("part-"))
              .sorted()
              .toList()) {
        all.append(Files.readString(part));
      }
    }
    return all.toString();
  }

  private static void assertClose(String found, String expected) {
    assertThat(found.lines().toList())
        .isNotEmpty()
        .zipSatisfy(
            expected.lines().toList(),
            (ours, theirs) -> {
              int last = theirs.lastIndexOf('\t') + 1;
              assertThat(ours).startsWith(theirs.substring(0, last));
              double wanted = Double.parseDouble(theirs.substring(last));
              assertThat(Double.parseDouble(ours.substring(last)))
                  .isCloseTo(wanted, within(1e-9 * Math.max(1, wanted)));
            });
  }

  @Test
  void rowsAreThoseOfOneMachine() throws IOException {
    List<String> lines = new ArrayList<>(sampled(200));
    lines.set(150, "the zebra");
    Path whole = Files.write(folder.resolve("whole.txt"), lines);
    Path shards = Files.createDirectory(folder.resolve("shards"));
    Files.write(shards.resolve("b.txt"), lines.subList(70, 200));
    Files.write(shards.resolve("a.txt"), lines.subList(0, 70));
    Path grammar =
        Files.writeString(
            folder.resolve("g.cfg"), "S -> 'a' [0.5] | B [0.5]\nB -> B [1] | 'b' [1]\n");
    Path failing = Files.writeString(folder.resolve("failing.txt"), "a\nb\na\n");
    Path mixed =
        Files.write(folder.resolve("mixed.txt"), "Ã©\né\n".getBytes(StandardCharsets.ISO_8859_1));

    List<String> all = new ArrayList<>();
    COMMANDS.forEach(
        command ->
            all.add(
                command
                    + " "
                    + MODEL
                    + " --observed-file "
                    + shards
                    + " -o "
                    + folder.resolve("rows" + all.size())));
    all.add(
        "counts "
            + MODEL
            + " --observed-file "
            + whole.toUri()
            + " -o "
            + folder.resolve("counts").toUri());
    all.add("counts " + grammar.toUri() + " --observed-file " + failing);
    all.add("weight " + grammar + " --observed-file " + failing);
    all.add("weight " + grammar + " --observed-file " + mixed + " -o " + folder.resolve("rows0"));
    all.add("weight " + grammar + " --observed-file " + failing + " -o " + shards);
    all.add(LATTICES);
    Map<String, String> awkward = awkwardFiles();
    addTranscripts(awkward);
    all.addAll(awkward.keySet());
    Submission run = inOneSession(all);
    for (int i = 0; i < COMMANDS.size(); i++) {
      assertThat(parts(folder.resolve("rows" + i)))
          .isNotEmpty()
          .isEqualTo(alone(COMMANDS.get(i) + " " + MODEL + " --observed-file " + whole));
    }
    assertClose(
        Files.readString(folder.resolve("counts")),
        alone("counts " + MODEL + " --observed-file " + whole));
    assertThat(run.out())
        .isEqualTo(
            "status 0\n".repeat(5)
                + alone("counts " + grammar + " --observed-file " + failing)
                + "status 3\n0.5\ndivergent\n0.5\nstatus 3\nstatus 1\nstatus 1\n"
                + alone(LATTICES)
                + "status 0\n"
                + String.join("", awkward.values())
                + "[[a,0.6931471805599453,null], [b,null,no finite value: the cycle through ⟨0,B,1⟩ diverges], [c,Infinity,null]]\n"
                + "[a,0.6931471805599453,a,(S a),null]\n1\n2.0 1 1\n");
    assertThat(run.err())
        .contains(
            "shards:151: no analysis: the model never says 'zebra'",
            "failing.txt:2: no finite value",
            "cut.slf:",
            "none.slf: there is no lattice",
            "empty: there is no file of observations",
            "mixed.txt:2: the text is not UTF-8");
    assertNothingIsLost(run.err());
    assertThat(shards.resolve("a.txt")).exists();
  }

  /** Returns commands on files as clusters have them, each with what it prints and its status. */
  private Map<String, String> awkwardFiles() throws IOException {
    Map<String, String> commands = new LinkedHashMap<>();
    String weight =
        "weight "
            + Files.writeString(folder.resolve("w.cfg"), "S -> 'a' [0.5] | 'é' [0.25]\n")
            + " --observed-file ";
    Path latin =
        Files.write(folder.resolve("latin.txt"), "a\né\n".getBytes(StandardCharsets.ISO_8859_1));
    commands.put(weight + latin + " --encoding=" + latin + "=latin1", "0.5\n0.25\nstatus 0\n");
    commands.put(weight + folder.resolve("mixed.txt"), "0.25\nstatus 1\n");
    commands.put(weight + Files.createDirectory(folder.resolve("empty")), "status 0\n");

    Path days = Files.createDirectory(folder.resolve("days"));
    StringBuilder inOrder = new StringBuilder();
    for (int hour = 10; hour < 22; hour++) {
      Files.writeString(days.resolve("calls-" + hour + ":00.txt"), "a\n" + "é\n".repeat(hour % 3));
      inOrder.append("0.5\n").append("0.25\n".repeat(hour % 3));
    }
    Files.writeString(days.resolve("_SUCCESS"), "{}\n");
    commands.put(weight + days, inOrder + "status 0\n");
    commands.put(weight + days + "/*", inOrder + "status 0\n");
    commands.put(weight + days.resolve("calls-10:00.txt"), "0.5\n0.25\nstatus 0\n");

    String lattice = Files.readString(Path.of("src-test-data/speech/call.slf"));
    String cut =
        LATTICES
            + " "
            + Files.writeString(folder.resolve("none.slf"), "")
            + " "
            + Files.writeString(
                folder.resolve("cut.slf"),
                lattice + lattice.substring(0, lattice.lastIndexOf("J=")))
            + " src-test-data/speech/call.slf";
    commands.put(cut, alone(cut) + "status 1\n");

    Files.writeString(folder.resolve("lib.gram"), "#JSGF V1.0; grammar lib; public <x> = a;");
    Path main =
        Files.writeString(
            folder.resolve("main.gram"),
            "#JSGF V1.0; grammar main; import <lib.x>; public <s> = <x>;");
    commands.put(
        "weight " + main.toUri() + " --encoding=latin1 --observed-file " + latin,
        "1\n0\nstatus 0\n");
    addOutputs(weight, commands);
    return commands;
  }

  private void addTranscripts(Map<String, String> commands) throws IOException {
    Path talk =
        Files.writeString(
            folder.resolve("talk.txt"), "Uh, I,  I saw it.\n\n  on Monday, no, Friday\n");
    for (String command : List.of("clean " + talk, "clean --json " + talk)) {
      commands.put(command, alone(command) + "status 0\n");
    }
    commands.put("clean " + Path.of("src-test-data/talk.srt").toAbsolutePath(), "status 1\n");
  }

  /** Adds commands whose outputs may not be replaced, and then some whose outputs are private. */
  private void addOutputs(String weight, Map<String, String> commands) throws IOException {
    Path line = Files.writeString(folder.resolve("line.txt"), "a\n");
    Path corpus = Files.createDirectory(folder.resolve("corpus"));
    Path part = Files.writeString(corpus.resolve("part-00000"), "a\n");
    Files.writeString(corpus.resolve("_SUCCESS"), "");
    Path locked = result("locked", "r-xr-xr-x", "r--r--r--");
    Path hidden = result("private", "rwx------", "rw-------");
    Path counts =
        Files.setPosixFilePermissions(
            Files.writeString(folder.resolve("private.tsv"), "old"),
            PosixFilePermissions.fromString("rw-------"));
    Path readOnly =
        Files.setPosixFilePermissions(
            Files.writeString(folder.resolve("read-only"), "old"),
            PosixFilePermissions.fromString("r--r--r--"));
    String counting = weight.replace("weight", "counts");
    for (String refused :
        List.of(
            weight + corpus + " -o " + corpus,
            weight + line + " -o " + corpus,
            weight + line + " -o " + locked,
            weight + line + " -o " + readOnly,
            weight + hidden + "/part-* -o " + hidden.toUri(),
            counting + corpus + " -o " + part.toUri(),
            counting + line + " -o " + readOnly.toUri())) {
      commands.put(refused, "status 1\n");
    }
    commands.put(weight + line + " -o " + hidden, "status 0\n");
    commands.put(counting + line + " -o " + counts.toUri(), "status 0\n");
  }

  private Path result(String name, String folderMode, String fileMode) throws IOException {
    Path result = Files.createDirectory(folder.resolve(name));
    for (String file : List.of("part-00000", Replacement.MARK)) {
      Files.setPosixFilePermissions(
          Files.writeString(result.resolve(file), "old"),
          PosixFilePermissions.fromString(fileMode));
    }
    return Files.setPosixFilePermissions(result, PosixFilePermissions.fromString(folderMode));
  }

  private void assertNothingIsLost(String errors) throws IOException {
    assertThat(errors)
        .contains(
            "would overwrite the input", "holds more than a result of Weft's", "it is read-only");
    assertThat(folder.resolve("corpus/part-00000")).hasContent("a");
    assertThat(folder.resolve("locked/part-00000")).hasContent("old");
    assertThat(folder.resolve("read-only")).hasContent("old");
    assertThat(parts(folder.resolve("private"))).isEqualTo("0.5\n");
    assertThat(folder.resolve("private.tsv")).content().startsWith("rule");
    for (String name : List.of("private", "private/part-00000", "private.tsv")) {
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(folder.resolve(name))))
          .endsWith("------");
    }
    assertThat(folder.resolve("locked").toFile().setWritable(true)).isTrue();
  }

  /**
   * Runs some commands, and then a user's program, on one cluster that is set as managed ones are.
   */
  private Submission inOneSession(List<String> all) throws IOException {
    Path script =
        Files.write(
            folder.resolve("script"),
            all.stream().map(command -> command.replace(' ', '\t')).toList());

    Submission run =
        new Submission(
            folder,
            "--conf",
            "spark.serializer=org.apache.spark.serializer.KryoSerializer",
            "--conf",
            "spark.hadoop.mapreduce.input.fileinputformat.list-status.num-threads=8",
            "--class",
            Session.class.getName(),
            withSession().toString(),
            script.toString());
    assertThat(run.status()).as(run.err()).isZero();
    return run;
  }

  /** Returns Weft's jar with the user's program in it. */
  private Path withSession() throws IOException {
    Path jar = Files.copy(Path.of(Submission.JAR), folder.resolve("session.jar"));
    String entry = Session.class.getName().replace('.', '/') + ".class";
    try (java.nio.file.FileSystem inside = java.nio.file.FileSystems.newFileSystem(jar)) {
      Files.copy(Path.of("spark/target/test-classes", entry), inside.getPath(entry));
    }
    return jar;
  }

  @Test
  void trainingGoesOnFromACheckpointAndSurvivesTheLossOfAnExecutor() throws Exception {
    String train =
        "train "
            + MODEL
            + " --tolerance 0 --observed-file "
            + Files.write(folder.resolve("corpus.txt"), sampled(3000));
    String resumed =
        train
            + " --checkpoint "
            + folder.resolve("checkpoint.json")
            + " -o "
            + folder.resolve("trained.txt");
    alone(resumed + " --rounds 1");
    Submission run =
        new Submission(folder, (Submission.JAR + " " + resumed + " --rounds 4").split(" "));
    // Once round 2 is reported, the next task to start belongs to round 3.
    while (run.process.isAlive() && !run.err().matches("(?s).*weft: round 2.*Starting task.*")) {
      Thread.sleep(20);
    }
    List<ProcessHandle> executors = run.executors();
    executors.stream().limit(1).forEach(ProcessHandle::destroyForcibly);
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(executors).hasSize(2);
    assertThat(run.err()).contains("Lost executor", "round 4").doesNotContain("weft: round 1");
    assertClose(Files.readString(folder.resolve("trained.txt")), alone(train + " --rounds 4"));
  }
}
