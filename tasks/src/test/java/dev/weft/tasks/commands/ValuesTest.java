package dev.weft.tasks.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.core.InputException;
import dev.weft.fst.Transducer;
import dev.weft.fst.speaker.Speaker;
import dev.weft.io.Input;
import dev.weft.io.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each feature of SISR 1.0, and the limits on scripts. */
class ValuesTest {
  private static Interpreter of(String format, String rules) {
    String header =
        "#ABNF 1.0 UTF-8;\nlanguage en; root $r;"
            + (format.isEmpty() ? "" : " tag-format <" + format + ">;")
            + "\n";
    return Interpreter.of(Input.of("g.abnf", header + rules).taggedGrammar(ReadOptions.DEFAULTS));
  }

  private static Interpreter scripts(String rules) {
    return of("semantics/1.0", rules);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "~",
      quoteCharacter = '`',
      value = {
        "$r = x y; ~ x y ~ x y",
        "$r = $p z $q; $p = x {out = 1;}; $q = y {out = 2;}; ~ x z y ~ 2",
        "$r = x {} ; ~ x ~ {}",
        "$r = $p [y {out = 9;}]; $p = x {out = 1.5;}; ~ x ~ 1.5",
        "$r = x {out.b = [1, 'u', null]; out.a = true;}; ~ x ~ {b=[1, u, null], a=true}",
        "$r = $p $p {out = rules.p;}; $p = x | y; ~ x y ~ y",
        "$r = {out = [];} ($p {out.push(rules.p);})<1->; $p = x | y; ~ x y y y ~ [x, y, y, y]",
        "$r = $p {out = rules.latest();} $q {out += rules.latest();}; $p = x; $q = y; ~ x y ~ xy",
        "$r = {out.early = typeof rules.p;} $p [$q] {out.q = rules.q;}; $p = x; $q = y; ~ x ~ {early=undefined}",
        "$r = z $p {out = [meta.p.text, meta.latest().text, meta.current().text];} w; $p = x y {out = 0;}; ~ z x y w ~ [x y, x y, z x y]",
        "$r = x {var n = 2;} $p {out = [n, rules.p];}; $p = y {var n = 3; out = n;}; ~ x y ~ [2, 3]",
        "$r = $p; $p = x {out = 1;} [$p {out += rules.p;}]; ~ x x x ~ 3",
        "{!{var k = 3; function twice(n) { return 2 * n; }}!}; $r = x {out = twice(k);}; ~ x ~ 6",
        "$r = x $NULL {out = /^x/.test(meta.current().text);}; ~ x ~ true",
        "$r = x $GARBAGE {out = meta.current().text;}; ~ x out=1;throw 2 ~ x out=1 throw 2",
        "$r = x {out = [NaN, undefined, new String('s'), 'ab'.toUpperCase().split('').join('-')];}; ~ x ~ [null, null, s, A-B]",
        "$r = x {out = null;}; ~ x ~ null"
      })
  void scriptsAreEvaluated(String rules, String line, String value) {
    assertThat(
            String.valueOf(
                scripts(rules).withChannel(Transducer.of(Speaker.FLUENT)).interpret(line).value()))
        .isEqualTo(value);
  }

  @Test
  void aLiteralIsAStringAndTheLastOneCounts() {
    Interpreter literals =
        of("semantics/1.0-literals", "$r = $p | z {1} w {out = \\u0041\\n}; $p = x {yes} | y;");
    assertThat(Stream.of("x", "y", "z w").map(line -> literals.interpret(line).value()))
        .containsExactly("yes", "y", "out = A\n");
  }

  @Test
  void otherTagsGiveTheSlots() {
    assertThat(of("", "$r = (x y) {what} z {n} w {n};").interpret("x y z w").value())
        .isEqualTo(Map.of("what", "x y", "n", List.of("z", "w")));
    assertThatThrownBy(() -> of("other/2", "$r = x;"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("other/2");
  }

  @Test
  void eachFileHasItsOwnFormatAndHeader(@TempDir Path folder) throws IOException {
    Files.writeString(
        folder.resolve("b.abnf"),
        "#ABNF 1.0;\nlanguage en; tag-format <semantics/1.0-literals>;\npublic $r = y {why};");
    Path main =
        Files.writeString(
            folder.resolve("a.grxml"),
            """
        <grammar xmlns="http://www.w3.org/2001/06/grammar" version="1.0" xml:lang="en" root="r" tag-format="semantics/1.0">
          <tag>var mark = "!";</tag>
          <rule id="r"><one-of><item><ruleref uri="b.abnf#r"/><tag>out = rules.r + mark;</tag></item>
            <item>x<tag>
              out = missing;</tag></item></one-of></rule>
        </grammar>""");
    assertThat(Interpreter.of(main).interpret("y").value()).isEqualTo("why!");
    assertThatThrownBy(() -> Interpreter.of(main).interpret("x"))
        .hasMessageContaining("a.grxml:5")
        .hasMessageContaining("missing");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "out = java.lang.System.getenv();",
        "out = Packages.java.io.File;",
        "out = eval('1');",
        "out = new Function('return 1')();",
        "while (true) { try { for (;;); } catch (e) {} finally { continue; } }",
        "function f() { return f(); } f();",
        "var s = 'x'; for (;;) s += s;",
        "var a = []; for (;;) a = [a, {}];",
        "out = 'x'.repeat(1e9);",
        "out = new Array(1e9).fill(0);",
        "out = Array.from({length: 1e9});",
        "var a = [1]; for (var i = 0; i < 60; i++) a = [a, a]; out = JSON.stringify(a);",
        "var a = [1]; for (var i = 0; i < 60; i++) a = [a, a]; out = String(a);",
        "out = /(x+x+)+y/.test('xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx');",
        "out.self = out;",
        "out = {get a() { for (;;); }};",
        "throw 'no';",
        "limit = 4;",
        "undeclared = 4;"
      })
  void aScriptThatMisbehavesStopsWithItsLineAndTheNextRuns(String script) {
    Interpreter interpreter =
        scripts("{var limit = 3;};\n$r = x {!{" + script + "}!}\n| y {out = limit;};");
    assertThatThrownBy(() -> interpreter.interpret("x"))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("g.abnf:4: ");
    assertThat(interpreter.interpret("y").value()).isEqualTo(3L);
  }

  @Test
  void wordsCannotBecomeCodeThroughAFunctionsConstructor() {
    assertThatThrownBy(
            () -> scripts("$r = x {out = parseInt.constructor('return 1')();};").interpret("x"))
        .isInstanceOf(InputException.class);
  }

  @Test
  void nothingLastsFromOneUtteranceToTheNext() {
    Interpreter counting =
        scripts(
            "{var seen = [];};\n$r = x {seen.push(1); Math.n = (Math.n || 0) + 1; out = [seen.length, Math.n];};");
    assertThat(counting.interpret("x").value())
        .isEqualTo(List.of(1L, 1L))
        .isEqualTo(counting.interpret("x").value());
  }

  @Test
  void aSyntaxErrorIsFoundWhenTheGrammarIsRead() {
    assertThatThrownBy(() -> scripts("$r = x |\n y {out = ;};"))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("g.abnf:4: ");
  }
}
