package dev.weft.fst.engine;

import dev.weft.core.util.Lazy;
import dev.weft.fst.arcs.TransducerStage;
import dev.weft.fst.arcs.UnseenWords;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.cascade.CompiledGrammar;
import dev.weft.fst.cascade.LabelWeights;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.ArcLookup;
import dev.weft.fst.machine.Expansion;
import dev.weft.fst.machine.Labels;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Product;
import dev.weft.fst.machine.Rewrites;
import dev.weft.fst.machine.Stage;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.Stretches;
import dev.weft.fst.machine.WeightedMachine;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A grammar and the first stages after it, which all questions share. A question's other stages and
 * its observation are the <i>back</i>. This class builds the products of both. Safe to share.
 *
 * @param <W> the type of the weights
 */
final class Front<W> {

  final Cascade<W> cascade;
  final CompiledGrammar<W> grammar;
  final List<Stage> stages;
  private final Alphabet alphabet;
  final BitSet terminals = new BitSet();
  private final Lazy<StoredMachine> joined;

  Front(Cascade<W> cascade, CompiledGrammar<W> grammar, List<Stage> stages, Alphabet alphabet) {
    this.cascade = cascade;
    this.grammar = grammar;
    this.stages = stages;
    this.alphabet = alphabet;
    terminals.set(0, grammar.shape().terminals().size());
    joined = new Lazy<>(() -> Rewrites.factor(Stretches.join(with(null, maxRules()))));
  }

  long maxRules() {
    return cascade.parts().maxRules();
  }

  boolean isEmpty() {
    return stages.isEmpty();
  }

  /**
   * Returns the stages as one machine for the chart. With none, its arc t copies the terminal t.
   */
  StoredMachine machine() {
    return joined.get();
  }

  /** Returns the product of the stages and a back, trimmed. */
  StoredMachine with(@Nullable StoredMachine back, long limit) {
    return with(back, terminals, limit);
  }

  /** Does the same, but may leave out the arcs that read other terminals than some. */
  StoredMachine with(@Nullable StoredMachine back, BitSet read, long limit) {
    if (stages.isEmpty()) {
      return back != null ? back : StoredMachine.looping(terminals.stream().toArray());
    }
    if (back == null
        && stages.size() == 1
        && stages.get(0) instanceof TransducerStage only
        && only.isPlain()) {
      return Rewrites.trim(only.plain);
    }
    return Expansion.of(before(back), read, limit);
  }

  /** The back has made the members of each set already, so it names none for the stages. */
  private Machine before(@Nullable StoredMachine back) {
    return product(
        stages, back == null ? null : new ArcLookup(back, arc -> true), alphabet.extended());
  }

  /**
   * Returns the product of a query's stages and its acceptor, trimmed, or null if it has neither.
   */
  @Nullable StoredMachine back(Query<W> query) {
    List<Stage> needed = needed(query);
    if (needed.isEmpty()) {
      return query.acceptor() == null ? null : Rewrites.trim(query.acceptor().stored());
    }
    BitSet inputs = stages.isEmpty() ? terminals : stages.get(stages.size() - 1).written().listed();
    int cut = afterModel(needed, query);
    if (cut == needed.size()) {
      return expanded(needed, query, inputs, this::guide);
    }
    // Each history of a model meets the same arcs of what follows it, so those are built just once.
    Machine channel =
        product(needed.subList(cut, needed.size()), query.acceptor(), query.alphabet());
    StoredMachine rest = Expansion.of(channel, needed.get(cut - 1).written().listed(), maxRules());
    return Expansion.quicker(
        () -> product(needed.subList(0, cut), new ArcLookup(rest, arc -> true), query.alphabet()),
        inputs,
        this::guide,
        maxRules());
  }

  /**
   * Returns the place after a language model that writes only listed words, if the stages from
   * there on need no guide. Otherwise it is the end.
   */
  private static int afterModel(List<Stage> stages, Query<?> query) {
    for (int at = stages.size() - 1; at >= 0 && query.acceptor() != null; at--) {
      Stage stage = stages.get(at);
      if (stage instanceof TransducerStage arcs && arcs.asModel().isPresent()) {
        return stage.written().hasSets() || !stage.written().unlisted().isEmpty()
            ? stages.size()
            : at + 1;
      }
      if (stage.needsGuide()) {
        break;
      }
    }
    return stages.size();
  }

  /** Returns a product that reads the terminals, with its stretches joined. */
  StoredMachine stored(Machine product) {
    return Stretches.join(Expansion.of(product, terminals, maxRules()));
  }

  /** Where nothing follows, no word is named. */
  static List<Stage> needed(Query<?> query) {
    List<Stage> all = query.back();
    boolean namesNothing =
        query.acceptor() == null
            && !all.isEmpty()
            && all.get(all.size() - 1) instanceof UnseenWords.Placed;
    return namesNothing ? all.subList(0, all.size() - 1) : all;
  }

  StoredMachine expanded(List<Stage> some, Query<W> query, BitSet inputs, Supplier<Machine> guide) {
    Supplier<Machine> product = () -> product(some, query.acceptor(), query.alphabet());
    return some.stream().anyMatch(Stage::needsGuide)
        ? Expansion.quicker(product, inputs, guide, maxRules())
        : Expansion.of(product.get(), inputs, maxRules());
  }

  private Machine guide() {
    Machine network = new ArcLookup(grammar.network());
    return stages.isEmpty() ? network : new Product(network, new ArcLookup(machine()));
  }

  static Machine product(List<Stage> stages, @Nullable Machine last, Alphabet alphabet) {
    return Product.of(
        Stream.concat(
                stages.stream().map(stage -> stage.machine(alphabet)), Stream.ofNullable(last))
            .toList());
  }

  /**
   * Returns the product of a regular grammar's automaton, the stages and a back. That is linear in
   * a run of ε-arcs, along which a constituent could start and end anywhere.
   */
  StoredMachine withGrammar(@Nullable StoredMachine back, long limit) {
    Machine automaton = new ArcLookup(grammar.automaton().orElseThrow());
    return Expansion.of(new Product(automaton, before(back)), terminals, limit);
  }

  LabelWeights<W> weights(@Nullable WeightedMachine<W> lattice, Labels labels) {
    return new LabelWeights<>(cascade, grammar, lattice, labels);
  }
}
