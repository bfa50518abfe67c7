package dev.weft.fst.transform;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.core.Grammar;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.fst.Arc;
import dev.weft.fst.Composition;
import dev.weft.fst.Transducer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TransformsTest {
  private static final Weight ONE = Weight.ONE;
  private static final Weight HALF = Weight.parse("0.5");

  /** Returns a machine with one path, whose arcs copy these symbols. */
  private static Transducer<Weight> path(String... symbols) {
    Transducer.Builder<Weight> result =
        Transducer.builder(Semirings.REAL).initial(0, ONE).accepting(symbols.length, ONE);
    IntStream.range(0, symbols.length)
        .forEach(i -> result.arc(i, i + 1, symbols[i], symbols[i], ONE));
    return result.build();
  }

  private static Composition<Weight> reading(Transducer<Weight> machine, String... words) {
    Symbol[] body = Arrays.stream(words).map(Symbol::terminal).toArray(Symbol[]::new);
    return Composition.of(
        Grammar.builder(Semirings.REAL, "S").rule("S", ONE, body).build(), machine);
  }

  /** Sums the balanced paths of at most some arcs by what they read. */
  private static void walk(
      Pushdown<Weight> pushdown,
      int state,
      List<String> open,
      String read,
      double weight,
      int arcs,
      Map<String, Double> sums) {
    if (open.isEmpty() && pushdown.automaton().finalWeights().containsKey(state)) {
      sums.merge(read, weight, Double::sum);
    }
    for (Arc<Weight> arc : pushdown.automaton().arcs()) {
      String symbol = String.join("", arc.input());
      List<String> stack = new ArrayList<>(open);
      boolean closes = pushdown.parentheses().containsValue(symbol);
      if (arcs == 0
          || arc.source() != state
          || (closes && (stack.isEmpty() || !stack.remove(0).equals(symbol)))) {
        continue;
      }
      boolean opens = pushdown.parentheses().containsKey(symbol);
      if (opens) {
        stack.add(0, pushdown.parentheses().get(symbol));
      }
      walk(
          pushdown,
          arc.target(),
          stack,
          opens || closes ? read : read + symbol,
          weight * arc.weight().probability(),
          arcs - 1,
          sums);
    }
  }

  /** One terminal looks like a parenthesis, and the two calls of S must not be confused. */
  @Test
  void aPushdownsBalancedPathsAreTheDerivations() {
    Symbol s = Symbol.nonterminal("S");
    Grammar<Weight> grammar =
        Grammar.builder(Semirings.REAL, "S")
            .rule("S", Weight.parse("0.25"), Symbol.terminal("a"), s, Symbol.terminal("b"))
            .rule("S", Weight.parse("0.125"), Symbol.terminal("(1"), s, Symbol.terminal("c"))
            .rule("S", HALF)
            .build();
    Map<String, Double> sums = new HashMap<>();
    walk(Pushdown.of(grammar), 0, List.of(), "", 1, 5, sums);
    assertThat(sums).isEqualTo(Map.of("", 0.5, "ab", 0.125, "(1c", 0.0625));
  }

  @Test
  void aUnionHasEachPathOfEachPartOnce() {
    Transducer<Weight> union =
        Union.of(
            Semirings.REAL,
            List.of(path("a"), path("a"), path(Transducer.IDENTITY), path("b", "b")));
    assertThat(Stream.of("a", "b", "z").map(word -> reading(union, word).total().probability()))
        .containsExactly(3.0, 1.0, 1.0);
    assertThat(union.stateName(2)).isEqualTo("2:0");
    assertThat(Union.of(Semirings.REAL, List.of())).hasToString("Transducer[states=0, arcs=0]");
  }

  /** The columns are whether R.F.x, R.F, D.F.x, D.F and U.F.x pass. */
  @ParameterizedTest
  @CsvSource({
    "@C.F@, 00111",
    "@P.F.x@, 11001",
    "@P.F.y@, 01100",
    "@N.F.x@, 01100",
    "@N.F.y@, 01101",
    "@U.F.x@, 11001",
    "@P.G.x@, 00111"
  })
  void eachFlagPassesAsInHfst(String setting, String passes) {
    String found =
        Stream.of("@R.F.x@", "@R.F@", "@D.F.x@", "@D.F@", "@U.F.x@")
            .map(
                test ->
                    reading(FlagDiacritics.enforce(path(setting, "a", test)), "a")
                            .observing(List.of("a"))
                            .isEmpty()
                        ? "0"
                        : "1")
            .collect(Collectors.joining());
    assertThat(found).isEqualTo(passes);
  }

  @Test
  void enforcingRemovesTheFlagsAndNothingElse() {
    assertThat(FlagDiacritics.enforce(path("@P.F.x@", "@a@", "@E.F.F@")).symbols())
        .containsExactly("@a@");
    assertThat(Stream.of("@P.F.x@", "@R.F@", "@X.F@", "@P@").map(FlagDiacritics::isFlag))
        .containsExactly(true, true, false, false);
  }
}
