package dev.weft.fst.whole;

import static dev.weft.fst.whole.CascadeProperties.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.within;

import dev.weft.core.DivergenceException;
import dev.weft.core.Grammar;
import dev.weft.core.ImpossibleException;
import dev.weft.core.LimitException;
import dev.weft.core.Rule;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.fst.Analysis;
import dev.weft.fst.Arc;
import dev.weft.fst.Composition;
import dev.weft.fst.Match;
import dev.weft.fst.NextWords;
import dev.weft.fst.Recovery;
import dev.weft.fst.Searched;
import dev.weft.fst.Surprisals;
import dev.weft.fst.Transducer;
import dev.weft.fst.speaker.Rate;
import dev.weft.fst.speaker.Speaker;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Whole cascades with infinitely many analyses: the grammar recurses, ε-arcs form cycles, and
 * speakers start again. No enumeration ends there, so each question is put in two ways that take
 * different algorithms. The seeds are set as for {@link CascadeProperties}.
 */
class CyclicProperties {
  private static final int MOST_RULES = 100_000;
  private static final int LONGEST = 3;
  private static final int RANKS = 8;

  @Test
  void twoWaysToAskGiveOneAnswer() {
    int wanted = Integer.getInteger("weft.cases", 150);
    long first = Long.getLong("weft.firstCase", 0);
    long seed = first;
    for (int done = 0; done < wanted; seed++) {
      Random random = new Random(new SplittableRandom(seed).nextLong());
      Drawn drawn;
      Composition<Weight> written;
      try {
        Drawn finite = Drawn.model(random);
        drawn = withCycles(finite.observed(random, shortOutputs(finite)), random);
        written = Composition.of(composition(drawn).toGrammar());
        if (written.total().isZero()) {
          continue;
        }
      } catch (Enumeration.TooMany | LimitException | DivergenceException | ImpossibleException e) {
        continue;
      }
      assertThatCode(() -> check(drawn, written, random))
          .as("seed %d:%n%s", seed, drawn)
          .doesNotThrowAnyException();
      done++;
    }
    assertThat(seed - first).isLessThan(20 + 4L * wanted);
  }

  private static List<List<String>> shortOutputs(Drawn finite) {
    return Enumeration.of(finite.observing(List.of(), Match.PREFIX)).stream()
        .map(Enumeration.Found::output)
        .filter(words -> words.size() <= LONGEST)
        .toList();
  }

  private static Composition<Weight> composition(Drawn drawn) {
    return drawn.composition().withMaxRules(MOST_RULES);
  }

  private static Weight small(Random random) {
    return Weight.parse(random.nextInt(1, 6) + "/200");
  }

  private static Drawn withCycles(Drawn drawn, Random random) {
    List<Symbol> symbols =
        Stream.concat(
                Stream.of("S", "A").map(Symbol::nonterminal),
                drawn.grammar().terminals().stream().limit(1).map(Symbol::terminal))
            .toList();
    Grammar.Builder<Weight> grammar = Grammar.builder(Semirings.REAL, "S");
    drawn.grammar().rules().forEach(grammar::rule);
    for (String head : List.of("S", "A")) {
      grammar.rule(new Rule<>(head, Drawn.some(random, 1, 2, symbols), small(random)));
    }
    return drawn.with(
        grammar.build(),
        drawn.machines().stream()
            .map(machine -> random.nextBoolean() ? machine : withCycles(machine, random))
            .toList());
  }

  private static Transducer<Weight> withCycles(Transducer<Weight> machine, Random random) {
    if (machine.speaker().isPresent()) {
      Speaker speaker = machine.speaker().get().withFillers(Map.of("u", 0.125));
      return Transducer.of(
          speaker.with(Drawn.pick(random, List.of(Rate.RESTART, Rate.RETRY, Rate.INSERT)), 0.125));
    }
    Transducer.Builder<Weight> result = scaled(machine, -1, Weight.ONE);
    int to = random.nextInt(machine.stateCount());
    List<String> output = Drawn.some(random, 0, 1, List.of("a", "u"));
    result.arc(
        new Arc<>(random.nextInt(to, machine.stateCount()), to, List.of(), output, small(random)));
    return result.build();
  }

  /** Copies a transducer, with one arc's weight times a factor. */
  private static Transducer.Builder<Weight> scaled(
      Transducer<Weight> machine, int scaled, Weight factor) {
    Transducer.Builder<Weight> result = machine.emptyCopy(Semirings.REAL);
    machine.initialWeights().forEach(result::initial);
    machine.finalWeights().forEach(result::accepting);
    for (int a = 0; a < machine.arcs().size(); a++) {
      Arc<Weight> arc = machine.arcs().get(a);
      Weight weight = a == scaled ? arc.weight().times(factor) : arc.weight();
      result.arc(new Arc<>(arc.source(), arc.target(), arc.input(), arc.output(), weight));
    }
    return result;
  }

