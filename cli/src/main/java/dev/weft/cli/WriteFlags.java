package dev.weft.cli;

import dev.weft.core.Grammar;
import dev.weft.core.Rule;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.fst.LabelIds;
import dev.weft.fst.Transducer;
import dev.weft.fst.transform.Automata;
import dev.weft.fst.transform.Letters;
import dev.weft.fst.transform.Pushdown;
import dev.weft.io.FsgText;
import dev.weft.io.GrammarText;
import dev.weft.io.Json;
import dev.weft.io.OpenFstText;
import dev.weft.io.OutputFiles;
import dev.weft.io.SymbolTable;
import dev.weft.io.WeightUnit;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say in which format a grammar or a transducer is written, and the writing. */
final class WriteFlags {
  /** The formats. */
  enum Target {
    CFG,
    JSON,
    FST,
    PDT,
    FSG
  }

  @Option(
      names = "--to",
      paramLabel = "FORMAT",
      order = 1,
      description =
          "cfg: NLTK's text. json: lossless. fst: OpenFst text. pdt: an OpenFst pushdown transducer. fsg: Sphinx's finite-state grammar.")
  @Nullable Target target;

  @Option(
      names = "--save-symbols",
      paramLabel = "FILE",
      order = 2,
      description =
          "With fst or pdt, write the symbol table for fstcompile here. Given twice: the input's, and the output's.")
  List<String> symbols = new ArrayList<>();

  @Option(
      names = "--save-parens",
      paramLabel = "FILE",
      order = 3,
      description =
          "With pdt, write the parenthesis file here. With -o FILE, the defaults are FILE.parens and FILE.syms.")
  @Nullable String parentheses;

  @Option(
      names = "--approximate",
      order = 3,
      description =
          "With fst or fsg, let a grammar that embeds itself become an automaton that accepts more.")
  boolean approximate;

  private @Nullable String output;

  /**
   * The ids that a result is written with, and whether each of its sides holds words and not
   * letters.
   */
  record Labelling(LabelIds ids, boolean inputWords, boolean outputWords) {
    /** Beyond the characters that Pynini and Thrax give their own symbols. */
    private static final long FIRST_PARENTHESIS = 0x100000;

    Transducer<Weight> of(Transducer<Weight> machine, Map<String, String> parentheses) {
      if (ids.kind() == LabelIds.Kind.NAMES || ids.kind() == LabelIds.Kind.NUMBERS) {
        return machine.withLabelIds(ids);
      }
      Map<String, Long> own = new HashMap<>();
      parentheses.forEach(
          (open, close) ->
              List.of(open, close).forEach(one -> own.put(one, FIRST_PARENTHESIS + own.size())));
      Map<String, Long> named = new HashMap<>(ids.output());
      named.putAll(own);
      return Letters.of(
          machine,
          new LabelIds(ids.kind(), ids.input(), named),
          inputWords,
          outputWords,
          own.keySet());
    }
  }

  /**
   * Settles the format, by the output's extension if need be, and checks the files that go with it.
   */
  Target settle(Action action, Target otherwise) {
    String output = action.output;
    this.output = output;
    Target settled = target != null ? target : FileNames.isJson(output) ? Target.JSON : otherwise;
    if (settled == Target.PDT
        && output != null
        && !output.equals(Console.STANDARD)
        && !OutputFiles.isStream(Path.of(output))) {
      symbols = symbols.isEmpty() ? List.of(output + ".syms") : symbols;
      parentheses = Objects.requireNonNullElse(parentheses, output + ".parens");
    }
    action.require(
        symbols.isEmpty() || settled == Target.FST || settled == Target.PDT,
        "--save-symbols goes with --to fst or --to pdt");
    action.require(
        symbols.size() <= (settled == Target.FST ? 2 : 1),
        "give --save-symbols once, or with --to fst once for each side");
    action.require(
        !approximate || settled == Target.FST || settled == Target.FSG,
        "--approximate goes with --to fst or --to fsg");
    action.require(
        parentheses == null || settled == Target.PDT, "--save-parens goes with --to pdt");
    action.require(
        settled != Target.PDT || (!symbols.isEmpty() && parentheses != null),
        "--to pdt writes three files: give -o, or --save-symbols and --save-parens");
    return settled;
  }

