package dev.weft.fst;

import dev.weft.core.LimitException;
import dev.weft.core.Rule;
import dev.weft.core.Semiring;
import dev.weft.core.Symbol;
import dev.weft.core.Tree;
import dev.weft.core.util.Lazy;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.cascade.Observed;
import dev.weft.fst.cascade.Spelling;
import dev.weft.fst.engine.Searches;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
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
  private final Cascade<W> cascade;
  private final double cost;

  /** What was heard, if symbols may stand in for some of its words. */
  private final @Nullable Observed observed;

  private final Lazy<Replay<W>> parts;

  Analysis(Cascade<W> cascade, Searches.Found found, @Nullable Observed observed) {
    this.observed = cascade.compiled().hasClasses() || cascade.hasChannels() ? observed : null;
    this.cascade = cascade;
    cost = found.cost();
    parts = new Lazy<>(() -> new Replay<>(cascade, found.replay()));
  }

  /** Returns −ln of the weight. */
  public double cost() {
    return cost;
  }

  /** Returns the product of the weights of the rules and of the paths, a lattice's too. */
  public W weight() {
    Semiring<W> semiring = cascade.grammar().semiring();
    return Stream.concat(
            rules().stream().map(Rule::weight), paths().stream().map(TransducerPath::weight))
        .reduce(parts.get().latticeWeight, semiring::times);
  }

  /** Returns the words of the source tree. An unseen word is as it was heard, if it was. */
  public List<String> input() {
    List<String> terminals = parts.get().meant();
    return observed == null || terminals.stream().noneMatch(HeardWords::standsIn)
        ? terminals
        : alignment().stream().flatMap(link -> link.input().stream()).toList();
  }

  /** Returns the words that the last transducer writes, joined again if they were spelled. */
  public List<String> output() {
    List<String> symbols = parts.get().written(cascade.stageCount() - 1);
    if (cascade.isSpelled()) {
      return Spelling.join(symbols);
    }
    if (observed == null) {
      return symbols;
    }
    List<String> heard = observed.isString() ? observed.words() : parts.get().latticeWords;
    return HeardWords.output(
        symbols, new Observed(heard, observed.anyStart(), observed.anyEnd(), null), cascade);
  }

  /** Returns the source rules, in the order of a leftmost derivation. */
  public List<Rule<W>> rules() {
    return Arrays.stream(parts.get().rules.toArray())
        .mapToObj(cascade.grammar().rules()::get)
        .toList();
  }

  /** Returns the derivation tree in the source grammar. */
  public Tree tree() {
    List<Rule<W>> rules = rules();
    Deque<Tree> done = new ArrayDeque<>();
    for (int i = rules.size() - 1; i >= 0; i--) {
      List<Tree> children = new ArrayList<>();
      rules
          .get(i)
          .body()
          .forEach(
              symbol ->
                  children.add(symbol.isTerminal() ? new Tree(symbol, List.of()) : done.pop()));
      done.push(new Tree(Symbol.nonterminal(rules.get(i).head()), children));
    }
    return observed == null ? done.pop() : HeardWords.tree(done.pop(), input());
  }

  /** Returns the path through each of {@link Composition#transducers}. */
  public List<TransducerPath<W>> paths() {
    return IntStream.range(0, cascade.transducerCount())
        .mapToObj(i -> parts.get().path(cascade.stageOf(i)))
        .toList();
  }

  /** Returns what became of each input word, and what was inserted, from left to right. */
  public List<Link> alignment() {
    return alignmentAfter(0);
  }

  /** Returns the alignment that starts from the words that the first few transducers write. */
  public List<Link> alignmentAfter(int transducers) {
    List<Link> links = unchanged(parts.get().meant().stream());
    for (int stage = cascade.firstAfterMeant(); stage < cascade.stageCount(); stage++) {
      links = Alignments.through(links, parts.get().path(stage).arcs());
      if (transducers > 0 && stage == cascade.stageOf(transducers - 1)) {
        links = unchanged(links.stream().flatMap(link -> link.output().stream()));
      }
    }
    if (cascade.isSpelled()) {
      return List.copyOf(Alignments.inWords(links));
    }
    return observed == null ? List.copyOf(links) : HeardWords.links(links, output());
  }

  private static List<Link> unchanged(Stream<String> words) {
    return words.map(word -> new Link(List.of(word), List.of(word))).toList();
  }

  /**
   * Tells whether another analysis has the same rules and the same paths, by their content and
   * their indexes. So two that take different copies of one rule differ.
   */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Analysis<?> analysis
        && parts.get().rules.equals(analysis.parts.get().rules)
        && rules().equals(analysis.rules())
        && paths().equals(analysis.paths())
        && parts.get().latticeArcs.equals(analysis.parts.get().latticeArcs);
  }

  @Override
  public int hashCode() {
    return 31 * parts.get().rules.hashCode() + paths().hashCode();
  }

  /** Returns the cost, the input and the output. */
  @Override
  public String toString() {
    return cost + " " + input() + " → " + output();
  }
}
