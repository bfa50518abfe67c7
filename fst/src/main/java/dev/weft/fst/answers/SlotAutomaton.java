package dev.weft.fst.answers;

import dev.weft.fst.machine.Numbering;
import java.util.ArrayList;
import java.util.List;

/**
 * Accepts the ways to bracket a sentence that give one list of slots. It is deterministic: a state
 * has the number of slots that are closed, and the words so far of each open one. Each step returns
 * the next state, or {@link #DEAD}. The start is 0.
 */
final class SlotAutomaton {
  static final int DEAD = -1;

  private final List<Value> slots;
  private final Numbering<State> states = new Numbering<>();

  /** A slot without its place. */
  record Value(String tag, List<String> words) {}

  private record State(int closed, List<List<String>> open) {}

  SlotAutomaton(List<Value> slots) {
    this.slots = slots;
    states.id(new State(0, List.of()));
  }

  boolean accepts(int state) {
    return states.get(state).closed == slots.size();
  }

  int open(int state) {
    State from = states.get(state);
    return from.closed + from.open.size() < slots.size()
        ? states.id(new State(from.closed, with(from.open, List.of())))
        : DEAD;
  }

  int word(int state, String word) {
    State from = states.get(state);
    List<List<String>> longer = from.open.stream().map(words -> with(words, word)).toList();
    return longer.stream().allMatch(words -> beginsSome(words, from.closed))
        ? states.id(new State(from.closed, longer))
        : DEAD;
  }

  private boolean beginsSome(List<String> words, int first) {
    return slots.subList(first, slots.size()).stream()
        .map(Value::words)
        .anyMatch(all -> all.size() >= words.size() && all.subList(0, words.size()).equals(words));
  }

  int close(int state, String tag) {
    State from = states.get(state);
    int last = from.open.size() - 1;
    return last >= 0 && slots.get(from.closed).equals(new Value(tag, from.open.get(last)))
        ? states.id(new State(from.closed + 1, from.open.subList(0, last)))
        : DEAD;
  }

  private static <T> List<T> with(List<T> list, T last) {
    List<T> longer = new ArrayList<>(list);
    longer.add(last);
    return longer;
  }
}
