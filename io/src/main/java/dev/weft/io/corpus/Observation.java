package dev.weft.io.corpus;

import dev.weft.core.DivergenceException;
import dev.weft.core.ImpossibleException;
import dev.weft.core.LimitException;
import dev.weft.core.Message;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.core.util.Quotes;
import dev.weft.fst.Arc;
import dev.weft.fst.Composition;
import dev.weft.fst.ExpectedCounts;
import dev.weft.fst.Match;
import dev.weft.fst.Mismatch;
import dev.weft.fst.Transducer;
import dev.weft.io.Json;
import dev.weft.io.Lattice;
import dev.weft.io.Sentences;
import dev.weft.io.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A line of words or a lattice to answer for, or the lack of any. Immutable. */
public final class Observation {
  private final Place place;
  private final Match match;

  /**
   * The words as they were given, or null for no observation and for a lattice of several paths.
   */
  private final @Nullable List<String> heard;

  /** The same, with any that the model cannot say replaced. */
  private final @Nullable List<String> words;

  private final @Nullable Transducer<Weight> lattice;

  /** The line that the words are from, as long as no model has heard it. */
  private @Nullable String line;

  private Observation(
      Place place,
      Match match,
      @Nullable List<String> heard,
      @Nullable List<String> words,
      @Nullable Transducer<Weight> lattice) {
    this.place = place;
    this.match = match;
    this.heard = heard;
    this.words = words;
    this.lattice = lattice;
  }

  /** Returns the observation of some words, or with null that of all outputs. */
  public static Observation of(Place place, @Nullable List<String> words) {
    return new Observation(place, Match.WHOLE, words, words, null);
  }

  /**
   * Returns the observation of a line, whose words have blanks between them unless it is read as
   * text.
   */
  public static Observation ofLine(Place place, String line) {
    Observation one =
        of(place, Sentences.parse(line.startsWith("\uFEFF") ? line.substring(1) : line));
    one.line = line;
    return one;
  }

  /** Returns it with its line read in another way. */
  Observation readBy(BiFunction<Place, String, Observation> reader) {
    return line == null ? this : reader.apply(place, line);
  }

  /**
   * Returns the observation of a line with several readings, and the one for questions that go word
   * by word.
   */
  public static Observation of(Place place, Transducer<Weight> readings, List<String> words) {
    return new Observation(place, Match.WHOLE, words, words, readings);
  }

  /** Returns the observation of a lattice, given its file and its number among all. */
  public static Observation of(String file, long number, Lattice lattice) {
    List<String> words = lattice.onlyPath().orElse(null);
    return new Observation(
        new Place(file, number, lattice.key()), Match.WHOLE, words, words, lattice.acceptor());
  }

  /**
   * Returns it with a match, and without some words of its line. A lattice's reader leaves those
   * out.
   */
  Observation heardAs(Match how, Set<String> silences) {
    List<String> spoken =
        words == null || lattice != null || silences.isEmpty()
            ? words
            : words.stream().filter(word -> !silences.contains(word)).toList();
    return new Observation(place, how, spoken, spoken, lattice);
  }

  /** Returns it with each word that a model cannot say replaced by one that it can. */
  Observation withUnknownAs(String standIn, Composition<Weight> model) {
    Set<String> unknown = Set.copyOf(model.unknownWords(vocabulary()));
    UnaryOperator<List<String>> replaced =
        some -> some.stream().map(word -> unknown.contains(word) ? standIn : word).toList();
    Transducer<Weight> changed = lattice;
    if (lattice != null && !unknown.isEmpty()) {
      Transducer.Builder<Weight> copy = Transducer.builder(Semirings.REAL);
      lattice.initialWeights().forEach(copy::initial);
      lattice.finalWeights().forEach(copy::accepting);
      for (Arc<Weight> arc : lattice.arcs()) {
        List<String> word = replaced.apply(arc.input());
        copy.arc(new Arc<>(arc.source(), arc.target(), word, word, arc.weight()));
      }
      changed = copy.build();
    }
    return new Observation(
        place, match, heard, words == null ? null : replaced.apply(words), changed);
  }

  /** Returns its line as it was written, unless it is a lattice or a model has heard it. */
  public Optional<String> line() {
    return Optional.ofNullable(line);
  }

