package dev.weft.cli;

import dev.weft.core.Grammar;
import dev.weft.core.Weight;
import dev.weft.core.transform.Grammars;
import dev.weft.fst.Composition;
import dev.weft.fst.Form;
import dev.weft.io.GrammarText;
import dev.weft.io.Json;
import dev.weft.io.WeightUnit;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;
import java.util.stream.Stream;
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
final class ComposeCommand extends ObservingAction {
  private static final Pattern NLTK_NAME = Pattern.compile("[\\p{L}\\p{N}_/][\\p{L}\\p{N}_/^<>-]*");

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

  private WriteFlags.Target target = WriteFlags.Target.CFG;

  @Override
  void checkOptions() {
    target = writing.settle(this, WriteFlags.Target.CFG);
    require(
        observedFile == null || writing.symbols == null,
        "each line would need its own symbol table, so give --observed and not --observed-file");
  }

  @Override
  void run(Composition<Weight> model, Console console) throws IOException {
    answerEach(
        model,
        console,
        (question, text) -> write(question, question.of(model), console, text),
        (question, text) -> {
          throw question.divergence().orElseThrow();
        });
  }

  private void write(Question question, Composition<Weight> narrowed, Console console, Writer out)
      throws IOException {
    Form form = flat ? Form.FLAT : Form.PACKED;
    Grammar<Weight> grammar =
        normalize ? Grammars.normalize(narrowed.toGrammar(form)) : narrowed.toGrammar(form);
    question.setEmpty(grammar.rules().isEmpty());
    console.working("writing");
    switch (target) {
      case CFG -> {
        if (question.line > 0) {
          GrammarText.writeSeparator(question.line, out);
        }
        if (normalize && reading.grammarWeights == WeightUnit.PROB) {
          warnOfNames(grammar, console);
          GrammarText.writePcfg(WriteFlags.typable(grammar), out);
        } else {
          GrammarText.write(WriteFlags.typable(grammar), reading.grammarWeights, out);
        }
      }
      case JSON -> Json.write(grammar, narrowed.origins(form), out);
      case FST, PDT -> {
        out.write(question.line > 1 ? "--\n" : "");
        writing.writeMachine(grammar, target, maxRules, console, out);
      }
    }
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
