package dev.weft.tasks.text;

import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.fst.Arc;
import dev.weft.fst.Composition;
import dev.weft.fst.Transducer;
import dev.weft.io.corpus.Observation;
import dev.weft.io.corpus.Observations;
import dev.weft.io.corpus.Place;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads text as people write it, in the words of one model. Immutable, and safe to share.
 *
 * <table>
 *   <caption>How a line is read</caption>
 *   <tr><th>Written<th>The model's word may be
 *   <tr><td>El, DOG<td>The same in other capitals
 *   <tr><td>dog,<td>Two words, or the first alone if the model never says the mark
 *   <tr><td>don't, twenty-five<td>Whole, or split as the vocabulary has it
 *   <tr><td>20<td>Also twenty, in the vocabulary's language; and the other way round
 * </table>
 */
public final class WrittenText {
  private final Vocabulary vocabulary;
  private final @Nullable Numerals numerals;
  private final boolean skipsAnyMark;

  private WrittenText(Vocabulary vocabulary, @Nullable Numerals numerals, boolean skipsAnyMark) {
    this.vocabulary = vocabulary;
    this.numerals = numerals;
    this.skipsAnyMark = skipsAnyMark;
  }

  /** Prepares to read for a model, in time linear in its vocabulary. */
  public static WrittenText of(Composition<?> model) {
    Vocabulary vocabulary = new Vocabulary(model);
    return new WrittenText(vocabulary, new Numerals(vocabulary), false);
  }

  /**
   * Lets a reading leave out any mark, even one that the model can say, as suits the punctuation of
   * speech.
   */
  public WrittenText withOptionalMarks() {
    return new WrittenText(vocabulary, numerals, true);
  }

  /** Reads numerals and number words only as they are written. */
  public WrittenText withNumeralsAsWritten() {
    return new WrittenText(vocabulary, null, skipsAnyMark);
  }

  /** Reads a line. A word that the model lacks stays as it is. */
  public WrittenLine read(String line) {
    return read(Piece.of(line));
  }

  /**
   * Reads each word of a recogniser's lattice as a line by itself. A word's weight goes to each of
   * its readings.
   */
  public Transducer<Weight> read(Transducer<Weight> lattice) {
    Transducer.Builder<Weight> result = Transducer.builder(Semirings.REAL);
    IntStream.range(0, lattice.stateCount()).forEach(state -> result.newState());
    lattice.initialWeights().forEach(result::initial);
    lattice.finalWeights().forEach(result::accepting);
    Map<List<String>, WrittenLine> read = new HashMap<>();
    for (Arc<Weight> arc : lattice.arcs()) {
      read.computeIfAbsent(arc.input(), word -> read(String.join(" ", word))).addTo(result, arc);
    }
    return result.build();
  }

  /** Reads some pieces of a text. */
  public WrittenLine read(List<Piece> pieces) {
    return new LineReader(vocabulary, numerals, skipsAnyMark, pieces).read();
  }

  /**
   * Returns the reader of lines that {@link Observations#withReader} takes, which observes all
   * readings of each.
   */
  public static BiFunction<Place, String, Observation> observing(Composition<Weight> model) {
    WrittenText text = of(model);
    return (place, line) -> {
      WrittenLine read = text.read(line);
      return Observation.of(place, read.lattice(), read.words());
    };
  }

  /**
   * Does the same for questions that go word by word, and so need one reading. See {@link
   * WrittenLine#likeliest}.
   */
  public static BiFunction<Place, String, Observation> observingOneReading(
      Composition<Weight> model) {
    WrittenText text = of(model);
    return (place, line) -> Observation.of(place, text.read(line).likeliest(model));
  }
}
