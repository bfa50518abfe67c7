package dev.weft.io;

import dev.weft.core.Grammar;
import dev.weft.core.ImpossibleException;
import dev.weft.core.Message;
import dev.weft.core.Setting;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.core.util.PackedRules;
import dev.weft.io.nltk.GrammarReader;
import dev.weft.io.nltk.GrammarTokens;
import dev.weft.io.numbers.Numbers;
import dev.weft.io.text.Words;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.concurrent.ForkJoinTask;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Grammars in NLTK's syntax, as in {@code S -> NP 'sleeps' [0.5] | [0.5]}.
 *
 * <p>A grammar is written one rule to a line. If a symbol cannot be typed in that syntax, such as
 * the nonterminal {@code ''} or a terminal with both kinds of quote, it is written as NLTK prints
 * one.
 */
public final class GrammarText {
  /** So many rules are laid out at once, on each of two threads. */
  private static final int RULES_AT_ONCE = 1 << 14;

  private GrammarText() {}

  /** Reads a grammar with probabilities. {@link Input#grammar} takes options. */
  public static Grammar<Weight> read(Path file) {
    return Input.of(file).grammar(ReadOptions.DEFAULTS);
  }

  /** Reads a grammar with probabilities from a string. Messages call it {@code <string>}. */
  public static Grammar<Weight> parse(String text) {
    return Input.of("<string>", text).grammar(ReadOptions.DEFAULTS);
  }

  /**
   * Writes a grammar without loss. If each weight is one, none is written. A file of costs says so
   * in a comment, which the reader obeys.
   */
  public static void write(Grammar<Weight> grammar, WeightUnit unit, Writer out)
      throws IOException {
    PackedRules<Weight> rules = PackedRules.of(grammar);
    boolean printed = needsPrinting(grammar.start(), rules);
    boolean weighted =
        printed
            || grammar.rules().stream()
                .anyMatch(
                    rule ->
                        !Numbers.exact(rule.weight(), unit.unit())
                            .equals(Numbers.exact(Weight.ONE, unit.unit())));
    out.write(unit == WeightUnit.COST ? GrammarReader.COSTS + "\n" : "");
    write(
        grammar,
        rules,
        printed,
        weight -> weighted ? " [" + Numbers.exact(weight, unit.unit()) + "]" : "",
        out);
  }

  /**
   * Writes the {@link Grammar#written} rules, so a feature grammar stays one, with the weights that
   * it has now.
   */
  public static void writeAsWritten(Grammar<Weight> grammar, WeightUnit unit, Writer out)
      throws IOException {
    if (!grammar.written().areCompiled()) {
      write(grammar, unit, out);
      return;
    }
    Grammar<Weight> written =
        Grammar.viewing(grammar.semiring(), grammar.written().start(), grammar.written().rules());
    out.write(unit == WeightUnit.COST ? GrammarReader.COSTS + "\n" : "");
    write(
        written,
        PackedRules.of(written),
        false,
        w -> " [" + Numbers.exact(w, unit.unit()) + "]",
        out);
  }

  /** Writes each probability, and without an exponent, as NLTK's {@code PCFG.fromstring} needs. */
  public static void writePcfg(Grammar<Weight> grammar, Writer out) throws IOException {
    PackedRules<Weight> rules = PackedRules.of(grammar);
    write(
        grammar,
        rules,
        needsPrinting(grammar.start(), rules),
        weight -> " [" + Numbers.plain(weight) + "]",
        out);
  }

  /** Writes the comment that starts the grammar for one observation, by its line or its key. */
  public static void writeSeparator(String key, Writer out) throws IOException {
    out.write(GrammarReader.OBSERVATION + key + "\n");
  }

  private static void write(
      Grammar<Weight> grammar,
      PackedRules<Weight> rules,
      boolean printed,
      Function<Weight, String> weights,
      Writer out)
      throws IOException {
    StringBuilder text = new StringBuilder();
    text.append(
        printed
            ? "Grammar with "
                + grammar.rules().size()
                + " productions (start state = "
                + grammar.start()
                + ")\n"
            : "%start " + grammar.start() + "\n");
    out.append(text);
    for (int first = 0; first < rules.size(); first += 2 * RULES_AT_ONCE) {
      int second = first + RULES_AT_ONCE;
      Supplier<String> work = () -> lines(rules, second, printed, weights);
      Supplier<String> later =
          second < rules.size() ? ForkJoinTask.adapt(work::get).fork()::join : work;
      out.write(lines(rules, first, printed, weights));
      out.write(later.get());
    }
  }

  /** Returns the lines of some rules from one on. */
  private static String lines(
      PackedRules<Weight> rules, int first, boolean printed, Function<Weight, String> weights) {
    StringBuilder text = new StringBuilder();
    for (int r = first; r < Math.min(rules.size(), first + RULES_AT_ONCE); r++) {
      text.append(printed ? "    " : "").append(rules.symbol(rules.head(r)).name()).append(" ->");
      for (int i = 0; i < rules.length(r); i++) {
        append(rules.symbol(rules.body(r, i)), printed, text.append(' '));
      }
      text.append(weights.apply(rules.weight(r))).append('\n');
    }
    return text.toString();
  }

  private static void append(Symbol symbol, boolean printed, StringBuilder text) {
    if (!symbol.isTerminal()) {
      text.append(symbol.name());
    } else if (printed) {
      appendPython(symbol.name(), text);
    } else {
      char quote = symbol.name().indexOf('\'') < 0 ? '\'' : '"';
      text.append(quote).append(symbol.name()).append(quote);
    }
  }

  private static void appendPython(String name, StringBuilder text) {
    boolean escapeAll = !Words.survives(name);
    char quote = name.isEmpty() ? '"' : '\'';
    text.append(quote);
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      if (c < ' ' || (escapeAll && c > '~')) {
        text.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        text.append(c == quote || c == '\\' ? "\\" : "").append(c);
      }
    }
    text.append(quote);
  }

  private static boolean needsPrinting(String start, PackedRules<?> rules) {
    boolean printed = !isTypable(start);
    for (Symbol symbol : rules.symbols()) {
      String name = symbol.name();
      printed |=
          symbol.isTerminal()
              ? name.isEmpty()
                  || (name.contains("'") && name.contains("\""))
                  || !Words.survives(name)
              : !isTypable(name);
    }
    return printed;
  }

  /** Tells whether typed text can hold a nonterminal, and refuses one that printed text cannot. */
  private static boolean isTypable(String name) {
    boolean simple = !name.isEmpty() && name.charAt(0) != '-' && !GrammarTokens.isEpsilon(name);
    for (int i = 0; simple && i < name.length(); i++) {
      char c = name.charAt(i);
      simple = (c >= '^' && c <= 'z') || (c >= '(' && c <= 'Z');
    }
    if (simple) {
      return true;
    }
    if (!Words.survives(name)
        || name.chars().anyMatch(c -> GrammarTokens.isBlank((char) c) || Character.isWhitespace(c))
        || name.matches("(?s)|'|'[^'].*|[\"\\[].*|(->|→).*|\\||\\\\")) {
      throw new ImpossibleException(
          Message.of(
              "grammar text cannot hold the nonterminal "
                  + Words.quote(name)
                  + "; write JSON instead, with ",
              Setting.JSON));
    }
    return GrammarTokens.isPlain(name) && "%{".indexOf(name.charAt(0)) < 0;
  }
}
