package dev.weft.fst.answers;

import dev.weft.core.Grammar;
import dev.weft.core.Semiring;
import dev.weft.core.Weight;
import dev.weft.core.util.Accents;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.cascade.CompiledGrammar;
import dev.weft.fst.engine.Engine;
import dev.weft.fst.engine.LabelCounts;
import dev.weft.fst.engine.Query;
import dev.weft.fst.engine.Searches;
import dev.weft.fst.engine.Solver;
import dev.weft.fst.engine.Task;
import dev.weft.fst.machine.Acceptor;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.ArcLookup;
import dev.weft.fst.machine.Labels;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Stage;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.Symbols;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.machine.Vocabulary;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Reads the input off each analysis. For the sums of one input, the grammar gives its prior, and
 * the transducers alone the chance of the observation: they stand under a grammar of one empty
 * rule.
 *
 * @param <W> the type of the weights
 */
public record InputReadings<W>(Questions<W> questions) implements Readings<W> {
  @Override
  public List<String> of(Replay<W> analysis) {
    return analysis.input();
  }

  @Override
  public Iterator<Replay<W>> candidates() {
    Query<W> query = questions.query();
    BiFunction<Labels, Integer, int[]> key =
        (labels, label) -> new MeantWords(questions.cascade(), query.alphabet(), labels).key(label);
    return questions.ranked(
        questions.model().engine(),
        query,
        Searches.Ranker.unique(key),
        Task.leastCosts(solver -> Searches.unique(solver, key)));
  }

  @Override
  public Weight total(Replay<W> analysis) {
    return total(analysis.input());
  }

  /** Returns the total of the analyses whose input is some words. */
  public Weight total(List<String> meant) {
    Weight channel = through(meant, true, Solver::total);
    if (channel.isZero()) {
      return channel;
    }
    Model<W> model = questions.model();
    int first = model.cascade.firstAfter(0);
    Alphabet alphabet = model.cascade.alphabet().extended();
    Acceptor sentence =
        new Acceptor(StoredMachine.Builder.chain(symbols(meant, alphabet)).build(Trace.NONE));
    Query<W> query = new Query<>(model.back(first), sentence, alphabet, null, questions.listener);
    return model.engine(first).sum(query, Solver::total).times(channel);
  }

  /** Returns the expected counts of the transducers' arcs if some words are known to be meant. */
  public LabelCounts counts(List<String> meant) {
    LabelCounts found =
        through(meant, false, solver -> solver.counts((labels, label) -> !labels.isRule(label)));
    if (!found.total().isZero()) {
      found.counts().clear(0); // The one rule that stood in for the grammar.
    }
    return found;
  }

  /** Returns the symbols of some words, with -1 for one that cannot be meant. */
  private int[] symbols(List<String> meant, Alphabet alphabet) {
    Vocabulary known = questions.cascade().arriving(questions.cascade().firstAfter(0));
    return meant.stream()
        .map(
            word ->
                known.has(word, alphabet) && !known.isMember(word) ? word : Accents.composed(word))
        .mapToInt(word -> known.has(word, alphabet) ? alphabet.add(word) : -1)
        .toArray();
  }

  /**
   * Asks about the paths that read one sentence.
   *
   * @param onlyNamed whether to leave out those on which nothing names one of its unseen words. An
   *     analysis has the class as its input there.
   */
  private <T> T through(List<String> meant, boolean onlyNamed, Function<Solver, T> question) {
    Cascade<W> cascade = questions.cascade();
    Vocabulary known = cascade.arriving(cascade.firstAfter(0));
    Alphabet alphabet = cascade.alphabet().extended();
    int[] symbols = symbols(meant, alphabet);
    StoredMachine.Builder writer = new StoredMachine.Builder();
    writer.setInitial(0, true);
    writer.setFinal(symbols.length, Arrays.stream(symbols).allMatch(symbol -> symbol >= 0));
    IntStream.range(0, symbols.length)
        .forEach(i -> writer.arc(i, i + 1, Machine.EPSILON).write(symbols[i]));
    Machine sentence =
        new ArcLookup(writer.build(Trace.NONE)) {
          @Override
          public boolean needsOutput(int state, int input) {
            return onlyNamed && state < symbols.length && known.isMember(meant.get(state));
          }

          @Override
          public void arcs(int state, int input, int output, Sink sink) {
            if (Symbols.isNamed(output) || !needsOutput(state, input)) {
              super.arcs(state, input, output, sink);
            }
          }
        };
    List<Stage> back = cascade.stages(cascade.firstAfter(0), cascade.size());
    back.add(0, Stage.of(extended -> sentence, known));
    Semiring<W> semiring = cascade.semiring();
    // As an automaton it would put its rule into an arc's trace, which only the real grammar may.
    CompiledGrammar<W> empty =
        new CompiledGrammar<>(
            Grammar.builder(semiring, "S").rule("S", semiring.one()).build(), false);
    return new Engine<>(cascade, empty, List.of(), alphabet)
        .answer(
            questions.model().query(back, questions.heard, alphabet, questions.listener),
            Task.edges(question::apply));
  }
}
