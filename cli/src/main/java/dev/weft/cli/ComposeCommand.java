package dev.weft.cli;

import dev.weft.core.Grammar;
import dev.weft.core.LimitException;
import dev.weft.core.WeftException;
import dev.weft.core.Weight;
import dev.weft.core.transform.Grammars;
import dev.weft.fst.BothSides;
import dev.weft.fst.Composition;
import dev.weft.fst.Form;
import dev.weft.fst.LabelIds;
import dev.weft.fst.Transducer;
import dev.weft.io.GrammarText;
import dev.weft.io.Json;
import dev.weft.io.WeightUnit;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    header = "Write the composed grammar.",
    footer = {
      "",
      "Example:",
      "  weft compose english.pcfg errors.fst.txt --normalize -o spoken.pcfg"
    })
final class ComposeCommand extends RowAction {
  private static final Pattern NLTK_NAME = Pattern.compile("[\\p{L}\\p{N}_/][\\p{L}\\p{N}_/^<>-]*");

  /** One warning is enough for all lines. */
  private final AtomicBoolean warned = new AtomicBoolean();

  @Mixin WriteFlags writing = new WriteFlags();

  @Option(
      names = "--flat",
      order = 4,
      description = "Write the construction's rules exactly, without packing long ones.")
  boolean flat;

  @Option(
      names = "--normalize",
      order = 5,
      description = "Rescale to a proper PCFG in which each derivation keeps its share.")
  boolean normalize;

  @Option(
      names = "--both-sides",
      order = 5,
      description = "With fst or pdt, write a transducer from the grammar's words to the output.")
  boolean bothSides;

  private @Nullable Console console;
  private WriteFlags.Target target = WriteFlags.Target.CFG;

  @Override
  void checkOptions() {
    target = writing.settle(this, WriteFlags.Target.CFG);
    require(
        !bothSides || target == WriteFlags.Target.FST || target == WriteFlags.Target.PDT,
        "--both-sides goes with --to fst or --to pdt");
    require(!(bothSides && flat), "give --both-sides or --flat, not both");
    require(
        !observations.areMany() || writing.symbols.isEmpty(),
        "each line would need its own symbol table, so give --observed and not --observed-file");
  }

  @Override
  void run(Composition<Weight> model, Console console) throws IOException {
    require(cluster(console).isEmpty(), "compose does not run on a cluster");
    this.console = console;
    super.run(model, console);
  }

  @Override
  Rows rows(Composition<Weight> model, Consumer<String> warnings) {
    return new Rows(
        (question, text) ->
            write(question, question.of(model), Objects.requireNonNull(console), text),
        (question, text) -> {
          WeftException cause = question.failure().orElseThrow();
          throw cause instanceof LimitException
              ? new LimitException(question.place.prefix() + cause.getMessage())
              : cause;
        });
  }

  private void write(Question question, Composition<Weight> narrowed, Console console, Writer out)
      throws IOException {
    Form form = flat ? Form.FLAT : Form.PACKED;
    Grammar<Weight> composed = bothSides ? BothSides.of(narrowed) : narrowed.toGrammar(form);
    Grammar<Weight> grammar = normalize ? Grammars.normalize(composed) : composed;
    question.setEmpty(grammar.rules().isEmpty());
    console.working("writing");

    switch (target) {
      case CFG -> {
        if (question.place.label().isPresent()) {
          GrammarText.writeSeparator(question.place.label().orElseThrow(), out);
        }
        Grammar<Weight> typable = WriteFlags.typable(grammar, narrowed.outputSymbols());
        if (normalize && reading.grammarUnit() == WeightUnit.PROB) {
          warnOfNames(grammar, console);
          GrammarText.writePcfg(typable, out);
        } else {
          GrammarText.write(typable, reading.grammarUnit(), out);
        }
      }
      case JSON -> Json.write(grammar, narrowed.origins(form), out);
      case FST, PDT, FSG -> {
        out.write(question.place.line() > 1 ? "--\n" : "");
        writing.writeMachine(grammar, target, labelling(narrowed), maxRules, console, out);
      }
    }
  }

  /**
   * A result keeps the ids that the last transducer writes, and with both sides those that the
   * first reads.
   */
  private WriteFlags.Labelling labelling(Composition<Weight> model) {
    List<Transducer<Weight>> cascade = model.transducers();
    LabelIds last = cascade.isEmpty() ? LabelIds.NONE : cascade.get(cascade.size() - 1).labelIds();
    LabelIds first = cascade.isEmpty() ? last : cascade.get(0).labelIds();
    boolean inWords = model.transducersOnWords() == cascade.size();
    LabelIds own =
        new LabelIds(
            last.kind(),
            bothSides && first.kind() == last.kind() ? first.input() : last.output(),
            last.output());
    return new WriteFlags.Labelling(reading.idsOfResult(own), inWords || bothSides, inWords);
  }

  /** Warns once of the symbols that NLTK's PCFG.fromstring cannot read. */
  private void warnOfNames(Grammar<Weight> grammar, Console console) {
    List<String> unreadable =
        Stream.concat(
                grammar.nonterminals().stream().filter(name -> !NLTK_NAME.matcher(name).matches()),
                grammar.terminals().stream()
                    .filter(
                        name ->
                            (name.contains("'") && name.contains("\""))
                                || name.isEmpty()
                                || name.contains("\n")))
            .toList();
    if (!unreadable.isEmpty() && !warned.getAndSet(true)) {
      console.warn("NLTK cannot read the result, because of the names " + Hints.listed(unreadable));
    }
  }
}