  private static void check(Drawn drawn, Composition<Weight> written, Random random) {
    Composition<Weight> model = composition(drawn);
    assertClose(model.total().probability(), written.total().probability());
    double[] costs = costs(written.analyses());
    assertThat(costs(model.analyses())).containsExactly(costs, within(1e-9));
    assertThat(costs(new Searched(model).analyses())).containsExactly(costs, within(1e-9));
    switch (random.nextInt(4)) {
      case 0 -> checkCounts(model, random);
      case 1 -> checkPosterior(model);
      case 2 -> checkPrefixes(drawn);
      default -> checkFates(drawn);
    }
  }

  private static double[] costs(Iterator<Analysis<Weight>> ranking) {
    List<Analysis<Weight>> first = new ArrayList<>();
    while (first.size() < RANKS && ranking.hasNext()) {
      first.add(ranking.next());
    }
    first.forEach(one -> assertThat(one.weight().cost()).isCloseTo(one.cost(), within(1e-9)));
    return first.stream().mapToDouble(Analysis::cost).toArray();
  }

  /** An arc's expected count is the derivative of ln(total) by ln(its weight). */
  private static void checkCounts(Composition<Weight> model, Random random) {
    int t = random.nextInt(model.transducers().size());
    Transducer<Weight> machine = model.transducers().get(t);
    if (machine.speaker().isPresent() || machine.arcs().isEmpty()) {
      return;
    }
    int arc = random.nextInt(machine.arcs().size());
    UnaryOperator<Double> cost =
        change -> {
          List<Transducer<Weight>> all = new ArrayList<>(model.transducers());
          all.set(t, scaled(machine, arc, Weight.ofCost(change)).build());
          return model.withParts(model.grammar(), all).total().cost();
        };
    assertThat(model.expectedCounts().arc(t, arc))
        .isCloseTo((cost.apply(1e-4) - cost.apply(-1e-4)) / 2e-4, within(1e-6));
  }

  /** An input's share is that of its pairs in the written result. */
  private static void checkPosterior(Composition<Weight> model) {
    List<String> meant = model.best().orElseThrow().input();
    ReadingChecks.unlessNamedLate(
        () ->
            assertClose(
                Recovery.of(model).posterior(meant).probability(),
                ReadingChecks.inputsOf(model)
                    .observing(meant.stream().map(word -> "<" + word + ">").toList())
                    .total()
                    .dividedBy(model.total())
                    .probability()));
  }

  /** Surprisals, entropies and the next word are those of the written result for each prefix. */
  private static void checkPrefixes(Drawn drawn) {
    // A set is spelled as the words that are heard, so each prefix would have another model.
    boolean spellsSets =
        drawn.onWords() < drawn.machines().size()
            && drawn.upTo(drawn.onWords()).outputSymbols().stream()
                .anyMatch(word -> word.startsWith("@"));
    if (drawn.heard() == null || drawn.invents() || spellsSets) {
      return;
    }
    List<String> words = drawn.heard().keySet().iterator().next();
    List<Composition<Weight>> results;
    try {
      results =
          IntStream.rangeClosed(0, words.size() + 1)
              .mapToObj(
                  k ->
                      k > words.size()
                          ? drawn.observing(words, Match.WHOLE)
                          : drawn.observing(words.subList(0, k), Match.PREFIX))
              .map(prefix -> Composition.of(composition(prefix).toGrammar()))
              .toList();
      results.get(0).total();
    } catch (LimitException | DivergenceException | ImpossibleException e) {
      return;
    }

    Composition<Weight> model = drawn.unobserved().composition();
    Surprisals measures = Surprisals.of(model, words);
    double[] bits = model.surprisals(words);
    for (int k = 0; k < bits.length && !results.get(k + 1).isEmpty(); k++) {
      double share = results.get(k + 1).total().dividedBy(results.get(k).total()).probability();
      assertClose(Math.pow(2, -bits[k]), share);
      assertThat(measures.entropies().get(k + 1))
          .isCloseTo(Surprisals.of(results.get(k + 1), List.of()).entropies().get(0), within(1e-8));
      if (k == words.size()) {
        NextWords next = model.next(words, 3);
        assertClose(next.end(), share);
      }
    }
  }

  private static void checkFates(Drawn drawn) {
    if (drawn.heard() != null && drawn.heard().size() == 1) {
      for (Recovery.Fate fate : Recovery.of(drawn.composition()).fates()) {
        assertClose(fate.meant() + fate.inserted() + fate.substituted(), 1);
      }
    }
  }
}
