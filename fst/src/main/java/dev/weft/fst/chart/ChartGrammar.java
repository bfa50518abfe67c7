package dev.weft.fst.chart;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.solve.Star;
import dev.weft.core.solve.WeightArray;
import dev.weft.core.util.Components;
import dev.weft.core.util.Heap;
import dev.weft.core.util.Lazy;
import dev.weft.core.util.Once;
import dev.weft.fst.words.ChartFailure;
import dev.weft.fst.words.Weighing;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A layout with its weights in one kernel, and the solved loops that its charts have in common.
 * Safe to share between threads.
 */
public final class ChartGrammar {
  /** Larger factors would leave a scaled kernel no room. */
  private static final double LARGEST_EXPONENT = 80;

  private static final int MOST_KEPT = 32;

  final Layout layout;
  final Kernel kernel;
  final Weighing weighing;

  /** All terms of (wait) for hooks, in the order of {@link Layout#rulesByHook}. */
  final SparseMap hooks;

  final HookTerms hookTerms;

  /** By symbol: the sum of its empty rules. */
  final WeightArray emptyRules;

  /** In a scaled kernel, ⌊log₂⌋ of the least weight in a hook, and at most 0. */
  final double leastExponent;

  private final Lazy<Plan> fullPlan = new Lazy<>(this::planAll);

  private final Lazy<Continuations> continuations = new Lazy<>(() -> new Continuations(this));

  /** By the least costs of loops. Most charts of one cascade have the same. */
  private final Map<DoubleArrayList, Cycles> judged = new ConcurrentHashMap<>();

  /** By the seeds that they are solved from, and whether some of those underflowed. */
  private final Map<List<?>, Once<Loops>> loops = new ConcurrentHashMap<>();

  private final AtomicLong keptBytes = new AtomicLong();

  /**
   * Weighs a layout.
   *
   * @throws ChartFailure if the kernel cannot work with a rule's weight
   */
  public ChartGrammar(Layout layout, Kernel kernel, Weighing weighing) {
    this.layout = layout;
    this.kernel = kernel;
    this.weighing = weighing;
    SparseMap.Builder terms = new SparseMap.Builder();
    WeightArray weight = new WeightArray(kernel.picksBest(), 1);
    double least = 0;
    for (int hook = 0; hook < layout.emptyPrefix; hook++) {
      for (int i = layout.rulesByHook.start(hook); i < layout.rulesByHook.end(hook); i++) {
        int rule = layout.rulesByHook.item(i);
        weight.clear(0);
        weight.add(0, weighing.weight(rule));
        if (kernel.isScaled() && weight.exponent(0) > LARGEST_EXPONENT) {
          throw ChartFailure.outOfRange();
        }
        least = kernel.isScaled() ? Math.min(least, weight.exponent(0)) : 0;
        terms.add(hook, layout.rulePrefixes[rule], kernel.value(weight, 0, 0));
      }
    }
    hooks = terms.inOrder();
    hookTerms = new HookTerms(layout, kernel, hooks);
    leastExponent = least;

    emptyRules = new WeightArray(kernel.picksBest(), layout.symbols);
    for (int i = 0; i < layout.emptyRulesByHead.size(); i++) {
      int rule = layout.emptyRulesByHead.item(i);
      emptyRules.add(layout.grammar.head(rule), weighing.weight(rule));
    }
  }

  private Plan planAll() {
    BitSet all = new BitSet();
    all.set(0, layout.symbols);
    return new Plan(this, all, all, layout.prefixesOf(all));
  }

  /** Returns the plan that leaves nothing out. */
  Plan fullPlan() {
    return fullPlan.get();
  }

  Continuations continuations() {
    return continuations.get();
  }

  /** Returns the factor of each word. In sums, a word pays the penalty once, as a rule does. */
  double wordFactor() {
    return kernel.picksBest()
        ? kernel.one
        : kernel.timesNumber(kernel.one, Math.exp(-weighing.penalty()));
  }

  /** Returns the solution for a block of some size whose words and empty rules are these. */
  Loops loops(int size, double[] seeds, boolean lossy, Consumer<String> progress) {
    List<?> key = List.of(DoubleArrayList.from(seeds), lossy);
    Once<Loops> known = loops.get(key);
    if (known == null) {
      // Each kind may also keep a closure to each other kind.
      long bytes = 16L * size * size * (layout.emptyPrefix + layout.symbols);
      if (keptBytes.addAndGet(bytes) > Heap.room() / 4 || loops.size() > MOST_KEPT) {
        loops.clear();
        keptBytes.set(bytes);
      }
      known = loops.computeIfAbsent(key, k -> new Once<>());
    }
    return known.get(() -> new Loops(this, size, seeds, lossy, progress));
  }

  /**
   * Judges the chains of rules that return to their head, each rule with one symbol over the whole
   * span and the others in loops.
   *
   * @param loopCosts by symbol, its least cost in any loops
   */
  Cycles cycles(double[] loopCosts) {
    if (judged.size() > MOST_KEPT) {
      judged.clear();
    }
    return judged.computeIfAbsent(DoubleArrayList.from(loopCosts), key -> findCycles(loopCosts));
  }

  private Cycles findCycles(double[] loopCosts) {
    IntArrayList heads = new IntArrayList();
    IntArrayList children = new IntArrayList();
    DoubleArrayList costs = new DoubleArrayList();
    for (int term = 0; term < hooks.factors.length; term++) {
      int rule = layout.rulesByHook.item(term);
      double finite = hooks.factors[term];
      int loopless = 0;
      for (int i = 0; i < layout.grammar.length(rule); i++) {
        double cost = loopCosts[layout.symbol(rule, i)];
        finite += cost == kernel.zero ? 0 : cost;
        loopless += cost == kernel.zero ? 1 : 0;
      }
      for (int i = 0; loopless <= 1 && i < layout.grammar.length(rule); i++) {
        double own = loopCosts[layout.symbol(rule, i)];
        if (loopless == 0 || own == kernel.zero) {
          heads.add(layout.grammar.head(rule));
          children.add(layout.symbol(rule, i));
          costs.add(loopless == 0 ? finite - own : finite);
        }
      }
    }
    boolean gains = Arrays.stream(costs.buffer).anyMatch(cost -> cost < 0);
    IntPredicate suspect = link -> gains || costs.get(link) <= Star.FREE;
    Components parts =
        Components.of(
            layout.symbols, heads.size(), i -> suspect.test(i) ? heads.get(i) : -1, children::get);
    boolean any =
        IntStream.range(0, heads.size())
            .filter(suspect)
            .anyMatch(i -> parts.componentOf(heads.get(i)) == parts.componentOf(children.get(i)));
    return !any ? Cycles.DEAR : gains ? Cycles.MAY_GAIN : Cycles.MAY_BE_FREE;
  }
}
