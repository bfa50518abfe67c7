package dev.weft.cli;

import dev.weft.core.DivergenceException;
import dev.weft.core.Grammar;
import dev.weft.core.LimitException;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.core.transform.Treebank;
import dev.weft.fst.Composition;
import dev.weft.fst.ExpectedCounts;
import dev.weft.fst.Match;
import dev.weft.fst.Recovery;
import dev.weft.io.Input;
import dev.weft.io.ReadOptions;
import dev.weft.io.SentencePairs;
import dev.weft.io.Sentences;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Sentences as they were meant and heard, to learn a channel from. */
final class PairCorpus {
  private final String name;
  private final List<SentencePairs.Pair> pairs;

  private final long skipped;
  private final Set<String> silences;

  PairCorpus(Input input, ReadOptions options, Set<String> silences) {
    this.silences = silences;
    name = input.name();
    SentencePairs.Corpus corpus = SentencePairs.read(input, options);
    pairs = corpus.pairs();
    skipped = corpus.skipped();
  }

  /** Returns the number of lines that hold no pair. */
  long skipped() {
    return skipped;
  }

  /** Returns a fingerprint of the pairs, whatever their order. */
  long fingerprint() throws IOException {
    long sum = 0;
    for (SentencePairs.Pair pair : pairs) {
      List<String> heard = pair.heard().stream().filter(word -> !silences.contains(word)).toList();
      sum +=
          Fingerprints.of(
              out -> out.write(Sentences.format(pair.meant()) + "\t" + Sentences.format(heard)));
    }
    return sum;
  }

  /**
   * Returns a model in which each word that is meant reaches the channel. Its weights do not
   * matter.
   */
  Composition<Weight> covering(Composition<Weight> model) {
    Grammar<Weight> grammar = model.grammar();
    if (Treebank.isAnnotated(grammar)) {
      return model;
    }
    Set<String> known = new HashSet<>(grammar.terminals());
    Grammar.Builder<Weight> wider = Grammar.builder(grammar.semiring(), grammar.start());
    grammar.rules().forEach(wider::rule);
    pairs.stream()
        .flatMap(pair -> pair.meant().stream())
        .filter(known::add)
        .forEach(word -> wider.rule(grammar.start(), Weight.ONE, Symbol.terminal(word)));
    return model.withParts(wider.build(), model.transducers());
  }

  /** Adds up the counts of the pairs in their order, and tells of each that has no path. */
  ExpectedCounts counts(
      Composition<Weight> model, int threads, Consumer<String> warnings, Reporter reporter)
      throws IOException {
    ExpectedCounts[] sum = {ExpectedCounts.none(model)};
    Batch.run(
        pairs.iterator(),
        threads,
        pair -> count(model, pair),
        (pair, counted, idle) -> {
          counted.note().ifPresent(reporter::tell);
          sum[0] = counted.counts().map(sum[0]::plus).orElse(sum[0]);
          if (counted.counts().filter(counts -> counts.skipped() > 0).isPresent()) {
            warnings.accept(
                name
                    + ":"
                    + pair.line()
                    + ": the channel cannot turn these words into those heard");
          }
        });
    return sum[0];
  }

  private ObservingAction.Counted count(Composition<Weight> model, SentencePairs.Pair pair) {
    Question question =
        new Question(new Question.Place(name, pair.line(), null), pair.heard(), Match.WHOLE)
            .without(silences);
    try {
      return new ObservingAction.Counted(
          Optional.of(Recovery.of(question.of(model)).countsGiven(pair.meant())), Optional.empty());
    } catch (DivergenceException | LimitException e) {
      question.setFailure(e);
      return new ObservingAction.Counted(Optional.empty(), Reporter.note(question, model));
    }
  }
}
