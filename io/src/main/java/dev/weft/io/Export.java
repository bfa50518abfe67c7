package dev.weft.io;

import dev.weft.core.Grammar;
import dev.weft.core.ImpossibleException;
import dev.weft.core.Message;
import dev.weft.core.Rule;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.core.transform.Grammars;
import dev.weft.core.util.Accents;
import dev.weft.core.util.Quotes;
import dev.weft.fst.BothSides;
import dev.weft.fst.Composition;
import dev.weft.fst.Form;
import dev.weft.fst.LabelIds;
import dev.weft.fst.Transducer;
import dev.weft.fst.transform.Automata;
import dev.weft.fst.transform.Letters;
import dev.weft.fst.transform.Pushdown;
import dev.weft.fst.transform.RightLinear;
import dev.weft.io.numbers.Unit;
import java.io.IOException;
import java.io.Writer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a grammar, a transducer or the result of a composition in some format, as {@code weft
 * compose} and {@code weft convert} do. Immutable.
 *
 * <pre>{@code
 * Export.to(Export.Target.FST).of(model).save(file);
 * }</pre>
 */
public final class Export {
  private static final Pattern NLTK_NAME = Pattern.compile("[\\p{L}\\p{N}_/][\\p{L}\\p{N}_/^<>-]*");

  private final Target target;
  private final Set<Choice> choices;
  private final ReadOptions options;
  private final long maxArcs;

  /** The formats. */
  public enum Target {
    /** NLTK's text. */
    CFG,
    /** Weft's JSON, which loses nothing. */
    JSON,
    /** OpenFst text, with costs. */
    FST,
    /** An OpenFst pushdown transducer. */
    PDT,
    /** Sphinx's finite-state grammar. */
    FSG
  }

  /** What may be done to a grammar before it is written. */
  public enum Choice {
    /** Leaves a composition's long rules as the construction has them, unpacked. */
    FLAT,
    /** Rescales a composition to a proper PCFG in which each derivation keeps its share. */
    NORMALIZE,
    /** Writes a composition as a transducer from the grammar's words to the output. */
    BOTH_SIDES,
    /** Lets a grammar that embeds itself become an automaton that accepts more. */
    APPROXIMATE
  }

  /**
   * What is to be written.
   *
   * @param machine the transducer that OpenFst text holds, for {@link SymbolTable#of}
   * @param parentheses the file for {@code --pdt_parentheses}
   * @param isEmpty whether it is a grammar without rules
   */
  public record Result(
      Text text, Optional<Transducer<Weight>> machine, Optional<Text> parentheses, boolean isEmpty)
      implements Text {
    private Result(Text text, boolean isEmpty) {
      this(text, Optional.empty(), Optional.empty(), isEmpty);
    }

    private Result(Transducer<Weight> machine, Optional<Text> parentheses, boolean isEmpty) {
      this(
          out -> OpenFstText.write(machine, WeightUnit.COST, out),
          Optional.of(machine),
          parentheses,
          isEmpty);
    }

    @Override
    public void writeTo(Writer out) throws IOException {
      text.writeTo(out);
    }

    /**
     * Writes it with the files that go with it. Those come first, so that they are there when a
     * program down the pipe gets the text.
     *
     * @param tables the name of its symbol table; or those of the input's and the output's; or none
     * @param output the name of what the writer writes to
     */
    public void write(
        Workspace files,
        List<String> tables,
        @Nullable String parenthesesFile,
        @Nullable String output,
        Writer out)
        throws IOException {
      if (parentheses.isPresent()) {
        files.write(parenthesesFile, parentheses.orElseThrow());
      }
      if (tables.size() == 1) {
        files.write(tables.get(0), SymbolTable.of(machine.orElseThrow())::write);
      } else if (tables.size() == 2) {
        files.write(tables.get(0), SymbolTable.ofInput(machine.orElseThrow())::write);
        files.write(tables.get(1), SymbolTable.ofOutput(machine.orElseThrow())::write);
      }
      if (files.isStream(output)) {
        files.commit();
      }
      writeTo(out);
    }
  }

  private Export(Target target, Set<Choice> choices, ReadOptions options, long maxArcs) {
    this.target = target;
    this.choices = choices;
    this.options = options;
    this.maxArcs = maxArcs;
  }

  /** Starts on a format. */
  public static Export to(Target target, Choice... choices) {
    return new Export(
        target, Set.copyOf(List.of(choices)), ReadOptions.DEFAULTS, Composition.DEFAULT_MAX_RULES);
  }

  /**
   * Writes with the unit of grammar weights and the kind of labels that were read, and warns there.
   */
  public Export withOptions(ReadOptions read) {
    return new Export(target, choices, read, maxArcs);
  }

  /** Sets the most arcs of a grammar's automaton. */
  public Export withMaxArcs(long most) {
    return new Export(target, choices, options, most);
  }

  /**
   * Returns a grammar in the format.
   *
   * @throws ImpossibleException if the format cannot hold it
   */
  public Result of(Grammar<Weight> grammar) {
    return of(grammar, new Labelling(ids(LabelIds.NONE), true, true));
  }

  /** Does the same for a transducer. As a grammar, it is a right-linear one of its outputs. */
  public Result of(Transducer<Weight> transducer) {
    return switch (target) {
      case JSON -> new Result(out -> Json.write(transducer, out), false);
      case FST -> new Result(transducer, Optional.empty(), false);
      case FSG ->
          new Result(out -> FsgText.write(transducer, out, options.settings.warnings), false);
      case CFG -> of(typable(RightLinear.of(transducer), transducer.symbols()));
      case PDT -> of(RightLinear.of(transducer));
    };
  }

