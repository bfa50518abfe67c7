package dev.weft.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.weft.core.Weight;
import dev.weft.fst.Transducer;
import dev.weft.io.Input;
import dev.weft.io.ReadOptions;
import dev.weft.io.Sentences;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Agreement with the real lttoolbox, foma, HFST and NLTK. */
class LinguisticToolsTest {
  @TempDir Path folder;

  private static Map<String, Set<String>> outputsByInput(Run best) {
    return best.lines().stream()
        .map(line -> line.split("\t", -1))
        .collect(
            Collectors.groupingBy(
                row -> String.join(" ", Sentences.parse(row[1])),
                Collectors.mapping(row -> row[2], Collectors.toSet())));
  }

  /** In Hindi and Urdu, half of the forms have a letter that can be encoded in two ways. */
  @ParameterizedTest
  @CsvSource({
    "apertium-eng-spa, spa-eng, 6000, [a-z -], .",
    "apertium-fr-es, es-fr, 1000, [a-zéèêàç -], .",
    "apertium-bel-rus, bel-rus, 1000, [а-яё-], [йё]",
    "apertium-hin, hin, 500, \\p{IsDevanagari}, [\u093c\u0958-\u095f]",
    "apertium-urd, urd, 500, \\p{InArabic}, [\u0622-\u0626\u064b-\u0654]"
  })
  void aGeneratorGivesWhatLtProcGives(
      String dictionary, String name, int count, String letter, String hard) throws IOException {
    Outside.tools("lt-print", "lt-proc", dictionary);
    String binary = "$(dpkg -L " + dictionary + " | grep /" + name + ".autogen.bin)";
    Run.shell(
            folder,
            "set -e; cp " + binary + " generator.bin; lt-print generator.bin > generator.att")
        .lines();
    Transducer<Weight> generator =
        Input.of(folder.resolve("generator.bin")).transducer(ReadOptions.DEFAULTS);
    Inputs inputs = new Inputs(generator, letter);
    Set<String> forms = new LinkedHashSet<>(inputs.forms(hard).limit(count / 2).toList());
    inputs.forms(".").takeWhile(form -> forms.size() < count).forEach(forms::add);
    List<String> asked = forms.stream().flatMap(LinguisticToolsTest::encodings).toList();
    Files.write(folder.resolve("forms"), asked.stream().map(form -> "^" + form + "$").toList());
    Iterator<String> generated =
        Run.shell(folder, "lt-proc -g " + binary + " < forms").lines().iterator();
    String grammar =
        forms.stream().map(form -> "S -> '" + form + "'\n").collect(Collectors.joining());
    Map<String, Set<String>> theirs = new HashMap<>();
    for (String form : asked) {
      Arrays.stream(composed(generated.next()).split("/"))
          .filter(text -> !text.startsWith("#"))
          .map(text -> text.replaceAll("\\\\(.)", "$1").strip().replaceAll(" +", " "))
          .forEach(theirs.computeIfAbsent(composed(form), fresh -> new HashSet<>())::add);
    }
    assertThat(forms).hasSize(count);
    for (String file : List.of("generator.bin", "generator.att")) {
      assertThat(
              outputsByInput(
                  Run.fed(
                      grammar, "best", "-", "--generator", folder.resolve(file), "-n", 100_000)))
          .as(file)
          .containsExactlyInAnyOrderEntriesOf(theirs);
    }
  }

  /**
   * The Hindi dictionary has some lemmas both with a nukta and with the letter that includes it.
   */
  private static Stream<String> encodings(String form) {
    String joined = composed(form);
    for (char letter = '\u0958'; letter <= '\u095f'; letter++) {
      joined = joined.replace(composed(String.valueOf(letter)), String.valueOf(letter));
    }
    return Stream.of(form, composed(form), joined).distinct();
  }

