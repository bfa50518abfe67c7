package dev.weft.fst.channel;

import dev.weft.core.Weight;
import dev.weft.fst.ExpectedCounts;
import dev.weft.fst.Transducer;
import dev.weft.fst.speaker.Rate;
import dev.weft.fst.speaker.Speaker;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A speaker's choices as the distributions that training re-estimates, tied across words. */
final class SpeakerShape implements Trainable {
  /** The last choices keep a word that cannot have some error, and so stand for several. */
  private static final int MERGED = 3;

  private final Speaker speaker;
  private final List<String> names;

  SpeakerShape(Speaker speaker) {
    this.speaker = speaker;
    names = List.copyOf(speaker.choices().keySet());
  }

  private int free() {
    return names.size() - MERGED;
  }

  @Override
  public Distributions starting() {
    Set<String> errors =
        Arrays.stream(Rate.values())
            .filter(Rate::isError)
            .map(Rate::key)
            .collect(Collectors.toSet());
    List<String> groups =
        names.subList(0, free()).stream()
            .map(
                name ->
                    errors.contains(name)
                        ? "keep"
                        : name.equals(Rate.INSERT.key())
                            ? "filler"
                            : name.replaceFirst("^no ", "").split(" ", -1)[0])
            .toList();
    return Distributions.of(
        groups, speaker.choices().values().stream().limit(free()).map(Weight::of).toList());
  }

  /** A merged choice's count is shared among those that it stands for, by their chances. */
  @Override
  public Weight[] counts(ExpectedCounts counts, int transducer, Distributions current) {
    Weight[] result =
        IntStream.range(0, free())
            .mapToObj(i -> counts.ofArc(transducer, i))
            .toArray(Weight[]::new);
    int keep = names.indexOf("keep");
    int substitute = names.indexOf(Rate.SUBSTITUTE.key());
    int typos = names.indexOf(Rate.TYPOS.key());
    int[][] parts = {{keep, substitute}, {keep, typos}, {keep, substitute, typos}};
    for (int m = 0; m < MERGED; m++) {
      Weight count = counts.ofArc(transducer, free() + m);
      Weight sum =
          Arrays.stream(parts[m]).mapToObj(current::probability).reduce(Weight.ZERO, Weight::plus);
      for (int choice : count.isZero() ? new int[0] : parts[m]) {
        result[choice] =
            result[choice].plus(count.times(current.probability(choice)).dividedBy(sum));
      }
    }
    return result;
  }

  @Override
  public Transducer<Weight> weighted(Distributions choices) {
    ToDoubleFunction<String> chance =
        name ->
            names.contains(name)
                ? Math.min(1, choices.probability(names.indexOf(name)).probability())
                : 0;
    Speaker trained = speaker.withFillers(Map.of());
    for (Rate rate : Rate.values()) {
      trained = trained.with(rate, 0); // So that the errors never sum to more than 1 on the way.
    }
    for (Rate rate : Rate.values()) {
      // Some choices are listed only while they have a chance, and each must keep its number.
      boolean staysListed = rate.compareTo(Rate.REPLACE) >= 0 && speaker.rate(rate) > 0;
      trained =
          trained.with(
              rate,
              Math.max(staysListed ? Double.MIN_NORMAL : 0, chance.applyAsDouble(rate.key())));
    }
    if (speaker.rate(Rate.ANNOUNCED) > 0) {
      Map<String, Double> said = new LinkedHashMap<>(speaker.announcing().announcements());
      said.replaceAll((words, old) -> chance.applyAsDouble("announcement " + words));
      trained = trained.withAnnouncing(speaker.announcing().withAnnouncements(said));
    }
    Map<String, Double> fillers = new LinkedHashMap<>(speaker.fillers());
    fillers.replaceAll((word, old) -> chance.applyAsDouble("filler " + word));
    Map<String, Double> terms = new LinkedHashMap<>(speaker.editingTerms());
    terms.replaceAll((term, old) -> chance.applyAsDouble("editing-term " + term));
    return Transducer.of(trained.withFillers(fillers).withEditingTerms(terms));
  }
}
