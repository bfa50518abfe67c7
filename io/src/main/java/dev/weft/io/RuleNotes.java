package dev.weft.io;

import com.carrotsearch.hppc.LongIntHashMap;
import dev.weft.core.Rule;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.io.text.Lines;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Notes, as grammar text is read, the rules that NLTK would read otherwise. */
final class RuleNotes {
  /** A category with features, as in {@code NP[NUM=?n]} or {@code V[+aux]}. */
  private static final String WITH_FEATURES =
      "[\\p{L}_][\\w/-]*\\[\\s*(?:[+-]\\p{L}|\\*?\\w+\\*?\\s*=)";

  private static final Pattern FEATURES = Pattern.compile(WITH_FEATURES);
  private static final Pattern FEATURE_RULE =
      Pattern.compile(
          "(?s)\\s*(?:"
              + WITH_FEATURES
              + ".*(?:->|→)|[^\\s#]+\\s*(?:->|→)[^'\"#]*?"
              + WITH_FEATURES
              + ").*");

  private final Lines lines;
  private final List<Rule<Weight>> rules;

  /** By a hash of head and body: a rule that has it. */
  private final LongIntHashMap seen = new LongIntHashMap();

  private int repeated;
  private long firstRepeatedLine;
  private int firstRepeated;
  private int unweighted;
  private long firstUnweightedLine;

  /** Watches a list of rules as it grows. */
  RuleNotes(Lines lines, List<Rule<Weight>> rules) {
    this.lines = lines;
    this.rules = rules;
  }

  /** Tells whether a line is a rule of one of NLTK's feature grammars. */
  static boolean isFeatureRule(String line) {
    return line.indexOf('[') > 0 && FEATURE_RULE.matcher(line).matches();
  }

  /**
   * Tells whether some nonterminals have features that would have to be unified. If each is spelled
   * just as some head is, and has no variable, they are as good as plain names.
   */
  static boolean needUnifying(Set<String> nonterminals, Supplier<Set<String>> heads) {
    List<String> featured =
        nonterminals.stream()
            .filter(name -> name.indexOf('[') > 0 && FEATURES.matcher(name).lookingAt())
            .toList();
    return !featured.isEmpty()
        && (featured.stream().anyMatch(name -> name.contains("?"))
            || !heads.get().containsAll(nonterminals)
            || featured.stream()
                .anyMatch(name -> nonterminals.contains(name.substring(0, name.indexOf('[')))));
  }

  /** Notes the last rule, which is on the current line. */
  void noteLast(boolean hasWeight) {
    if (!hasWeight && unweighted++ == 0) {
      firstUnweightedLine = lines.number();
    }
    int index = rules.size() - 1;
    Rule<Weight> rule = rules.get(index);
    long hash = rule.head().hashCode();
    for (Symbol symbol : rule.body()) {
      hash =
          hash * 0x9E37_79B9_7F4A_7C15L
              + 2L * symbol.name().hashCode()
              + (symbol.isTerminal() ? 1 : 0);
    }
    for (; !seen.putIfAbsent(hash, index); hash++) {
      Rule<Weight> other = rules.get(seen.get(hash));
      if (other.head().equals(rule.head()) && other.body().equals(rule.body())) {
        if (repeated++ == 0) {
          firstRepeatedLine = lines.number();
          firstRepeated = index;
        }
        return;
      }
    }
  }

  /** Returns the number of rules without a weight, or 0 if no rule has one. */
  int unweighted() {
    return unweighted == rules.size() ? 0 : unweighted;
  }

  /** Gives each kind of warning once. */
  void warn() {
    if (repeated > 0) {
      lines.warn(
          firstRepeatedLine,
          "the rule "
              + rules.get(firstRepeated)
              + " is repeated"
              + others(repeated)
              + "; each copy counts here, while NLTK's parsers count one");
    }
    if (unweighted() > 0) {
      lines.warn(
          firstUnweightedLine,
          "a rule has no weight"
              + others(unweighted)
              + ", though others have; it gets the probability 1 here, and 0 in NLTK");
    }
  }

  private static String others(int count) {
    return count == 1 ? "" : " (and " + (count - 1) + " more)";
  }
}
