package dev.weft.fst;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.weft.core.DivergenceException;
import dev.weft.core.Grammar;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.fst.transform.FlagDiacritics;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** Flags on demand give the answers of the same machine with its flags expanded. */
class FlagProperties {
  private static final List<String> FLAGS =
      List.of(
          "@P.F.x@", "@P.F.y@", "@N.F.x@", "@R.F.x@", "@R.F@", "@D.F.y@", "@D.F@", "@C.F@",
          "@U.F.x@", "@U.F.y@", "@U.G.x@", "@P.G.y@", "@R.G.y@", "@E.F.G@");

  private static final Symbol NEVER = Symbol.terminal("z");

  /** Puts a flag before some arcs, on the input side, the output side or both. */
  private static Transducer<Weight> flagged(Transducer<Weight> plain, Random random) {
    Transducer.Builder<Weight> result = plain.emptyCopy(Semirings.REAL).obeyingFlags();
    plain.initialWeights().forEach(result::initial);
    plain.finalWeights().forEach(result::accepting);
    for (Arc<Weight> arc : plain.arcs()) {
      int from = arc.source();
      if (random.nextBoolean()) {
        String flag = FLAGS.get(random.nextInt(FLAGS.size()));
        int side = random.nextInt(6);
        from = result.newState();
        result.arc(arc.source(), from, side == 0 ? "" : flag, side == 1 ? "" : flag, Weight.ONE);
      }
      result.arc(new Arc<>(from, arc.target(), arc.input(), arc.output(), arc.weight()));
    }
    return result.build();
  }

  /** Adds, after a symbol that no sentence has, a part whose expansion has 2^n states. */
  private static Transducer<Weight> withTrap(Transducer<Weight> machine, String entry, int n) {
    Transducer.Builder<Weight> result = machine.emptyCopy(Semirings.REAL).obeyingFlags();
    machine.initialWeights().forEach(result::initial);
    machine.finalWeights().forEach(result::accepting);
    machine.arcs().forEach(result::arc);
    int state = result.newState();
    result.arc(0, state, entry, "z", Weight.ONE);
    for (int i = 0; i < 2 * n; i++) {
      int next = result.newState();
      result.arc(state, next, "", "", Weight.ONE);
      result.arc(state, next, (i < n ? "@P.T" : "@R.T") + i % n + ".on@", "", Weight.ONE);
      state = next;
    }
    return result.build();
  }

  private static Grammar<Weight> withUnusedTerminal(Grammar<Weight> grammar) {
    Grammar.Builder<Weight> result = Grammar.builder(Semirings.REAL, grammar.start());
    grammar.rules().forEach(result::rule);
    return result.rule("Unused", Weight.ONE, NEVER).build();
  }

  /** The settings after a flag, by the definitions alone, or null if it fails. */
  private static Map<String, String> after(Map<String, String> settings, String flag) {
    String[] parts = flag.replace("@", "").split("\\.");
    String value = parts.length > 2 ? parts[2] : null;
    String now = settings.get(parts[1]);
    boolean passes =
        switch (parts[0]) {
          case "R" -> value == null ? now != null : value.equals(now);
          case "D" -> value == null ? now == null : !value.equals(now);
          case "U" ->
              now == null || now.equals(value) || (now.startsWith("!") && !now.equals("!" + value));
          case "E" -> Objects.equals(now, settings.get(value));
          default -> true;
        };
    Map<String, String> next = new HashMap<>(settings);
    next.compute(
        parts[1],
        (feature, old) ->
            switch (parts[0]) {
              case "P", "U" -> value;
              case "N" -> "!" + value;
              case "C" -> null;
              default -> old;
            });
    return passes ? next : null;
  }

  private record State(int source, Map<String, String> settings) {}

  private static Transducer<Weight> expanded(Transducer<Weight> machine) {
    Transducer.Builder<Weight> result = Transducer.builder(Semirings.REAL);
    List<State> states = new ArrayList<>();
    machine
        .initialWeights()
        .forEach(
            (q, weight) -> {
              result.initial(states.size(), weight);
              states.add(new State(q, Map.of()));
            });
    UnaryOperator<List<String>> plain =
        side -> side.stream().filter(s -> !s.startsWith("@")).toList();
    for (int from = 0; from < states.size(); from++) {
      State state = states.get(from);
      result.accepting(from, machine.finalWeights().getOrDefault(state.source, Weight.ZERO));
      for (Arc<Weight> arc : machine.arcs()) {
        boolean isFlag = !plain.apply(arc.input()).equals(arc.input());
        State next =
            new State(
                arc.target(), isFlag ? after(state.settings, arc.input().get(0)) : state.settings);
        if (arc.source() == state.source && next.settings != null) {
          if (!states.contains(next)) {
            states.add(next);
          }
          result.arc(
              new Arc<>(
                  from,
                  states.indexOf(next),
                  plain.apply(arc.input()),
                  plain.apply(arc.output()),
                  arc.weight()));
        }
      }
    }
    return result.build();
  }

