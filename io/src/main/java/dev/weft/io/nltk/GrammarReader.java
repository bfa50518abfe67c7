package dev.weft.io.nltk;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.Grammar;
import dev.weft.core.InputException;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.core.util.Lazy;
import dev.weft.core.util.PackedRules;
import dev.weft.io.features.FeatureGrammar;
import dev.weft.io.numbers.Unit;
import dev.weft.io.text.Lines;
import dev.weft.io.text.Settings;
import dev.weft.io.text.Source;
import dev.weft.io.text.WeightReader;
import dev.weft.io.text.Words;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads grammar text: NLTK's typed syntax, or what it prints. See {@link GrammarTokens}. */
public final class GrammarReader {
  /** A comment by which a file says that its numbers are costs. */
  public static final String COSTS = "# weights: cost";

  /** The start of the comment before each grammar in the output for a file of observations. */
  public static final String OBSERVATION = "# observation: ";

  private static final Pattern HEADER =
      Pattern.compile(
          "Grammar with (\\d{1,18}) productions \\(start state = (\\S+)\\)(?:\\s+#.*)?");

  private final Source input;
  private final Lines lines;
  private final PackedRules.Numbering symbols = new PackedRules.Numbering();
  private final PackedRules<Weight> rules = new PackedRules<>(symbols.all);
  private final Lazy<Set<String>> heads = new Lazy<>(this::findHeads);

  private final RuleNotes notes;
  private WeightReader weights;
  private @Nullable String start;

  /** The number of rules that a printed header promises, or -1 in typed text. */
  private long promised = -1;

  private boolean sawObservation;
  private final boolean takesTemplates;
  private boolean sawFeatures;
  private int head = -1;
  private final IntArrayList body = new IntArrayList();
  private @Nullable Weight weight;
  private boolean continued;

  private GrammarReader(Source input, Settings options) {
    this.input = input;
    takesTemplates = input.name.endsWith(".fcfg") || options.morphology != null;
    lines = input.lines(options).unchecked();
    notes = new RuleNotes(lines, rules);
    weights = new WeightReader(lines, options.grammarWeights);
  }

  /** Reads plain rules until something shows that they have features. */
  public static Grammar<Weight> read(Source input, Settings options) {
    List<String> warnings = new ArrayList<>();
    try {
      GrammarReader reader = new GrammarReader(input, options.withWarnings(warnings::add));
      if (!reader.readRules()) {
        warnings.clear();
        return features(input, options).compile();
      }
      return reader.grammar();
    } finally {
      warnings.forEach(options.warnings);
    }
  }

  /** Reads the rules of a feature grammar. */
  public static FeatureGrammar features(Source input, Settings options) {
    Lines start = input.lines();
    String line = start.next();
    while (line != null && !line.equals(COSTS) && (line.isBlank() || line.startsWith("#"))) {
      line = start.next();
    }
    Lines lines = input.lines(options).unchecked();
    WeightReader weights =
        new WeightReader(lines, COSTS.equals(line) ? Unit.COST : options.grammarWeights);
    FeatureGrammar grammar = new FeatureGrammar(input.name, lines, weights::read, options);
    weights.finish();
    return grammar;
  }

  public static int rulesWithoutWeight(Source input, Settings options) {
    GrammarReader reader = new GrammarReader(input, options);
    return reader.readRules() ? reader.notes.unweighted() : 0;
  }

  /** Returns false, and stops, if it is a feature grammar. */
  private boolean readRules() {
    try {
      for (String line = lines.next(); line != null && !sawFeatures; line = lines.next()) {
        readLine(line.strip());
      }
    } catch (InputException fault) {
      if (promised >= 0 || !showsFeatures()) {
        throw fault;
      }
      return false;
    }
    if (continued && !sawFeatures) {
      endRule();
    }
    return !sawFeatures;
  }

  private boolean showsFeatures() {
    Lines all = input.lines();
    String line = all.next();
    while (line != null && !FeatureGrammar.showsFeatures(line)) {
      line = all.next();
    }
    return line != null;
  }

  private Grammar<Weight> grammar() {
    weights.finish();
    if (rules.size() < promised) {
      throw lines.error(
          "the header promises "
              + promised
              + " productions, but there are "
              + rules.size()
              + "; is the file cut short?");
    }
    if (start == null && rules.isEmpty()) {
      throw lines.error(1, "no rules and no %start line: this is not a grammar");
    }
    notes.warn();
    return Grammar.viewing(Semirings.REAL, start != null ? start : rules.get(0).head(), rules);
  }

