package dev.weft.fst.engine;

import dev.weft.core.util.Lazy;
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
  private final List<Stage> stages;
  private final Alphabet alphabet;
  private final BitSet terminals = new BitSet();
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
    if (stages.isEmpty()) {
      return back != null ? back : StoredMachine.looping(terminals.stream().toArray());
    }
    StoredMachine only = back == null && stages.size() == 1 ? stages.get(0).stored() : null;
    return only != null
        ? Rewrites.trim(only)
        : Expansion.of(
            product(stages, back == null ? null : new ArcLookup(back), alphabet.extended()),
            terminals,
            limit);
  }

  /**
   * Returns the product of a query's stages and its acceptor, trimmed, or null if it has neither.
   */
  @Nullable StoredMachine back(Query<W> query) {
    List<Stage> all = query.back();
    boolean namesNothing =
        query.acceptor() == null
            && !all.isEmpty()
            && all.get(all.size() - 1) instanceof UnseenWords.Placed;
    List<Stage> needed = namesNothing ? all.subList(0, all.size() - 1) : all;
    if (needed.isEmpty()) {
      return query.acceptor() == null ? null : Rewrites.trim(query.acceptor().stored());
    }
    BitSet inputs = stages.isEmpty() ? terminals : stages.get(stages.size() - 1).written().listed();
    Supplier<Machine> product = () -> product(needed, query.acceptor(), query.alphabet());
    return needed.stream().anyMatch(Stage::needsGuide)
        ? Expansion.quicker(product, inputs, this::guide, maxRules())
        : Expansion.of(product.get(), inputs, maxRules());
  }

  private Machine guide() {
    Machine network = new ArcLookup(grammar.network());
    return stages.isEmpty() ? network : new Product(network, new ArcLookup(machine()));
  }

  private static Machine product(List<Stage> stages, @Nullable Machine last, Alphabet alphabet) {
    return Product.of(
        Stream.concat(
                stages.stream().map(stage -> stage.machine(alphabet)), Stream.ofNullable(last))
            .toList());
  }

  LabelWeights<W> weights(@Nullable WeightedMachine<W> lattice, Labels labels) {
    return new LabelWeights<>(cascade, grammar, lattice, labels);
  }
}
