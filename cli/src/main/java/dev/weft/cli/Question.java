package dev.weft.cli;

import dev.weft.core.DivergenceException;
import dev.weft.fst.Composition;
import dev.weft.fst.Match;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One observation to answer for, or the lack of any, and what there is to tell about its answer.
 */
final class Question {
  /** The line of the file of observations, or 0 if there is no such file. */
  final long line;

  /** The words as they were given, or null for no observation. */
  final @Nullable List<String> heard;

  /** The same, with any that the model cannot say replaced. */
  final @Nullable List<String> words;

  private final Match match;
  private boolean empty;
  private @Nullable DivergenceException divergence;

  Question(long line, @Nullable List<String> heard, @Nullable List<String> words, Match match) {
    this.line = line;
    this.heard = heard;
    this.words = words;
    this.match = match;
  }

  /** Returns a model narrowed to this observation. */
  <W> Composition<W> of(Composition<W> model) {
    return words == null ? model : model.observing(words, match);
  }

  /** Returns the words, or none. */
  List<String> wordsOrNone() {
    return words == null ? List.of() : words;
  }

  /** Returns a line of output: the line's number if it has one, then some columns. */
  String row(String... columns) {
    return (line > 0 ? line + "\t" : "") + String.join("\t", columns) + "\n";
  }

  /** Records whether the observation turned out to have no analysis. */
  void setEmpty(boolean noAnalysis) {
    empty = noAnalysis;
  }

  boolean isEmpty() {
    return empty;
  }

  void setDivergence(DivergenceException cause) {
    divergence = cause;
  }

  Optional<DivergenceException> divergence() {
    return Optional.ofNullable(divergence);
  }
}