  private GrammarTokens tokens(Lines source, String line) {
    return new GrammarTokens(source, line, promised >= 0, name -> heads.get().contains(name));
  }

  private Set<String> findHeads() {
    Set<String> found = new HashSet<>();
    Lines all = input.lines();
    for (String line = all.next(); line != null; line = all.next()) {
      tokens(all, line).head().ifPresent(found::add);
    }
    return found;
  }

  private void readLine(String line) {
    GrammarTokens tokens = tokens(lines, line);
    Optional<String> newHead =
        line.startsWith("|") && promised < 0 ? Optional.empty() : tokens.head();
    if (newHead.isEmpty() && (line.isEmpty() || line.startsWith("#"))) {
      readComment(line);
    } else if (continued) {
      readBody(tokens(lines, line));
    } else if (newHead.isPresent()) {
      if (GrammarTokens.startsTerminal(newHead.get(), 0)) {
        throw lines.error(
            "the left side " + newHead.get() + " is in quotes, but it must be a nonterminal");
      }
      head =
          head >= 0 && rules.symbol(head).name().equals(newHead.get())
              ? head
              : symbol(newHead.get(), false);
      readBody(tokens);
    } else if (line.startsWith("|") && head >= 0) {
      readBody(tokens(lines, line.substring(1)));
    } else {
      readDirective(line);
    }
  }

  private void readComment(String line) {
    if (line.equals(COSTS) && rules.isEmpty()) {
      weights = new WeightReader(lines, Unit.COST);
    } else if (line.startsWith(OBSERVATION)) {
      if (sawObservation) {
        throw lines.error(
            "a second grammar starts here; split the file, one grammar for each observation");
      }
      sawObservation = true;
    }
  }

  private void readDirective(String line) {
    List<String> words = Words.split(line.replaceFirst("^%\\s+", "%"));
    Matcher header = HEADER.matcher(line);
    if (header.matches() && rules.isEmpty()) {
      promised = Long.parseLong(header.group(1));
      start = lines.checked(header.group(2));
      sawFeatures = start.endsWith("[]");
    } else if (words.get(0).equals("%start")
        && words.size() > 1
        && (words.size() == 2 || words.get(2).startsWith("#"))) {
      start = lines.checked(words.get(1));
      sawFeatures |= FeatureGrammar.hasFeatures(start);
    } else {
      throw lines.error(
          (line.startsWith("%")
                  ? "expected %start and one nonterminal"
                  : "expected a rule, as in S -> NP 'sleeps' [0.5]")
              + ", but found "
              + Words.quote(line));
    }
  }

  private void readBody(GrammarTokens tokens) {
    while (true) {
      GrammarTokens.Kind kind = tokens.next();
      switch (kind) {
        case NONTERMINAL -> {
          if (!meansEmpty(tokens.text())) {
            body.add(symbol(tokens.text(), false));
          }
        }
        case TERMINAL -> body.add(symbol(tokens.text(), true));
        case WEIGHT -> {
          if (weight != null) {
            throw lines.error("two weights for one rule; is a | missing?");
          }
          weight = weights.read(tokens.text());
        }
        case BAR, END -> endRule();
        case CONTINUE -> {}
      }
      if (kind == GrammarTokens.Kind.END || kind == GrammarTokens.Kind.CONTINUE) {
        continued = kind == GrammarTokens.Kind.CONTINUE;
        return;
      }
    }
  }

  /** In typed text, ε is the empty string unless it has rules of its own. */
  private boolean meansEmpty(String name) {
    return GrammarTokens.isEpsilon(name) && promised < 0 && !heads.get().contains(name);
  }

  private int symbol(String name, boolean terminal) {
    int fresh = symbols.all.size();
    int symbol = symbols.of(name, terminal);
    if (symbol == fresh) {
      sawFeatures |=
          promised < 0
              && (terminal
                  ? name.contains("{?") && takesTemplates
                  : FeatureGrammar.hasFeatures(name));
      if (lines.checked(name).isEmpty() && promised < 0) {
        lines.warn(
            "'' is a symbol here, as in NLTK, not the empty string; for that, write nothing");
      }
    }
    return symbol;
  }

  private void endRule() {
    rules.add(head, body, weight == null ? Weight.ONE : weight);
    notes.noteLast(weight != null);
    body.elementsCount = 0;
    weight = null;
  }
}