  /** Does the same for the grammar that a composition results in. */
  public Result of(Composition<Weight> model) {
    Form form = choices.contains(Choice.FLAT) ? Form.FLAT : Form.PACKED;
    Grammar<Weight> composed =
        choices.contains(Choice.BOTH_SIDES) ? BothSides.of(model) : model.toGrammar(form);
    boolean isProper = choices.contains(Choice.NORMALIZE);
    Grammar<Weight> grammar = isProper ? Grammars.normalize(composed) : composed;
    boolean isEmpty = grammar.rules().isEmpty();
    if (target == Target.JSON) {
      return new Result(out -> Json.write(grammar, model.origins(form), out), isEmpty);
    }
    if (target != Target.CFG) {
      return of(grammar, labelling(model));
    }
    Grammar<Weight> typable = typable(grammar, model.outputSymbols());
    if (!isProper || options.settings.grammarWeights != Unit.PROB) {
      return of(typable);
    }
    warnOfNames(grammar);
    return new Result(out -> GrammarText.writePcfg(typable, out), isEmpty);
  }

  private Result of(Grammar<Weight> grammar, Labelling labelling) {
    boolean isEmpty = grammar.rules().isEmpty();
    WeightUnit unit = WeightUnit.valueOf(options.settings.grammarWeights.name());
    return switch (target) {
      case CFG -> new Result(out -> GrammarText.write(grammar, unit, out), isEmpty);
      case JSON -> new Result(out -> Json.write(grammar, out), isEmpty);
      case FST -> new Result(labelling.of(automaton(grammar), Map.of()), Optional.empty(), isEmpty);
      case FSG -> new Result(of(automaton(grammar)).text, isEmpty);
      case PDT -> {
        Pushdown<Weight> named = Pushdown.of(grammar);
        Transducer<Weight> machine = labelling.of(named.automaton(), named.parentheses());
        Text parentheses =
            out -> OpenFstText.writeParentheses(new Pushdown<>(machine, named.parentheses()), out);
        yield new Result(machine, Optional.of(parentheses), isEmpty);
      }
    };
  }

  private Transducer<Weight> automaton(Grammar<Weight> grammar) {
    String effect =
        ", so the automaton accepts each of its sentences and perhaps more, and their weights may differ";
    return choices.contains(Choice.APPROXIMATE)
        ? Automata.approximate(grammar, maxArcs, cause -> options.warn(Message.of(cause + effect)))
        : Automata.of(grammar, maxArcs);
  }

  /**
   * The ids that a result is written with, and whether each of its sides holds words and not
   * letters.
   */
  private record Labelling(LabelIds ids, boolean inputWords, boolean outputWords) {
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
   * A result keeps the ids that the last transducer writes, and with both sides those that the
   * first reads.
   */
  private Labelling labelling(Composition<Weight> model) {
    List<Transducer<Weight>> cascade = model.transducers();
    LabelIds last = cascade.isEmpty() ? LabelIds.NONE : cascade.get(cascade.size() - 1).labelIds();
    LabelIds first = cascade.isEmpty() ? last : cascade.get(0).labelIds();
    boolean bothSides = choices.contains(Choice.BOTH_SIDES);
    boolean inWords = model.transducersOnWords() == cascade.size();
    Map<String, Long> inputs =
        bothSides && first.kind() == last.kind() ? first.input() : last.output();
    return new Labelling(
        ids(new LabelIds(last.kind(), inputs, last.output())), inWords || bothSides, inWords);
  }

  /** Labels that were read as text are written so, whatever ids the machines have. */
  private LabelIds ids(LabelIds own) {
    LabelIds.Kind kind =
        switch (options.settings.labels) {
          case BYTE -> LabelIds.Kind.BYTES;
          case UTF8 -> LabelIds.Kind.CODE_POINTS;
          default -> own.kind();
        };
    return kind == own.kind() ? own : LabelIds.of(kind);
  }

  /** Composes the accents of a machine's labels, which grammar text would have to escape. */
  private static Grammar<Weight> typable(Grammar<Weight> grammar, List<String> labels) {
    if (labels.stream().allMatch(Accents::isComposed)) {
      return grammar;
    }
    Grammar.Builder<Weight> result = Grammar.builder(grammar.semiring(), grammar.start());
    for (Rule<Weight> rule : grammar.rules()) {
      Stream<Symbol> body =
          rule.body().stream()
              .map(s -> s.isTerminal() ? Symbol.terminal(Accents.composed(s.name())) : s);
      result.rule(new Rule<>(rule.head(), body.toList(), rule.weight()));
    }
    return result.build();
  }

  /** Warns of the symbols that NLTK's PCFG.fromstring cannot read. */
  private void warnOfNames(Grammar<Weight> grammar) {
    Predicate<String> unquotable =
        name ->
            (name.contains("'") && name.contains("\"")) || name.isEmpty() || name.contains("\n");
    List<String> unreadable =
        Stream.concat(
                grammar.nonterminals().stream().filter(name -> !NLTK_NAME.matcher(name).matches()),
                grammar.terminals().stream().filter(unquotable))
            .toList();
    if (!unreadable.isEmpty()) {
      options.warn(
          Message.of(
              "NLTK cannot read the result, because of the names " + Quotes.listed(unreadable)));
    }
  }
}
