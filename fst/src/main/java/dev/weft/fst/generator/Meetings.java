package dev.weft.fst.generator;

import com.carrotsearch.hppc.LongHashSet;
import com.carrotsearch.hppc.LongIntHashMap;
import com.carrotsearch.hppc.LongStack;
import dev.weft.core.Semiring;
import dev.weft.core.forest.IntGrammar;
import dev.weft.core.util.Components;
import dev.weft.core.util.Groups;
import dev.weft.core.util.Heap;
import dev.weft.core.util.Interrupts;
import dev.weft.core.util.Pairs;
import dev.weft.fst.cascade.TransitionNetwork;
import dev.weft.fst.generator.PostGeneration.Held;
import dev.weft.fst.machine.ArcIndex;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.WeightedBuilder;
import dev.weft.fst.machine.WeightedMachine;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Builds a post-generator's transducer on the words that can meet. It walks the grammar's {@link
 * TransitionNetwork} beside the text that is held back, and gives that text an arc for each word
 * that can come there.
 *
 * @param <W> the type of the weights
 */
final class Meetings<W> {
  private static final int BYTES_PER_STEP = 120;

  /** The state after the last words are written. The start is 0. */
  private static final int END = 1;

  private final PostGeneration<W> rules;
  private final IntGrammar grammar;
  private final StoredMachine network;
  private final WeightedBuilder<W> result;
  private final W one;

  /**
   * The network also has paths that no sentence takes, so more words than any sentence has are
   * never held.
   */
  private final long longestSentence;

  private final Map<State, Integer> numbers = new HashMap<>();
  private final List<State> states = new ArrayList<>();

  /** By state and word: the next state, or -1. */
  private final LongIntHashMap steps = new LongIntHashMap();

  /** Some text, and in a finite grammar the number of words that it is at least made of. */
  private record State(Held held, int words) {}

  Meetings(PostGeneration<W> rules, IntGrammar grammar, Semiring<W> semiring) {
    this.rules = rules;
    this.grammar = grammar;
    network = new TransitionNetwork(grammar).machine;
    longestSentence = longestSentence(grammar);
    one = semiring.one();
    result = WeightedBuilder.looping(semiring).accepting(END, one);
    Collections.addAll(states, new State(Held.NOTHING, 0), new State(Held.NOTHING, 0));
    numbers.put(states.get(0), 0);
  }

  WeightedMachine<W> machine() {
    ArcIndex arcs = network.byInput();
    LongHashSet seen = LongHashSet.from(0);
    for (LongStack open = LongStack.from(0); !open.isEmpty(); ) {
      long pair = open.pop();
      for (int i = arcs.start(Pairs.low(pair)); i < arcs.end(Pairs.low(pair)); i++) {
        int word = network.output(arcs.arc(i));
        int next = word == Machine.EPSILON ? Pairs.high(pair) : step(Pairs.high(pair), word);
        long target = Pairs.of(next, network.target(arcs.arc(i)));
        if (next >= 0 && seen.add(target)) {
          open.push(target);
          if ((seen.size() & 0xFFFF) == 0) {
            Interrupts.check();
            Heap.require(
                (double) (seen.size() + steps.size()) * BYTES_PER_STEP, () -> "the post-generator");
          }
        }
      }
    }
    return result.build();
  }

  private int step(int source, int word) {
    long key = Pairs.of(source, word);
    if (steps.containsKey(key)) {
      return steps.get(key);
    }
    State from = states.get(source);
    String name = grammar.terminals().name(word);
    int target = -1;
    if (from.words < longestSentence) {
      List<String> output = new ArrayList<>(1);
      Held held = rules.rewrite(from.held.with(name), false, output);
      int words = held.text().isEmpty() || longestSentence == Integer.MAX_VALUE ? 0 : 1;
      target = number(new State(held, output.isEmpty() ? words * (from.words + 1) : words));
      result.arc(source, target, List.of(name), output, one);
    }
    steps.put(key, target);
    return target;
  }

  private int number(State state) {
    return numbers.computeIfAbsent(
        state,
        fresh -> {
          List<String> output = new ArrayList<>();
          rules.rewrite(state.held, true, output);
          result.arc(states.size(), END, List.of(), output, one);
          states.add(state);
          return states.size() - 1;
        });
  }

  /** Returns the most words in a sentence, or the greatest int if the grammar is recursive. */
  private static long longestSentence(IntGrammar grammar) {
    BitSet rules = grammar.usefulRules();
    int[] useful = rules.stream().toArray();
    Components order = grammar.recursiveSets(rules);
    Groups byHead =
        new Groups(order.count(), useful.length, i -> order.componentOf(grammar.head(useful[i])));
    long[] longest = new long[order.count()];
    for (int head = 0; head < order.count(); head++) {
      for (int item : byHead.items(head)) {
        long length = 0;
        for (int i = 0; i < grammar.length(useful[item]); i++) {
          int symbol = grammar.symbol(useful[item], i);
          length +=
              symbol < 0
                  ? 1
                  : order.componentOf(symbol) == head
                      ? Integer.MAX_VALUE
                      : longest[order.componentOf(symbol)];
        }
        longest[head] = Math.max(longest[head], Math.min(length, Integer.MAX_VALUE));
      }
    }
    return longest[order.componentOf(0)];
  }
}
