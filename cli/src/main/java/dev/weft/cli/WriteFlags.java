package dev.weft.cli;

import dev.weft.core.Grammar;
import dev.weft.core.Rule;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.fst.Transducer;
import dev.weft.fst.transform.Automata;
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
import java.util.List;
import java.util.Locale;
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
      description = "With fst or pdt, write the symbol table for fstcompile here.")
  @Nullable String symbols;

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
      symbols = Objects.requireNonNullElse(symbols, output + ".syms");
      parentheses = Objects.requireNonNullElse(parentheses, output + ".parens");
    }
    action.require(
        symbols == null || settled == Target.FST || settled == Target.PDT,
        "--save-symbols goes with --to fst or --to pdt");
    action.require(
        !approximate || settled == Target.FST || settled == Target.FSG,
        "--approximate goes with --to fst or --to fsg");
    action.require(
        parentheses == null || settled == Target.PDT, "--save-parens goes with --to pdt");
    action.require(
        settled != Target.PDT || (symbols != null && parentheses != null),
        "--to pdt writes three files: give -o, or --save-symbols and --save-parens");
    return settled;
  }

  /** Writes a grammar as an automaton or as a pushdown transducer. */
  void writeMachine(Grammar<Weight> grammar, Target kind, long maxArcs, Console console, Writer out)
      throws IOException {
    Transducer<Weight> machine;
    if (kind == Target.PDT) {
      Pushdown<Weight> pushdown = Pushdown.of(grammar);
      console.write(parentheses, file -> OpenFstText.writeParentheses(pushdown, file));
      machine = pushdown.automaton();
    } else if (approximate && Automata.embedsItself(grammar)) {
      machine = Automata.approximate(grammar, maxArcs);
      console.warn(
          "the grammar embeds itself, so the automaton accepts each of its sentences and perhaps more, and their weights may differ");
    } else {
      machine = Automata.of(grammar, maxArcs);
    }
    List<String> sets = machine.symbols().stream().filter(WriteFlags::isSet).toList();
    if (!sets.isEmpty()) {
      console.warn(
          (kind == Target.FSG ? "Sphinx" : "OpenFst")
              + " has no label for any word, as GARBAGE is, or for any unseen one; so these are written as ordinary symbols: "
              + Hints.listed(sets));
    }
    if (kind == Target.FSG) {
      FsgText.write(machine, out, console::warn);
    } else {
      writeText(machine, console, out);
    }
  }

  /** Tells whether a terminal is GARBAGE, or a class of unseen words. */
  static boolean isSet(String terminal) {
    return terminal.equals("@_GARBAGE_@") || terminal.startsWith("@_UNSEEN_");
  }

  static void warnOfSpecialLabels(Transducer<Weight> transducer, Console console) {
    transducer
        .specialLabels()
        .forEach(
            (kind, label) ->
                console.warn(
                    "text does not mark special labels; read it back with --"
                        + kind.name().toLowerCase(Locale.ROOT)
                        + " '"
                        + label
                        + "'"));
  }

  /** Writes the table first, so that it is there when a program down the pipe gets the text. */
  void writeText(Transducer<Weight> transducer, Console console, Writer out) throws IOException {
    warnOfSpecialLabels(transducer, console);
    if (symbols != null) {
      console.write(symbols, SymbolTable.of(transducer)::write);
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
