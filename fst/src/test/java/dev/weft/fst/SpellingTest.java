package dev.weft.fst;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.weft.core.Grammar;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;

/** Canonically equivalent text matches, and each path counts once. */
class SpellingTest {
  private static final String ACUTE = "\u0301";
  private static final String DOT_BELOW = "\u0323";
  private static final String SHADDA = "\u0651";
  private static final String FATHA = "\u064e";

  /**
   * Letters, marks of three classes, Hangul, a two-part vowel, and letters that NFC takes apart.
   */
  private static final List<String> PIECES =
      List.of(
          "e", "\u00e9", "\u1eb9", "\u1ec7", ACUTE, DOT_BELOW, "\u0302", "\u093c", "\u091c",
          "\u095b", "\uac00", "\uac01", "\u1100", "\u1161", "\u11a8", "\u09cb", "\u09c7", "\u09be");

  static Grammar<Weight> oneOf(String... words) {
    Grammar.Builder<Weight> grammar = Grammar.builder(Semirings.REAL, "S");
    Arrays.stream(words).forEach(word -> grammar.rule("S", Weight.ONE, Symbol.terminal(word)));
    return grammar.build();
  }

  /** Returns a machine with a path for each string, which it copies, or else writes for an x. */
  private static Transducer<Weight> paths(List<List<String>> strings, boolean copies) {
    Transducer.Builder<Weight> result = Transducer.builder(Semirings.REAL).initial(0, Weight.ONE);
    for (List<String> string : strings) {
      int state = 0;
      for (String symbol : string) {
        int next = result.newState();
        result.arc(state, next, copies ? symbol : state == 0 ? "x" : "", symbol, Weight.ONE);
        state = next;
      }
      result.accepting(state, Weight.ONE);
    }
    return result.build();
  }

  private static Composition<Weight> spelled(Grammar<Weight> grammar, Transducer<Weight> machine) {
    return Composition.of(grammar).thenSpelled(List.of(machine));
  }

  private static double total(Composition<Weight> composition) {
    return Math.exp(-composition.total().cost());
  }

  private static String nfc(List<String> symbols) {
    return Normalizer.normalize(String.join("", symbols), Normalizer.Form.NFC);
  }

  private static List<String> bytes(List<String> symbols) {
    byte[] all = String.join("", symbols).getBytes(StandardCharsets.UTF_8);
    return IntStream.range(0, all.length)
        .mapToObj(i -> Transducer.byteSymbol(all[i] & 0xFF))
        .toList();
  }

  @Property(seed = "1", tries = 80)
  void eachPathThatSpellsAWordCountsOnce(@ForAll long seed, @ForAll boolean inBytes) {
    Random random = new Random(seed);
    int from = random.nextInt(PIECES.size() - 3);
    List<String> some = PIECES.subList(from, Math.min(PIECES.size(), from + random.nextInt(3, 8)));
    List<List<String>> strings =
        Stream.generate(
                () ->
                    random.ints(random.nextInt(1, 4), 0, some.size()).mapToObj(some::get).toList())
            .limit(60)
            .toList();
    String word = nfc(strings.get(0));
    double expected = strings.stream().filter(string -> nfc(string).equals(word)).count();
    List<List<String>> labels = strings.stream().map(s -> inBytes ? bytes(s) : s).toList();
    Offset<Double> close = within(1e-9);
    assertThat(total(Generator.of(oneOf(word), paths(labels, true)).then(List.of())))
        .isCloseTo(expected, close);
    assertThat(total(spelled(oneOf(word), paths(labels, true)))).isCloseTo(expected, close);
    Composition<Weight> writing = spelled(oneOf("x"), paths(labels, false));
    for (List<List<String>> read : List.of(strings, labels)) {
      assertThat(total(writing.thenSpelled(List.of(paths(read, true))).observing(List.of(word))))
          .isCloseTo(expected * expected, within(1e-7));
    }
    for (Match match : Match.values()) {
      assertThat(total(writing.observing(List.of(word), match))).isCloseTo(expected, close);
    }
    assertThat(Math.pow(2, -writing.surprisals(List.of(word))[0])).isCloseTo(expected / 60, close);
    assertThat(writing.next(List.of()).words().get(word)).isCloseTo(expected / 60, close);
  }

  @Test
  void aWildcardReadsAnUnknownLetterOnce() {
    for (List<String> known :
        List.of(
            List.<String>of(),
            List.of("e"),
            List.of(ACUTE),
            List.of("e", ACUTE),
            List.of("\u00e9"))) {
      Transducer.Builder<Weight> copier =
          Transducer.builder(Semirings.REAL)
              .initial(0, Weight.ONE)
              .accepting(0, Weight.ONE)
              .arc(0, 0, Transducer.IDENTITY, Transducer.IDENTITY, Weight.ONE);
      known.forEach(symbol -> copier.arc(0, 0, symbol, symbol, Weight.ONE));
      for (String word :
          List.of("t\u00e9", "\u1eb9" + ACUTE, "\u0631" + FATHA + SHADDA, "\uac01")) {
        assertThat(spelled(oneOf(word), copier.build()).best(5))
            .as("%s through %s", word, known)
            .extracting(Analysis::output)
            .containsExactly(List.of(word));
      }
    }
  }

