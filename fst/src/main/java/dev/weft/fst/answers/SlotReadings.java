package dev.weft.fst.answers;

import dev.weft.core.Weight;
import dev.weft.core.forest.Forest;
import dev.weft.core.forest.ForestBuilder;
import dev.weft.core.forest.Intersection;
import dev.weft.core.search.Derivation;
import dev.weft.core.search.UniqueRanking;
import dev.weft.core.solve.BestCosts;
import dev.weft.core.transform.SpeechRules;
import dev.weft.core.util.Names;
import dev.weft.fst.engine.Query;
import dev.weft.fst.engine.Searches;
import dev.weft.fst.engine.Task;
import dev.weft.fst.machine.Labels;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Trace;
import java.util.BitSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntBinaryOperator;

/**
 * Reads the slots off each analysis. It works on the forests of a {@link SlotGrammar}, whose labels
 * in preorder put brackets around the words of each slot.
 *
 * @param <W> the type of the weights
 */
public record SlotReadings<W>(Questions<W> questions) implements Readings<W> {
  private static final int[] NOTHING = {};
  private static final int[] OPENING = {1};

  @Override
  public List<SlotAutomaton.Value> of(Replay<W> analysis) {
    return SpeechRules.slots(analysis.tree()).stream()
        .map(slot -> new SlotAutomaton.Value(slot.tag(), slot.words()))
        .toList();
  }

  private SlotGrammar<W> grammar() {
    return questions.model().slots();
  }

  @Override
  public Iterator<Replay<W>> candidates() {
    Query<W> query = questions.query();
    Searches.Ranker ranker = (costs, labels) -> rank(costs, meant(query, labels, costs.forest()));
    return questions.ranked(
        questions.model().slotEngine(), query, ranker, Task.edges(solver -> solver.ranked(ranker)));
  }

  private MeantWords meant(Query<W> query, Labels labels, Forest forest) {
    MeantWords words = new MeantWords(questions.cascade(), query.alphabet(), labels);
    words.requireKnownWhenRead(forest);
    return words;
  }

  /** Ranks by the string of brackets and of the words within them. */
  private Iterator<Searches.Found> rank(BestCosts costs, MeantWords words) {
    if (costs.forest().isEmpty()) {
      return Collections.emptyIterator();
    }
    Labels labels = words.labels();
    BestCosts placed =
        new BestCosts(
            placed(costs.forest(), labels), label -> Weight.ofCost(costs.labelCost(label / 2)));
    Iterator<Derivation> ranking =
        new UniqueRanking(placed, label -> part(label / 2, label % 2 == 1, words));
    return Searches.map(
        ranking,
        derivation ->
            new Searches.Found(derivation.cost(), steps -> replay(derivation, labels, steps)));
  }

  /** Copies a forest, with each node and label v as 2v outside all slots, and 2v + 1 within one. */
  private Forest placed(Forest forest, Labels labels) {
    ForestBuilder copy = new ForestBuilder(Long.MAX_VALUE);
    IntBinaryOperator twin = (v, inside) -> v == Forest.NONE ? v : 2 * v + inside;
    for (int node = 0; node < 2 * forest.nodes(); node++) {
      copy.node();
      for (int e = forest.firstEdge(node / 2); e < forest.firstEdge(node / 2 + 1); e++) {
        int label = forest.label(e);
        int inside = labels.isRule(label) && grammar().opens(label) ? 1 : node % 2;
        copy.edge(
            node,
            twin.applyAsInt(forest.left(e), inside),
            twin.applyAsInt(forest.right(e), inside),
            twin.applyAsInt(label, inside));
      }
    }
    return copy.build(2 * forest.root(), node -> forest.name(node / 2));
  }

  /** Words are even, and brackets are odd. */
  private int[] part(int label, boolean inside, MeantWords words) {
    if (words.labels().isRule(label)) {
      int tag = grammar().closes(label);
      return grammar().opens(label) ? OPENING : tag < 0 ? NOTHING : new int[] {2 * tag + 3};
    }
    int word = inside ? words.word(label) : Machine.EPSILON;
    return word == Machine.EPSILON ? NOTHING : new int[] {2 * word};
  }

  private void replay(Derivation derivation, Labels labels, Trace.Visitor steps) {
    for (int placed : derivation.labels()) {
      int label = placed / 2;
      if (!labels.isRule(label)) {
        labels.trace(label, steps);
      } else if (!grammar().opens(label)) {
        steps.visit(Trace.RULES, grammar().source(label));
      }
    }
  }

  @Override
  public Weight total(Replay<W> analysis) {
    List<SlotAutomaton.Value> slots = of(analysis);
    Query<W> query = questions.query();
    return questions
        .model()
        .slotEngine()
        .answer(
            query,
            Task.edges(
                solver ->
                    solver.total(
                        terminals(slots),
                        (forest, labels) -> having(slots, forest, meant(query, labels, forest)))));
  }

  /** Returns the terminals that an analysis with some slots can have. A long list has few. */
  private BitSet terminals(List<SlotAutomaton.Value> slots) {
    Names all = grammar().compiled.shape().terminals();
    BitSet some = (BitSet) grammar().outside.clone();
    if (!questions.cascade().grammar().classes().isEmpty()) {
      some.set(0, all.size());
    }
    slots.stream()
        .flatMap(slot -> slot.words().stream())
        .mapToInt(all::find)
        .filter(t -> t >= 0)
        .forEach(some::set);
    return some;
  }

  private Forest having(List<SlotAutomaton.Value> slots, Forest forest, MeantWords words) {
    SlotAutomaton automaton = new SlotAutomaton(slots);
    IntBinaryOperator step =
        (state, label) -> {
          if (words.labels().isRule(label)) {
            int tag = grammar().closes(label);
            return grammar().opens(label)
                ? automaton.open(state)
                : tag < 0 ? state : automaton.close(state, grammar().tags.name(tag));
          }
          int word = words.word(label);
          return word == Machine.EPSILON
              ? state
              : automaton.word(state, words.alphabet().name(word));
        };
    return Intersection.of(
        forest, step, automaton::accepts, questions.cascade().parts().maxRules());
  }
}
