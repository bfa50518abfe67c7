package dev.weft.fst.repairs;

import dev.weft.fst.machine.Symbols;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the words that are still to be read must be, since the speaker has tried them. Slot j is for
 * the word j places on, and has its label if it was copied. Immutable.
 */
final class Upcoming {
  /** There is a word here. */
  static final int SOME = -1;

  /** Nothing is known. */
  static final int ANY = -2;

  /** The sentence has ended by here. It is always the last slot. */
  static final int END = -3;

  /** There is a word here, and it is the one that is heard next after a prefix. */
  static final int NEXT = -4;

  /** There is a word of the kind 0 here. Those of further kinds have the numbers below. */
  private static final int FIRST_KIND = -5;

  static final Upcoming NOTHING = new Upcoming();

  /** The words of an aside that the last attempt passed over, and that a retry passes over too. */
  final int lead;

  /**
   * While it is open whether the last attempt was made at an aside: the node of {@link Asides} for
   * the words read since. Those words belong to the repair too.
   */
  final int watch;

  private final int[] slots;

  Upcoming(int... slots) {
    this(slots, 0, Asides.NONE);
  }

  private Upcoming(int[] slots, int lead, int watch) {
    this.slots = slots;
    this.lead = lead;
    this.watch = watch;
  }

  /** Returns the slot for a word of some kind. */
  static int ofKind(int kind) {
    return FIRST_KIND - kind;
  }

  static boolean isKind(int slot) {
    return slot <= FIRST_KIND;
  }

  /** Returns the words of an aside that an attempt passes over. */
  static Upcoming passing(int... slots) {
    return new Upcoming(slots, slots.length, Asides.NONE);
  }

  /** Returns the same without what only a further attempt would need, so that more are equal. */
  Upcoming forReading(Asides asides) {
    boolean isSettled =
        slot(0) == END || (slot(0) >= 0 && asides.after(watch, slot(0)) == Asides.NONE);
    return new Upcoming(slots, 0, isSettled ? Asides.NONE : watch);
  }

  Upcoming watching() {
    return new Upcoming(slots, lead, Asides.ROOT);
  }

  boolean isEmpty() {
    return slots.length == 0 && watch == Asides.NONE;
  }

  /** Tells whether any word can be copied at a place. */
  boolean isOpen(int place) {
    return slot(place) < 0 && !isKind(slot(place));
  }

  int slot(int place) {
    return place < slots.length ? slots[place] : ANY;
  }

  /** Returns the words that were copied, or passed over. */
  IntStream words() {
    return Arrays.stream(slots).filter(slot -> slot >= 0).map(Symbols::of);
  }

  boolean mayEnd() {
    return mayEndAt(0);
  }

  private boolean mayEndAt(int place) {
    for (int j = place; j < slots.length; j++) {
      if (slots[j] != ANY && slots[j] != END) {
        return false;
      }
    }
    return true;
  }

  /** Returns what is left once the next word is read, which leads to a node of the asides. */
  Upcoming rest(int node) {
    return slots.length <= 1 && node < 0
        ? NOTHING
        : new Upcoming(
            Arrays.copyOfRange(slots, Math.min(1, slots.length), slots.length),
            Math.max(0, lead - 1),
            Math.max(Asides.NONE, node));
  }

  /**
   * Returns the same with no more open slots before its end than a sentence of so many words fills.
   */
  Upcoming within(int words) {
    boolean isLoose = slots.length - 1 > words && slots[slots.length - 1] == END && mayEndAt(words);
    return isLoose ? Objects.requireNonNull(with(words, END)) : this;
  }

  /** Adds what is known of one place, or returns null if that contradicts the rest. */
  @Nullable Upcoming with(int place, int slot) {
    boolean ended = slots.length > 0 && slots.length - 1 <= place && slots[slots.length - 1] == END;
    int now = slot(place);
    if (slot == END
        ? !mayEndAt(place)
        : ended || (now >= 0 && slot >= 0 && Symbols.of(now) != Symbols.of(slot))) {
      return null;
    }
    if (ended
        || (isKind(now) && slot == SOME)
        || (now >= 0 && (slot == SOME || slot == now || (slot >= 0 && Symbols.isNamed(now))))) {
      return this;
    }
    int[] next = new int[slot == END ? place + 1 : Math.max(slots.length, place + 1)];
    Arrays.setAll(next, j -> j == place ? slot : slot(j));
    return new Upcoming(next, slot == END ? 0 : lead, watch);
  }

  /** Does the same for a word or a kind, given the slot {@link #ofKind} for each word. */
  @Nullable Upcoming with(int place, int slot, IntUnaryOperator kinds) {
    int now = slot(place);
    if (!(isKind(now) || (isKind(slot) && now >= 0))) {
      return with(place, slot);
    }
    if ((now >= 0 ? kinds.applyAsInt(now) : now) != (slot >= 0 ? kinds.applyAsInt(slot) : slot)) {
      return null;
    }
    return slot >= 0 ? with(place, slot) : this;
  }

  /** Returns the same with only some word at a place that has a copy. */
  Upcoming forgetting(int place) {
    int[] next = slots.clone();
    next[place] = SOME;
    return new Upcoming(next, lead, watch);
  }

  /** Tells whether the words from some place on are as they must be. */
  boolean allows(int[] words, int from, IntUnaryOperator kinds) {
    return IntStream.range(0, slots.length)
        .allMatch(
            j ->
                from + j >= words.length
                    ? slots[j] == ANY || slots[j] == END
                    : slots[j] == ANY
                        || slots[j] == SOME
                        || slots[j] == words[from + j]
                        || slots[j] == kinds.applyAsInt(words[from + j]));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Upcoming upcoming
        && Arrays.equals(slots, upcoming.slots)
        && lead == upcoming.lead
        && watch == upcoming.watch;
  }

  @Override
  public int hashCode() {
    return 31 * (31 * Arrays.hashCode(slots) + lead) + watch;
  }
}
