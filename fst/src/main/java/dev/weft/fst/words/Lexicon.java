package dev.weft.fst.words;

import com.carrotsearch.hppc.IntIntHashMap;
import dev.weft.core.Weight;
import dev.weft.core.forest.Forest;
import dev.weft.core.solve.Entries;
import dev.weft.core.solve.WeightArray;
import dev.weft.fst.machine.Labels;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.StoredMachine;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The weight with which each bundle is each symbol, found on first use. All observations share it,
 * on any thread.
 */
public final class Lexicon {
  final Bundles bundles;
  final Weighing weighing;

  /** The symbol of the front's ε-arcs. The chart's symbols are those below it. */
  final int epsilon;

  /** The symbol of stopping. */
  final int end;

  private final WordRules rules;
  private final @Nullable Weighing derivative;
  private final AtomicReferenceArray<Entries> symbols;

  /** One way for a bundle to be a symbol. */
  interface Reading {
    /** Takes the labels of a move, and of a rule or else {@link Forest#NONE}. */
    void accept(int move, int rule, int symbol);
  }

  /** Weighs bundles, given the {@link Labels} in which the front is the first machine. */
  public Lexicon(WordRules rules, Bundles bundles, Weighing weighing) {
    this(rules, bundles, weighing, null);
  }

  private Lexicon(
      WordRules rules, Bundles bundles, Weighing weighing, @Nullable Weighing derivative) {
    this.derivative = derivative;
    this.rules = rules;
    this.bundles = bundles;
    this.weighing = weighing;
    epsilon = rules.symbols();
    end = epsilon + 1;
    symbols = new AtomicReferenceArray<>(bundles.count());
  }

  /** Returns the lexicon with the {@link Weighing#derivative} of each entry, in the same order. */
  public Lexicon derivative(int sign) {
    return new Lexicon(rules, bundles, weighing, weighing.derivative(sign));
  }

  void forEachReading(int bundle, Reading action) {
    StoredMachine front = bundles.front;
    for (int i = bundles.moves.start(bundle); i < bundles.moves.end(bundle); i++) {
      int move = bundles.moves.item(i);
      int label = rules.grammar.rules() + move;
      if (move >= front.arcs() || front.input(move) == Machine.EPSILON) {
        action.accept(label, Forest.NONE, move >= front.arcs() ? end : epsilon);
        continue;
      }
      int terminal = front.input(move);
      if (rules.symbolOf(~terminal) >= 0) {
        action.accept(label, Forest.NONE, rules.symbolOf(~terminal));
      }
      for (int j = rules.byTerminal.start(terminal); j < rules.byTerminal.end(terminal); j++) {
        int rule = rules.byTerminal.item(j);
        action.accept(label, rule, rules.grammar.head(rule));
      }
    }
  }

  /** Sets the first of two weights to that of a reading. */
  void weigh(int move, int rule, WeightArray two) {
    two.clear(0);
    if (derivative != null) {
      two.add(0, derivative.weight(move).times(rule < 0 ? Weight.ONE : weighing.weight(rule)));
      two.add(0, rule < 0 ? Weight.ZERO : weighing.weight(move).times(derivative.weight(rule)));
      return;
    }
    two.add(0, weighing.weight(move));
    if (rule >= 0) {
      two.clear(1);
      two.add(1, weighing.weight(rule));
      two.setProduct(0, two, 0, two, 1);
    }
  }

  /** Returns the symbols that a bundle can be, each with the sum of its readings. */
  Entries symbols(int bundle) {
    Entries known = symbols.get(bundle);
    return known != null ? known : sumReadings(bundle);
  }

  private Entries sumReadings(int bundle) {
    Entries sums = new Entries(weighing.best());
    IntIntHashMap entries = new IntIntHashMap();
    WeightArray reading = new WeightArray(weighing.best(), 2);
    forEachReading(
        bundle,
        (move, rule, symbol) -> {
          if (entries.putIfAbsent(symbol, sums.size())) {
            sums.add(symbol);
          }
          weigh(move, rule, reading);
          sums.weights.add(entries.get(symbol), reading, 0);
        });
    symbols.set(bundle, sums);
    return sums;
  }
}
