package dev.weft.fst.repairs;

import com.carrotsearch.hppc.DoubleArrayList;
import dev.weft.core.Semiring;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.core.util.Names;
import dev.weft.fst.machine.WeightedBuilder;
import dev.weft.fst.machine.WeightedMachine;
import dev.weft.fst.speaker.Rate;
import dev.weft.fst.speaker.Speaker;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.commons.numbers.fraction.BigFraction;

/**
 * The things that a speaker can do, each with its chance, as the arcs of a machine of one state.
 * The first are the {@link Speaker#choices}, which read and write nothing. The rest move a word,
 * whichever it is, so they differ only in their chance and in whether they read.
 */
final class Events {
  /** A rate that is this near a short decimal, or a simple fraction, is taken to be that. */
  private static final double ROUNDING = 5e-16;

  private static final int LARGEST_DENOMINATOR = 1000;

  final Names choices = new Names();

  /** With the chance 1: saying a word without reading it, and reading one, said or not. */
  final int say;

  final int read;

  private final DoubleArrayList chances = new DoubleArrayList();
  private final List<BigFraction> fractions = new ArrayList<>();
  private final BitSet reading = new BitSet();
  private final Map<List<?>, Integer> known = new HashMap<>();
  private final Map<Rate, Integer> yes = new EnumMap<>(Rate.class);
  private final Map<Rate, Integer> no = new EnumMap<>(Rate.class);
  private boolean exact = true;

  /** Takes a speaker, and whether any word reaches it. If none does, it has none to put in. */
  Events(Speaker speaker, boolean hasVocabulary) {
    Map<String, Double> all = new LinkedHashMap<>(speaker.choices());
    if (!hasVocabulary) {
      Speaker wordless = speaker.with(Rate.INSERT, 0);
      boolean hasSlips =
          speaker.slips().values().stream().mapToDouble(p -> p).sum() >= 1 - ROUNDING;
      Map<String, Double> left = (hasSlips ? wordless : wordless.with(Rate.RESTART, 0)).choices();
      all.replaceAll((name, chance) -> left.getOrDefault(name, 0.0));
    }
    all.forEach(
        (name, chance) -> {
          choices.add(name);
          fractions.add(fraction(chance));
          chances.add(chance);
        });
    for (Rate rate : Rate.values()) {
      yes.put(rate, choices.find(rate.key()));
      no.put(rate, choices.find("no " + rate.key()));
    }
    say = moving(false, BigFraction.ONE);
    read = moving(true, BigFraction.ONE);
  }

  /** Returns the event of a rate's choice. */
  int yes(Rate rate) {
    return yes.getOrDefault(rate, -1);
  }

  /** Returns that of the opposite. */
  int no(Rate rate) {
    return no.getOrDefault(rate, -1);
  }

  /** Returns the number that a rate was written as, if that can be told, or else its own value. */
  BigFraction fraction(double rate) {
    BigDecimal decimal = BigDecimal.valueOf(rate);
    if (decimal.precision() > 14 && rate > 1e-6) {
      BigDecimal rounded = decimal.setScale(12, RoundingMode.HALF_EVEN);
      decimal = Math.abs(rounded.doubleValue() - rate) < ROUNDING ? rounded : decimal;
    }
    if (decimal.precision() <= 14) {
      return Weight.parse(decimal.toString()).toFraction();
    }
    for (int below = 3; below <= LARGEST_DENOMINATOR && rate > 1e-6 && rate < 1e6; below++) {
      if (Math.abs(Math.rint(rate * below) / below - rate) < ROUNDING) {
        return BigFraction.of(Math.round(rate * below), below);
      }
    }
    exact = false;
    return BigFraction.from(rate);
  }

  /** Returns the event that moves a word with some chance. */
  int moving(boolean reads, BigFraction chance) {
    return known.computeIfAbsent(
        List.of(reads, chance),
        fresh -> {
          reading.set(chances.size(), reads);
          fractions.add(chance);
          chances.add(chance.doubleValue());
          return chances.size() - 1;
        });
  }

  /** Returns an event's chance, or 0 for the -1 of a choice that the speaker lacks. */
  double chance(int event) {
    return event < 0 ? 0 : chances.get(event);
  }

  /** Real weights are plain doubles, which multiply quickly. Any others start from fractions. */
  <W> WeightedMachine<W> weighted(Semiring<W> semiring, Function<Weight, W> convert) {
    WeightedBuilder<W> result = WeightedBuilder.looping(semiring);
    for (int event = 0; event < chances.size(); event++) {

      BigFraction fraction = fractions.get(event);
      Weight weight = chance(event) == 1 ? Weight.ONE : Weight.of(chance(event));
      if (exact && !semiring.equals(Semirings.REAL)) {
        weight = Weight.parse(fraction.getNumerator() + "/" + fraction.getDenominator());
      }
      result.arc(
          0, 0, reading.get(event) ? WeightedMachine.UNKNOWN : "", "", convert.apply(weight));
    }
    return result.build();
  }
}
