package dev.weft.tasks.sentences;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.weft.core.ImpossibleException;
import dev.weft.core.Weight;
import dev.weft.fst.Analysis;
import dev.weft.fst.Composition;
import dev.weft.io.ModelFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SentencesTest {
  private static final String TABLE =
      """
      gato\tgato\tN;MASC;SG
      gato\tgatos\tN;MASC;PL
      casa\tcasa\tN;FEM;SG
      casa\tcasas\tN;FEM;PL
      кот\tкот\tN;MASC;SG
      кот\tкоты\tN;MASC;PL
      el\tel\tDET;MASC;SG
      el\tlos\tDET;MASC;PL
      el\tla\tDET;FEM;SG
      el\tlas\tDET;FEM;PL
      caer\tcae\tV;SG
      caer\tcaen\tV;PL
      .\t.\tPUNCT
      """;
  private static final String OPEN =
      """
      S[NUM=?n] -> NP[NUM=?n] '{?verb};V;{?n}' '.;PUNCT'
      NP[NUM=?n] -> 'el;DET;{?g};{?n}' '{?noun};N;{?g};{?n}'
      """;

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private ModelFiles open(String table) throws IOException {
    return ModelFiles.of(file("g.fcfg", OPEN)).withGenerator(file("forms.tsv", table));
  }

  private SentenceGenerator plain(String grammar) throws IOException {
    return SentenceGenerator.of(ModelFiles.of(file("g.cfg", grammar)));
  }

  private static List<String> texts(Stream<Sentence> sentences) {
    return sentences.map(Sentence::text).toList();
  }

  @Test
  void eachNounComesWithItsOwnGenderAndTheWholeWeightOfItsRule() throws IOException {
    ModelFiles files = open(TABLE);
    assertThat(texts(SentenceGenerator.of(files).all()))
        .containsExactlyInAnyOrder(
            "El gato cae.",
            "Los gatos caen.",
            "La casa cae.",
            "Las casas caen.",
            "El кот cae.",
            "Los коты caen.");
    assertThat(files.load().total().probability()).isCloseTo(6, within(1e-9));
    assertThat(
            files
                .load()
                .observing(List.of("las", "casas", "caen", "."))
                .best()
                .orElseThrow()
                .input())
        .contains("casa;N;FEM;PL");
  }

  /** Nouns of any number of letters a and b, which take an s in the plural, and one verb. */
  private ModelFiles compounds(String grammar) throws IOException {
    String arcs =
        "0 1 a a\n0 1 b b\n1 0 @0@ @0@\n1 2 +N @0@\n2 3 +Sg @0@\n2 3 +Pl s\n"
            + "0 4 x x\n4 5 +V @0@\n5 3 +Sg s\n5 3 +Pl @0@\n3\n";
    return ModelFiles.of(file("g.fcfg", grammar))
        .withGenerator(file("loop.att", arcs.replace(' ', '\t')));
  }

  @Test
  void aWordThatNeedsALoopIsLookedUpAndTheirSumIsRefused() throws IOException {
    ModelFiles files = compounds("S -> '{?noun}+N+{?n}' '{?verb}+V+{?n}'");
    List<String> line = List.of("abbas", "x");
    assertThat(files.hearing(line).load().observing(line).best(2))
        .extracting(Analysis::input)
        .containsExactly(List.of("abba+N+Pl", "x+V+Pl"));
    assertThat(Corrector.of(files).correct("Abab x").text()).isIn("Abab xs", "Ababs x");
    assertThatThrownBy(files::load)
        .isInstanceOf(ImpossibleException.class)
        .hasMessageContaining("withListedWords");
    assertThat(files.withListedWords().load().total().probability()).isCloseTo(4, within(1e-9));
  }

  @Test
  void aCorrectionThatNeedsAllOfAnEndlessLexiconIsRefusedBeforeAnyLine() throws IOException {
    ModelFiles changed =
        compounds("S -> '{?noun}+N+Sg'")
            .withBeforeGenerator(
                file("same.att", "0\t0\t@_IDENTITY_SYMBOL_@\t@_IDENTITY_SYMBOL_@\n0\n"));
    assertThatThrownBy(() -> Corrector.of(changed)).hasMessageContaining("forms without end");
    assertThat(Corrector.of(changed.withListedWords()).correct("As").text()).isEqualTo("A");
    ModelFiles lemmas = compounds("S[LEMMA=?noun] -> '{?noun}+N+Sg'");
    assertThatThrownBy(() -> Corrector.of(lemmas)).hasMessageContaining("forms without end");
  }

  @Test
  void aFeatureCannotHaveEndlessValues() throws IOException {
    assertThatThrownBy(compounds("S[LEMMA=?noun] -> '{?noun}+N+Sg'")::parts)
        .isInstanceOf(ImpossibleException.class)
        .hasMessageContaining("forms without end");
  }

  @Test
  void garbageIsEachWordThatAGeneratorLists() throws IOException {
    ModelFiles files =
        ModelFiles.of(file("g.gram", "#ABNF 1.0;\nlanguage en; root $s; $s = go $GARBAGE;"))
            .withGenerator(file("words.dict", "go G\nup U\n"));
    assertThat(texts(SentenceGenerator.of(files).withMaxWords(2).all()))
        .containsExactlyInAnyOrder("G", "G G", "G U");
  }

  @Test
  void aMeaningChoosesAmongTheSentences() throws IOException {
    assertThat(texts(SentenceGenerator.of(open(TABLE)).meaning("S[NUM=PL]").all()))
        .containsExactlyInAnyOrder("Los gatos caen.", "Las casas caen.", "Los коты caen.");
  }

  /** The reference asks the engine about each string of up to five words. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "S -> S S | 'a' | 'b'",
        "S -> 'a' S 'b' S | ",
        "S -> S | A A 'b'\nA -> A 'a' | S | ",
        "S -> 'a' 'a' 'a' 'a' 'a' 'a' | 'b' S | 'a'"
      })
  void listsAndDrawsEachStringOnceHoweverManyTreesItHas(String grammar) throws IOException {
    SentenceGenerator generator = plain(grammar).withMaxWords(5);
    Composition<Weight> model = ModelFiles.of(folder.resolve("g.cfg")).load();
    List<List<String>> expected =
        IntStream.range(1, 64)
            .mapToObj(
                n ->
                    Integer.toBinaryString(n)
                        .substring(1)
                        .chars()
                        .mapToObj(c -> c == '0' ? "a" : "b")
                        .toList())
            .filter(words -> !model.observing(words).isEmpty())
            .toList();
    List<List<String>> listed = generator.all().map(Sentence::words).toList();
    assertThat(listed)
        .containsExactlyInAnyOrderElementsOf(expected)
        .isSortedAccordingTo(Comparator.comparing(List::size));
    assertThat(generator.random(new SplittableRandom(1)).map(Sentence::words))
        .containsExactlyInAnyOrderElementsOf(expected);
  }

  @Test
  void drawsByWeightUntilNoneIsLeft() throws IOException {
    SentenceGenerator generator = plain("S -> 'a' [0.9] | 'b' [0.0999999] | 'c' [0.0000001]");
    SplittableRandom random = new SplittableRandom(1);
    assertThat(
            IntStream.range(0, 400)
                .filter(
                    i -> generator.random(random).findFirst().orElseThrow().words().contains("a"))
                .count())
        .isBetween(335L, 385L);
    assertThat(generator.random(random).map(sentence -> sentence.words().get(0)))
        .containsExactlyInAnyOrder("a", "b", "c");
  }

  @Test
  void theBadSentenceOfAPairIsOutsideTheGrammar() throws IOException {
    SentenceGenerator generator = SentenceGenerator.of(open(TABLE));
    List<String> good = texts(generator.all());
    List<MinimalPair> pairs =
        generator.all().flatMap(one -> generator.pairs(one).stream()).toList();
    assertThat(pairs).hasSize(6 * 5).noneMatch(pair -> good.contains(pair.bad().text()));
    assertThat(
            pairs.stream()
                .filter(pair -> pair.bad().text().equals("La casa caen."))
                .map(pair -> pair.change().toString()))
        .containsExactly("cae→caen (SG→PL)");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "El casa cae.      | La casa cae.      | [el→la (MASC→FEM)]",
        "Los кот caen.     | Los коты caen.    | [кот→коты (SG→PL)]",
        "LAS CASAS CAE.    | LAS CASAS CAEN.   | [cae→caen (SG→PL)]",
        "el  gato cae .    | el  gato cae .    | []",
        "Los palabraa caen.| Los palabraas caen.| [palabraa→palabraas (SG→PL)]"
      })
  void correctsInPlaceUnderALargeLexicon(String line, String right, String changes)
      throws IOException {
    String more =
        IntStream.range(0, 100)
            .mapToObj(n -> "palabra" + "a".repeat(n))
            .map(
                noun ->
                    noun + "\t" + noun + "\tN;MASC;SG\n" + noun + "\t" + noun + "s\tN;MASC;PL\n")
            .collect(Collectors.joining());
    Correction found = Corrector.of(open(TABLE + more)).correct(line);
    assertThat(found.text()).isEqualTo(right);
    assertThat(found.changes()).hasToString(changes);
  }

  @Test
  void aLineOutOfReachIsKept() throws IOException {
    assertThat(Corrector.of(open(TABLE)).correct("El perro cae."))
        .isEqualTo(new Correction("El perro cae.", List.of(), false));
  }

  @Test
  void aTemplateWithoutFormsIsAnErrorWithItsLine() throws IOException {
    ModelFiles files = open(TABLE.replace("\tN;", "\tNOUN;"));
    assertThatThrownBy(files::load)
        .hasMessageContaining("g.fcfg:2")
        .hasMessageContaining("no form that fits");
  }

  @Test
  void aTransducerMayStandBeforeTheGenerator() throws IOException {
    Path slip =
        file(
            "slip.txt",
            "0 0 @_IDENTITY_SYMBOL_@ @_IDENTITY_SYMBOL_@\n0 0 caer;V;PL caer;V;SG 2\n0 0 caer;V;SG caer;V;SG\n0\n");
    assertThat(
            open(TABLE)
                .withBeforeGenerator(slip)
                .load()
                .observing(List.of("los", "gatos", "cae", "."))
                .best()
                .orElseThrow()
                .cost())
        .isCloseTo(2, within(1e-9));
  }

  @Test
  void aSentenceThatFailsOnlyByAgreementGetsItsRuleAndFeature() throws IOException {
    ModelFiles files = ModelFiles.of(Path.of("src-test-data/agree.fcfg"));
    assertThat(files.whyNoAgreement(List.of("the", "owl", "hoot")).orElseThrow().toString())
        .contains("agree.fcfg:1", "NUM");
    assertThat(files.whyNoAgreement(List.of("hoot", "the"))).isEmpty();
  }
}