  private static String composed(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFC);
  }

  @Test
  void voikkoGivesWhatHfstLookupGives() throws IOException {
    Path corpora = Outside.shared("corpora");
    List<String> expected = Files.readAllLines(corpora.resolve("voikko.expected"));
    for (String way : List.of("--generator", "--spell")) {
      Run best =
          Run.weft(
              "best",
              corpora.resolve("voikko.cfg"),
              way,
              corpora.resolve("voikko.att.gz"),
              "--unknown=drop",
              "-n",
              10_000);
      assertThat(best.lines().stream().map(line -> line.split("\t", 2)[1]).distinct())
          .containsExactlyInAnyOrderElementsOf(expected);
    }
  }

  @Test
  void spellingAgreesWithFlookupOnFomasAndHfstsReplaceRules() throws IOException {
    Outside.tools("foma", "flookup", "hfst-regexp2fst");
    String rule =
        "[a -> a n || [.#. | \" \"] _ \" \" [a|e|i|o|u]] .o. [e \" \" -> %' || [.#. | \" \"] l _ [a|e|i|o|u]] .o. [n (->) m || _ \" \" [p|b]]";
    Files.writeString(folder.resolve("rule"), rule + " ;\n");
    Run.shell(
            folder,
            "set -e; foma -q -e \"regex $(cat rule)\" -e 'write att foma.att' -e 'save stack foma.bin' -s; hfst-regexp2fst -S rule | tee rule.hfst | hfst-fst2txt > hfst.att; hfst-fst2fst -F rule.hfst -o foma.hfst")
        .lines();
    String grammar = "S -> W | W W | W W W\nW -> 'a' | 'le' | 'owl' | 'in' | 'pizza' | 'école'";
    Files.write(folder.resolve("lines"), Run.fed(grammar, "best", "-", "-n", 1000).column(1));
    Map<String, Set<String>> expected =
        outputsByInput(Run.shell(folder, "flookup -i foma.bin < lines | grep . | sed 's/^/0\\t/'"));
    assertThat(expected).hasSize(6 + 36 + 216).containsEntry("a owl", Set.of("an owl"));
    for (String exported : List.of("foma.att", "hfst.att", "foma.bin", "rule.hfst", "foma.hfst")) {
      assertThat(
              outputsByInput(
                  Run.fed(grammar, "best", "-", folder.resolve(exported), "--spell", "-n", 10_000)))
          .isEqualTo(expected);
    }
  }

  @Test
  void nltkLoadsANormalizedResultAndFindsTheSameBest() throws IOException {
    Outside.tools("nltk");
    Path errors = folder.resolve("errors");
    Run.weft(
            "errors",
            Run.ENGLISH,
            "--repeat",
            "1e-30",
            "--filler",
            "uh=0.2",
            "--substitute",
            "0.1",
            "-o",
            errors)
        .lines();
    Run.weft("compose", Run.ENGLISH, errors, "--normalize", "-o", folder.resolve("g.pcfg")).lines();
    String python =
        "import nltk; g = nltk.PCFG.fromstring(open('g.pcfg').read()); print(next(nltk.ViterbiParser(g).parse('uh the cap cap sleeps uh'.split())).prob())";
    double ours =
        Run.weft(
                "weight",
                Run.ENGLISH,
                errors,
                "--semiring",
                "viterbi",
                "--observed",
                "uh the cap cap sleeps uh")
            .number();
    assertThat(Run.shell(folder, "/usr/bin/python3 -c \"" + python + "\"").number())
        .isCloseTo(ours, withinPercentage(1e-7));
  }

  @Test
  void weightsAndCapitalsAreThoseOfLtProc() throws IOException {
    Outside.tools("lt-comp");
    Files.writeString(
        folder.resolve("g.dix"),
        """
    <dictionary><alphabet/><sdefs><sdef n="n"/></sdefs><section id="main" type="standard">
    <e w="1"><p><l>bills</l><r>bill<s n="n"/></r></p></e>
    <e w="2"><p><l>Bills</l><r>Bill<s n="n"/></r></p></e>
    <e w="3"><p><l>Will</l><r>Bill<s n="n"/></r></p></e>
    <e w="3"><p><l>oo</l><r>ox<s n="n"/></r></p></e>
    <e w="1"><p><l>o</l><r></r></p><p><l>o</l><r>ox<s n="n"/></r></p></e>
    <e><p><l>straße</l><r>weg<s n="n"/></r></p></e>
    <e><p><l>élans</l><r>élan<s n="n"/></r></p></e>
    <e w="INF"><p><l>nix</l><r>nix<s n="n"/></r></p></e>
    </section></dictionary>
    """);
    Files.writeString(
        folder.resolve("p.dix"),
        """
    <dictionary><alphabet/><sdefs/><section id="main" type="standard">
    <e w="5"><p><l><a/>a<b/>o</l><r>ax<b/>o</r></p></e><e w="1"><p><l><a/>a<b/>o</l><r>ay<b/>o</r></p></e>
    <e w="1"><p><l><a/>e<b/>o</l><r>ex<b/>o</r></p></e><e w="5"><p><l><a/>e<b/>o</l><r>ey<b/>o</r></p></e>
    </section></dictionary>
    """);
    List<String> lemmas = List.of("bill", "Bill", "BILL", "ox", "oX", "WEG", "Élan", "nix");
    Run own =
        Run.shell(
            folder,
            "lt-comp rl g.dix g >/dev/null; lt-comp lr p.dix p >/dev/null; lt-print g > g.att; printf '^%s<n>$\\n' "
                + String.join(" ", lemmas)
                + " | lt-proc -gW g");
    for (String generator : List.of("g", "g.att")) {
      for (int i = 0; i < lemmas.size(); i++) {
        Run found =
            Run.fed(
                "S -> '" + lemmas.get(i) + "<n>'",
                "best",
                "-",
                "-n9",
                "--unknown=drop",
                "--generator",
                folder.resolve(generator));
        String asLtProc =
            found.lines().stream()
                .map(line -> line.split("\t", -1))
                .map(row -> row[2] + String.format(Locale.ROOT, "<W:%f>", Double.valueOf(row[0])))
                .collect(Collectors.joining("/"));
        assertThat(asLtProc.replace("<W:Infinity>", "nix<W:INF>")).isEqualTo(own.lines().get(i));
      }
    }
    assertThat(
            Run.fed(
                    "S -> '~a' 'oo' '~e' 'oo'",
                    "best",
                    "-",
                    "--post-generator",
                    folder.resolve("p"))
                .column(2))
        .containsExactly("ay oo ex oo");
  }
}