  @Provide
  Arbitrary<Cases.Case> cases() {
    return Cases.cases(1, 2, true, true);
  }

  private static double cost(Supplier<Weight> total) {
    try {
      return total.get().cost();
    } catch (DivergenceException e) {
      return Double.NEGATIVE_INFINITY;
    }
  }

  private static void assertSame(double found, double expected) {
    assertThat(found).isCloseTo(expected, within(1e-8));
  }

  @Property(seed = "1", tries = 200)
  void onDemandIsAsExpanded(@ForAll("cases") Cases.Case drawn, @ForAll long seed) {
    Random random = new Random(seed);
    // A trap is slow, since the expansion without a guide has a head start in it.
    boolean trapped = random.nextInt(10) == 9;
    List<Transducer<Weight>> flagged =
        drawn.transducers().stream().map(t -> flagged(t, random)).toList();
    Grammar<Weight> grammar = withUnusedTerminal(drawn.grammar());
    Function<List<Transducer<Weight>>, Composition<Weight>> composed =
        machines -> new Cases.Case(grammar, machines, drawn.words(), drawn.match()).composition();
    Composition<Weight> expected =
        composed.apply(flagged.stream().map(FlagProperties::expanded).toList());
    Composition<Weight> found =
        composed.apply(flagged.stream().map(t -> trapped ? withTrap(t, "z", 40) : t).toList());
    double total = cost(expected::total);
    assertSame(cost(found::total), total);
    assertSame(
        cost(composed.apply(flagged.stream().map(FlagDiacritics::enforce).toList())::total), total);
    List<Analysis<Weight>> best = expected.best(5);
    assertThat(found.best(5))
        .hasSameSizeAs(best)
        .zipSatisfy(
            best,
            (ours, theirs) -> {
              assertSame(ours.weight().cost(), theirs.cost());
              TransducerPath<Weight> path = ours.paths().get(0);
              assertThat(path.arcs().stream().map(Arc::target))
                  .containsExactlyElementsOf(
                      path.arcIndexes().stream()
                          .map(a -> flagged.get(0).arcs().get(a).target())
                          .toList());
            });
    if (Double.isFinite(total)) {
      ExpectedCounts counts = found.expectedCounts();
      assertSame(counts.rule(0), expected.expectedCounts().rule(0));
      assertSame(
          flagged.get(0).finalWeights().keySet().stream()
              .mapToDouble(q -> counts.accepting(0, q))
              .sum(),
          1);
    }
  }

  @Property(seed = "2", tries = 100)
  void anObservationBoundsTheSearchToo(@ForAll("cases") Cases.Case drawn, @ForAll long seed) {
    Assume.that(drawn.words() != null);
    Random random = new Random(seed);
    List<Transducer<Weight>> flagged =
        drawn.transducers().stream().map(t -> flagged(t, random)).toList();
    Composition<Weight> trapped =
        Composition.of(
                withUnusedTerminal(drawn.grammar()),
                flagged.stream().map(t -> withTrap(t, "z", 40)).toList())
            .observing(drawn.words(), drawn.match());
    Cases.Case expected =
        new Cases.Case(
            drawn.grammar(),
            flagged.stream().map(FlagProperties::expanded).toList(),
            drawn.words(),
            drawn.match());
    assertSame(cost(trapped::total), cost(expected.composition()::total));
  }

  @Property(tries = 1)
  void flagsThatAnySentenceMaySetAreEnforcedForEachObservation() {
    Grammar<Weight> any =
        Grammar.builder(Semirings.REAL, "S")
            .rule("S", Weight.ONE)
            .rule("S", Weight.ONE, Symbol.terminal("a"), Symbol.nonterminal("S"))
            .rule("S", Weight.ONE, Symbol.terminal("b"), Symbol.nonterminal("S"))
            .build();
    // The second half must repeat the first, which takes 2^30 states to write out.
    Transducer.Builder<Weight> twice =
        Transducer.builder(Semirings.REAL)
            .obeyingFlags()
            .initial(0, Weight.ONE)
            .accepting(60, Weight.ONE);
    for (int i = 0; i < 60; i++) {
      for (String letter : Cases.WORDS) {
        int between = twice.newState();
        twice
            .arc(i, between, letter, letter, Weight.ONE)
            .arc(between, i + 1, "@U.F" + i % 30 + "." + letter + "@", "", Weight.ONE);
      }
    }
    Composition<Weight> model = Composition.of(any, twice.build());
    assertThat(model.observing(List.of("abb".repeat(20).split(""))).total()).isEqualTo(Weight.ONE);
    assertThat(model.observing(List.of("abbb".repeat(15).split(""))).isEmpty()).isTrue();
  }
}
