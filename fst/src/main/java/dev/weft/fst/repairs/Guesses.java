package dev.weft.fst.repairs;

import com.carrotsearch.hppc.IntIntHashMap;
import com.carrotsearch.hppc.IntObjectHashMap;
import dev.weft.core.util.Names;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.speaker.Announcing;
import dev.weft.fst.speaker.Rate;
import dev.weft.fst.speaker.Speaker;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.apache.commons.numbers.fraction.BigFraction;

/**
 * The words of announced attempts, as {@link Events}. With f for frequency, any word is w with the
 * chance f(w) / Σf, and a word of the kind k is w with f(w) / Σₖf. A word of no kind is like any
 * word. Immutable.
 */
final class Guesses {
  private static final int NO_KIND = Upcoming.ofKind(0);

  private final IntObjectHashMap<List<Saying.Guess>> ways = new IntObjectHashMap<>();
  private final IntIntHashMap kinds = new IntIntHashMap();

  Guesses(Speaker speaker, Events events, Alphabet alphabet, int[] vocabulary) {
    Announcing announcing = speaker.announcing();
    int[] words = speaker.rate(Rate.ANNOUNCED) > 0 ? vocabulary : new int[0];
    IntFunction<BigFraction> frequency =
        word -> events.fraction(announcing.frequencies().getOrDefault(alphabet.name(word), 1.0));
    Names names = new Names();
    Map<Integer, BigFraction> sums = new HashMap<>();
    for (int word : words) {
      String kind = announcing.kinds().get(alphabet.name(word));
      kinds.put(word, kind == null ? NO_KIND : Upcoming.ofKind(1 + names.add(kind)));
      sums.merge(kinds.get(word), frequency.apply(word), BigFraction::add);
    }
    BigFraction all = sums.values().stream().reduce(BigFraction.ZERO, BigFraction::add);
    for (int word : words) {
      BigFraction own = frequency.apply(word);
      int any = events.moving(false, own.divide(all));
      List<Saying.Guess> some = new ArrayList<>(List.of(new Saying.Guess(any, Upcoming.SOME)));
      if (sums.containsKey(NO_KIND)) {
        some.add(new Saying.Guess(any, NO_KIND));
      }
      int kind = kinds.get(word);
      if (kind != NO_KIND) {
        some.add(new Saying.Guess(events.moving(false, own.divide(sums.get(kind))), kind));
      }
      ways.put(word, some);
    }
  }

  boolean areMade() {
    return !ways.isEmpty();
  }

  /** Returns the ways in which a word of the vocabulary is said in an announced attempt. */
  List<Saying.Guess> of(int word) {
    return ways.getOrDefault(word, List.of());
  }

  /** Returns the event of the one that needs some slot, or -1. */
  int event(int word, int slot) {
    return of(word).stream()
        .filter(way -> way.slot() == slot)
        .mapToInt(Saying.Guess::event)
        .findFirst()
        .orElse(-1);
  }

  /** Returns the slot of a word's kind. What is outside the vocabulary fits no such slot. */
  int kind(int word) {
    return kinds.getOrDefault(word, Upcoming.SOME);
  }
}
