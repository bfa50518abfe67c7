package dev.weft.fst.answers;

import dev.weft.core.DivergenceException;
import dev.weft.core.Grammar;
import dev.weft.core.ImpossibleException;
import dev.weft.core.LimitException;
import dev.weft.core.Rule;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.core.util.Memo;
import dev.weft.core.util.Once;
import dev.weft.fst.cascade.Acceptors;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.cascade.CompiledGrammar;
import dev.weft.fst.cascade.Observation;
import dev.weft.fst.engine.Engine;
import dev.weft.fst.engine.Log;
import dev.weft.fst.engine.Query;
import dev.weft.fst.engine.Solver;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.Channel;
import dev.weft.fst.machine.Stage;
import dev.weft.fst.spelling.Characters;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A cascade with the engines that answer for it, and so with all that its questions share. Safe to
 * share.
 *
 * @param <W> the type of the weights
 */
public final class Model<W> {
  public final Cascade<W> cascade;

  /** By number of stages in its front: an engine. */
  private final Memo<Integer, Engine<W>> engines = new Memo<>();

  private final Memo<Boolean, Prefixes<W>> prefixes = new Memo<>();

  /** The entropy of all analyses. */
  final Once<Double> entropy = new Once<>();

  private final Once<Boolean> diverges = new Once<>();
  private final Once<Model<Weight>> tamed = new Once<>();
  private final Once<SlotGrammar<W>> slots = new Once<>();
  private final Once<Engine<W>> slotEngine = new Once<>();

  public Model(Cascade<W> cascade) {
    this.cascade = cascade;
  }

  /**
   * Returns the model for an observation. That is this one, unless its speller needs the words.
   *
   * @throws ImpossibleException if it would need words that were not heard
   */
  Model<W> forObservation(@Nullable Observation<?> heard) {
    if (cascade.spellsUnknown() && (heard == null || heard.isOpen())) {
      throw new ImpossibleException(
          "any unknown word can reach the transducers on letters, and only a whole observation says how it is spelled");
    }
    return heard != null && cascade.spellsSets()
        ? new Model<>(new Cascade<>(cascade.grammar(), cascade.parts(), heard))
        : this;
  }

  /**
   * Tells whether the grammar alone has no finite total, as an unweighted recursive one has none.
   */
  boolean diverges() {
    return diverges.get(
        () -> {
          try {
            engine(0).sum(query(List.of(), null, Log.Listener.NONE), Solver::total);
            return false;
          } catch (DivergenceException | LimitException endless) {
            return true;
          }
        });
  }

  /**
   * Returns a model with the same analyses, in which each sum is finite: a nonterminal's rules
   * weigh a half together, and all arcs less than that.
   */
  Model<Weight> tamed() {
    return tamed.get(
        () -> {
          Cascade.Parts<W> parts = cascade.parts();
          long choices =
              IntStream.range(0, cascade.size())
                  .mapToLong(stage -> cascade.source(stage).machine().arcs())
                  .sum();
          Weight small = Weight.of(0.5 / (double) (choices + 1));
          Function<W, Weight> tame =
              weight -> weight.equals(cascade.semiring().zero()) ? Weight.ZERO : small;
          return new Model<>(
              new Cascade<>(
                  new CompiledGrammar<>(
                      tamed(cascade.grammar().source().map(Semirings.REAL, tame), small)),
                  new Cascade.Parts<>(
                      parts.transducers().stream()
                          .map(one -> one.map(Semirings.REAL, tame))
                          .toList(),
                      parts.onWords(),
                      parts.meantAfter(),
                      parts.maxRules()),
                  null));
        });
  }

  /** GARBAGE is many words, so it weighs as little as an arc. */
  private static Grammar<Weight> tamed(Grammar<Weight> grammar, Weight ofArc) {
    Map<String, Long> choices =
        grammar.rules().stream().collect(Collectors.groupingBy(Rule::head, Collectors.counting()));
    List<Rule<Weight>> rules = new ArrayList<>();
    for (Rule<Weight> rule : grammar.rules()) {
      Weight weight =
          rule.body().stream()
              .filter(Symbol.terminal(Symbol.GARBAGE)::equals)
              .map(garbage -> ofArc)
              .reduce(
                  Weight.of(0.5 / (double) choices.getOrDefault(rule.head(), 1L)), Weight::times);
      rules.add(rule.weight().isZero() ? rule : rule.withWeight(weight));
    }
    return Grammar.viewing(Semirings.REAL, grammar.start(), List.copyOf(rules));
  }

  /** Returns the engine for the stages before some one. */
  Engine<W> engine(int end) {
    return engines.get(cascade.cut().size(end), () -> engine(cascade.grammar(), end));
  }

  private Engine<W> engine(CompiledGrammar<W> grammar, int end) {
    return new Engine<>(cascade, grammar, cascade.cut().front(end), cascade.alphabet());
  }

  Engine<W> engine() {
    return engine(cascade.size());
  }

  SlotGrammar<W> slots() {
    return slots.get(() -> new SlotGrammar<>(cascade.grammar()));
  }

  /** Returns the {@link #engine} with the grammar of the {@link #slots} for the model's own. */
  Engine<W> slotEngine() {
    return slotEngine.get(() -> engine(slots().compiled, cascade.size()));
  }

  /** Returns those of the stages before some one that its {@link #engine} lacks. */
  List<Stage> back(int end) {
    return cascade.cut().back(end);
  }

  /** Returns the channel that writes the words which are heard, if there is one. */
  @Nullable Channel lastChannel() {
    return !cascade.isSpelled()
            && cascade.size() > 0
            && cascade.stage(cascade.size() - 1) instanceof Channel last
        ? last
        : null;
  }

  /** Starts a question, in an alphabet of its own. */
  Query<W> query(List<Stage> back, @Nullable Observation<W> heard, Log.Listener listener) {
    return query(back, heard, cascade.alphabet().extended(), listener);
  }

  Query<W> query(
      List<Stage> back, @Nullable Observation<W> heard, Alphabet alphabet, Log.Listener listener) {
    return heard == null
        ? new Query<>(back, null, alphabet, null, listener)
        : new Query<>(
            back,
            Acceptors.of(cascade.outputs(), alphabet, heard, cascade.parts().maxRules()),
            alphabet,
            heard.lattice(),
            listener);
  }

  /** Returns the prefix weights that suit some words. */
  Prefixes<W> prefixes(List<String> words) {
    return prefixes(words.stream().anyMatch(Characters::hasFreeOrder));
  }

  /** Returns the prefix weights for outputs whose marks may come out of order, or for others. */
  Prefixes<W> prefixes(boolean orderMatters) {
    return prefixes.get(orderMatters, () -> new Prefixes<>(this, orderMatters));
  }
}
