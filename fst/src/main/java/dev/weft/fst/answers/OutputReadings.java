package dev.weft.fst.answers;

import dev.weft.core.Weight;
import dev.weft.core.search.UniqueRanking;
import dev.weft.core.util.Accents;
import dev.weft.fst.cascade.Acceptors;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.cascade.Observation;
import dev.weft.fst.engine.Query;
import dev.weft.fst.engine.Searches;
import dev.weft.fst.engine.Solver;
import dev.weft.fst.engine.Task;
import dev.weft.fst.machine.Acceptor;
import dev.weft.fst.machine.Stage;
import dev.weft.fst.machine.StoredMachine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;

/**
 * Reads the output off each analysis. Different letters can be one text, as when accents are
 * composed.
 *
 * @param <W> the type of the weights
 */
public record OutputReadings<W>(Questions<W> questions) implements Readings<W> {
  @Override
  public List<String> of(Replay<W> analysis) {
    return Accents.composed(analysis.output());
  }

  private boolean hasOneOutput() {
    Observation<W> heard = questions.heard;
    return heard != null && heard.isString() && !heard.isOpen();
  }

  @Override
  public Iterator<Replay<W>> unique() {
    if (hasOneOutput()) {
      Iterator<Replay<W>> all = questions.ranked();
      return all.hasNext() ? List.of(all.next()).iterator() : all;
    }
    Cascade<W> cascade = questions.cascade();
    return cascade.isSpelled() || cascade.outputs().haveOtherEncodings()
        ? Readings.super.unique()
        : candidates();
  }

  /** Different strings of symbols can spell one text, so spelled outputs are compared by letter. */
  @Override
  public Iterator<Replay<W>> candidates() {
    Query<W> query = questions.query();
    Searches.Ranker ranker =
        Searches.Ranker.unique(
            (labels, label) ->
                !questions.cascade().isSpelled()
                    ? labels.output(label)
                    : Arrays.stream(labels.output(label))
                        .flatMap(symbol -> query.alphabet().name(symbol).codePoints())
                        .map(letter -> letter == ' ' ? UniqueRanking.SPACE : letter)
                        .toArray());
    return questions.ranked(
        questions.model().engine(), query, ranker, Task.edges(solver -> solver.ranked(ranker)));
  }

  /**
   * Whatever was heard becomes one more stage, and the output is observed after it. That acceptor
   * names no word, so a set of words stays as the analysis has it.
   */
  @Override
  public Weight total(Replay<W> analysis) {
    if (hasOneOutput()) {
      return questions.summed(Solver::total);
    }
    Cascade<W> cascade = questions.cascade();
    Query<W> all = questions.query();
    List<Stage> back = new ArrayList<>(all.back());
    Acceptor heard = all.acceptor();
    if (heard != null) {
      back.add(Stage.of(symbols -> heard, cascade.arriving(cascade.size())));
    }
    Observation<W> said = Observation.of(analysis.output(), false, false);
    StoredMachine only =
        Acceptors.of(cascade.outputs(), all.alphabet(), said, cascade.parts().maxRules()).stored();
    Query<W> query =
        new Query<>(
            back,
            new Acceptor(only, arc -> true, state -> 0),
            all.alphabet(),
            all.lattice(),
            all.listener());
    return questions.model().engine().sum(query, Solver::total);
  }
}
