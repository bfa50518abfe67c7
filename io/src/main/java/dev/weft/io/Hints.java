package dev.weft.io;

import dev.weft.core.Grammar;
import dev.weft.core.Message;
import dev.weft.core.Setting;
import dev.weft.core.Weight;
import dev.weft.core.transform.Grammars;
import dev.weft.core.util.Quotes;
import dev.weft.fst.Composition;
import dev.weft.fst.Transducer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Names what in a model's files is the likely cause of there being no analysis, or no finite sum.
 */
final class Hints {
  private static final int MOST_LISTED = 20;

  private static final Pattern LIKE_EPSILON =
      Pattern.compile(
          "(?i)[<@_*\\[]*(eps|epsilon|ε|ϵ|null|nil|empty|blank|blk)[>@_*\\]]*|@0@|@_EPSILON_SYMBOL_@|!NULL");

  /** The advice for a transducer whose labels are all numbers. */
  static final Message AS_TEXT =
      Message.of("if they are text, as in Pynini and Thrax, say ", Setting.LABELS.to("BYTE"))
          .and(" or ", Setting.LABELS.to("UTF8"));

  private final String grammarFile;
  private final List<String> transducerFiles;
  private final Composition<Weight> model;

  /** Takes the names of a model's last transducers: a generator has its own warnings. */
  Hints(String grammarFile, List<String> transducerFiles, Composition<Weight> model) {
    this.grammarFile = grammarFile;
    this.transducerFiles = transducerFiles;
    this.model = model;
  }

  /** Returns the likely causes of there being no analysis for some words, if any were heard. */
  List<Message> noAnalysis(List<String> heard) {
    List<Message> causes = new ArrayList<>();
    Grammar<Weight> grammar = model.grammar();
    Grammar<Weight> useful = Grammars.trim(grammar);
    if (useful.rules().isEmpty()) {
      Set<String> ruleless = grammar.written().withoutRules();
      causes.add(
          Message.of(
              grammarFile
                  + " derives no sentence"
                  + (ruleless.isEmpty()
                      ? ""
                      : "; there is no rule for " + Quotes.listed(ruleless))));
    } else {
      unreached(useful, heard).map(Message::of).ifPresent(causes::add);
    }
    List<String> repeats =
        grammar.written().withoutRules().stream()
            .filter(name -> name.matches("(?s).*[+*?]"))
            .toList();
    if (!repeats.isEmpty()) {
      causes.add(
          Message.of(
              grammarFile
                  + ": there is no rule for "
                  + Quotes.listed(repeats)
                  + "; NLTK's syntax has no +, * or ?, so write a recursive or an empty rule, or use JSGF, which has +, * and [optional]"));
    }
    int first = model.transducers().size() - transducerFiles.size();
    for (int i = 0; i < transducerFiles.size(); i++) {
      List<String> unread = model.unreadSymbols(first + i);
      if (!unread.isEmpty()) {
        causes.add(
            Message.of("no arc of " + transducerFiles.get(i) + " reads " + Quotes.listed(unread)));
        misreading(transducerFiles.get(i), model.transducers().get(first + i), unread)
            .ifPresent(causes::add);
      }
      if (unread.contains("0") && hasNumbersOnly(model.transducers().get(first + i))) {
        causes.add(
            Message.of(
                transducerFiles.get(i) + " was read with the label 0 as ε; if it is a digit, say ",
                Setting.LABELS.to("NAMES")));
      }
      addFalseEpsilons(transducerFiles.get(i), model.transducers().get(first + i), heard, causes);
    }
    return causes;
  }

  /**
   * Through transducers any word may be the one that is needed, and without them only those heard.
   */
  private Optional<String> unreached(Grammar<Weight> useful, List<String> heard) {
    Set<String> lost = new LinkedHashSet<>(model.grammar().terminals());
    lost.removeAll(Grammars.wordsOfSentences(useful));
    if (model.transducers().isEmpty() || heard.stream().anyMatch(lost::contains)) {
      lost.retainAll(heard);
    }
    return lost.isEmpty()
        ? Optional.empty()
        : Optional.of(
            grammarFile
                + ": no sentence of the start symbol "
                + useful.start()
                + " has "
                + Quotes.listed(lost)
                + "; the first rule's head is the start, unless a %start line names another");
  }

