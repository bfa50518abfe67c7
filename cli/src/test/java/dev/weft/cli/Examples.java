package dev.weft.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;

/**
 * Runs what a page of the manual shows. In a {@code console} block, each line after {@code $ } is a
 * command, and the lines below it are what it prints on both streams. A {@code java} block is the
 * body of a program, and a {@code python} block is a whole one, whose output is the {@code text}
 * block after it. A comment {@code needs:} before a block names tools.
 */
final class Examples {
  private static final Pattern BLOCK =
      Pattern.compile(
          "(?:<!-- needs: (.*?) -->\\s*)?```(console|java|python)\n((?s:.*?))```\n(?:\\s*```text\n((?s:.*?))```)?");
  private static final String PROGRAM =
      """
      import dev.weft.core.*;
      import dev.weft.core.transform.*;
      import dev.weft.fst.*;
      import dev.weft.fst.channel.*;
      import dev.weft.fst.speaker.*;
      import dev.weft.io.*;
      import dev.weft.io.corpus.*;
      import dev.weft.tasks.commands.*;
      import dev.weft.tasks.sentences.*;
      import dev.weft.tasks.text.*;
      import dev.weft.tasks.transcripts.*;
      import java.io.*;
      import java.nio.file.*;
      import java.util.*;
      class Snippet { public static void main(String[] args) throws Exception {
      %s
      }}
      """;

  private Examples() {}

  /** Compares what an example prints with what the page shows. */
  interface Check {
    void of(String example, String printed, String shown);
  }

  /** Returns the pages of the manual in a folder. */
  static List<Path> pages(Path project) throws IOException {
    try (Stream<Path> docs = Files.list(project.resolve("docs"))) {
      return Stream.concat(
              Stream.of(project.resolve("README.md")),
              docs.filter(page -> page.toString().endsWith(".md")).sorted())
          .toList();
    }
  }

  /**
   * Returns a test for each block of a manual. Each page has a folder of its own, with the sample
   * data.
   */
  static List<DynamicTest> of(Path project, Path scratch, Check check) throws IOException {
    List<DynamicTest> tests = new ArrayList<>();
    for (Path page : pages(project)) {
      Path folder = Files.createDirectory(scratch.resolve(page.getFileName()));
      Run.prepare(folder, project);
      BLOCK
          .matcher(Files.readString(page))
          .results()
          .forEach(
              block ->
                  tests.add(
                      DynamicTest.dynamicTest(
                          page.getFileName()
                              + ": "
                              + block.group(3).lines().findFirst().orElseThrow(),
                          () -> run(block, folder, check))));
    }
    assertThat(tests).hasSizeGreaterThan(20);
    return tests;
  }

  private static void run(MatchResult block, Path folder, Check check) throws IOException {
    Outside.tools(block.group(1) == null ? new String[0] : block.group(1).split(" "));
    if (block.group(2).equals("java")) {
      Files.writeString(folder.resolve("Snippet.java"), PROGRAM.formatted(block.group(3)));
      check.of(
          block.group(3),
          Run.shell(folder, "'" + Run.java() + "' Snippet.java 2>&1").out(),
          block.group(4));
      return;
    }
    if (block.group(2).equals("python")) {
      Files.writeString(folder.resolve("snippet.py"), block.group(3));
      String home =
          "JAVA_HOME='"
              + System.getProperty("java.home")
              + "' PYTHONDONTWRITEBYTECODE=1 PYTHONPATH='"
              + Path.of("python").toAbsolutePath()
              + "' CLASSPATH=\"$CLASSPATH:/usr/share/java/org.jpype.jar\" ";
      check.of(
          block.group(3),
          Run.shell(folder, home + "/usr/bin/python3 snippet.py 2>&1").out(),
          block.group(4));
      return;
    }
    for (String example : block.group(3).substring(2).split("(?m)^\\$ ")) {
      String[] parts = example.split("(?<!\\\\)\n", 2);
      String script =
          "exec 2>&1; here=$PWD/.here; cd \"$(cat $here 2>/dev/null || pwd)\"\n"
              + parts[0]
              + "\npwd > $here";
      check.of(parts[0], Run.shell(folder, script).out(), parts[1]);
    }
  }
}