  /** Returns its lattice, if it is one. */
  public Optional<Transducer<Weight>> lattice() {
    return Optional.ofNullable(lattice);
  }

  /** Returns where it comes from. */
  public Place place() {
    return place;
  }

  /** Returns a model that observes it. */
  public Composition<Weight> in(Composition<Weight> model) {
    return lattice != null ? model.observingLattice(lattice, match) : line(model);
  }

  /** Does the same in another semiring. */
  public <W> Composition<W> in(Composition<W> model, Function<Weight, W> convert) {
    return lattice != null
        ? model.observingLattice(lattice.map(model.grammar().semiring(), convert), match)
        : line(model);
  }

  private <W> Composition<W> line(Composition<W> model) {
    return words == null ? model : model.observing(words, match);
  }

  /**
   * Returns the words as the model hears them, or none if nothing is observed.
   *
   * @throws ImpossibleException for a lattice that has not just one path
   */
  public List<String> words() {
    if (words == null && lattice != null) {
      throw new ImpossibleException(
          place.prefix()
              + "this command goes word by word, so it needs a lattice of exactly one path");
    }
    return words == null ? List.of() : words;
  }

  /** Returns the words as they were given, likewise. */
  public List<String> givenWords() {
    return heard == null ? words() : heard;
  }

  private List<String> vocabulary() {
    return words != null || lattice == null
        ? words()
        : lattice.arcs().stream().flatMap(arc -> arc.input().stream()).distinct().toList();
  }

  /** Says why it has no analysis under a model, given that it has none: see {@link Mismatch}. */
  public Note whyNoAnalysis(Composition<Weight> model) {
    Optional<Mismatch> mismatch = Mismatch.of(in(model));
    boolean isLine = words != null || lattice == null;
    List<String> blamed = isLine ? words() : mismatch.map(Mismatch::heard).orElse(List.of());
    List<String> unknown = model.unknownWords(blamed);
    List<String> causes = new ArrayList<>();
    if (!unknown.isEmpty()) {
      causes.add("the model never says " + Quotes.listed(unknown));
    }
    mismatch.ifPresent(
        found ->
            causes.add(
                isLine || found.fitting().isEmpty()
                    ? (isLine ? "it " : "each path ") + found
                    : "the path that gets furthest, '"
                        + String.join(" ", found.fitting())
                        + "', "
                        + found));
    String text =
        causes.isEmpty() ? "" : place.prefix() + "no analysis: " + String.join("; ", causes);
    return new Note(place.line(), Note.Kind.NO_ANALYSIS, Message.of(text), blamed);
  }

  /**
   * An observation's expected counts, unless it diverges or is over a limit.
   *
   * @param note why it has none, or no analysis
   */
  public record Counted(Optional<ExpectedCounts> counts, Optional<Note> note) {}

  /** Counts it for some purpose. */
  public Counted count(Composition<Weight> model, Corpus.Purpose purpose) {
    if (purpose != Corpus.Purpose.COUNTING && isSilence()) {
      return new Counted(Optional.of(ExpectedCounts.skipping(model)), Optional.empty());
    }
    return count(
        () -> in(model).expectedCounts(),
        () -> purpose == Corpus.Purpose.LATER_ROUND ? null : whyNoAnalysis(model));
  }

  /** Among many, a failure is only noted. */
  Counted count(Supplier<ExpectedCounts> work, Supplier<@Nullable Note> ifEmpty) {
    try {
      ExpectedCounts counts = work.get();
      return new Counted(
          Optional.of(counts), Optional.ofNullable(counts.skipped() > 0 ? ifEmpty.get() : null));
    } catch (DivergenceException | LimitException failure) {
      if (place.line() == 0) {
        throw failure;
      }
      return new Counted(Optional.empty(), Optional.of(Note.of(place, failure)));
    }
  }

  private boolean isSilence() {
    return words != null && words.isEmpty();
  }

  /** Returns a fingerprint of what is observed, which is 0 for silence. */
  public long fingerprint() throws IOException {
    Text text = out -> out.write(Sentences.format(words()));
    return isSilence()
        ? 0
        : Fingerprints.of(lattice == null ? text : out -> Json.write(lattice, out));
  }
}