  /** Writes a grammar as an automaton or as a pushdown transducer. */
  void writeMachine(
      Grammar<Weight> grammar,
      Target kind,
      Labelling labelling,
      long maxArcs,
      Console console,
      Writer out)
      throws IOException {
    if (kind == Target.PDT) {
      Pushdown<Weight> named = Pushdown.of(grammar);
      Pushdown<Weight> pushdown =
          new Pushdown<>(labelling.of(named.automaton(), named.parentheses()), named.parentheses());
      console.write(parentheses, file -> OpenFstText.writeParentheses(pushdown, file));
      writeText(pushdown.automaton(), console, out);
      return;
    }
    boolean isLoose = approximate && Automata.embedsItself(grammar);
    Transducer<Weight> machine =
        isLoose ? Automata.approximate(grammar, maxArcs) : Automata.of(grammar, maxArcs);
    if (isLoose) {
      console.warn(
          "the grammar embeds itself, so the automaton accepts each of its sentences and perhaps more, and their weights may differ");
    }
    if (kind == Target.FSG) {
      FsgText.write(machine, out, console::warn);
    } else {
      writeText(labelling.of(machine, Map.of()), console, out);
    }
  }

  /** Writes the table first, so that it is there when a program down the pipe gets the text. */
  void writeText(Transducer<Weight> transducer, Console console, Writer out) throws IOException {
    if (symbols.size() == 1) {
      console.write(symbols.get(0), SymbolTable.of(transducer)::write);
    } else if (symbols.size() == 2) {
      console.write(symbols.get(0), SymbolTable.ofInput(transducer)::write);
      console.write(symbols.get(1), SymbolTable.ofOutput(transducer)::write);
    }
    if (console.isStream(output)) {
      console.commit();
    }
    OpenFstText.write(transducer, WeightUnit.COST, out);
  }

  /**
   * Composes the accents of a machine's labels, which grammar text would have to escape. The labels
   * hold each terminal.
   */
  static Grammar<Weight> typable(Grammar<Weight> grammar, List<String> labels) {
    if (labels.stream().allMatch(name -> Normalizer.isNormalized(name, Normalizer.Form.NFC))) {
      return grammar;
    }
    Grammar.Builder<Weight> result = Grammar.builder(grammar.semiring(), grammar.start());
    for (Rule<Weight> rule : grammar.rules()) {
      Stream<Symbol> body =
          rule.body().stream()
              .map(
                  s ->
                      s.isTerminal()
                          ? Symbol.terminal(Normalizer.normalize(s.name(), Normalizer.Form.NFC))
                          : s);
      result.rule(new Rule<>(rule.head(), body.toList(), rule.weight()));
    }
    return result.build();
  }

  /** Does as {@link #grammar} does, but the text for a feature grammar has its written rules. */
  static Console.Text asWritten(Grammar<Weight> grammar, @Nullable String file, WeightUnit unit) {
    return FileNames.isJson(file)
        ? grammar(grammar, file, unit)
        : out -> GrammarText.writeAsWritten(grammar, unit, out);
  }

  /** Returns how to write a grammar: as JSON if its file's name says so, or else as text. */
  static Console.Text grammar(Grammar<Weight> grammar, @Nullable String file, WeightUnit unit) {
    return FileNames.isJson(file)
        ? out -> Json.write(grammar, out)
        : out -> GrammarText.write(grammar, unit, out);
  }

  /** Returns how to write a channel: as JSON if its name or its kind says so, or else as text. */
  static Console.Text channel(Transducer<Weight> channel, @Nullable String file, WeightUnit unit) {
    return FileNames.isJson(file) || channel.speaker().isPresent()
        ? out -> Json.write(channel, out)
        : out -> OpenFstText.write(channel, unit, out);
  }
}
