package dev.weft.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The manual says what is so. */
class DocsTest {
  @TestFactory
  List<DynamicTest> eachExamplePrintsWhatIsShown(@TempDir Path scratch) throws IOException {
    return Examples.of(
        Path.of(""),
        scratch,
        (example, printed, shown) -> assertThat(printed).as(example).isEqualTo(shown));
  }

  /** Both are run above, so the program and the command agree. */
  @ParameterizedTest
  @ValueSource(strings = {"morphology", "speaker-errors", "recognisers", "syntax-repair"})
  void aGuidesProgramPrintsWhatOneOfItsCommandsDoes(String guide) throws IOException {
    String page = Files.readString(Path.of("docs", guide + ".md"));
    assertThat(Pattern.compile("(?s)```java\n.*?```\\s*```text\n(.*?)```").matcher(page).results())
        .isNotEmpty()
        .allSatisfy(
            program ->
                assertThat(page.substring(0, program.start())).contains("\n" + program.group(1)));
  }

  @Test
  void eachLinkLeadsToAFileAndAHeading() throws IOException {
    for (Path page : Examples.pages(Path.of(""))) {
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
