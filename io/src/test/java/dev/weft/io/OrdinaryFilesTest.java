package dev.weft.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.core.LimitException;
import dev.weft.io.text.Lines;
import dev.weft.io.text.PythonStrings;
import java.io.ByteArrayInputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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
    return Stream.concat(marked, Stream.of(text.getBytes(StandardCharsets.UTF_8)))
        .flatMap(bytes -> Stream.of(bytes, DamageProperties.gzip(bytes)))
        .toList();
  }

  /** A transducer's labels keep their accents as they are written. */
  private static String composed(String text) {
    return Normalizer.normalize(PythonStrings.unescape(text), Normalizer.Form.NFC);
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
                  assertThat(composed(Texts.content(Texts.input(bytes), ReadOptions.DEFAULTS)))
                      .isEqualTo(composed(expected)));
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
      assertThat(
              composed(
                  Texts.written(SymbolTable.read(Texts.input(bytes), ReadOptions.DEFAULTS)::write)))
          .isEqualTo("NIL\t0\ncafé\t1\n");
    }
  }

  @Test
  void anyOtherEncodingIsNamedAndNeverGuessed() {
    for (String clean : CLEAN) {
      for (String name : List.of("UTF-16LE", "UTF-16BE", "ISO-8859-1", "x-MacRoman")) {
        Input input = Texts.input(clean.getBytes(Charset.forName(name)));
        assertThatThrownBy(() -> Texts.content(input, ReadOptions.DEFAULTS))
            .hasMessageStartingWith("file:1: ")
            .hasMessageContaining("withEncoding");
        assertThat(Texts.content(input, ReadOptions.DEFAULTS.withEncoding(Charset.forName(name))))
            .isEqualTo(Texts.content(Input.of("file", clean), ReadOptions.DEFAULTS));
      }
    }
  }

  /** In each text, the first é is in a comment and the second in a symbol on the last line. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "# é\nS -> 'é'",
        "S -> A # é\nA -> 'é'",
        "S -> A[F=1] # é\nA -> 'é'",
        "S -> A # é\nA[F=é] -> 'a'",
        "# é\n1\n0 1 é b",
        "#JSGF V1.0; grammar g; /* é\n */\npublic <s> = é;",
        "#JSGF V1.0; grammar g; // é\npublic <s> = a {é};",
        "#ABNF 1.0;\nlanguage en; meta 'by' is 'é';\npublic $s = \"é\";",
        "<grammar xmlns='http://www.w3.org/2001/06/grammar' version='1.0' xml:lang='en' root='s'><!-- é -->\n<rule id='s'>é</rule></grammar>",
        "by é\n\\data\\\nngram 1=2\n\\1-grams:\n-1 </s>\n-1 é\r\\end\\"
      })
  void aStrayByteIsHarmlessOnlyInAComment(String text) {
    int last = text.lastIndexOf('é');
    String harmless = text.substring(0, last) + "e" + text.substring(last + 1);
    assertThat(
            Texts.content(
                Texts.input(harmless.getBytes(StandardCharsets.ISO_8859_1)), ReadOptions.DEFAULTS))
        .isEqualTo(Texts.content(Input.of("file", harmless), ReadOptions.DEFAULTS));
    assertThatThrownBy(
            () ->
                Texts.content(
                    Texts.input(text.getBytes(StandardCharsets.ISO_8859_1)), ReadOptions.DEFAULTS))
        .hasMessageStartingWith("file:" + text.split("\n").length + ": the text is not UTF-8");
  }

  @Test
  void aHeaderOrAMarkOverrulesTheGeneralEncoding() {
    Charset cyrillic = Charset.forName("windows-1251");
    ReadOptions options = ReadOptions.DEFAULTS.withEncoding(StandardCharsets.ISO_8859_1);
    String rules = "#JSGF V1.0 windows-1251; grammar g; public <s> = мир;";
    assertThat(Texts.input(rules.getBytes(cyrillic)).grammar(options).terminals())
        .containsExactly("мир");
    assertThat(Input.of("file", rules).grammar(options).terminals()).containsExactly("мир");
    assertThat(
            Texts.input(("\ufeff" + rules).getBytes(StandardCharsets.UTF_8))
                .grammar(options)
                .terminals())
        .containsExactly("мир");
    Input savedAgain = Texts.input(rules.getBytes(StandardCharsets.UTF_8));
    assertThatThrownBy(() -> savedAgain.grammar(options))
        .hasMessageContaining("the header says windows-1251");
    assertThat(savedAgain.grammar(options.withEncoding("file", StandardCharsets.UTF_8)).terminals())
        .containsExactly("мир");
  }

  @Test
  void warningsGoToTheLoggerUnlessTheyAreTaken() {
    List<String> logged = new ArrayList<>();
    Logger logger = Logger.getLogger("dev.weft");
    logger.setFilter(entry -> !logged.add(entry.getMessage()));
    try {
      GrammarText.parse("S -> 'a' | 'a'");
      Input.of("taken", "S -> 'a' | 'a'").grammar(ReadOptions.DEFAULTS.withWarnings(warning -> {}));
    } finally {
      logger.setFilter(null);
    }
    assertThat(logged)
        .singleElement()
        .asString()
        .startsWith("<string>:1: the rule S -> 'a' is repeated");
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
}
