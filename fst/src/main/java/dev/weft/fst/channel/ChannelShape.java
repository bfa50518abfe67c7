package dev.weft.fst.channel;

import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.fst.Arc;
import dev.weft.fst.ExpectedCounts;
import dev.weft.fst.Transducer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A transducer's weights as the choices of a conditional distribution.
 *
 * <p>At a state the channel either takes an ε-arc or goes on. If it goes on, it chooses among the
 * arcs that read the next input symbol; or at the end of the input, between stopping and the
 * closing arcs, which are the ε-arcs after which nothing can be read. So the weight of such an arc,
 * and the final weight, is the chance of going on times the chance of that choice.
 *
 * <p>The choices are numbered: the arcs, then for each state starting there, stopping and going on.
 */
final class ChannelShape implements Trainable {
  private final Transducer<Weight> channel;
  private final List<Arc<Weight>> arcs;
  private final int states;

  /** The arcs that are chosen after going on. */
  private final BitSet afterGoingOn = new BitSet();

  private final Distributions starting;

  /** What a choice competes with: the others of its state and kind that see the same input. */
  private record Group(int state, String kind, List<String> input) {}

  ChannelShape(Transducer<Weight> channel) {
    this.channel = channel;
    arcs = List.copyOf(channel.arcs());
    states = channel.stateCount();
    BitSet reads = statesThatCanRead();
    List<Group> groups = new ArrayList<>();
    List<Weight> weights = new ArrayList<>();
    for (Arc<Weight> arc : arcs) {
      boolean after =
          !arc.input().isEmpty() || (reads.get(arc.source()) && !reads.get(arc.target()));
      afterGoingOn.set(groups.size(), after);
      List<String> input =
          arc.input().contains(Transducer.IDENTITY) ? List.of(Transducer.UNKNOWN) : arc.input();
      groups.add(new Group(arc.source(), after ? "input" : "insert", input));
      weights.add(arc.weight());
    }
    for (int q = 0; q < states; q++) {
      Collections.addAll(
          groups,
          new Group(0, "start", List.of()),
          new Group(q, "input", List.of()),
          new Group(q, "insert", List.of()));
      Collections.addAll(
          weights,
          channel.initialWeights().getOrDefault(q, Weight.ZERO),
          channel.finalWeights().getOrDefault(q, Weight.ZERO),
          Weight.ZERO);
    }
    setGoingOn(groups, weights);
    starting = Distributions.of(groups, weights);
  }

  /** Going on weighs the mean of its groups' sums. In a proper channel those are all equal. */
  private void setGoingOn(List<Group> groups, List<Weight> weights) {
    Set<Group> seen = new HashSet<>();
    int[] groupCounts = new int[states];
    for (int i = 0; i < groups.size(); i++) {
      Group group = groups.get(i);
      if (group.kind.equals("input") && !weights.get(i).isZero()) {
        weights.set(goOn(group.state), weights.get(goOn(group.state)).plus(weights.get(i)));
        groupCounts[group.state] += seen.add(group) ? 1 : 0;
      }
    }
    for (int q = 0; q < states; q++) {
      weights.set(goOn(q), weights.get(goOn(q)).dividedBy(Weight.of(Math.max(1, groupCounts[q]))));
    }
  }

  private BitSet statesThatCanRead() {
    Transducer.Builder<Weight> probe = channel.emptyCopy(Semirings.REAL);
    IntStream.range(0, states).forEach(q -> probe.initial(q, Weight.ONE));
    for (Arc<Weight> arc : arcs) {
      probe.arc(arc);
      if (!arc.input().isEmpty()) {
        probe.accepting(arc.source(), Weight.ONE);
      }
    }
    return probe.build().usefulStates();
  }

  private int start(int state) {
    return arcs.size() + 3 * state;
  }

  private int stop(int state) {
    return start(state) + 1;
  }

  private int goOn(int state) {
    return start(state) + 2;
  }

  /** Returns the choices that the channel's own weights make. */
  @Override
  public Distributions starting() {
    return starting;
  }

  /** Returns the count of each choice, given those of the channel as a cascade's transducer. */
  @Override
  public Weight[] counts(ExpectedCounts counts, int transducer, Distributions current) {
    Weight[] result = new Weight[start(states)];
    for (int q = 0; q < states; q++) {
      result[start(q)] = counts.ofInitial(transducer, q);
      result[stop(q)] = counts.ofAccepting(transducer, q);
      result[goOn(q)] = result[stop(q)];
    }
    for (int a = 0; a < arcs.size(); a++) {
      result[a] = counts.ofArc(transducer, a);
      int goingOn = goOn(arcs.get(a).source());
      result[goingOn] = afterGoingOn.get(a) ? result[goingOn].plus(result[a]) : result[goingOn];
    }
    return result;
  }

  /** Returns the channel with the weights that some choices give. */
  @Override
  public Transducer<Weight> weighted(Distributions choices) {
    Transducer.Builder<Weight> result = channel.emptyCopy(Semirings.REAL);
    for (int q = 0; q < states; q++) {
      result.initial(q, choices.probability(start(q)));
      result.accepting(q, choices.probability(goOn(q)).times(choices.probability(stop(q))));
    }
    for (int a = 0; a < arcs.size(); a++) {
      Arc<Weight> arc = arcs.get(a);
      Weight goingOn = afterGoingOn.get(a) ? choices.probability(goOn(arc.source())) : Weight.ONE;
      result.arc(
          new Arc<>(
              arc.source(),
              arc.target(),
              arc.input(),
              arc.output(),
              goingOn.times(choices.probability(a))));
    }
    return result.build();
  }
}
