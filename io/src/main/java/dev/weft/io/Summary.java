package dev.weft.io;

import dev.weft.core.Grammar;
import dev.weft.core.InputException;
import dev.weft.core.Rule;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.core.transform.Grammars;
import dev.weft.core.util.Quotes;
import dev.weft.fst.Arc;
import dev.weft.fst.Composition;
import dev.weft.fst.Generator;
import dev.weft.fst.Transducer;
import dev.weft.fst.speaker.Speaker;
import dev.weft.fst.transform.FlagDiacritics;
import dev.weft.io.numbers.Numbers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Describes grammars and transducers, as {@code weft info} does. */
public final class Summary {
  private final Map<String, String> entry = new LinkedHashMap<>();

  /** The model so far, of which the next transducer reads the output. */
  private @Nullable Composition<Weight> before;

  private Summary() {}

  /** Returns the properties of a file by name, in the order to print them. */
  public static Map<String, String> of(Path file) {
    return of(List.of(Input.of(file)), ReadOptions.DEFAULTS, count -> List.of()).get(0);
  }

  /**
   * Does the same for several files, taken as a cascade. Each transducer's entry then lists the
   * symbols that reach it and that it never reads.
   *
   * @param ownOptions given the number of transducers, returns the options for each, or none
   */
  public static List<Map<String, String>> of(
      List<Input> files, ReadOptions options, IntFunction<List<ReadOptions>> ownOptions) {
    int count = (int) files.stream().filter(file -> !file.format(options).isGrammar()).count();
    Iterator<ReadOptions> own = ownOptions.apply(count).iterator();
    Summary summary = new Summary();
    List<Map<String, String>> entries = new ArrayList<>();
    for (Input file : files) {
      Format format = file.format(options);
      summary.entry.clear();
      summary.add("file", file.name());
      summary.add("format", format.name().toLowerCase(Locale.ROOT).replace('_', ' '));
      if (format.isGrammar()) {
        summary.describe(file.grammar(options));
        summary.add("rules without a weight", file.rulesWithoutWeight(options));
      } else if (format == Format.TRANSDUCER_DICTIONARY) {
        summary.describeDictionary(
            file.inCascade(own.hasNext() ? own.next() : options, true, count));
      } else {
        summary.describe(file, own.hasNext() ? own.next() : options, count);
      }
      entries.add(Collections.unmodifiableMap(new LinkedHashMap<>(summary.entry)));
    }
    return entries;
  }

  /** Of a file with several machines, and no word on which to take, it gives just the keys. */
  private void describe(Input file, ReadOptions options, int count) {
    List<String> keys = file.keys();
    if (!keys.isEmpty()) {
      add("keys", Quotes.all(keys));
    }
    Transducer<Weight> transducer;
    try {
      transducer = file.inCascade(options, false, count);
    } catch (InputException e) {
      if (keys.size() < 2 || options.settings.key != null || options.settings.union) {
        throw e;
      }
      options.warn(e.message());
      before = null;
      return;
    }
    transducer.speaker().ifPresentOrElse(this::describe, () -> describe(transducer));
    Composition<Weight> model =
        (before != null ? before : Composition.of(anySymbolOf(transducer)))
            .then(List.of(transducer));
    if (before != null) {
      add("never reads", all(model.unreadSymbols(model.transducers().size() - 1)));
    }
    before = model;
  }

  /** Stands in for the grammar before a cascade that has none. */
  private static Grammar<Weight> anySymbolOf(Transducer<Weight> transducer) {
    Grammar.Builder<Weight> grammar = Grammar.builder(Semirings.REAL, "S");
    transducer.symbols().stream()
        .filter(symbol -> !transducer.specialLabels().containsValue(symbol))
        .forEach(symbol -> grammar.rule("S", Weight.ONE, Symbol.terminal(symbol)));
    return grammar.build();
  }

  private void describe(Grammar<Weight> grammar) {
    before = Composition.of(grammar);
    List<Rule<Weight>> rules = grammar.rules();
    add("start", grammar.written().start());
    if (grammar.written().areCompiled()) {
      add("format", "feature grammar");
      add("written rules", grammar.written().rules().size());
    }
    add("rules", rules.size());
    add("nonterminals", grammar.nonterminals().size());
    add("terminals", grammar.terminals().size());
    add("empty rules", rules.stream().filter(rule -> rule.body().isEmpty()).count());
    add("longest rule", rules.stream().mapToInt(rule -> rule.body().size()).max().orElse(0));
    add("useless rules", rules.size() - Grammars.usefulRules(grammar).cardinality());
    add("without rules", all(grammar.written().withoutRules()));
    if (grammar.written().areCompiled()) {
      List<String> clashing =
          grammar.written().neverUnifying().stream().map(Rule::toString).toList();
      add("never unify", clashing.isEmpty() ? "nothing" : String.join("; ", clashing));
    }
    add("cycles", Grammars.isRecursive(grammar) ? "yes" : "no");
    add(
        "repeated rules",
        rules.size() - rules.stream().map(rule -> rule.withWeight(true)).distinct().count());
  }

  private void describe(Speaker speaker) {
    add("format", "speaker rates");
    speaker
        .choices()
        .forEach(
            (name, p) -> {
              if (p > 0 && !name.matches("(no|keep without) .*")) {
                add(name, Numbers.answer(p));
              }
            });
    speaker.maxErrors().ifPresent(most -> add("max-errors", most));
  }

  private void describe(Transducer<Weight> transducer) {
    add("states", transducer.stateCount());
    add("arcs", transducer.arcs().size());
    add("initial states", transducer.initialWeights().size());
    add("final states", transducer.finalWeights().size());
    add("symbols", transducer.symbols().size());
    add("ε-arcs", transducer.arcs().stream().filter(arc -> arc.input().isEmpty()).count());
    add(
        "arcs that write ε",
        transducer.arcs().stream().filter(arc -> arc.output().isEmpty()).count());
    add("useless states", transducer.stateCount() - transducer.usefulStates().cardinality());
    add("cycles", transducer.isCyclic() ? "yes" : "no");
    add("ε-cycles", transducer.hasEpsilonCycle() ? "yes" : "no");
    transducer
        .specialLabels()
        .forEach((kind, label) -> add(kind.name().toLowerCase(Locale.ROOT), label));
    if (transducer.obeysFlags()) {
      add("flag diacritics", transducer.symbols().stream().filter(FlagDiacritics::isFlag).count());
    }
  }

  private void describeDictionary(Transducer<Weight> dictionary) {
    add("format", "pronouncing dictionary");
    List<Arc<Weight>> arcs = dictionary.arcs();
    add(
        "words",
        arcs.stream().map(arc -> arc.input().get(0).toLowerCase(Locale.ROOT)).distinct().count());
    add(
        "phones",
        arcs.stream()
            .flatMap(arc -> Arrays.stream(arc.output().get(0).split(" ")))
            .distinct()
            .count());
    if (before != null) {
      add("never reads", all(Generator.of(before.grammar(), dictionary).rejected()));
    }
    before = null;
  }

  private void add(String name, Object value) {
    entry.put(name, value.toString());
  }

  private static String all(Collection<String> symbols) {
    return symbols.isEmpty() ? "nothing" : Quotes.all(symbols);
  }
}
