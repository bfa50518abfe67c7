package dev.weft.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs what the manual shows. In a {@code console} block, each line after {@code $ } is a command,
 * and the lines below it are what it prints on both streams. A {@code java} block is the body of a
 * program, and a {@code python} block is a whole one, whose output is the {@code text} block after
 * it. A comment {@code needs:} before a block names tools.
 */
class DocsTest {
  private static final Pattern BLOCK =
      Pattern.compile(
          "(?:<!-- needs: (.*?) -->\\s*)?```(console|java|python)\n((?s:.*?))```\n(?:\\s*```text\n((?s:.*?))```)?");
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
    if (block.group(2).equals("python")) {
      Files.writeString(folder.resolve("snippet.py"), block.group(3));
      String home =
          "JAVA_HOME='"
              + System.getProperty("java.home")
              + "' CLASSPATH=\"$CLASSPATH:/usr/share/java/org.jpype.jar\" ";
      assertThat(Run.shell(folder, home + "/usr/bin/python3 snippet.py 2>&1").out())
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
  void eachLinkLeadsToAFileAndAHeading() throws IOException {
    for (Path page : pages()) {
      Matcher link =
          Pattern.compile("]\\((?!https?:)([^)#]*)(?:#([^)]+))?\\)")
              .matcher(Files.readString(page));
      while (link.find()) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        assertThat(target).exists();
        if (link.group(2) != null) {
          assertThat(Files.readAllLines(target).stream().filter(line -> line.startsWith("#")))
              .as("%s in %s", link.group(), page)
              .map(
                  line ->
                      line.replaceAll("^#+ |[^\\w -]", "")
                          .replace(' ', '-')
                          .toLowerCase(Locale.ROOT))
              .contains(link.group(2));
        }
      }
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
