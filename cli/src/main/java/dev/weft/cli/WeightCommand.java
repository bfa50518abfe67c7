package dev.weft.cli;

import dev.weft.core.Count;
import dev.weft.core.Semiring;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.io.Numbers;
import dev.weft.io.WeightUnit;
import java.util.function.Consumer;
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
      order = 1,
      description =
          "real (the default) or log: the sum, as a probability or a cost. viterbi or tropical: the best, likewise. count: the number of analyses. boolean: whether there is any. rational: the sum as an exact fraction.")
  Kind semiring = Kind.REAL;

  @Override
  Rows rows(Composition<Weight> model, Consumer<String> warnings) {
    Function<Question, String> total = total(model);
    Table table = new Table(output, "weight");
    return new Rows(
        (question, text) -> table.write(text, shown(question.place, table), total.apply(question)),
        (question, text) -> table.write(text, shown(question.place, table), question.marker()));
  }

  /** In text, a row's number is that of its line. */
  private static Question.Place shown(Question.Place place, Table table) {
    return table.isJson() || place.key() != null ? place : Question.Place.NONE;
  }

  private Function<Question, String> total(Composition<Weight> model) {
    return switch (semiring) {
      case REAL ->
          total(question -> question.of(model), weight -> Numbers.answer(weight, WeightUnit.PROB));
      case LOG ->
          total(question -> question.of(model), weight -> Numbers.answer(weight, WeightUnit.COST));
      case VITERBI, TROPICAL ->
          question -> {
            Weight best = Weight.ofCost(question.of(model).bestCost());
            question.setEmpty(best.isZero());
            return Numbers.answer(
                best, semiring == Kind.VITERBI ? WeightUnit.PROB : WeightUnit.COST);
          };
      case COUNT ->
          total(
              mapped(model, Semirings.COUNT, weight -> weight.isZero() ? Count.ZERO : Count.ONE),
              Count::toString);
      case BOOLEAN ->
          question -> {
            question.setEmpty(question.of(model).isEmpty());
            return Boolean.toString(!question.isEmpty());
          };
      case RATIONAL ->
          total(
              mapped(model, Semirings.RATIONAL, Weight::toFraction),
              sum -> sum.toString().replace(" ", ""));
    };
  }

  private static <W> Function<Question, Composition<W>> mapped(
      Composition<Weight> model, Semiring<W> semiring, Function<Weight, W> convert) {
    Composition<W> converted = model.map(semiring, convert);
    return question -> question.of(converted, convert);
  }

  private static <W> Function<Question, String> total(
      Function<Question, Composition<W>> narrow, Function<W, String> format) {
    return question -> {
      Composition<W> narrowed = narrow.apply(question);
      W total = narrowed.total();
      question.setEmpty(total.equals(narrowed.grammar().semiring().zero()));
      return format.apply(total);
    };
  }
}
