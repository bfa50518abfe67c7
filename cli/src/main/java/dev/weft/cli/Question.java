package dev.weft.cli;

import dev.weft.core.ImpossibleException;
import dev.weft.core.LimitException;
import dev.weft.core.Semirings;
import dev.weft.core.WeftException;
import dev.weft.core.Weight;
import dev.weft.fst.Arc;
import dev.weft.fst.Composition;
import dev.weft.fst.Match;
import dev.weft.fst.Transducer;
import dev.weft.io.Json;
import dev.weft.io.Lattice;
import dev.weft.io.Sentences;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One observation to answer for, or the lack of any, and what there is to tell about its answer.
 */
final class Question {
  /** Where it comes from. */
  final Place place;

  /**
   * The words as they were given, or null for no observation and for a lattice of several paths.
   */
  final @Nullable List<String> heard;

  /** The same, with any that the model cannot say replaced. */
  private final @Nullable List<String> words;

  private final @Nullable Transducer<Weight> lattice;
  private final Match match;
  private boolean empty;
  private @Nullable WeftException failure;

  /**
   * The place of an observation.
   *
   * @param line its number among all lines or lattices, or 0 if it is not from a file
   * @param key the key of a lattice
   */
  record Place(String file, long line, @Nullable String key) {
    static final Place NONE = new Place("", 0, null);

    /** Returns what a message about it starts with. */
    String prefix() {
      return line == 0 ? "" : file + ":" + (key == null ? Long.toString(line) : " " + key) + ": ";
    }

    /** Returns the column that its rows start with, if they have one. */
    Optional<String> label() {
      return line == 0
          ? Optional.empty()
          : Optional.of(key == null ? Long.toString(line) : Sentences.format(List.of(key)));
    }
  }

  Question(Place place, @Nullable List<String> words, Match match) {
    this(place, words, words, null, match);
  }

  static Question of(Place place, Lattice lattice, Match match) {
    List<String> words = lattice.onlyPath().orElse(null);
    return new Question(place, words, words, lattice.acceptor(), match);
  }

  private Question(
      Place place,
      @Nullable List<String> heard,
      @Nullable List<String> words,
      @Nullable Transducer<Weight> lattice,
      Match match) {
    this.place = place;
    this.heard = heard;
    this.words = words;
    this.lattice = lattice;
    this.match = match;
  }

  /** Returns the question with each word that a model cannot say replaced by one that it can. */
  Question withUnknownAs(String standIn, Composition<Weight> model) {
    Set<String> unknown = Set.copyOf(model.unknownWords(vocabulary()));
    UnaryOperator<List<String>> replaced =
        some -> some.stream().map(word -> unknown.contains(word) ? standIn : word).toList();
    Transducer<Weight> changed = lattice;
    if (lattice != null && !unknown.isEmpty()) {
      Transducer.Builder<Weight> copy = Transducer.builder(Semirings.REAL);
      lattice.initialWeights().forEach(copy::initial);
      lattice.finalWeights().forEach(copy::accepting);
      lattice
          .arcs()
          .forEach(
              a ->
                  copy.arc(
                      new Arc<>(
                          a.source(),
                          a.target(),
                          replaced.apply(a.input()),
                          replaced.apply(a.output()),
                          a.weight())));
      changed = copy.build();
    }
    return new Question(place, heard, words == null ? null : replaced.apply(words), changed, match);
  }

  /**
   * Returns the question without some words of its line. A lattice's reader leaves them out itself.
   */
  Question without(Set<String> silences) {
    return silences.isEmpty() || words == null || lattice != null
        ? this
        : new Question(
            place, words.stream().filter(word -> !silences.contains(word)).toList(), match);
  }

  /** Returns a model narrowed to this observation. */
  Composition<Weight> of(Composition<Weight> model) {
    return lattice != null
        ? model.observingLattice(lattice, match)
        : words == null ? model : model.observing(words, match);
  }

  /** Does the same in another semiring. */
  <W> Composition<W> of(Composition<W> model, Function<Weight, W> convert) {
    if (lattice != null) {
      return model.observingLattice(lattice.map(model.grammar().semiring(), convert), match);
    }
    return words == null ? model : model.observing(words, match);
  }

  /**
   * Returns the words, or none if nothing is observed.
   *
   * @throws ImpossibleException for a lattice that has not just one path
   */
  List<String> words() {
    if (words == null && lattice != null) {
      throw new ImpossibleException(
          place.prefix()
              + "this command goes word by word, so it needs a lattice of exactly one path");
    }
    return words == null ? List.of() : words;
  }

  /** Returns the words as they were given, likewise. */
  List<String> heardWords() {
    return heard == null ? words() : heard;
  }

  /** Returns each word that may have been heard. */
  List<String> vocabulary() {
    return words != null || lattice == null
        ? words()
        : lattice.arcs().stream().flatMap(arc -> arc.input().stream()).distinct().toList();
  }

  /** Tells whether it is an observation without words. */
  boolean isSilence() {
    return words != null && words.isEmpty();
  }

  /** Returns a fingerprint of what is observed, which is 0 for silence. */
  long fingerprint() throws IOException {
    return isSilence()
        ? 0
        : Fingerprints.of(
            out -> {
              if (lattice != null) {
                Json.write(lattice, out);
              } else {
                out.write(Sentences.format(words()));
              }
            });
  }

  /** Returns a line of output: the place's label if it has one, then some columns. */
  String row(String... columns) {
    return place.label().map(label -> label + "\t").orElse("") + String.join("\t", columns) + "\n";
  }

  /** Records whether the observation turned out to have no analysis. */
  void setEmpty(boolean noAnalysis) {
    empty = noAnalysis;
  }

  boolean isEmpty() {
    return empty;
  }

  /** Records that the answer diverges, or is over a limit. */
  void setFailure(WeftException cause) {
    failure = cause;
  }

  Optional<WeftException> failure() {
    return Optional.ofNullable(failure);
  }

  /** Returns the word that stands in place of a failed answer. */
  String marker() {
    return failure instanceof LimitException ? "limit" : "divergent";
  }
}