  /** Returns what would let a transducer read the symbols that reach it. */
  private static Optional<Message> misreading(
      String file, Transducer<Weight> transducer, List<String> unread) {
    if (hasNumbersOnly(transducer) && !unread.stream().allMatch(symbol -> symbol.matches("\\d+"))) {
      return Optional.of(
          Message.of(file + ": its labels are numbers; name them with ", Setting.SYMBOLS)
              .and(", or ")
              .and(AS_TEXT)
              .and(", with ", Setting.SPELLED));
    }
    Set<String> written = new HashSet<>();
    if (transducer.speaker().isEmpty()) {
      transducer.arcs().forEach(arc -> written.addAll(arc.output()));
    }
    return 2 * unread.stream().filter(written::contains).count() >= unread.size()
        ? Optional.of(
            Message.of(
                file
                    + " writes those symbols, so it may run the other way, as Kaldi's L.fst goes from phones to words; invert it with: ",
                Setting.INVERT.to(file)))
        : Optional.empty();
  }

  static boolean hasNumbersOnly(Transducer<Weight> transducer) {
    return !transducer.symbols().isEmpty()
        && transducer.symbols().stream().allMatch(symbol -> symbol.matches("\\d+"));
  }

  private void addFalseEpsilons(
      String file, Transducer<Weight> transducer, List<String> heard, List<Message> causes) {
    Set<String> words = model.grammar().terminals();
    for (String symbol : transducer.symbols()) {
      String meaning =
          switch (symbol) {
            case "-1" ->
                "is how k2 marks the arcs into its final state (and k2's scores are minus the costs)";
            default ->
                LIKE_EPSILON.matcher(symbol).matches() && !symbol.matches("null|nil|empty|blank")
                    ? "looks like ε"
                    : "";
          };
      if (!meaning.isEmpty()
          && !transducer.specialLabels().containsValue(symbol)
          && !words.contains(symbol)
          && !heard.contains(symbol)) {
        causes.add(
            Message.of(
                file
                    + ": the label '"
                    + symbol
                    + "' "
                    + meaning
                    + ", but was read as a symbol; if it means none, say ",
                Setting.EPSILON.to(symbol)));
      }
    }
  }

  /** Returns the heads whose rules sum to more than 1, the greatest first, if there are any. */
  Optional<String> divergence() {
    Map<String, List<Weight>> byHead = new LinkedHashMap<>();
    model
        .grammar()
        .rules()
        .forEach(
            rule ->
                byHead.computeIfAbsent(rule.head(), head -> new ArrayList<>()).add(rule.weight()));
    Map<String, Weight> heavy = new LinkedHashMap<>();
    byHead.forEach(
        (head, weights) -> {
          Weight sum = weights.stream().reduce(Weight.ZERO, Weight::plus);
          if (sum.probability() > 1 + weights.size() * Math.ulp(1.0)) {
            heavy.put(head, sum);
          }
        });
    String shown =
        heavy.entrySet().stream()
            .sorted(Map.Entry.<String, Weight>comparingByValue().reversed())
            .limit(MOST_LISTED)
            .map(entry -> entry.getKey() + " (" + sumText(entry.getValue()) + ")")
            .collect(Collectors.joining(", "));
    return heavy.isEmpty()
        ? Optional.empty()
        : Optional.of(
            grammarFile
                + ": the rules sum to more than 1 for "
                + shown
                + (heavy.size() > MOST_LISTED
                    ? " and " + (heavy.size() - MOST_LISTED) + " more"
                    : ""));
  }

  private static String sumText(Weight sum) {
    return sum.probability() < 1 + 1e-10
        ? String.format(Locale.ROOT, "1 + %.0e", sum.probability() - 1)
        : sum.toString();
  }
}
