package dev.weft.cli;

import dev.weft.core.Count;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.io.Numbers;
import dev.weft.io.WeightUnit;
import java.io.IOException;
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
final class WeightCommand extends ObservingAction {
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
  void run(Composition<Weight> model, Console console) throws IOException {
    Function<Question, String> total = total(model);
    Table table = new Table(output, "weight");
    // In text, a row's number is that of its line.
    answerEach(
        model,
        console,
        (question, text) ->
            table.write(text, table.isJson() ? question.line : 0, total.apply(question)),
        (question, text) -> table.write(text, table.isJson() ? question.line : 0, DIVERGENT));
  }

  private Function<Question, String> total(Composition<Weight> model) {
    return switch (semiring) {
      case REAL -> total(model, weight -> Numbers.answer(weight, WeightUnit.PROB));
      case LOG -> total(model, weight -> Numbers.answer(weight, WeightUnit.COST));
      case VITERBI, TROPICAL ->
          question -> {
            Weight best = Weight.ofCost(question.of(model).bestCost());
            question.setEmpty(best.isZero());
            return Numbers.answer(
                best, semiring == Kind.VITERBI ? WeightUnit.PROB : WeightUnit.COST);
          };
      case COUNT ->
          total(
              model.map(Semirings.COUNT, weight -> weight.isZero() ? Count.ZERO : Count.ONE),
              Count::toString);
      case BOOLEAN ->
          question -> {
            question.setEmpty(question.of(model).isEmpty());
            return Boolean.toString(!question.isEmpty());
          };
      case RATIONAL ->
          total(
              model.map(Semirings.RATIONAL, Weight::toFraction),
              sum -> sum.toString().replace(" ", ""));
    };
  }

  private static <W> Function<Question, String> total(
      Composition<W> model, Function<W, String> format) {
    return question -> {
      W total = question.of(model).total();
      question.setEmpty(total.equals(model.grammar().semiring().zero()));
      return format.apply(total);
    };
  }
}
