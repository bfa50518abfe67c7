package dev.weft.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.weft.core.Grammar;
import dev.weft.core.Semirings;
import dev.weft.core.Tree;
import dev.weft.core.Weight;
import dev.weft.core.transform.SpeechRules;
import dev.weft.fst.Analysis;
import dev.weft.fst.Composition;
import dev.weft.fst.Recovery;
import dev.weft.fst.Transducer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** JSGF and SRGS. */
class SpeechGrammarTest {
  private static final String JSGF_HEADER = "#JSGF V1.0;\ngrammar g;\n";
  private static final String ABNF_HEADER = "#ABNF 1.0;\nlanguage en;\nroot $s;\n";
  private static final String XML_HEADER =
      "<grammar xmlns='http://www.w3.org/2001/06/grammar' version='1.0' xml:lang='en' root='s'>\n";

  static final String JSGF =
      JSGF_HEADER
          + "/* x */ public <s> = /3/ [please] <t>+ {go \\} on} | /1/ \"a b\"* <NULL>;\n<t> = (é | b) | <VOID> c; // y\n";
  static final String ABNF =
      ABNF_HEADER
          + "meta 'a' is \"b\";\npublic $s = /2/ [a] $t<1-3 /0.25/> {!{ } }!} | $GARBAGE \"x y\"!en;\n$t = b | ();\n";
  static final String XML =
      "<?xml version='1.0'?>\n"
          + XML_HEADER
          + "<rule id='s'><one-of><item weight='2'><item repeat='0-1'>a</item><item repeat='1-3' repeat-prob='0.25'><ruleref uri='#t'/></item><tag>}</tag></item>\n"
          + "<item><ruleref special='GARBAGE'/>\"x y\"</item></one-of></rule>\n<rule id='t'><example>c</example><one-of><item>b</item><item/></one-of></rule></grammar>\n";

  private static Composition<Weight> observing(String grammar, String words) {
    return Composition.of(Texts.grammar(grammar)).observing(Sentences.parse(words));
  }

  private static String exactly(String grammar, String words) {
    return observing(grammar, words)
        .map(Semirings.RATIONAL, Weight::toFraction)
        .total()
        .toString()
        .replace(" ", "");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ':',
      value = {
        "[/3/ a | /1/ b] : a : 3/5",
        "a* b : a a b : 1/8",
        "a+ : a a : 1/4",
        "a* | b : a b : 0",
        "<s> a | b : b a a : 1/8",
        "a <s> b | c : a c b : 1/4",
        "a <s> b | c : a c : 0",
        "a | <VOID> b | /0/ c : a : 1",
        "/3/ a | b : b : 1/4",
        "\"new york\" : new@_SPACE_@york : 1",
        "a; public <t> = b : b : 1/2"
      })
  void jsgfIsAProperDistribution(String expansion, String words, String weight) {
    String grammar = JSGF_HEADER + "public <s> = " + expansion + ";";
    assertThat(exactly(grammar, words)).isEqualTo(weight);
    assertThat(Composition.of(Texts.grammar(grammar)).total().probability())
        .isCloseTo(1, within(1e-9));
  }

  @Test
  void theTwoFormsOfSrgsAgree() {
    for (String grammar : List.of(ABNF, XML)) {
      assertThat(exactly(grammar, "a b b b")).isEqualTo("1/8");
      assertThat(exactly(grammar, "b b")).isEqualTo("3/4");
      Analysis<Weight> best = observing(grammar, "a b").best().orElseThrow();
      assertThat(SpeechRules.inOwnRules(best.tree())).hasToString("(s a (t b))");
      assertThat(SpeechRules.tags(best.tree())).containsExactly("}");
    }
  }

  @Test
  void garbageIsAnyRunOfHeardWords() {
    Transducer<Weight> copier =
        Texts.transducer("0\t0\t@_IDENTITY_SYMBOL_@\t@_IDENTITY_SYMBOL_@\n0\t0\tknown\tknown\n0\n");
    Composition<Weight> plain = Composition.of(Texts.grammar(ABNF));
    for (Composition<Weight> model :
        List.of(
            plain, Composition.of(plain.grammar(), copier), plain.thenSpelled(List.of(copier)))) {
      for (String words : List.of("x y", "x y x y", "zebra a known zebra x y")) {
        Composition<Weight> heard = model.observing(Sentences.parse(words));
        assertThat(heard.best(2))
            .extracting(a -> a.input() + " " + a.output() + " " + SpeechRules.inOwnRules(a.tree()))
            .containsExactly(
                Sentences.parse(words) + " " + Sentences.parse(words) + " (s " + words + ")");
        assertThat(Recovery.of(heard).posterior(Sentences.parse(words)).probability())
            .isCloseTo(1, within(1e-9));
      }
    }
  }

