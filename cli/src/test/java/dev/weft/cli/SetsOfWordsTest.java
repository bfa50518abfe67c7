package dev.weft.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** GARBAGE, unseen words and unknown outputs, where they meet generators and written files. */
class SetsOfWordsTest {
  private static final String GARBAGE = "S -> 'go' '@_GARBAGE_@'";
  private static final String UNSEEN = "S -> 'go' '@_UNSEEN_@' [0.5] | 'a' [0.5]";
  private static final String INVENTING = "0 1 a @_UNKNOWN_SYMBOL_@\n1\n";
  private static final String COPYING = "0 0 @_IDENTITY_SYMBOL_@ @_IDENTITY_SYMBOL_@\n0\n";

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private static Run inflected(Path generator, String unknown, String heard, Object... more) {
    Object[] args = {
      "best", "-", "-n9", "--generator", generator, "--unknown", unknown, "--observed", heard
    };
    return Run.fed(GARBAGE, Stream.of(args, more).flatMap(Stream::of).toArray());
  }

  @Test
  void garbageIsEachWordThatADictionaryLists() throws IOException {
    Path dictionary = file("words.dict", "go G OW\njazz JH AE Z\n");
    Run listed = inflected(dictionary, "error", "G OW JH AE Z");
    assertThat(listed.column(1)).containsExactly("go jazz");
    assertThat(listed.err()).isEmpty();
    assertThat(inflected(dictionary, "drop", "G OW blorp").column(0)).containsExactly("Infinity");
    assertThat(inflected(dictionary, "keep", "G OW blorp").column(1)).containsExactly("go blorp");
    assertThat(inflected(dictionary, "keep", "G OW jazz").column(0)).containsExactly("Infinity");
  }

  @Test
  void aWildcardNeverTakesTheNameOfAClassForLetters() throws IOException {
    Path copying = file("copy.att", COPYING);
    assertThat(inflected(copying, "error", "go jazz").err()).contains("rejects '@_GARBAGE_@'");
    assertThat(inflected(copying, "keep", "go jazz").column(1)).containsExactly("go jazz");
  }

  @Test
  void anEndlessGeneratorKeepsUnseenWordsOnlyAsWords() throws IOException {
    Path drawl = file("drawl.att", "0 1 g g\n1 2 o o\n2 2 <eps> o 1\n2\n");
    Path next = file("next.txt", "0 1 goo goo\n1 2 jazz jazz\n2\n");
    assertThat(inflected(drawl, "keep", "goo jazz", next).column(1)).containsExactly("go jazz");
    assertThat(inflected(drawl, "keep", "goo jazz").status()).isEqualTo(3);
  }

  @Test
  void garbageKeepsTheWordsOfUselessRules() {
    String grammar = GARBAGE + "\nUnused -> 'a'";
    Run written = Run.fed(grammar, "compose", "-");
    assertThat(written.err()).isEmpty();
    assertThat(Run.fed(written.out(), "weight", "-").number())
        .isEqualTo(Run.fed(grammar, "weight", "-").number())
        .isEqualTo(3);
  }

  @Test
  void aWrittenResultKeepsTheWordsOfEachClass() throws IOException {
    Path heard = file("heard", "go a\ngo b\ngo uh\ngo on\nb\n");
    Path renaming = file("rename.txt", "0 0 a b\n" + COPYING);
    Path fillers = file("fillers.json", Run.fed(UNSEEN, "errors", "-", "--filler=uh=0.25").out());
    for (Path channel : List.of(renaming, fillers)) {
      for (String form : List.of("--to=cfg", "--to=json", "--flat", "--normalize")) {
        Run written = Run.fed(UNSEEN, "compose", "-", channel, form);
        assertThat(Run.fed(written.out(), "weight", "-", "--observed-file", heard).lines())
            .isEqualTo(Run.fed(UNSEEN, "weight", "-", channel, "--observed-file", heard).lines());
      }
    }
  }

  @Test
  void aSetThatNoGrammarCanHoldIsRefused() throws IOException {
    Path inventing = file("invent.txt", INVENTING);
    assertThat(Run.fed("S -> 'a'", "compose", "-", inventing).status()).isEqualTo(3);
    assertThat(Run.fed("S -> 'a'", "compose", "-", inventing, "--observed", "b").out())
        .contains("'b'");
    Path repeats = file("repeats.json", Run.fed(UNSEEN, "errors", "-", "--repeat=0.25").out());
    assertThat(Run.fed(UNSEEN, "compose", "-", repeats).err()).contains("unseen word is repeated");
    assertThat(Run.fed(UNSEEN, "weight", "-", repeats, "--observed", "go badger otter").number())
        .isZero();
    assertThat(Run.fed(UNSEEN, "convert", "-", "--to", "fst").status()).isEqualTo(3);
  }

  @Test
  void errorsCoverTheWordsThatACascadeDoesNotList() throws IOException {
    String typos = Run.fed("S -> 'a'", "errors", "-", "--typos", "1").out();
    for (Path first : List.of(file("invent.txt", INVENTING), file("typos.json", typos))) {
      Path errors =
          file("errors", Run.fed("S -> 'a'", "errors", "-", first, "--repeat=0.25").out());
      assertThat(Run.fed("S -> 'a'", "weight", "-", first, errors, "--observed", "aa aa").number())
          .isEqualTo(0.25);
    }
  }
}
