package dev.weft.fst.construction;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntStack;
import dev.weft.core.LimitException;
import dev.weft.core.Symbol;
import dev.weft.core.forest.Forest;
import dev.weft.core.forest.ForestBuilder;
import dev.weft.core.util.Interrupts;
import dev.weft.core.util.Lazy;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.Labels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.ForkJoinTask;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Reads a composed forest as the rules of an ordinary grammar, the start symbol's first. */
public final class ComposedRules {
  private static final int MANY_NODES = 10_000;

  private final Forest forest;
  private final Labels labels;
  private final Triples triples;
  private final Alphabet alphabet;
  private final Supplier<List<Symbol>> nonterminals;
  private final List<Symbol> terminals = new ArrayList<>();

  /**
   * By symbol of the alphabet: its number among the {@link #symbols}, or 0 while it has none. A
   * node has its own.
   */
  private final int[] terminalNumbers;

  private final IntArrayList body = new IntArrayList();

  /** Receives one rule. */
  @FunctionalInterface
  public interface Sink {
    /**
     * Takes the numbers of {@link #symbols}, in a list that is used again. The label gives the
     * rule's weight, and is {@link Forest#NONE} for weight one.
     */
    void rule(int head, IntArrayList body, Schema schema, int label);
  }

  /** Prepares to read a forest whose machine writes symbols of this alphabet. */
  public ComposedRules(Construction.Result result, Alphabet alphabet) {
    forest = result.forest();
    labels = result.labels();
    triples = result.triples();
    this.alphabet = alphabet;
    terminalNumbers = new int[alphabet.size()];
    Supplier<List<Symbol>> naming = new Lazy<>(() -> names(result))::get;
    nonterminals =
        forest.nodes() > MANY_NODES ? ForkJoinTask.adapt(naming::get).fork()::join : naming;
  }

  private static List<Symbol> names(Construction.Result result) {
    TripleNames names = new TripleNames(result.triples());
    Symbol[] all = new Symbol[result.forest().nodes()];
    for (int v = all.length - 1; v >= 0; v--) {
      all[v] = Symbol.nonterminal(names.name(result.forest().builtAs(v)));
    }
    return Arrays.asList(all);
  }

  /**
   * Returns the symbols by number: one for each node, and then the terminals of the rules so far.
   */
  public List<Symbol> symbols() {
    List<Symbol> all = new ArrayList<>(nonterminals.get());
    all.addAll(terminals);
    return all;
  }

  /** Reports one rule for each edge. */
  public void packed(Sink sink) {
    for (int v = forest.root(); v >= 0; v--) {
      Interrupts.check();
      for (int e = forest.firstEdge(v); e < forest.firstEdge(v + 1); e++) {
        startBody(e);
        addIfAny(forest.left(e));
        addIfAny(forest.right(e));
        sink.rule(v, body, schema(v, e), forest.label(e));
      }
    }
  }

  private void startBody(int edge) {
    body.elementsCount = 0;
    for (int symbol : labels.output(forest.label(edge))) {
      body.add(terminal(symbol));
    }
  }

  /**
   * Reports the rules with each prefix unpacked in each way. The forest must have separate ends.
   *
   * @throws LimitException at once, if there are more rules than the limit
   */
  public void flat(long limit, Sink sink) {
    if (countFlat() > limit) {
      throw ForestBuilder.tooLarge(limit);
    }
    for (int v = forest.root(); v >= 0; v--) {
      for (int e = forest.firstEdge(v); !isPrefix(v) && e < forest.firstEdge(v + 1); e++) {
        unpack(v, e, sink);
      }
    }
  }

  private boolean isPrefix(int node) {
    return node >= 0 && triples.isPrefix(forest.builtAs(node));
  }

  /** A prefix was built after each shorter one of its rule, so it follows them in the trie too. */
  private double countFlat() {
    Integer[] order = IntStream.range(0, forest.nodes()).boxed().toArray(Integer[]::new);
    Arrays.sort(
        order,
        Comparator.comparingInt(
            v -> isPrefix(v) ? triples.symbol(forest.builtAs(v)) : Integer.MAX_VALUE));
    double[] ways = new double[forest.nodes()];
    double total = 0;
    for (int v : order) {
      for (int e = forest.firstEdge(v); e < forest.firstEdge(v + 1); e++) {
        ways[v] += isPrefix(forest.left(e)) ? ways[forest.left(e)] : 1;
      }
      total += isPrefix(v) ? 0 : ways[v];
    }
    return total;
  }

  /** Steps like an odometer through the chains of prefix edges below an edge. */
  private void unpack(int head, int edge, Sink sink) {
    IntStack chain = IntStack.from(edge);
    while (!chain.isEmpty()) {
      Interrupts.check();
      while (isPrefix(forest.left(chain.peek()))) {
        chain.push(forest.firstEdge(forest.left(chain.peek())));
      }
      startBody(edge);
      addIfAny(forest.left(chain.peek()));
      for (int i = chain.size() - 1; i >= 0; i--) {
        addIfAny(forest.right(chain.get(i)));
      }
      sink.rule(head, body, schema(head, edge), forest.label(edge));
      int following = chain.pop() + 1;
      while (!chain.isEmpty() && following == forest.firstEdge(forest.left(chain.peek()) + 1)) {
        following = chain.pop() + 1;
      }
      if (!chain.isEmpty()) {
        chain.push(following);
      }
    }
  }

  private void addIfAny(int node) {
    if (node >= 0) {
      body.add(node);
    }
  }

  private Schema schema(int node, int edge) {
    int symbol = triples.symbol(forest.builtAs(node));
    if (labels.isArc(forest.label(edge))) {
      return Schema.ARC;
    }
    if (labels.isRule(forest.label(edge))) {
      return forest.left(edge) < 0 ? Schema.EMPTY_RULE : Schema.RULE;
    }
    return switch (symbol) {
      case Triples.START -> Schema.START;
      case Triples.START_BAR -> forest.right(edge) < 0 ? Schema.ENTER : Schema.TRAILING_EPSILON;
      case Triples.ENDING -> Schema.END;
      default -> symbol < 0 ? Schema.LEADING_EPSILON : Schema.PREFIX;
    };
  }

  private int terminal(int symbol) {
    if (terminalNumbers[symbol] == 0) {
      terminalNumbers[symbol] = forest.nodes() + terminals.size();
      terminals.add(Symbol.terminal(alphabet.name(symbol)));
    }
    return terminalNumbers[symbol];
  }
}