  @Test
  void aMachineThatCopiesAnyByteHasOnePath() {
    Transducer.Builder<Weight> copier =
        Transducer.builder(Semirings.REAL).initial(0, Weight.ONE).accepting(0, Weight.ONE);
    IntStream.range(1, 256)
        .mapToObj(Transducer::byteSymbol)
        .forEach(b -> copier.arc(0, 0, b, b, Weight.ONE));
    Composition<Weight> model = spelled(oneOf("\u00e9t\u00e9", "\u65e5\u672c"), copier.build());
    assertThat(model.best(5))
        .extracting(a -> a.output().get(0))
        .containsExactlyInAnyOrder("\u00e9t\u00e9", "\u65e5\u672c");
    assertThat(model.observing(List.of("\u65e5\u672c")).total()).isEqualTo(Weight.ONE);
    assertThat(
            total(
                model.thenSpelled(
                    List.of(paths(List.of(List.of("\u00e9", "t", "e", ACUTE)), true)))))
        .isEqualTo(1);
  }

  @Test
  void theLongestSymbolWinsUnlessItEndsInsideALetter() {
    Transducer<Weight> machine =
        paths(
            List.of(List.of("ae", "\u00df"), List.of("a", "e", "\u00df"), List.of("a", "\u00e9")),
            true);
    assertThat(total(spelled(oneOf("ae\u00df"), machine))).isEqualTo(1);
    assertThat(total(spelled(oneOf("a\u00e9"), machine))).isEqualTo(1);
  }

  @Test
  void aWordWithTwoSpellingsIsAlignedWhole() {
    Transducer<Weight> machine = paths(List.of(List.of("\u00e9", " ", "e", ACUTE)), true);
    Grammar<Weight> twice =
        Grammar.builder(Semirings.REAL, "S")
            .rule("S", Weight.ONE, Symbol.terminal("\u00e9"), Symbol.terminal("\u00e9"))
            .build();
    assertThat(spelled(twice, machine).best().orElseThrow().alignment())
        .extracting(Link::toString)
        .containsExactly("\u00e9", "\u00e9");
  }

  @Test
  void anArcOnWordsReadsEachEncodingOfItsLabel() {
    Transducer<Weight> decomposed = paths(List.of(List.of("e" + ACUTE)), true);
    Composition<Weight> model =
        Composition.of(oneOf("\u00e9"), decomposed, paths(List.of(List.of("\u00e9")), true));
    assertThat(model.observing(List.of("e" + ACUTE)).total()).isEqualTo(Weight.ONE);
  }

  private static Transducer.Builder<Weight> copier(boolean withEpsilons, String... symbols) {
    Transducer.Builder<Weight> result =
        Transducer.builder(Semirings.REAL).initial(0, Weight.ONE).accepting(0, Weight.ONE);
    for (String symbol : symbols) {
      int before = withEpsilons ? result.newState() : 0;
      int after = withEpsilons ? result.newState() : 0;
      result.arc(before, after, symbol, symbol, Weight.ONE);
      if (withEpsilons) {
        result.arc(0, before, "", "", Weight.ONE).arc(after, 0, "", "", Weight.ONE);
      }
    }
    return result;
  }

  @Property(seed = "1")
  void aMachineThatLoopsOnEachSpellingGetsOne(@ForAll boolean withEpsilons) {
    Transducer<Weight> any =
        copier(withEpsilons, "\u0631", FATHA, SHADDA, "e", "\u00e9", ACUTE, DOT_BELOW).build();
    for (String word : List.of("\u0631" + FATHA + SHADDA, "\u00e9\u00e9", "\u1eb9" + ACUTE)) {
      assertThat(total(spelled(oneOf(word), any))).isEqualTo(1);
      assertThat(total(spelled(oneOf(word), any).thenSpelled(List.of(any, any)))).isEqualTo(1);
      assertThat(total(Generator.of(oneOf(word), any).then(List.of()))).isEqualTo(1);
    }
  }

  @Test
  void anEntryBesideALoopIsFoundInItsOwnSpelling() {
    Transducer.Builder<Weight> guesser = copier(false, "e", "\u00e9", ACUTE).initial(1, Weight.ONE);
    guesser
        .arc(1, 2, "e", "X", Weight.ONE)
        .arc(2, 3, ACUTE, "", Weight.ONE)
        .accepting(3, Weight.ONE);
    assertThat(spelled(oneOf("\u00e9"), guesser.build()).best(5))
        .extracting(a -> a.output().get(0))
        .containsExactlyInAnyOrder("\u00e9", "X");
  }

  @Test
  void aChannelThatAddsMarksWithoutEndMeetsALexiconInAnyOrder() {
    Weight quarter = Weight.of(0.25);
    Transducer<Weight> noisy =
        copier(false, "\u0631")
            .arc(0, 0, "", FATHA, quarter)
            .arc(0, 0, "", SHADDA, quarter)
            .build();
    Transducer<Weight> lexicon = paths(List.of(List.of("\u0631", SHADDA, FATHA)), true);
    Composition<Weight> model = spelled(oneOf("\u0631"), noisy).thenSpelled(List.of(lexicon));
    assertThat(total(model)).isCloseTo(2 / 16.0, within(1e-12));
    assertThat(model.best().orElseThrow().alignment()).hasSize(1);
  }
}
