package dev.weft.io;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.core.Grammar;
import dev.weft.core.ImpossibleException;
import dev.weft.core.Rule;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.fst.Arc;
import dev.weft.fst.Transducer;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** What is written reads back the same, or is refused. */
class RoundTripProperties {
  private static final List<String> PIECES =
      List.of(
          "a",
          "S",
          "é",
          "e\u0301",
          "😀",
          "\ud800",
          "'",
          "\"",
          "''",
          "#",
          "|",
          "|<",
          "\\",
          "[",
          "]",
          " ",
          "\t",
          "\n",
          "\u00a0",
          "->",
          "→",
          "-",
          "--",
          "%start",
          "{",
          "“",
          "0",
          "7",
          "0.5",
          "ε",
          "α",
          "<eps>",
          "@0@",
          "@_SPACE_@",
          "@P.F.x@",
          ",",
          "$",
          "Grammar",
          "\ufeff");

  private static Arbitrary<String> names() {
    Arbitrary<String> odd =
        Arbitraries.of(PIECES).list().ofMaxSize(2).map(pieces -> String.join("", pieces));
    return Arbitraries.frequencyOf(
        net.jqwik.api.Tuple.of(6, Arbitraries.of("a", "b", "1", "0")),
        net.jqwik.api.Tuple.of(1, odd));
  }

  private static Arbitrary<Weight> weights() {
    return Arbitraries.oneOf(
        Arbitraries.of("1", "1", "0", ".25", "1/3", "1e-400", "250").map(Weight::parse),
        Arbitraries.of(0.1, -2.0, 1700.0).map(Weight::ofCost),
        Arbitraries.of(0.1 + 0.2, 3e-30).map(Weight::of));
  }

  @Provide
  Arbitrary<Grammar<Weight>> grammars() {
    Arbitrary<Symbol> symbols =
        Combinators.combine(names(), Arbitraries.of(true, false)).as(Symbol::new);
    Arbitrary<Rule<Weight>> rules =
        Combinators.combine(names(), symbols.list().ofMaxSize(3), weights()).as(Rule::new);
    return Combinators.combine(names(), rules.list().ofMaxSize(4))
        .as(
            (start, list) -> {
              Grammar.Builder<Weight> grammar = Grammar.builder(Semirings.REAL, start);
              list.forEach(grammar::rule);
              return grammar.build();
            });
  }

  @Provide
  Arbitrary<Transducer<Weight>> transducers() {
    Arbitrary<Integer> states = Arbitraries.integers().between(1, 3);
    Arbitrary<Arc<Weight>> arcs =
        Combinators.combine(
                states, names().list().ofMaxSize(1), names().list().ofMaxSize(2), weights())
            .as((q, in, out, w) -> new Arc<>(q, q - 1, in, out, w));
    return Combinators.combine(
            arcs.list().ofMaxSize(4), Arbitraries.maps(states, weights()).ofMaxSize(2), weights())
        .as(
            (list, initial, end) -> {
              Transducer.Builder<Weight> transducer =
                  Transducer.builder(Semirings.REAL).accepting(0, Weight.ONE).accepting(1, end);
              list.forEach(transducer::arc);
              initial.forEach(transducer::initial);
              return transducer.build();
            });
  }

  private static Optional<String> unlessRefused(Texts.Writing writing) {
    Optional<String> text;
    try {
      text = Optional.of(Texts.written(writing));
    } catch (ImpossibleException refused) {
      text = Optional.empty();
    }
    net.jqwik.api.statistics.Statistics.collect(text.isPresent());
    net.jqwik.api.statistics.Statistics.coverage(seen -> seen.check(true).percentage(p -> p > 50));
    return text;
  }

  @Property(seed = "1", tries = 5000, edgeCases = EdgeCasesMode.NONE)
  void grammarText(@ForAll("grammars") Grammar<Weight> grammar, @ForAll WeightUnit unit) {
    unlessRefused(out -> GrammarText.write(grammar, unit, out))
        .map(Texts::grammar)
        .ifPresent(
            read -> {
              assertThat(read.start()).isEqualTo(grammar.start());
              assertThat(read.rules())
                  .usingElementComparator(
                      (a, b) ->
                          a.withWeight(0).equals(b.withWeight(0))
                                  && (a.weight().equals(b.weight())
                                      || Math.abs(a.weight().cost() - b.weight().cost()) < 1e-12)
                              ? 0
                              : 1)
                  .isEqualTo(grammar.rules());
            });
  }

  @Property(seed = "2", tries = 1000, edgeCases = EdgeCasesMode.NONE)
  void grammarJson(@ForAll("grammars") Grammar<Weight> grammar) {
    Grammar<Weight> read = Texts.grammar(Texts.written(out -> Json.write(grammar, out)));
    assertThat(read.start()).isEqualTo(grammar.start());
    assertThat(read.rules()).isEqualTo(grammar.rules());
  }

  @Property(seed = "3", tries = 5000, edgeCases = EdgeCasesMode.NONE)
  void transducerText(@ForAll("transducers") Transducer<Weight> transducer) {
    ReadOptions asWritten = ReadOptions.DEFAULTS;
    unlessRefused(out -> OpenFstText.write(transducer, WeightUnit.COST, out))
        .ifPresent(
            text -> {
              SymbolTable table =
                  SymbolTable.read(
                      Input.of("table", Texts.written(SymbolTable.of(transducer)::write)),
                      asWritten);
              for (ReadOptions options :
                  List.of(asWritten, asWritten.withInputSymbols(table).withOutputSymbols(table))) {
                assertThat(Texts.paths(Input.of("file", text).transducer(options)))
                    .as(text)
                    .isEqualTo(Texts.paths(transducer));
              }
            });
  }

  @Property(seed = "4", tries = 1000, edgeCases = EdgeCasesMode.NONE)
  void transducerJson(@ForAll("transducers") Transducer<Weight> transducer) {
    Transducer<Weight> read = Texts.transducer(Texts.written(out -> Json.write(transducer, out)));
    assertThat(List.of(read.arcs(), read.initialWeights(), read.finalWeights(), read.symbols()))
        .isEqualTo(
            List.of(
                transducer.arcs(),
                transducer.initialWeights(),
                transducer.finalWeights(),
                transducer.symbols()));
  }

  @Property(seed = "5", tries = 300, edgeCases = EdgeCasesMode.NONE)
  void invertingTwiceKeepsEachPath(@ForAll("transducers") Transducer<Weight> transducer) {
    assertThat(Texts.paths(transducer.invert().invert())).isEqualTo(Texts.paths(transducer));
  }
}
