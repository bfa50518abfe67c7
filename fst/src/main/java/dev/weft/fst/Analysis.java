package dev.weft.fst;

import com.carrotsearch.hppc.IntArrayList;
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
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Steps;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.machine.WeightedMachine;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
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

  private final Lazy<Parts> parts;

  /** The rules in the order of a leftmost derivation, and for each stage its start and its arcs. */
  private static final class Parts implements Steps {
    final IntArrayList rules;
    final IntArrayList[] arcs;
    final int[] starts;

    Parts(int stages, Consumer<Steps> replay) {
      rules = new IntArrayList();
      arcs = new IntArrayList[stages];
      Arrays.setAll(arcs, stage -> new IntArrayList());
      starts = new int[stages];
      replay.accept(this);
    }

    @Override
    public void rule(int rule) {
      rules.add(rule);
    }

    @Override
    public void arc(int stage, int arc) {
      if (stage != Trace.OBSERVATION) {
        arcs[stage].add(arc);
      }
    }

    @Override
    public void enter(int stage, int state) {
      if (stage != Trace.OBSERVATION) {
        starts[stage] = state;
      }
    }
  }

  Analysis(Cascade<W> cascade, Searches.Found found, @Nullable Observed observed) {
    this.observed = cascade.compiled().hasClasses() || cascade.hasChannels() ? observed : null;
    this.cascade = cascade;
    cost = found.cost();
    parts = new Lazy<>(() -> new Parts(cascade.stageCount(), found.replay()));
  }

  /** Returns −ln of the weight. */
  public double cost() {
    return cost;
  }

  /** Returns the product of the weights of the rules and of the paths. */
  public W weight() {
    Semiring<W> semiring = cascade.grammar().semiring();
    return Stream.concat(
            rules().stream().map(Rule::weight), paths().stream().map(TransducerPath::weight))
        .reduce(semiring.one(), semiring::times);
  }

  /** Returns the words of the source tree. An unseen word is as it was heard, if it was. */
  public List<String> input() {
    List<String> terminals = terminals();
    return observed == null || terminals.stream().noneMatch(HeardWords::standsIn)
        ? terminals
        : alignment().stream().flatMap(link -> link.input().stream()).toList();
  }

  private List<String> terminals() {
    Machine first = cascade.stage(0).machine();
    IntArrayList arcs = parts.get().arcs[0];
    List<String> words = new ArrayList<>(arcs.size());
    for (int i = 0; i < arcs.size(); i++) {
      if (first.input(arcs.get(i)) != Machine.EPSILON) {
        words.add(cascade.alphabet().name(first.input(arcs.get(i))));
      }
    }
    return Collections.unmodifiableList(words);
  }

  /** Returns the words that the last transducer writes, joined again if they were spelled. */
  public List<String> output() {
    Machine last = cascade.stage(cascade.stageCount() - 1).machine();
    IntArrayList arcs = parts.get().arcs[cascade.stageCount() - 1];
    List<String> symbols = new ArrayList<>(arcs.size());
    for (int i = 0; i < arcs.size(); i++) {
      for (int j = 0; j < last.outputLength(arcs.get(i)); j++) {
        symbols.add(cascade.alphabet().name(last.output(arcs.get(i), j)));
      }
    }
    if (cascade.isSpelled()) {
      return Spelling.join(symbols);
    }
    return observed == null
        ? Collections.unmodifiableList(symbols)
        : HeardWords.output(symbols, observed, cascade);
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
        .mapToObj(i -> path(cascade.stageOf(i)))
        .toList();
  }

  private TransducerPath<W> path(int stage) {
    WeightedMachine<W> transducer = cascade.transducerAt(stage);
    List<Arc<W>> arcs = new ArrayList<>();
    List<Integer> indexes = new ArrayList<>();
    int state = parts.get().starts[stage];
    W weight = Objects.requireNonNull(transducer.initialWeights().get(state));
    for (int arc : parts.get().arcs[stage].toArray()) {
      int index = cascade.stage(stage).sourceArc(arc);
      indexes.add(index);
      Arc<W> taken =
          Transducer.arc(
              cascade.stage(stage).machine(), cascade.alphabet(), arc, transducer.weight(index));
      int target = transducer.machine().target(index);
      arcs.add(new Arc<>(state, target, taken.input(), taken.output(), taken.weight()));
      weight = transducer.semiring().times(weight, transducer.weight(index));
      state = target;
    }
    weight =
        transducer
            .semiring()
            .times(weight, Objects.requireNonNull(transducer.finalWeights().get(state)));
    return new TransducerPath<>(
        parts.get().starts[stage], List.copyOf(arcs), List.copyOf(indexes), weight);
  }

  /** Returns what became of each input word, and what was inserted, from left to right. */
  public List<Link> alignment() {
    return alignmentAfter(0);
  }

  /** Returns the alignment that starts from the words that the first few transducers write. */
  public List<Link> alignmentAfter(int transducers) {
    List<Link> links = unchanged(terminals().stream());
    for (int stage = 0; stage < cascade.stageCount(); stage++) {
      links = Alignments.through(links, path(stage).arcs());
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
        && paths().equals(analysis.paths());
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
