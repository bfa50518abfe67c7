package dev.weft.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.core.LimitException;
import dev.weft.io.text.Lines;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files as people save them give the clean file's content. */
class OrdinaryFilesTest {
  private static final List<String> CLEAN =
      List.of(
          "S -> 'café' N [0.25] | [0.75]\nN -> 'naïve' [1]\n",
          "0\t1\tcafé\tnaïve\t0.25\n1\t2\t \t<eps>\t0.5\n2\t1.5\n",
          "0 1 café 0.25\n1 2 naïve\n2\n");

  private static List<byte[]> encodings(String text) {
    Stream<String> texts =
        Stream.of(
            text,
            text.replace("\n", "\r\n"),
            text.replace("\n", "\r"),
            text.stripTrailing(),
            Normalizer.normalize(text, Normalizer.Form.NFD));
    Stream<byte[]> marked =
        texts.flatMap(
            t ->
                Stream.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE")
                    .map(name -> ("\ufeff" + t).getBytes(Charset.forName(name))));
    Stream<byte[]> unmarked =
        Stream.of("UTF-16LE", "UTF-16BE", "ISO-8859-1")
            .map(name -> text.getBytes(Charset.forName(name)));
    return Stream.concat(marked, unmarked)
        .flatMap(bytes -> Stream.of(bytes, DamageProperties.gzip(bytes)))
        .toList();
  }

  @Test
  void grammarsAndTransducers() {
    for (String clean : CLEAN) {
      String expected = Texts.content(Input.of("file", clean), ReadOptions.DEFAULTS);
      Stream<String> typed =
          Stream.of(
              clean,
              expected,
              "\n\n" + clean.replace("\n", "\n  \n"),
              clean.replace("\n", " \t \n"),
              clean.replace('.', ','),
              "# A comment\n" + clean);
      typed
          .flatMap(text -> encodings(text).stream())
          .forEach(
              bytes ->
                  assertThat(Texts.content(Texts.input(bytes), ReadOptions.DEFAULTS))
                      .isEqualTo(expected));
    }
  }

  @Test
  void observationsAndSymbolTables() {
    for (byte[] bytes : encodings("café  naïve \n\nx\n")) {
      List<List<String>> lines = new ArrayList<>();
      Sentences.of("file", new ByteArrayInputStream(bytes), ReadOptions.DEFAULTS)
          .forEachRemaining(lines::add);
      assertThat(lines).containsExactly(List.of("café", "naïve"), List.of(), List.of("x"));
    }
    for (byte[] bytes : encodings("NIL 0\n\ncafé\t1 \n")) {
      assertThat(Texts.written(SymbolTable.read(Texts.input(bytes), ReadOptions.DEFAULTS)::write))
          .isEqualTo("NIL\t0\ncafé\t1\n");
    }
  }

  @Test
  void aGuessAtTheEncodingIsToldAndAMixtureRefused() {
    List<String> warnings = new ArrayList<>();
    Texts.input(CLEAN.get(0).getBytes(StandardCharsets.ISO_8859_1))
        .grammar(ReadOptions.DEFAULTS.withWarnings(warnings::add));
    assertThat(warnings).containsExactly("file:1: not UTF-8, so read as Latin-1");
    byte[] mixed = "S -> 'Ã©'\nS -> 'é'\n".getBytes(StandardCharsets.ISO_8859_1);
    assertThatThrownBy(() -> Texts.input(mixed).grammar(ReadOptions.DEFAULTS))
        .hasMessageStartingWith("file:2: this line is not UTF-8");
  }

  @Test
  void limitsAreStated() {
    assertThatThrownBy(() -> Texts.grammar("S -> " + "a".repeat(Lines.LONGEST)))
        .isInstanceOf(LimitException.class)
        .hasMessageContaining("64 MiB");
    assertThatThrownBy(() -> Texts.grammar("{\"rules\":" + "[".repeat(10_000)))
        .isInstanceOf(LimitException.class)
        .hasMessageContaining("nesting");
  }

  @Test
  void aFailedWriteLeavesTheOldFile(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("out"), "old");
    assertThatThrownBy(
            () ->
                OutputFile.write(
                    file,
                    out -> {
                      out.write('x');
                      throw new IOException("No space left on device");
                    }))
        .hasMessageEndingWith("out: cannot write: No space left on device");
    assertThat(file).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("out");
  }
}
