package dev.weft.fst.answers;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.Grammar;
import dev.weft.core.ImpossibleException;
import dev.weft.core.Message;
import dev.weft.core.Rule;
import dev.weft.core.Symbol;
import dev.weft.core.forest.IntGrammar;
import dev.weft.core.transform.Grammars;
import dev.weft.core.util.Heap;
import dev.weft.core.util.PackedRules;
import dev.weft.core.util.SeenWords;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.cascade.LabelWeights;
import dev.weft.fst.cascade.Observation;
import dev.weft.fst.cascade.ResultClasses;
import dev.weft.fst.construction.ComposedRules;
import dev.weft.fst.construction.Construction;
import dev.weft.fst.construction.Schema;
import dev.weft.fst.engine.ForestSolver;
import dev.weft.fst.engine.Query;
import dev.weft.fst.machine.Labels;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.PairTerminals;
import dev.weft.fst.machine.WeightedMachine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a composition out as an ordinary grammar. Its flat form has the construction's rules
 * exactly.
 *
 * @param <W> the type of the weights
 */
public record ComposedGrammars<W>(
    Cascade<W> cascade, @Nullable Observation<W> heard, Query<W> query, ForestSolver<W> solver) {
  private static final int BYTES_PER_RULE = 80;

  /**
   * Makes the record of where a rule comes from.
   *
   * @param <T> its type
   */
  @FunctionalInterface
  public interface Origins<T> {
    T of(String schema, OptionalInt rule, List<List<Integer>> arcs);
  }

  private boolean isPlain() {
    return query.acceptor() == null && cascade.parts().transducers().isEmpty();
  }

  /**
   * Returns the last rule of a result with some symbols, if its classes of unseen words need one.
   */
  private Optional<Rule<W>> seenWords(List<Symbol> symbols) {
    Set<String> terminals =
        symbols.stream().filter(Symbol::isTerminal).map(Symbol::name).collect(Collectors.toSet());
    if (terminals.contains(WeightedMachine.UNKNOWN) && cascade.writesUnknown()) {
      throw new ImpossibleException(
          "a grammar has no symbol for any word outside a transducer's alphabet, which "
              + WeightedMachine.UNKNOWN
              + " writes; compose with a whole observation");
    }
    return SeenWords.rule(
        terminals, () -> ResultClasses.seen(cascade, heard), cascade.semiring().one());
  }

  public Grammar<W> grammar(boolean flat) {
    if (isPlain()) {
      return Grammars.trim(cascade.grammar().source());
    }
    Construction.Result result = solver.construct(flat);
    int rules = result.forest().edges();
    Heap.require(
        (double) BYTES_PER_RULE * rules,
        () -> "the composed grammar",
        Message.of("Narrow it with an observation"));
    LabelWeights<W> weights = solver.weights(result.labels());
    ComposedRules composed = new ComposedRules(result, query.alphabet());
    List<Symbol> symbols = new ArrayList<>();
    PackedRules<W> packed = new PackedRules<>(symbols);
    read(composed, flat, (head, body, schema, label) -> packed.add(head, body, weights.of(label)));
    symbols.addAll(composed.symbols());
    seenWords(symbols)
        .ifPresent(
            rule -> {
              Map<Symbol, Integer> numbers = new HashMap<>();
              IntStream.range(0, symbols.size())
                  .filter(i -> symbols.get(i).isTerminal())
                  .forEach(i -> numbers.put(symbols.get(i), i));
              ToIntFunction<Symbol> number =
                  symbol ->
                      numbers.computeIfAbsent(
                          symbol,
                          fresh -> {
                            symbols.add(fresh);
                            return symbols.size() - 1;
                          });
              packed.add(
                  number.applyAsInt(Symbol.nonterminal(rule.head())),
                  IntArrayList.from(rule.body().stream().mapToInt(number).toArray()),
                  rule.weight());
            });
    return Grammar.viewing(cascade.semiring(), cascade.grammar().source().start(), packed);
  }

  /** Returns the packed result with {@link PairTerminals} for the words that are meant and said. */
  public Grammar<W> pairs() {
    Construction.Result result = solver.construct(false);
    int rules = result.forest().edges();
    Heap.require(
        3.0 * BYTES_PER_RULE * rules,
        () -> "the composed grammar",
        Message.of("Narrow it with an observation"));
    MeantWords meant = new MeantWords(cascade, query.alphabet(), result.labels());
    meant.requireKnownWhenRead(result.forest());
    LabelWeights<W> weights = solver.weights(result.labels());
    ComposedRules composed = new ComposedRules(result, query.alphabet());
    List<Symbol> nonterminals = composed.symbols();
    Grammar.Builder<W> grammar =
        Grammar.builder(cascade.semiring(), cascade.grammar().source().start());
    composed.packed(
        (head, numbers, schema, label) -> {
          List<Symbol> body = pairs(meant, label);
          Arrays.stream(numbers.toArray())
              .filter(n -> n < nonterminals.size())
              .forEach(n -> body.add(nonterminals.get(n)));
          grammar.rule(new Rule<>(nonterminals.get(head).name(), body, weights.of(label)));
        });
    return grammar.build();
  }

  /** The word that an arc reads goes with the first that it writes. */
  private List<Symbol> pairs(MeantWords meant, int label) {
    int read = label < 0 ? Machine.EPSILON : meant.word(label);
    int[] written = meant.labels().output(label);
    List<Symbol> pairs = new ArrayList<>();
    for (int i = 0; i < Math.max(written.length, read == Machine.EPSILON ? 0 : 1); i++) {
      String input = i > 0 || read == Machine.EPSILON ? "" : query.alphabet().name(read);
      String output = i < written.length ? query.alphabet().name(written[i]) : "";
      pairs.add(Symbol.terminal(PairTerminals.of(input, output)));
    }
    return pairs;
  }

  public <T> List<T> origins(boolean flat, Origins<T> maker) {
    List<T> origins = new ArrayList<>();
    T ofSeenWords = maker.of("seen-words", OptionalInt.empty(), List.of());
    if (isPlain()) {
      IntGrammar shape = cascade.grammar().shape();
      shape.usefulRules().stream()
          .forEach(
              r ->
                  origins.add(
                      maker.of(
                          name(shape.length(r) == 0 ? Schema.EMPTY_RULE : Schema.RULE),
                          OptionalInt.of(r),
                          List.of())));
      origins.addAll(
          Collections.nCopies(grammar(flat).rules().size() - origins.size(), ofSeenWords));
      return Collections.unmodifiableList(origins);
    }
    Construction.Result result = solver.construct(flat);
    Labels labels = result.labels();
    ComposedRules composed = new ComposedRules(result, query.alphabet());
    read(
        composed,
        flat,
        (head, body, schema, label) ->
            origins.add(
                maker.of(
                    name(schema),
                    labels.isRule(label) ? OptionalInt.of(label) : OptionalInt.empty(),
                    arcs(labels, label))));
    seenWords(composed.symbols()).ifPresent(rule -> origins.add(ofSeenWords));
    return Collections.unmodifiableList(origins);
  }

  private void read(ComposedRules rules, boolean flat, ComposedRules.Sink sink) {
    if (flat) {
      rules.flat(cascade.parts().maxRules(), sink);
    } else {
      rules.packed(sink);
    }
  }

  /** Returns, for each transducer, the arcs that a label stands for. */
  private List<List<Integer>> arcs(Labels labels, int label) {
    List<List<Integer>> all = new ArrayList<>();
    for (int t = 1; t <= cascade.parts().transducers().size(); t++) {
      List<Integer> arcs = new ArrayList<>(1);
      if (labels.isArc(label)) {
        labels.arcs(label, cascade.firstAfter(t) - 1, arcs::add);
      }
      all.add(List.copyOf(arcs));
    }
    return List.copyOf(all);
  }

  private static String name(Schema schema) {
    return schema.name().toLowerCase(Locale.ROOT).replace('_', '-').intern();
  }
}
