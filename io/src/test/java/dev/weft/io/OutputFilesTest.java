package dev.weft.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputFilesTest {
  @TempDir Path folder;

  @Test
  void aFileThatCannotBeReplacedLeavesTheOthersAsTheyWere() throws IOException {
    Path old = Files.writeString(folder.resolve("old"), "old");
    try (OutputFiles files = new OutputFiles()) {
      for (String name : List.of("old", "new", "blocked")) {
        files.write(folder.resolve(name), out -> out.write('x'));
      }
      Files.createDirectories(folder.resolve("blocked/full"));
      assertThatThrownBy(files::commit).hasMessageContaining("blocked: cannot write");
    }
    assertThat(old).hasContent("old");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("old", "blocked");
  }

  @Test
  void aFailedWriteLeavesTheOldFile() throws IOException {
    Path file = Files.writeString(folder.resolve("out"), "old");
    try (OutputFiles files = new OutputFiles()) {
      assertThatThrownBy(
              () ->
                  files.write(
                      file,
                      out -> {
                        out.write('x');
                        throw new IOException("No space left on device");
                      }))
          .hasMessageEndingWith("out: cannot write: No space left on device");
      assertThatThrownBy(files::commit).hasMessageContaining("not written in full");
    }
    assertThat(file).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("out");
  }
}
