package dev.weft.io.features;

import dev.weft.core.Rule;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.fst.Morphology;
import dev.weft.io.text.Lines;
import dev.weft.io.text.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The rules of a feature grammar, as its lines are read. */
final class FeatureRules {
  static final Pattern QUOTED = Pattern.compile("'[^']*+'|\"[^\"]*+\"");
  private static final Pattern PRINTED =
      Pattern.compile("Grammar with (\\d{1,18}) productions \\(start state = (.*)\\)");

  final Signature signature = new Signature();
  final List<Rule<Weight>> written = new ArrayList<>();
  final List<Long> lineOf = new ArrayList<>();
  final Lines lines;

  private final Function<String, Weight> weights;
  private final CategoryParser parser;
  private final Map<String, Term> terms = new HashMap<>();
  private final Map<Key, Schema> schemas = new LinkedHashMap<>();
  private @Nullable Term start;
  private @Nullable Term head;
  private long promised;

  /**
   * The categories with a rule that has a weight, and those with one that has none, at its line.
   */
  private final Set<String> weighted = new HashSet<>();

  private final Map<String, Long> unweighted = new LinkedHashMap<>();

  private record Key(Term head, List<Term> daughters, List<Integer> spelled) {}

  FeatureRules(Lines lines, Function<String, Weight> weights, Set<String> ignored) {
    this.lines = lines;
    this.weights = weights;
    parser = new CategoryParser(lines, signature, ignored);
    for (String line = lines.next(); line != null; line = lines.next()) {
      String text = line.strip();
      if (!text.isEmpty() && !text.startsWith("#")) {
        readLine(continued(text));
      }
    }
    if (written.size() < promised) {
      throw lines.error("the header promises " + promised + " productions; is the file cut short?");
    }
    unweighted.keySet().retainAll(weighted);
    unweighted.values().stream()
        .findFirst()
        .ifPresent(
            line ->
                lines.warn(
                    line,
                    "a rule has no weight, though others of its category have; it gets the probability 1"));
  }

  /** Joins a line that ends in a backslash to the next, even within a category. */
  private String continued(String first) {
    StringBuilder line = new StringBuilder();
    String last = first;
    while (last.endsWith("\\") && QUOTED.matcher(last).replaceAll("").indexOf('#') < 0) {
      line.append(last, 0, last.length() - 1).append(' ');
      last = Objects.requireNonNullElse(lines.next(), "").strip();
    }
    return line.append(last).toString().strip();
  }

  Term term(String text) {
    return terms.computeIfAbsent(text, parser::parse);
  }

  Term start() {
    if (start == null && written.isEmpty()) {
      throw lines.error(1, "no rules and no %start line: this is not a grammar");
    }
    return start != null ? start : term(written.get(0).head());
  }

  List<Schema> schemas() {
    return List.copyOf(schemas.values());
  }

  private void readLine(String line) {
    Cursor in = new Cursor(line, lines);
    Matcher header = written.isEmpty() ? PRINTED.matcher(line) : null;
    if (header != null && header.matches()) {
      promised = Long.parseLong(header.group(1));
      start = term(header.group(2));
    } else if (in.takes('%')) {
      if (!in.word().equals("start")) {
        throw lines.error("expected %start and one category, but found " + Words.quote(line));
      }
      in.skipBlanks();
      start = term(in.category());
      if (!in.takesAfterBlanks('#') && !in.isAtEnd()) {
        throw in.expected("just one category after %start");
      }
    } else if (head != null && in.takes('|')) {
      readAlternatives(head, in);
    } else {
      Term left = term(in.category());
      if (!in.takesArrow()) {
        throw in.expected("an arrow after " + left.text);
      }
      head = left;
      readAlternatives(left, in);
    }
  }

  private void readAlternatives(Term left, Cursor first) {
    List<Symbol> body = new ArrayList<>();
    Weight weight = null;
    for (Cursor in = first; ; ) {
      in.skipBlanks();
      char next = in.peek();
      if (in.isAtEnd() || next == '#' || in.takes('|')) {
        add(left, body, weight);
        if (next != '|') {
          return;
        }
        body.clear();
        weight = null;
      } else if (in.takes('\\')) {
        if (!in.takesAfterBlanks('#') && !in.isAtEnd()) {
          throw in.expected("the end of the line after \\");
        }
        String more = lines.next();
        in = new Cursor(more == null ? "" : more, lines);
      } else if (in.isAtWeight()) {
        if (weight != null) {
          throw lines.error("two weights for one rule; is a | missing?");
        }
        weight = weights.apply(in.weight());
      } else if (next >= '‘' && next <= '„') {
        throw in.expected("a terminal in straight quotes");
      } else {
        body.add(
            next == '\'' || next == '"'
                ? Symbol.terminal(promised > 0 ? lines.checked(in.string()) : in.terminal())
                : Symbol.nonterminal(term(in.category()).text));
      }
    }
  }

  private void add(Term left, List<Symbol> body, @Nullable Weight weight) {
    List<Term> daughters = new ArrayList<>(0);
    Set<Integer> spelled = new TreeSet<>();
    for (Symbol symbol : body) {
      if (!symbol.isTerminal()) {
        daughters.add(term(symbol.name()));
      } else if (symbol.name().contains("{?")) {
        for (Matcher found = Morphology.VARIABLE.matcher(symbol.name()); found.find(); ) {
          spelled.add(signature.variables.add(found.group(1)));
        }
      }
    }
    if (weight == null) {
      unweighted.putIfAbsent(left.name, lines.number());
    } else {
      weighted.add(left.name);
    }
    if (weight == null || !weight.isZero()) {
      schemas
          .computeIfAbsent(
              new Key(left, daughters, List.copyOf(spelled)),
              key -> new Schema(left, daughters, key.spelled, lines.number()))
          .rules
          .add(written.size());
    }
    written.add(new Rule<>(left.text, body, weight == null ? Weight.ONE : weight));
    lineOf.add(lines.number());
  }
}