  @Test
  void tagsAndPartsSurviveTextAndJson() {
    Grammar<Weight> read = Texts.grammar(JSGF);
    for (String text :
        List.of(
            Texts.written(out -> GrammarText.write(read, WeightUnit.PROB, out)),
            Texts.written(out -> Json.write(read, out)))) {
      Tree tree = observing(text, "please b é").best().orElseThrow().tree();
      assertThat(SpeechRules.inOwnRules(tree)).hasToString("(s please (t b) (t é))");
      assertThat(SpeechRules.tags(tree)).containsExactly("go } on");
    }
  }

  @Test
  void importsAreFoundAndLocalRulesWin(@TempDir Path folder) throws IOException {
    Files.createDirectory(folder.resolve("lib"));
    Files.writeString(
        folder.resolve("lib/one.gram"),
        "#JSGF V1.0; grammar lib.one; import <lib.two.*>; public <x> = a <y> <z>; public <z> = b; <hidden> = h;");
    Files.writeString(
        folder.resolve("lib/two.gram"),
        "#JSGF V1.0; grammar lib.two; public <y> = c | <lib.one.z>;");
    Path main =
        Files.writeString(
            folder.resolve("main.gram"),
            JSGF_HEADER + "import <lib.one.*>; public <s> = <x> <z> <one.z>; <z> = d;");
    Tree tree =
        Composition.of(GrammarText.read(main))
            .observing(Sentences.parse("a c b d b"))
            .best()
            .orElseThrow()
            .tree();
    assertThat(tree).hasToString("(s (x a (y c) (lib.one.z b)) (z d) (lib.one.z b))");
    Files.writeString(main, JSGF_HEADER + "public <s> =\n<lib.one.hidden>;");
    assertThatThrownBy(() -> GrammarText.read(main))
        .hasMessageContainingAll("main.gram:4: the rule 'hidden'", "is not public");
  }

  @Test
  void anyGrammarCanStartElsewhereAndBeRescaled() {
    ReadOptions options = ReadOptions.DEFAULTS.withStart("t").withRelativeWeights();
    for (String text : List.of(ABNF, XML, "s -> t t\nt -> 'b' [2] | [2]")) {
      assertThat(Composition.of(Input.of("file", text).grammar(options)).best(3))
          .extracting(a -> a.weight().toString())
          .containsExactly("1/2", "1/2");
      assertThatThrownBy(() -> Input.of("file", text).grammar(options.withStart("u")))
          .hasMessage("file: there is no rule 'u' to start at");
    }
  }

  @Test
  void faultsAreLocatedAndLimitsStated() {
    Map.of(
            JSGF_HEADER + "public <s> = a |\n;", "file:4: expected a word",
            JSGF_HEADER + "public <s> = a;\n<s> = b;", "file:4: the rule 's' is defined twice",
            JSGF_HEADER + "public <s> = a {b;", "file:3: a tag is never closed",
            ABNF_HEADER + "$s = a*;", "file:4: *, + and ? are reserved",
            ABNF_HEADER + "$s = a<3-2>;", "file:4: the repeat 3-2 ends",
            ABNF_HEADER + "$s = a<99999999999999999999>;",
                "file:4: a repeat count is above the limit",
            ABNF_HEADER + "$s = " + "(".repeat(100_000),
                "file:4: the nesting is deeper than the limit",
            XML_HEADER + "<rule id='s'>" + "<item>".repeat(100_000),
                "file:2: the nesting is deeper than the limit",
            XML_HEADER + "<rule id='s'><item repeats='2'/>", "file:2: <item> has no attribute",
            XML_HEADER + "<rule id='s'>a</item>", "file:2: bad XML")
        .forEach(
            (text, message) ->
                assertThatThrownBy(() -> Texts.grammar(text)).hasMessageStartingWith(message));
  }

  @Test
  void nothingOutsideAnXmlFileIsRead(@TempDir Path folder) throws IOException {
    Path entity = Files.writeString(folder.resolve("entity.txt"), "outside");
    Path dtd = Files.writeString(folder.resolve("grammar.dtd"), "this is no DTD");
    String body = XML_HEADER + "<rule id='s'>a &e;</rule></grammar>";
    assertThat(
            observing(
                    "<!DOCTYPE grammar SYSTEM '" + dtd.toUri() + "' [<!ENTITY e 'b'>]>" + body,
                    "a b")
                .isEmpty())
        .isFalse();
    assertThatThrownBy(
            () ->
                Texts.grammar(
                    "<!DOCTYPE grammar [<!ENTITY e SYSTEM '" + entity.toUri() + "'>]>" + body))
        .hasMessageContaining("nothing outside it is read");
    assertThatThrownBy(() -> Texts.grammar(ABNF_HEADER + "$s = $<builtin:digits>;"))
        .hasMessageContaining("no address is ever fetched");
  }
}
