package dev.weft.cli;

import dev.weft.core.Count;
import dev.weft.core.Semiring;
import dev.weft.core.Semirings;
import dev.weft.core.WeftException;
import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.io.corpus.Observation;
import dev.weft.io.corpus.Place;
import dev.weft.io.numbers.Numbers;
import dev.weft.io.report.Table;
import java.io.IOException;
import java.io.Writer;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    header = "Print the total weight of the analyses.",
    footer = {
      "",
      "Example:",
      "  weft weight english.pcfg errors.fst.txt --observed 'uh the cat sleeps' --semiring log"
    })
final class WeightCommand extends RowAction {
  /** The ways to total. */
  enum Kind {
    REAL,
    LOG,
    VITERBI,
    TROPICAL,
    COUNT,
    BOOLEAN,
    RATIONAL
  }

  @Option(
      names = "--semiring",
      paramLabel = "NAME",
      description =
          "real (the default) or log: the sum, as a probability or a cost. viterbi or tropical: the best, likewise. count: the number of analyses. boolean: whether there is any. rational: the sum as an exact fraction.")
  Kind semiring = Kind.REAL;

  @Override
  boolean needsOnlyItsLine() {
    return true;
  }

  @Override
  Rows rows(Composition<Weight> model) {
    return switch (semiring) {
      case REAL -> totals(heard -> heard.in(model).total(), Weight.ZERO, Numbers::probability);
      case LOG -> totals(heard -> heard.in(model).total(), Weight.ZERO, Numbers::cost);
      case VITERBI, TROPICAL ->
          totals(
              heard -> Weight.ofCost(heard.in(model).bestCost()),
              Weight.ZERO,
              semiring == Kind.VITERBI ? Numbers::probability : Numbers::cost);
      case BOOLEAN -> totals(heard -> !heard.in(model).isEmpty(), false, String::valueOf);
      case COUNT ->
          totals(model, Semirings.COUNT, weight -> weight.isZero() ? Count.ZERO : Count.ONE);
      case RATIONAL -> totals(model, Semirings.RATIONAL, Weight::toFraction);
    };
  }

  private <W> Rows totals(
      Composition<Weight> model, Semiring<W> other, Function<Weight, W> convert) {
    Composition<W> converted = model.map(other, convert);
    return totals(
        heard -> heard.in(converted, convert).total(),
        other.zero(),
        total -> total.toString().replace(" ", ""));
  }

  private <W> Rows totals(Function<Observation, W> question, W zero, Function<W, String> format) {
    return (heard, out) -> {
      W total = question.apply(heard);
      write(heard.place(), format.apply(total), out);
      return !total.equals(zero);
    };
  }

  @Override
  void writeFailed(Observation heard, String marker, WeftException cause, Writer out)
      throws IOException {
    write(heard.place(), marker, out);
  }

  /** In text, a row's number is that of its line. */
  private void write(Place place, String value, Writer out) throws IOException {
    Table table = new Table(output, "weight");
    table.write(out, table.isJson() || place.key() != null ? place : Place.NONE, value);
  }
}
