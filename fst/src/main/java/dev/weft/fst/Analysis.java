package dev.weft.fst;

import dev.weft.core.LimitException;
import dev.weft.core.Rule;
import dev.weft.core.Semiring;
import dev.weft.core.Tree;
import dev.weft.core.transform.Slot;
import dev.weft.core.transform.SpeechRules;
import dev.weft.core.transform.Treebank;
import dev.weft.fst.answers.Replay;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.machine.WeightedMachine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One derivation of a composition, as the pair behind it: a derivation of the source grammar, and a
 * path through each transducer. Immutable. The parts are worked out when first asked for, in time
 * linear in their size.
 *
 * <p>Each method but {@link #cost} throws {@link LimitException} for an analysis of more than 50
 * million rules and arcs.
 *
 * @param <W> the type of the weights
 */
public final class Analysis<W> {
  private final Replay<W> replay;
  private final Cascade<W> cascade;

  Analysis(Replay<W> replay) {
    this.replay = replay;
    cascade = replay.cascade;
  }

  Replay<W> replay() {
    return replay;
  }

  /** Returns −ln of the weight. */
  public double cost() {
    return replay.cost;
  }

  /** Returns the product of the weights of the rules and of the paths, a lattice's too. */
  public W weight() {
    Semiring<W> semiring = cascade.semiring();
    return Stream.concat(
            rules().stream().map(Rule::weight), paths().stream().map(TransducerPath::weight))
        .reduce(replay.latticeWeight(), semiring::times);
  }

  /**
   * Returns the words of the source tree. An unseen word is its class, unless something names it.
   */
  public List<String> input() {
    return replay.input();
  }

  /** Returns the words that the last transducer writes, joined again if they were spelled. */
  public List<String> output() {
    return replay.output();
  }

  /** Returns the source rules, in the order of a leftmost derivation. */
  public List<Rule<W>> rules() {
    return Arrays.stream(replay.rules()).mapToObj(cascade.grammar().source().rules()::get).toList();
  }

  /**
   * Returns the tree in the user's own categories, with the {@link #input} at its leaves. It has no
   * node for a part of a rule, and an induced grammar's has the treebank's labels. Its {@link
   * Tree#derivation} has a node for each of the {@link #rules}.
   */
  public Tree tree() {
    return cascade.grammar().facts().parsesAnything()
        ? Treebank.inOwnLabels(replay.tree())
        : SpeechRules.inOwnRules(replay.tree());
  }

  /** Returns each tag of a JSGF or SRGS grammar that it passes, with the words of its item. */
  public List<Slot> slots() {
    return SpeechRules.slots(replay.tree());
  }

  /** Returns the path through each of {@link Composition#transducers}. */
  public List<TransducerPath<W>> paths() {
    return IntStream.rangeClosed(1, cascade.parts().transducers().size())
        .mapToObj(count -> path(cascade.firstAfter(count) - 1))
        .toList();
  }

  private TransducerPath<W> path(int stage) {
    WeightedMachine<W> source = cascade.source(stage);
    List<Replay.Taken> taken = replay.path(stage);
    List<Arc<W>> arcs = new ArrayList<>();
    int state = replay.start(stage);
    W weight = source.initialWeight(state);
    for (Replay.Taken step : taken) {
      int target = source.machine().target(step.arc());
      arcs.add(
          new Arc<>(
              state,
              target,
              step.words().input(),
              step.words().output(),
              source.weight(step.arc())));
      weight = cascade.semiring().times(weight, source.weight(step.arc()));
      state = target;
    }
    return new TransducerPath<>(
        replay.start(stage),
        List.copyOf(arcs),
        taken.stream().map(Replay.Taken::arc).toList(),
        cascade.semiring().times(weight, source.finalWeight(state)));
  }

  /** Returns what became of each input word, and what was inserted, from left to right. */
  public List<Link> alignment() {
    return alignmentAfter(0);
  }

  /**
   * Returns the alignment from the words meant, or from the input if no transducer follows those.
   */
  public List<Link> edits() {
    int meantAfter = cascade.parts().meantAfter();
    return alignmentAfter(meantAfter < cascade.parts().transducers().size() ? meantAfter : 0);
  }

  /** Returns the alignment that starts from the words that the first few transducers write. */
  public List<Link> alignmentAfter(int transducers) {
    return replay.alignment(cascade.firstAfter(transducers)).stream()
        .map(link -> new Link(link.input(), link.output()))
        .toList();
  }

  /**
   * Tells whether another analysis has the same rules and the same paths, by their content and
   * their indexes. So two that take different copies of one rule differ.
   */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Analysis<?> analysis
        && Arrays.equals(replay.rules(), analysis.replay.rules())
        && rules().equals(analysis.rules())
        && paths().equals(analysis.paths())
        && input().equals(analysis.input())
        && Arrays.equals(replay.latticePath(), analysis.replay.latticePath());
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(replay.rules()) + paths().hashCode();
  }

  /** Returns the cost, the input and the output. */
  @Override
  public String toString() {
    return cost() + " " + input() + " → " + output();
  }
}
