package dev.weft.fst.whole;

import dev.weft.core.Grammar;
import dev.weft.core.Rule;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.fst.Arc;
import dev.weft.fst.Transducer;
import dev.weft.fst.speaker.Speaker;
import java.text.Normalizer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;

/** Puts é for b and ü for u in a cascade. Each of its parts has its own way to encode them. */
record Accented(Random random) {
  Drawn of(Drawn drawn) {
    UnaryOperator<String> word = encoding();
    Grammar.Builder<Weight> grammar = Grammar.builder(Semirings.REAL, "S");
    for (Rule<Weight> rule : drawn.grammar().rules()) {
      List<Symbol> body =
          rule.body().stream()
              .map(
                  symbol ->
                      symbol.isTerminal() ? Symbol.terminal(word.apply(symbol.name())) : symbol)
              .toList();
      grammar.rule(new Rule<>(rule.head(), body, rule.weight()));
    }
    Drawn.Morphology generator = drawn.generator();
    return new Drawn(
        grammar.build(),
        generator == null ? null : new Drawn.Morphology(of(generator.forms()), generator.keeps()),
        drawn.machines().stream().map(this::of).toList(),
        drawn.onWords(),
        drawn.heard() == null ? null : keys(drawn.heard(), words -> all(words, encoding())),
        drawn.asLattice(),
        drawn.match());
  }

  private UnaryOperator<String> encoding() {
    String b = encoded("é");
    String u = encoded("ü");
    return word -> word.replace("b", b).replace("u", u);
  }

  private String encoded(String letter) {
    return Normalizer.normalize(
        letter, random.nextBoolean() ? Normalizer.Form.NFC : Normalizer.Form.NFD);
  }

  private static List<String> all(List<String> words, UnaryOperator<String> word) {
    return words.stream().map(word).toList();
  }

  private static <K, V> Map<K, V> keys(Map<K, V> map, UnaryOperator<K> change) {
    Map<K, V> changed = new LinkedHashMap<>();
    map.forEach((key, value) -> changed.put(change.apply(key), value));
    return changed;
  }

  private Transducer<Weight> of(Transducer<Weight> machine) {
    UnaryOperator<String> word = encoding();
    if (machine.speaker().isPresent()) {
      Speaker speaker = machine.speaker().get();
      return Transducer.of(
          speaker
              .withFillers(keys(speaker.fillers(), word))
              .withEditingTerms(keys(speaker.editingTerms(), word))
              .withAsides(all(speaker.asides(), word))
              .withAnnouncing(
                  speaker
                      .announcing()
                      .withAnnouncements(keys(speaker.announcing().announcements(), word))
                      .withKinds(keys(speaker.announcing().kinds(), word)))
              .withConfusions(Map.of("a", keys(speaker.confusions().get("a"), word))));
    }
    Transducer.Builder<Weight> result = Transducer.builder(Semirings.REAL).obeyingFlags();
    machine.initialWeights().forEach(result::initial);
    machine.finalWeights().forEach(result::accepting);
    for (Arc<Weight> arc : machine.arcs()) {
      List<String> input = all(arc.input(), word);
      result.arc(
          new Arc<>(arc.source(), arc.target(), input, all(arc.output(), word), arc.weight()));
    }
    return result.build().withSpecialLabels(machine.specialLabels());
  }
}
