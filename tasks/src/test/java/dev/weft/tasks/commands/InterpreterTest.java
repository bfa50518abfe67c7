package dev.weft.tasks.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.weft.core.InputException;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.Match;
import dev.weft.fst.Transducer;
import dev.weft.io.Input;
import dev.weft.io.Lattices;
import dev.weft.io.ReadOptions;
import dev.weft.io.Sentences;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InterpreterTest {
  private static final Interpreter KITCHEN =
      Interpreter.of(Path.of("src-test-data/speech/kitchen.abnf"));
  private static final Interpreter CALLS =
      of(
          "#JSGF V1.0; grammar calls; public <call> = call <name> {who} [at (home | work) {where}]; <name> = <VOID>;");

  private static Interpreter of(String grammar) {
    return Interpreter.of(Input.of("g", grammar).taggedGrammar(ReadOptions.DEFAULTS));
  }

  private static Transducer<Weight> lattice(String text) {
    return Lattices.of(
            "l",
            new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)),
            Interpreter.LATTICES.withColumns(ReadOptions.Columns.ACCEPTOR))
        .next()
        .acceptor();
  }

  private static RuleList list(String text) {
    return RuleList.read(
        "list",
        new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)),
        ReadOptions.DEFAULTS);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Please set a timer for 25 minutes. | 25",
        "set a timer for Twenty-five minutes | 25",
        "uh set set a timer for um ten minutes | 10",
        "set a timer for ten, no, twenty minutes | 20",
        "set a timer for ten uh sorry for twenty minutes | 20",
        "set a timer for fifty three sorry two minutes | 2",
        "set a timer for twenty five no wait fifty minutes | 50",
        "set a timer for two no three i mean five minutes | 5",
        "set a timer for ten minutes no twenty | 20",
        "set a timer for twenty five minutes no fifty | 50",
        "set a timer for fifty three minutes sorry two | 2",
        "set a timer for ten minutes no for twenty | 20",
        "set a timer for two minutes sorry hours | 120",
        "set a timer for ten minutes no two hours | 120",
        "turn on the fan no set a timer for ten minutes | 10"
      })
  void whatASpeakerMeansIsFound(String line, long minutes) {
    Interpretation found = KITCHEN.interpret(line);
    assertThat(found.value()).isEqualTo(Map.of("intent", "timer", "seconds", 60 * minutes));
    assertThat(found.confidence()).isGreaterThan(0.8);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "uh",
        "turn on the",
        "set a timer for ten",
        "do not turn on the fan",
        "don't actually turn on the fan",
        "turn on the fan no",
        "turn on the fan no ten",
        "set a timer for -5 minutes",
        "who turned off the oven",
        "turn on off the fan"
      })
  void allElseIsNoCommand(String line) {
    assertThat(KITCHEN.interpret(line))
        .satisfies(
            found -> assertThat(found.value()).isNull(),
            found -> assertThat(found.confidence()).isEqualTo(1));
  }

  @Test
  void aLateCorrectionShowsInTheWordsAndTheEdits() {
    Interpretation found = KITCHEN.interpret("turn on the fan uh no off");
    assertThat(found.words()).containsExactly("turn", "off", "the", "fan");
    assertThat(Sentences.formatEdits(found.edits()))
        .isEqualTo("turn [+on] the fan [+uh] [+no] off");
  }

  @Test
  void valuesAreRankedByTheirSums() {
    Transducer<Weight> heard =
        lattice(
            "0 1 TURN\n1 2 on(2)\n2 3 <sil>\n3 4 the\n4 5 oven 1\n4 5 stove 1\n4 5 fan 1.2\n4 5 kettle 1.4\n5\n");
    Interpretation found =
        of("#ABNF 1.0;\nlanguage en; tag-format <semantics/1.0-literals>; root $r; $r = turn on the (oven {o} | stove {o} | /2/ fan {f});")
            .withValues(3)
            .interpret(heard);
    assertThat(found.value()).isEqualTo("o");
    assertThat(found.confidence()).isCloseTo(1 / (1 + Math.exp(-0.2)), within(0.001));
    assertThat(found.alternatives()).map(Interpretation::value).containsExactly("f");
  }

  @Test
  void somethingElseMayBeLikelierAndAThresholdTradesMisses() {
    String heard = "0 1 turn %s\n0 1 burn\n1 2 on\n2 3 the\n3 4 fan\n4\n";
    assertThat(KITCHEN.interpret(lattice(heard.formatted(30))).value()).isNull();
    Interpretation doubtful = KITCHEN.interpret(lattice(heard.formatted(19)));
    assertThat(doubtful.value()).isNotNull();
    assertThat(doubtful.confidence()).isStrictlyBetween(0.5, 0.99);
    Interpretation safe = KITCHEN.withMinConfidence(0.99).interpret(lattice(heard.formatted(19)));
    assertThat(safe.value()).isNull();
    assertThat(safe.confidence()).isCloseTo(1 - doubtful.confidence(), within(0.002));
  }

  @Test
  void aDictionaryLetsWordsBeConfused() {
    Transducer<Weight> phones =
        Input.of("d", "FAN F AE1 N\nVAN V AE2 N\nVINE V AY1 N\n").generator(ReadOptions.DEFAULTS);
    assertThat(
            Sentences.formatEdits(
                KITCHEN.withDictionary(phones).interpret("turn on the van").edits()))
        .isEqualTo("turn on the [fan→van]");
    assertThat(KITCHEN.withDictionary(phones).interpret("turn on the vine").value()).isNull();
  }

  @Test
  void aListHasWeightsAndValues() {
    Interpreter calls =
        CALLS
            .withList(
                "<name>",
                list("\uFEFFAnn Lee\r\n\r\nBo\t1\t17\nBo\t3\t\"18\"\nDr. O’Neil\tdoctor\n"))
            .withValues(2);
    assertThat(calls.interpret("call ann lee at home no work").value())
        .isEqualTo(Map.of("who", "Ann Lee", "where", "work"));
    assertThat(calls.interpret("Call Ann, uh, sorry, Dr. O'Neil.").value())
        .isEqualTo(Map.of("who", "doctor"));
    assertThat(calls.interpret("call bo").value()).isEqualTo(Map.of("who", "18"));
    assertThat(calls.interpret("call bo").alternatives().get(0).value())
        .isEqualTo(Map.of("who", 17L));
    RuleList things = new RuleList(List.of(new RuleList.Entry("lamp", 1, Map.of("id", 7))));
    assertThat(KITCHEN.withList("thing", things).interpret("turn on the lamp").value())
        .isEqualTo(Map.of("intent", "switch", "thing", Map.of("id", 7L), "on", true));
    assertThat(CALLS.interpret("call bo").value()).isNull();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Ann\t5551234567",
        "Ann\tx\ty",
        "Ann\t1\t2\t3",
        "Ann\t-1",
        "Ann,2,7",
        "Ann;0.5",
        "\t1"
      })
  void aDoubtfulLineOfAListIsNamed(String line) {
    assertThatThrownBy(() -> list("Bo\n" + line))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("list:2: ");
  }

  @Test
  void eachRequestMayBringItsOwnListOnAnyThread() {
    IntStream.range(0, 40)
        .parallel()
        .forEach(
            user -> {
              Interpreter own = CALLS.withList("name", RuleList.of(List.of("Friend x" + user)));
              assertThat(own.interpret("call friend x" + user).value())
                  .isEqualTo(Map.of("who", "Friend x" + user));
              assertThat(own.interpret("call friend x" + (user + 1)).value()).isNull();
            });
  }

  @Test
  void freeTextKeepsItsNo() {
    Interpreter notes = of("#ABNF 1.0;\nlanguage en; root $r; $r = note $GARBAGE {text};");
    assertThat(notes.interpret("note buy milk no eggs").value())
        .isEqualTo(Map.of("text", "buy milk no eggs"));
  }

  @Property(seed = "1", tries = 200)
  void aSmallLatticeHasTheSameWeights(@ForAll long seed) {
    Random random = new Random(seed);
    Transducer.Builder<Weight> drawn =
        Transducer.builder(Semirings.REAL)
            .initial(6, Weight.ONE)
            .initial(random.nextInt(6), Weight.of(0.5))
            .accepting(random.nextInt(3), Weight.of(0.3));
    for (int arc = 0; arc < 14; arc++) {
      int source = random.nextInt(1, 7);
      String word = List.of("", "a", "b", "x").get(random.nextInt(4));
      drawn.arc(source, random.nextInt(source), word, word, Weight.of(random.nextInt(1, 3) / 2.0));
    }
    Composition<Weight> model =
        Composition.of(
            Input.of("g", "S -> 'a' S [0.3] | 'b' T [0.2] | [0.1]\nT -> 'a' S [0.7] | [0.4]")
                .grammar(ReadOptions.DEFAULTS));
    assertThat(
            model
                .observingLattice(
                    SmallLattice.of(drawn.build(), word -> !word.equals("x")), Match.WHOLE)
                .total()
                .probability())
        .isCloseTo(
            model.observingLattice(drawn.build(), Match.WHOLE).total().probability(),
            within(1e-12));
  }
}
