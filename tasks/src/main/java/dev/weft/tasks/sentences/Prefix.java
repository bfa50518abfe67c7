package dev.weft.tasks.sentences;

import dev.weft.core.LimitException;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The beginning of some sentences, as a column of Earley's parser. It also knows how many words can
 * follow each nonterminal that starts here, so it can tell which next words lead to a sentence of a
 * given length. Immutable once made.
 */
final class Prefix {
  /** Stands for the end of the sentence among the next words. */
  static final int END = -1;

  /** Punctuation does not count towards a length, so it needs a bound of its own. */
  private static final int MOST_MARKS_IN_A_ROW = 50;

  private final Lengths grammar;
  private final @Nullable Prefix before;
  private final int word;
  private final int length;
  private final int marks;

  /** By symbol: the items that wait for it. */
  private final Map<Integer, List<Item>> waiting = new HashMap<>();

  private final Map<Integer, BigInteger> after = new HashMap<>();
  private boolean isSentence;

  private record Item(int rule, int dot, Prefix origin) {
    Item moved() {
      return new Item(rule, dot + 1, origin);
    }
  }

  /** Makes the empty prefix. */
  Prefix(Lengths grammar) {
    this(grammar, null, END);
  }

  private Prefix(Lengths grammar, @Nullable Prefix before, int word) {
    this.grammar = grammar;
    this.before = before;
    this.word = word;
    length = before == null ? 0 : before.length + grammar.size(word);
    marks = before == null || length > before.length ? 0 : before.marks + 1;
    if (marks > MOST_MARKS_IN_A_ROW) {
      throw new LimitException(
          "the grammar has more than "
              + MOST_MARKS_IN_A_ROW
              + " marks of punctuation in a row, which do not count as words");
    }
    List<Item> items = new ArrayList<>();
    if (before == null) {
      after.put(0, BigInteger.ONE);
      waiting.put(0, new ArrayList<>());
      grammar.rulesOf.get(0).forEach(rule -> items.add(new Item(rule, 0, this)));
    } else {
      before.waiting.getOrDefault(~word, List.of()).forEach(item -> items.add(item.moved()));
    }
    close(items);
    measure(items);
  }

  /**
   * Predicts and completes. An item passes a nullable symbol at once (Aycock and Horspool 2002).
   */
  private void close(List<Item> items) {
    Set<Item> moved = new HashSet<>(items);
    Consumer<Item> move =
        item -> {
          if (moved.add(item.moved())) {
            items.add(item.moved());
          }
        };
    for (int i = 0; i < items.size(); i++) {
      Item item = items.get(i);
      int[] body = grammar.bodies[item.rule];
      if (item.dot == body.length) {
        isSentence |= grammar.heads[item.rule] == 0 && item.origin.before == null;
        item.origin.waiting.getOrDefault(grammar.heads[item.rule], List.of()).forEach(move);
        continue;
      }
      int symbol = body[item.dot];
      if (symbol >= 0 && !waiting.containsKey(symbol)) {
        grammar.rulesOf.get(symbol).forEach(rule -> items.add(new Item(rule, 0, this)));
      }
      waiting.computeIfAbsent(symbol, fresh -> new ArrayList<>(1)).add(item);
      if (symbol >= 0 && grammar.nullable.get(symbol)) {
        move.accept(item);
      }
    }
  }

  /** Solves after(B) ⊇ lengths(β) + after(A at the origin), for each item A → α • B β. */
  private void measure(List<Item> items) {
    for (boolean hasGrown = true; hasGrown; ) {
      hasGrown = false;
      for (Item item : items) {
        int[] body = grammar.bodies[item.rule];
        if (item.dot < body.length && body[item.dot] >= 0) {
          BigInteger known = after.getOrDefault(body[item.dot], BigInteger.ZERO);
          BigInteger more = known.or(following(item));
          hasGrown |= !more.equals(known);
          after.put(body[item.dot], more);
        }
      }
    }
  }

  private BigInteger following(Item item) {
    return grammar.rest(
        item.rule,
        item.dot + 1,
        item.origin.after.getOrDefault(grammar.heads[item.rule], BigInteger.ZERO));
  }

  /**
   * Returns the words that can come next in a sentence of some length, and {@link #END} if this is
   * one.
   */
  int[] next(int total) {
    IntStream words =
        waiting.entrySet().stream()
            .filter(next -> next.getKey() < 0)
            .filter(
                next -> {
                  int left = total - length - grammar.size(~next.getKey());
                  return left >= 0
                      && next.getValue().stream().anyMatch(item -> following(item).testBit(left));
                })
            .mapToInt(next -> ~next.getKey());
    return IntStream.concat(
            words, isSentence && length == total ? IntStream.of(END) : IntStream.empty())
        .sorted()
        .toArray();
  }

  Prefix then(int next) {
    return new Prefix(grammar, this, next);
  }

  List<String> words() {
    Deque<String> words = new ArrayDeque<>();
    for (Prefix at = this; at.before != null; at = at.before) {
      words.push(grammar.terminals.get(at.word));
    }
    return List.copyOf(words);
  }
}
