package dev.weft.fst.engine;

import dev.weft.core.Weight;
import dev.weft.core.util.Accents;
import dev.weft.core.util.Lazy;
import dev.weft.fst.cascade.Acceptors;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.cascade.Observed;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Pipeline;
import dev.weft.fst.machine.Product;
import dev.weft.fst.machine.Rewrites;
import dev.weft.fst.machine.Trace;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The sums that concern what was meant. Safe to share.
 *
 * @param <W> the type of the weights
 */
public final class Meanings<W> {
  /** The fates of a heard word: meant, inserted, and put for another. */
  public static final int FATES = 3;

  private final Cascade<W> cascade;
  private final Pipeline pipeline;
  private final Hearing hearing;

  /** By number of stages that it has: an engine. With none, it has the grammar alone. */
  private final Map<Integer, Engine<W>> engines;

  private final Lazy<Cascade<W>> withoutGrammar;

  Meanings(Cascade<W> cascade, Pipeline pipeline, Hearing hearing) {
    this.cascade = cascade;
    this.pipeline = pipeline;
    this.hearing = hearing;
    engines = new ConcurrentHashMap<>();
    withoutGrammar = new Lazy<>(cascade::withoutGrammar);
  }

  /** Shares the tables of another, for the same cascade with a lattice. */
  Meanings(Meanings<W> other, Cascade<W> observing) {
    cascade = observing;
    pipeline = other.pipeline;
    hearing = other.hearing;
    engines = other.engines;
    withoutGrammar = other.withoutGrammar;
  }

  private Engine<W> engine(int stages) {
    return engines
        .computeIfAbsent(
            stages,
            count -> {
              int[] terminals =
                  IntStream.range(0, cascade.compiled().shape().terminals().size()).toArray();
              return new Engine<>(
                  cascade,
                  count > 0
                      ? pipeline.part(0, count)
                      : new Pipeline(List.of(Acceptors.any(terminals, Trace.NONE))));
            })
        .observing(cascade.lattice());
  }

  /** Returns the grammar's weight for a sentence. */
  public Weight prior(List<String> meant, Log.Listener listener) {
    return engine(cascade.firstAfterMeant())
        .answer(Acceptors.chain(cascade.meaning(meant)).build(Trace.NONE), listener, Solver::total);
  }

  /**
   * Asks about the paths of the transducers alone that read one sentence. They are folded from that
   * end, and then stand under a grammar of one empty rule.
   */
  public <T> T through(
      List<String> meant,
      @Nullable Observed observed,
      Log.Listener listener,
      Function<Solver, T> question) {
    int[] symbols = cascade.meaning(meant);
    Machine.Builder writer = new Machine.Builder();
    writer.setInitial(0, true);
    writer.setFinal(symbols.length, Arrays.stream(symbols).allMatch(symbol -> symbol >= 0));
    IntStream.range(0, symbols.length)
        .forEach(i -> writer.arc(i, i + 1, Machine.EPSILON).write(symbols[i]));
    Machine written = writer.build(Trace.NONE);
    for (int stage = cascade.firstAfterMeant(); stage < hearing.stored; stage++) {
      written = Rewrites.split(Product.of(written, pipeline.machine(stage), cascade.maxRules()));
    }
    Machine heard = hearing.of(observed);
    return new Engine<>(
            withoutGrammar.get().observing(cascade.lattice()), new Pipeline(List.of(written)))
        .fromForest(
            heard, listener, "one sentence is meant, so no grammar is needed", question::apply);
  }

  /**
   * Returns the chance of each fate for each word of a whole observation, or no row if it has no
   * analysis. They are the expected counts of the arcs that write the word, in the fold of the
   * stages from some one on.
   */
  public double[][] fates(Observed observed, int firstStage, Log.Listener listener) {
    int stages = Math.min(firstStage, hearing.stored);
    Machine folded =
        pipeline
            .part(stages, hearing.stored)
            .fold(Objects.requireNonNull(hearing.of(observed)), cascade.maxRules());
    LabelCounts found =
        engine(stages)
            .answer(
                numbered(folded),
                listener,
                solver -> solver.counts((labels, label) -> labels.observedArc(label) >= 0));
    double[][] fates = new double[found.total().isZero() ? 0 : observed.words().size()][FATES];
    found.forEachObservedArc(
        (arc, count) ->
            fates[folded.observedState(folded.source(arc))][fate(folded, arc)] += count);
    return fates;
  }

  private int fate(Machine folded, int arc) {
    if (folded.input(arc) == Machine.EPSILON) {
      return 1;
    }
    String meant = Accents.composed(cascade.alphabet().name(folded.input(arc)));
    return meant.equals(Accents.composed(cascade.alphabet().name(folded.output(arc)))) ? 0 : 2;
  }

  /** Returns a copy in which each arc that writes a word traces itself as the observation's. */
  private static Machine numbered(Machine folded) {
    Machine.Builder copy = Machine.Builder.withStatesOf(folded);
    IntStream.range(0, folded.arcs())
        .forEach(
            a -> copy.arc(folded.source(a), folded.target(a), folded.input(a)).write(folded, a));
    return copy.build(
        new Trace() {
          @Override
          public void arc(int arc, Visitor visitor) {
            folded
                .trace()
                .arc(
                    arc,
                    (stage, own) -> {
                      if (stage != OBSERVATION) {
                        visitor.visit(stage, own);
                      }
                    });
            if (folded.outputLength(arc) > 0) {
              visitor.visit(OBSERVATION, arc);
            }
          }

          @Override
          public void state(int state, Visitor visitor) {
            folded.trace().state(state, visitor);
          }
        });
  }
}
