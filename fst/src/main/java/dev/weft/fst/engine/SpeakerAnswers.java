package dev.weft.fst.engine;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.Weight;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.cascade.Observed;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Steps;
import dev.weft.fst.repairs.Channel;
import dev.weft.fst.repairs.Expansion;
import dev.weft.fst.repairs.Utterance;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/**
 * Answers the questions about all outputs of a cascade that ends in a speaker's channel, which are
 * too many to go through. The channel is a conditional distribution, so what is not heard yet sums
 * to 1.
 */
final class SpeakerAnswers {

  private final Cascade<?> cascade;
  private final Engine<?> engine;
  private final Hearing hearing;
  private final Channel channel;
  private final Log.Listener listener;

  SpeakerAnswers(Compiled<?> compiled, Log.Listener listener) {
    cascade = compiled.cascade;
    engine = compiled.engine;
    hearing = compiled.hearing;
    channel = Objects.requireNonNull(hearing.lastChannel());
    this.listener = listener;
  }

  private Weight total(List<String> words, boolean isPrefix) {
    return engine.answer(
        hearing.summed(new Observed(words, false, isPrefix, null)), listener, Solver::total);
  }

  double[] surprisals(List<String> words) {
    double[] bits = new double[words.size() + 1];
    Weight before = total(List.of(), true);
    for (int i = 0; i < bits.length; i++) {
      Weight after =
          before.isZero()
              ? before
              : total(words.subList(0, Math.min(i + 1, words.size())), i < words.size());
      bits[i] = Prefixes.bits(before, after);
      before = after;
    }
    return bits;
  }

  NextSearch.Result next(List<String> words, int most) {
    Weight prefix = total(words, true);
    if (prefix.isZero()) {
      return new NextSearch.Result(Map.of(), 0);
    }

    Map<String, Double> ranked = new LinkedHashMap<>();
    counted(words, prefix).entrySet().stream()
        .filter(word -> word.getValue() > 0)
        .sorted(
            Map.Entry.<String, Double>comparingByValue()
                .reversed()
                .thenComparing(Map.Entry.comparingByKey()))
        .limit(most)
        .forEachOrdered(word -> ranked.put(word.getKey(), word.getValue()));
    return new NextSearch.Result(
        Collections.unmodifiableMap(ranked), total(words, false).dividedBy(prefix).probability());
  }

  private Map<String, Double> counted(List<String> words, Weight prefix) {
    Observed observed = Observed.whole(words);
    int firstMark = observed.acceptor(cascade).arcs();
    LabelCounts found =
        engine.answer(
            hearing.fold(observed, Expansion.Ending.NEXT),
            listener,
            solver -> solver.counts((labels, label) -> labels.observedArc(label) >= firstMark));
    double share = found.total().dividedBy(prefix).probability();
    double[] byMark = new double[channel.marks()];
    found.forEachObservedArc(
        (arc, count) -> {
          if (arc >= firstMark) {
            byMark[arc - firstMark] += share * count;
          }
        });
    return channel.words(byMark);
  }

  /** Draws what is meant with the channel summed out, and then how it is said. */
  Iterator<Searches.Found> samples(RandomGenerator random) {
    Iterator<Searches.Found> meant =
        engine.answer(
            hearing.summed(null), listener, solver -> Searches.sampled(solver, cascade, random));
    return Searches.map(meant, found -> said(found, random));
  }

  private Searches.Found said(Searches.Found meant, RandomGenerator random) {
    int markerStage = cascade.stageCount() - 2;
    Machine marker = cascade.stage(markerStage).machine();
    IntArrayList symbols = new IntArrayList();
    meant
        .replay()
        .accept(
            new Steps() {
              @Override
              public void arc(int stage, int arc) {
                if (stage == markerStage) {
                  symbols.add(marker.input(arc));
                }
              }
            });
    Utterance said = new Utterance(channel, symbols.toArray(), random);
    Consumer<Steps> replay =
        steps -> {
          meant.replay().accept(withoutArcsFrom(markerStage, steps));
          for (int i = 0; i < symbols.size(); i++) {
            int place = marker.byInput().seek(0, symbols.get(i));
            boolean first = marker.output(marker.byInput().arc(place)) == said.read.get(i);
            steps.arc(markerStage, marker.byInput().arc(first ? place : place + 1));
          }
          Arrays.stream(said.arcs.toArray()).forEach(arc -> steps.arc(markerStage + 1, arc));
        };
    return new Searches.Found(meant.cost() + said.cost(), replay, said.words);
  }

  private static Steps withoutArcsFrom(int firstStage, Steps steps) {
    return new Steps() {
      @Override
      public void rule(int rule) {
        steps.rule(rule);
      }

      @Override
      public void arc(int stage, int arc) {
        if (stage < firstStage) {
          steps.arc(stage, arc);
        }
      }

      @Override
      public void enter(int stage, int state) {
        steps.enter(stage, state);
      }
    };
  }
}
