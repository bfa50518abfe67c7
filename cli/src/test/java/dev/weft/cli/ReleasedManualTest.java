package dev.weft.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * A program that follows the manual of the release works on this build. The manual comes from the
 * history.
 */
class ReleasedManualTest {
  private static final String RELEASE = "a6ad06b";

  /**
   * Examples whose numbers differ, for a reason that the changelog gives: {@code --speech} has no
   * break-offs.
   */
  private static final Set<String> OTHER_NUMBERS =
      Set.of(
          "weft best speech.pcfg channel.json --observed 'we saw we fed the dog' --unique-input --posterior -n 2 | cut -f2,4");

  private static final List<String> EXPORTED =
      List.of("core", "core.transform", "fst", "fst.channel", "fst.speaker", "fst.transform", "io");

  @TempDir Path release;

  @BeforeEach
  void unpack() throws IOException {
    String script =
        "set -o pipefail; git archive %s README.md docs src-test-data | tar -x -C '%s'"
            .formatted(RELEASE, release);
    Outside.need(
        new ProcessBuilder("bash", "-c", script).start().onExit().join().exitValue() == 0,
        "the commit " + RELEASE);
  }

  /** Messages are for people, and may be worded anew. */
  private static List<String> answers(String example, String output) {
    return output
        .lines()
        .filter(line -> !line.startsWith("weft: no analysis"))
        .map(line -> line.startsWith("weft: ") ? "weft:" : line)
        .map(line -> OTHER_NUMBERS.contains(example) ? line.replaceAll("[\\d.e-]+$", "") : line)
        .toList();
  }

  @TestFactory
  List<DynamicTest> eachExampleGivesItsAnswers(@TempDir Path scratch) throws IOException {
    return Examples.of(
        release,
        scratch,
        (example, printed, shown) ->
            assertThat(answers(example, printed)).as(example).isEqualTo(answers(example, shown)));
  }

  @Test
  void eachNameOnTheLibrarysPageIsThere() throws IOException {
    Set<String> names = new HashSet<>(Set.of("CancellationException", "equals"));
    for (JavaClass type : new ClassFileImporter().importPackages("dev.weft")) {
      if (EXPORTED.contains(type.getPackageName().substring("dev.weft.".length()))
          && type.getModifiers().contains(JavaModifier.PUBLIC)) {
        names.add(type.getSimpleName());
        type.getMembers().stream()
            .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
            .forEach(
                member ->
                    Collections.addAll(
                        names, member.getName(), type.getSimpleName() + "." + member.getName()));
      }
    }
    names.addAll(Main.COMMANDS);
    // The changelog says what takes the place of these.
    String changes = Files.readString(Path.of("CHANGELOG.md"));
    Stream.of("ErrorModel", "Inflection")
        .filter(gone -> changes.contains("`" + gone + "`"))
        .forEach(names::add);
    String page = Files.readString(release.resolve("docs/library.md")).replace(".DEFAULTS.", ".");
    List<String> shown =
        Pattern.compile("`(?!dev\\.)(\\w+(?:\\.\\w+)?)(?:\\(\\w*\\))?`")
            .matcher(page)
            .results()
            .map(found -> found.group(1))
            .toList();
    assertThat(shown).hasSizeGreaterThan(80).isSubsetOf(names);
  }
}
