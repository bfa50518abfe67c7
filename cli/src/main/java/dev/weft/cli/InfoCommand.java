package dev.weft.cli;

import dev.weft.core.Grammar;
import dev.weft.core.Rule;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.core.transform.Grammars;
import dev.weft.fst.Composition;
import dev.weft.fst.Transducer;
import dev.weft.io.Input;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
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
    List<Input> inputs = files.stream().map(console::input).toList();
    int transducerCount =
        (int) inputs.stream().filter(input -> !input.format().isGrammar()).count();
    StringBuilder text = new StringBuilder();
    Grammar<Weight> source = null;
    List<Transducer<Weight>> cascade = new ArrayList<>();
    int transducersRead = 0;
    for (Input input : inputs) {
      text.append(text.isEmpty() ? "" : "\n");
      add(text, "file", input.name());
      add(text, "format", input.format().name().toLowerCase(Locale.ROOT).replace('_', ' '));
      if (input.format().isGrammar()) {
        source = input.grammar(reading.common(console));
        cascade.clear();
        describe(source, text);
        continue;
      }
      Transducer<Weight> transducer =
          reading.transducer(console, input, transducersRead++, transducerCount);
      describe(transducer, text);
      cascade.add(transducer);
      if (source != null) {
        List<String> unread = Composition.of(source, cascade).unreadSymbols(cascade.size() - 1);
        add(text, "never reads", all(unread));
      } else {
        source = anySymbolOf(transducer);
      }
    }
    console.write(output, out -> out.append(text));
  }

  /** Stands in for the grammar before a cascade that has none. */
  private static Grammar<Weight> anySymbolOf(Transducer<Weight> transducer) {
    Grammar.Builder<Weight> grammar = Grammar.builder(Semirings.REAL, "S");
    transducer.symbols().forEach(symbol -> grammar.rule("S", Weight.ONE, Symbol.terminal(symbol)));
    return grammar.build();
  }

  private static void describe(Grammar<Weight> grammar, StringBuilder text) {
    List<Rule<Weight>> rules = grammar.rules();
    Set<String> ruleless = new LinkedHashSet<>(grammar.nonterminals());
    add(text, "start", grammar.start());
    add(text, "rules", rules.size());
    add(text, "nonterminals", ruleless.size());
    add(text, "terminals", grammar.terminals().size());
    add(text, "empty rules", rules.stream().filter(rule -> rule.body().isEmpty()).count());
    add(text, "longest rule", rules.stream().mapToInt(rule -> rule.body().size()).max().orElse(0));
    add(text, "useless rules", rules.size() - Grammars.trim(grammar).rules().size());
    rules.forEach(rule -> ruleless.remove(rule.head()));
    add(text, "without rules", all(ruleless));
    add(text, "cycles", Grammars.isRecursive(grammar) ? "yes" : "no");
  }

  private static void describe(Transducer<Weight> transducer, StringBuilder text) {
    add(text, "states", transducer.stateCount());
    add(text, "arcs", transducer.arcs().size());
    add(text, "initial states", transducer.initialWeights().size());
    add(text, "final states", transducer.finalWeights().size());
    add(text, "symbols", transducer.symbols().size());
    add(text, "ε-arcs", transducer.arcs().stream().filter(arc -> arc.input().isEmpty()).count());
    add(
        text,
        "arcs that write ε",
        transducer.arcs().stream().filter(arc -> arc.output().isEmpty()).count());
    add(text, "useless states", transducer.stateCount() - transducer.usefulStates().cardinality());
    add(text, "cycles", transducer.isCyclic() ? "yes" : "no");
    add(text, "ε-cycles", transducer.hasEpsilonCycle() ? "yes" : "no");
  }

  private static void add(StringBuilder text, String name, Object value) {
    text.append(name).append('\t').append(value).append('\n');
  }

  private static String all(Collection<String> symbols) {
    return symbols.isEmpty() ? "nothing" : CascadeAction.quoted(symbols.stream());
  }
}
