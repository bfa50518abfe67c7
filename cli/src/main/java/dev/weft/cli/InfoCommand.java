package dev.weft.cli;

import dev.weft.core.Grammar;
import dev.weft.core.InputException;
import dev.weft.core.Rule;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.core.transform.Grammars;
import dev.weft.fst.Arc;
import dev.weft.fst.Composition;
import dev.weft.fst.Generator;
import dev.weft.fst.Transducer;
import dev.weft.fst.transform.FlagDiacritics;
import dev.weft.io.Format;
import dev.weft.io.Input;
import dev.weft.io.Numbers;
import dev.weft.io.ReadOptions;
import dev.weft.io.RowJson;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    header = "Describe grammars and transducers.",
    description =
        "Several files are taken as a cascade, and each transducer's entry lists the symbols that reach it and that it never reads.",
    footer = {"", "Example:", "  weft info english.pcfg errors.fst.txt"})
final class InfoCommand extends Action {
  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "Grammars or transducers, or - for standard input.")
  List<String> files = new ArrayList<>();

  @Mixin ReadFlags reading = new ReadFlags();

  @Override
  void run(Console console) throws IOException {
    ReadOptions options = reading.common(console);
    List<Input> inputs = files.stream().map(console::input).toList();
    int transducerCount =
        (int) inputs.stream().filter(input -> !input.format(options).isGrammar()).count();
    List<Map<String, String>> entries = new ArrayList<>();
    Grammar<Weight> source = null;
    List<Transducer<Weight>> cascade = new ArrayList<>();
    int transducersRead = 0;
    for (Input input : inputs) {
      Map<String, String> entry = new LinkedHashMap<>();
      entries.add(entry);
      add(entry, "file", input.name());
      Format format = input.format(options);
      add(entry, "format", format.name().toLowerCase(Locale.ROOT).replace('_', ' '));
      if (format.isGrammar()) {
        source = input.grammar(options);
        cascade.clear();
        describe(source, entry);
        add(entry, "rules without a weight", input.rulesWithoutWeight(options));
        continue;
      }
      if (format == Format.TRANSDUCER_DICTIONARY) {
        describeDictionary(
            reading.transducer(
                console,
                console::warn,
                input.name(),
                input::generator,
                transducersRead++,
                transducerCount),
            source,
            entry);
        source = null;
        cascade.clear();
        continue;
      }
      List<String> keys = input.keys();
      if (!keys.isEmpty()) {
        add(entry, "keys", Hints.quoted(keys.stream()));
      }
      Transducer<Weight> transducer;
      try {
        transducer = reading.transducer(console, input, transducersRead++, transducerCount);
      } catch (InputException e) {
        if (keys.size() < 2 || !reading.keys.isEmpty() || reading.union) {
          throw e;
        }
        console.warn(String.valueOf(e.getMessage()));
        source = null;
        cascade.clear();
        continue;
      }
      describe(transducer, entry);
      cascade.add(transducer);
      if (source != null) {
        List<String> unread = Composition.of(source, cascade).unreadSymbols(cascade.size() - 1);
        add(entry, "never reads", all(unread));
      } else {
        source = anySymbolOf(transducer);
      }
    }
    console.write(output, out -> write(entries, out));
  }

  /** Text has a row for each property, and JSON an object for each file. */
  private void write(List<Map<String, String>> entries, Writer out) throws IOException {
    Table table = new Table(output, "property", "value");
    for (int i = 0; i < entries.size(); i++) {
      if (table.isJson()) {
        RowJson.write(
            entries.get(i),
            name -> !Set.of("file", "start", "keys", "phi", "rho", "sigma").contains(name),
            out);
        continue;
      }
      out.write(i == 0 ? "" : "\n");
      for (Map.Entry<String, String> property : entries.get(i).entrySet()) {
        table.write(out, Question.Place.NONE, property.getKey(), property.getValue());
      }
    }
  }

  /** Stands in for the grammar before a cascade that has none. */
  private static Grammar<Weight> anySymbolOf(Transducer<Weight> transducer) {
    Grammar.Builder<Weight> grammar = Grammar.builder(Semirings.REAL, "S");
    transducer.symbols().stream()
        .filter(symbol -> !transducer.specialLabels().containsValue(symbol))
        .forEach(symbol -> grammar.rule("S", Weight.ONE, Symbol.terminal(symbol)));
    return grammar.build();
  }

  private static void describe(Grammar<Weight> grammar, Map<String, String> entry) {
    List<Rule<Weight>> rules = grammar.rules();
    add(entry, "start", grammar.start());
    if (grammar.written().areCompiled()) {
      add(entry, "format", "feature grammar");
      add(entry, "start", grammar.written().start());
      add(entry, "written rules", grammar.written().rules().size());
    }
    add(entry, "rules", rules.size());
    add(entry, "nonterminals", grammar.nonterminals().size());
    add(entry, "terminals", grammar.terminals().size());
    add(entry, "empty rules", rules.stream().filter(rule -> rule.body().isEmpty()).count());
    add(entry, "longest rule", rules.stream().mapToInt(rule -> rule.body().size()).max().orElse(0));
    add(entry, "useless rules", rules.size() - Grammars.usefulRules(grammar).cardinality());
    add(entry, "without rules", all(grammar.written().withoutRules()));
    if (grammar.written().areCompiled()) {
      List<Rule<Weight>> clashing = grammar.written().neverUnifying();
      add(
          entry,
          "never unify",
          clashing.isEmpty()
              ? "nothing"
              : clashing.stream().map(Rule::toString).collect(Collectors.joining("; ")));
    }
    add(entry, "cycles", Grammars.isRecursive(grammar) ? "yes" : "no");
    add(
        entry,
        "repeated rules",
        rules.size() - rules.stream().map(rule -> rule.withWeight(true)).distinct().count());
  }

  private static void describe(Transducer<Weight> transducer, Map<String, String> entry) {
    if (transducer.speaker().isPresent()) {
      add(entry, "format", "speaker rates");
      transducer
          .speaker()
          .orElseThrow()
          .choices()
          .forEach(
              (name, p) -> {
                if (p > 0 && !name.matches("(no|keep without) .*")) {
                  add(entry, name, Numbers.answer(p));
                }
              });
      transducer
          .speaker()
          .orElseThrow()
          .maxErrors()
          .ifPresent(most -> add(entry, "max-errors", Integer.toString(most)));
      return;
    }
    add(entry, "states", transducer.stateCount());
    add(entry, "arcs", transducer.arcs().size());
    add(entry, "initial states", transducer.initialWeights().size());
    add(entry, "final states", transducer.finalWeights().size());
    add(entry, "symbols", transducer.symbols().size());
    add(entry, "ε-arcs", transducer.arcs().stream().filter(arc -> arc.input().isEmpty()).count());
    add(
        entry,
        "arcs that write ε",
        transducer.arcs().stream().filter(arc -> arc.output().isEmpty()).count());
    add(entry, "useless states", transducer.stateCount() - transducer.usefulStates().cardinality());
    add(entry, "cycles", transducer.isCyclic() ? "yes" : "no");
    add(entry, "ε-cycles", transducer.hasEpsilonCycle() ? "yes" : "no");
    transducer
        .specialLabels()
        .forEach((kind, label) -> add(entry, kind.name().toLowerCase(Locale.ROOT), label));
    if (transducer.obeysFlags()) {
      add(
          entry,
          "flag diacritics",
          transducer.symbols().stream().filter(FlagDiacritics::isFlag).count());
    }
  }

  private static void describeDictionary(
      Transducer<Weight> dictionary, @Nullable Grammar<Weight> grammar, Map<String, String> entry) {
    add(entry, "format", "pronouncing dictionary");
    List<Arc<Weight>> arcs = dictionary.arcs();
    add(
        entry,
        "words",
        arcs.stream().map(arc -> arc.input().get(0).toLowerCase(Locale.ROOT)).distinct().count());
    add(
        entry,
        "phones",
        arcs.stream()
            .flatMap(arc -> Arrays.stream(arc.output().get(0).split(" ")))
            .distinct()
            .count());
    if (grammar != null) {
      add(entry, "never reads", all(Generator.of(grammar, dictionary).rejected()));
    }
  }

  private static void add(Map<String, String> entry, String name, Object value) {
    entry.put(name, value.toString());
  }

  private static String all(Collection<String> symbols) {
    return symbols.isEmpty() ? "nothing" : Hints.quoted(symbols.stream());
  }
}
