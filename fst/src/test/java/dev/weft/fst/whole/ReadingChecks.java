package dev.weft.fst.whole;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.core.Grammar;
import dev.weft.core.ImpossibleException;
import dev.weft.core.Rule;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.core.transform.SpeechRules;
import dev.weft.fst.Analysis;
import dev.weft.fst.BothSides;
import dev.weft.fst.Composition;
import dev.weft.fst.Reading;
import dev.weft.fst.Recovery;
import dev.weft.fst.Searched;
import dev.weft.fst.Transducer;
import dev.weft.fst.machine.PairTerminals;
import dev.weft.fst.whole.Enumeration.Found;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Compares what is read off a cascade's analyses with the same from an enumeration. */
record ReadingChecks(Composition<Weight> model, List<Found> expected) {
  private static final List<String> TAGS = List.of("@_TAG_s_@", "@_TAG_t_@");

  void checkUnique(
      Iterator<Analysis<Weight>> unique,
      Function<Analysis<Weight>, List<?>> key,
      Function<Found, List<?>> expectedKey) {
    Map<List<?>, Double> best =
        expected.stream().collect(Collectors.toMap(expectedKey, Found::weight, Math::max));
    unique.forEachRemaining(
        analysis ->
            CascadeProperties.assertClose(
                analysis.weight().probability(), best.remove(key.apply(analysis))));
    assertThat(best).isEmpty();
  }

  void check(
      Reading reading,
      Function<Analysis<Weight>, List<?>> key,
      Function<Found, List<?>> expectedKey) {
    Recovery<Weight> recovery = Recovery.of(model);
    checkUnique(recovery.unique(reading), key, expectedKey);
    double total = CascadeProperties.total(expected);
    Map<List<?>, Double> shares =
        expected.stream()
            .collect(Collectors.toMap(expectedKey, one -> one.weight() / total, Double::sum));
    List<Double> found = new ArrayList<>();
    recovery
        .byPosterior(reading)
        .forEachRemaining(
            analysis -> {
              found.add(recovery.posterior(reading, analysis).probability());
              CascadeProperties.assertClose(
                  found.get(found.size() - 1), shares.remove(key.apply(analysis)));
            });
    assertThat(shares).isEmpty();
    for (int i = 1; i < found.size(); i++) {
      assertThat(found.get(i)).isLessThanOrEqualTo(found.get(i - 1) * (1 + 1e-12));
    }
  }

  /** Puts tags into the rules, which changes no weight. */
  void checkSlots(Random random) {
    Grammar.Builder<Weight> builder = Grammar.builder(Semirings.REAL, "S");
    for (Rule<Weight> rule : model.grammar().rules()) {
      List<Symbol> body = new ArrayList<>(rule.body());
      for (int more = random.nextInt(3); more > 0; more--) {
        body.add(random.nextInt(body.size() + 1), Symbol.nonterminal(Drawn.pick(random, TAGS)));
      }
      builder.rule(new Rule<>(rule.head(), body, rule.weight()));
    }
    TAGS.forEach(tag -> builder.rule(tag, Weight.ONE));
    Grammar<Weight> tagged = builder.build();
    Composition<Weight> same = model.withParts(tagged, model.transducers());
    Function<Analysis<Weight>, List<?>> key =
        analysis ->
            SpeechRules.slots(analysis.tree()).stream()
                .map(slot -> List.of("@_TAG_" + slot.tag() + "_@", slot.words()))
                .toList();
    Function<Found, List<?>> expectedKey =
        one -> {
          List<List<?>> slots = new ArrayList<>();
          derive(tagged, one.rules().iterator(), one.input().iterator(), slots);
          return slots;
        };
    unlessNamedLate(
        () -> {
          new ReadingChecks(same, expected).check(Reading.SLOTS, key, expectedKey);
          checkUnique(new Searched(same).uniqueSlots(), key, expectedKey);
        });
  }

  /** Returns the words of the next rule, and adds its slots. */
  private static List<String> derive(
      Grammar<Weight> tagged,
      Iterator<Integer> rules,
      Iterator<String> input,
      List<List<?>> slots) {
    List<String> words = new ArrayList<>();
    List<String> item = List.of();
    for (Symbol symbol : tagged.rules().get(rules.next()).body()) {
      if (TAGS.contains(symbol.name())) {
        slots.add(List.of(symbol.name(), item));
      } else {
        item = symbol.isTerminal() ? List.of(input.next()) : derive(tagged, rules, input, slots);
        words.addAll(item);
      }
    }
    return words;
  }

  /** On letters the output is not in words, so only the input is compared. */
  void checkBothSides() {
    boolean onWords = model.transducersOnWords() == model.transducers().size();
    Map<List<?>, Double> sums = new HashMap<>();
    expected.forEach(
        one ->
            sums.merge(
                List.of(one.input(), onWords ? one.output() : ""), one.weight(), Double::sum));
    unlessNamedLate(
        () -> {
          Map<List<?>, Double> found = new HashMap<>();
          for (Analysis<Weight> pairs :
              Composition.of(BothSides.of(model)).best(expected.size() + 1)) {
            found.merge(
                List.of(side(pairs, 0), onWords ? side(pairs, 1) : ""),
                pairs.weight().probability(),
                Double::sum);
          }
          assertThat(found.keySet()).isEqualTo(sums.keySet());
          sums.forEach((words, sum) -> CascadeProperties.assertClose(found.get(words), sum));
        });
  }

  private static List<String> side(Analysis<Weight> pairs, int side) {
    return pairs.input().stream()
        .flatMap(pair -> PairTerminals.sides(pair).get(side).stream())
        .toList();
  }

  /** Returns the written result with just its input, each word of it in angle brackets. */
  static Composition<Weight> inputsOf(Composition<Weight> model) {
    Grammar<Weight> pairs = BothSides.of(model);
    Transducer.Builder<Weight> inputs =
        Transducer.builder(Semirings.REAL).initial(0, Weight.ONE).accepting(0, Weight.ONE);
    for (String pair : pairs.terminals()) {
      List<String> read = PairTerminals.sides(pair).get(0);
      inputs.arc(0, 0, pair, read.isEmpty() ? "" : "<" + read.get(0) + ">", Weight.ONE);
    }
    return Composition.of(pairs, inputs.build());
  }

  static void unlessNamedLate(Runnable check) {
    try {
      check.run();
    } catch (ImpossibleException refused) {
      assertThat(refused).hasMessageContaining("before it copies an unseen word");
    }
  }
}
