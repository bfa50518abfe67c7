package dev.weft.io.corpus;

import dev.weft.core.Grammar;
import dev.weft.core.Message;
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
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Sentences as they were meant and heard, to learn a channel from: see {@link SentencePairs}.
 * Immutable.
 */
public final class MeantAndHeard implements Corpus {
  private final String name;
  private final SentencePairs.Corpus corpus;
  private final ReadOptions options;
  private final int threads;

  private MeantAndHeard(Input file, ReadOptions options, int threads) {
    name = file.name();
    corpus = SentencePairs.read(file, options);
    this.options = options;
    this.threads = threads;
  }

  /** Reads a file, to be worked on by all cores. */
  public static MeantAndHeard of(Path file) {
    return of(Input.of(file), ReadOptions.DEFAULTS, Runtime.getRuntime().availableProcessors());
  }

  /** Does the same with options, and a number of threads. */
  public static MeantAndHeard of(Input file, ReadOptions options, int threads) {
    return new MeantAndHeard(file, options, threads);
  }

  @Override
  public long skippedLines() {
    return corpus.skipped();
  }

  private Observation heard(SentencePairs.Pair pair, Set<String> silences) {
    return Observation.of(new Place(name, pair.line(), null), pair.heard())
        .heardAs(Match.WHOLE, silences);
  }

  @Override
  public long fingerprint(Composition<Weight> model) throws IOException {
    Set<String> silences = Observations.silences(model, options);
    long sum = 0;
    for (SentencePairs.Pair pair : corpus.pairs()) {
      String line =
          Sentences.format(pair.meant()) + "\t" + Sentences.format(heard(pair, silences).words());
      sum += Fingerprints.of(out -> out.write(line));
    }
    return sum;
  }

  /**
   * Returns a model in which each word that is meant reaches the channel. Its weights do not
   * matter.
   */
  @Override
  public Composition<Weight> covering(Composition<Weight> model) {
    Grammar<Weight> grammar = model.grammar();
    if (Treebank.isAnnotated(grammar)) {
      return model;
    }
    Set<String> known = new HashSet<>(grammar.terminals());
    Grammar.Builder<Weight> wider = Grammar.builder(grammar.semiring(), grammar.start());
    grammar.rules().forEach(wider::rule);
    corpus.pairs().stream()
        .flatMap(pair -> pair.meant().stream())
        .filter(known::add)
        .forEach(word -> wider.rule(grammar.start(), Weight.ONE, Symbol.terminal(word)));
    return model.withParts(wider.build(), model.transducers());
  }

  @Override
  public ExpectedCounts counts(Composition<Weight> model, Purpose purpose, Consumer<Note> notes)
      throws IOException {
    Set<String> silences = Observations.silences(model, options);
    Observations.Sum sum = new Observations.Sum(model, notes);
    Batch.run(
        corpus.pairs().iterator(),
        threads,
        pair -> {
          Observation heard = heard(pair, silences);
          return heard.count(
              () -> Recovery.of(heard.in(model)).countsGiven(pair.meant()),
              () -> purpose == Purpose.LATER_ROUND ? null : noPath(heard.place()));
        },
        (pair, counted, idle) -> sum.add(counted));
    return sum.counts;
  }

  private static Note noPath(Place place) {
    String cause = "the channel cannot turn these words into those heard";
    return new Note(
        place.line(), Note.Kind.NO_ANALYSIS, Message.of(place.prefix() + cause), List.of());
  }
}
