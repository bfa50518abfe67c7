package dev.weft.fst.chart;

import dev.weft.core.solve.Entries;
import dev.weft.core.util.Heap;
import dev.weft.core.util.Lazy;
import dev.weft.fst.words.WordGraph;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds which symbols can end and start in each block of one chart, and makes its plans. */
final class Plans {
  private final ChartGrammar grammar;
  private final BitSet[] ending;
  private final BitSet[] starting;
  private final Lazy<boolean[]> possible;
  private final @Nullable Plan[] plans;
  private final Map<List<BitSet>, Plan> alike = new HashMap<>();

  Plans(ChartGrammar grammar, WordGraph graph, Loops[] loops) {
    this.grammar = grammar;
    Layout layout = grammar.layout;
    ending = new BitSet[graph.blocks()];
    starting = new BitSet[graph.blocks()];
    plans = new Plan[graph.blocks()];
    for (int block = 0; block < graph.blocks(); block++) {
      ending[block] = (BitSet) layout.hookHeads.clone();
      starting[block] = new BitSet();
      Arrays.stream(loops[block].span.symbols).forEach(ending[block]::set);
      noteStarts(block, loops[block].span);
    }
    for (int p = 0; p < graph.positions(); p++) {
      Entries words = graph.words(p);
      for (int w = 0; w < words.size(); w++) {
        ending[graph.blockOf(words.index(w) / layout.symbols)].set(words.index(w) % layout.symbols);
      }
    }
    BitSet anywhere = new BitSet();
    Arrays.stream(ending).forEach(anywhere::or);
    possible = new Lazy<>(() -> layout.prefixesOf(anywhere));
  }

  private Plans(ChartGrammar grammar, Plans same) {
    this.grammar = grammar;
    ending = same.ending;
    starting = same.starting;
    possible = same.possible;
    plans = new Plan[same.plans.length];
  }

  /** Returns the plans of the same filled chart, for other weights. */
  Plans with(ChartGrammar other) {
    return new Plans(other, this);
  }

  /** Notes the symbols of a span that starts in a block. */
  void noteStarts(int block, Span span) {
    for (int symbol : span.symbols) {
      starting[block].set(symbol);
    }
  }

  /** Returns the symbols that may end in a block. */
  BitSet ending(int block) {
    return ending[block];
  }

  /** Returns the symbols that start in a block, once all its spans are noted. */
  BitSet starting(int block) {
    return starting[block];
  }

  /** Returns a block's plan, once all spans that start there are noted. */
  Plan at(int block) {
    Plan plan = plans[block];
    if (plan == null) {
      double bytes = 12.0 * (grammar.hookTerms.mostSelected() + grammar.layout.emptyPrefix);
      plan =
          alike.size() * bytes > Heap.room() / 8
              ? grammar.fullPlan()
              : alike.computeIfAbsent(
                  List.of(ending[block], starting[block]),
                  key -> new Plan(grammar, ending[block], starting[block], possible.get()));
      plans[block] = plan;
    }
    return plan;
  }
}
