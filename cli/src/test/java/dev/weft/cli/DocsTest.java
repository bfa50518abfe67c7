package dev.weft.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs what the manual shows. In a {@code console} block, each line after {@code $ } is a command,
 * and the lines below it are what it prints on both streams. A {@code java} block is the body of a
 * program whose output is the {@code text} block after it. A comment {@code needs:} before a block
 * names tools.
 */
class DocsTest {
  private static final Pattern BLOCK =
      Pattern.compile(
          "(?:<!-- needs: (.*?) -->\\s*)?```(console|java)\n((?s:.*?))```\n(?:\\s*```text\n((?s:.*?))```)?");
  private static final String PROGRAM =
      """
      import dev.weft.core.*;
      import dev.weft.core.transform.*;
      import dev.weft.fst.*;
      import dev.weft.fst.channel.*;
      import dev.weft.io.*;
      import java.io.*;
      import java.nio.file.*;
      import java.util.*;
      class Snippet { public static void main(String[] args) throws Exception {
      %s
      }}
      """;

  private static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Path.of("docs"))) {
      return Stream.concat(
              Stream.of(Path.of("README.md")),
              docs.filter(page -> page.toString().endsWith(".md")).sorted())
          .toList();
    }
  }

  @TestFactory
  List<DynamicTest> eachExamplePrintsWhatIsShown(@TempDir Path scratch) throws IOException {
    List<DynamicTest> tests = new ArrayList<>();
    for (Path page : pages()) {
      Path folder = Files.createDirectory(scratch.resolve(page.getFileName()));
      BLOCK
          .matcher(Files.readString(page))
          .results()
          .forEach(
              block ->
                  tests.add(
                      DynamicTest.dynamicTest(
                          page + ": " + block.group(3).lines().findFirst().orElseThrow(),
                          () -> check(block, folder))));
    }
    assertThat(tests).hasSizeGreaterThan(20);
    return tests;
  }

  private static void check(java.util.regex.MatchResult block, Path folder) throws IOException {
    Outside.tools(block.group(1) == null ? new String[0] : block.group(1).split(" "));
    if (block.group(2).equals("java")) {
      Files.writeString(folder.resolve("Snippet.java"), PROGRAM.formatted(block.group(3)));
      assertThat(Run.shell(folder, "'" + Run.java() + "' Snippet.java 2>&1").out())
          .isEqualTo(block.group(4));
      return;
    }
    for (String example : block.group(3).substring(2).split("(?m)^\\$ ")) {
      String[] parts = example.split("(?<!\\\\)\n", 2);
      String script =
          "exec 2>&1; here=$PWD/.here; cd \"$(cat $here 2>/dev/null || pwd)\"\n"
              + parts[0]
              + "\npwd > $here";
      assertThat(Run.shell(folder, script).out()).as(parts[0]).isEqualTo(parts[1]);
    }
  }

  @Test
  void eachLinkLeadsToAFile() throws IOException {
    for (Path page : pages()) {
      Pattern.compile("]\\((?!https?:|#)([^)#]+)")
          .matcher(Files.readString(page))
          .results()
          .forEach(link -> assertThat(page.resolveSibling(link.group(1))).exists());
    }
  }

  @Test
  void eachCommandHasAnExampleAndEachOptionIsDocumented() throws IOException {
    String manual = Files.readString(Path.of("docs/commands.md"));
    for (String command : Main.COMMANDS) {
      String help = String.join("\n", Run.weft(command, "--help").lines());
      assertThat(help.substring(help.indexOf("Example:"))).contains("weft " + command);
      Pattern.compile("--[a-z-]+")
          .matcher(help)
          .results()
          .forEach(option -> assertThat(manual).contains(option.group()));
    }
  }
}
