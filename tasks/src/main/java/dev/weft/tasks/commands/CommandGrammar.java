package dev.weft.tasks.commands;

import com.ibm.icu.text.Normalizer2;
import dev.weft.core.Grammar;
import dev.weft.core.Rule;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.core.transform.Grammars;
import dev.weft.core.transform.SpeechRules;
import dev.weft.fst.speaker.Rate;
import dev.weft.fst.speaker.Speaker;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Makes the grammar that an {@link Interpreter} hears with: the user's rules with their lists, as
 * probabilities, and with these for corrections, where N is each <i>slot</i>:
 *
 * <pre>
 * Ṅ    → N | N ANNOUNCEMENT Ṅ                     in each rule, in place of N
 * TOP  → start | TOP ANNOUNCEMENT LATE
 * LATE → BEFORE N AFTER                           where a word or two may be said again around N
 * </pre>
 *
 * <p>A slot is a named rule, or a choice with a tag. One that can be GARBAGE is none, since "no"
 * may be part of its text. {@link Corrections} applies these rules in a tree.
 */
final class CommandGrammar {
  static final String TOP = "@_TOP_@";
  static final String SLOT = "@_SLOT_";

  /** Marks the second and each later entry of a list with the same words. Its number follows. */
  static final String TWIN = "@_TWIN_";

  /** The chance of a correction of each slot, of one after the end, and of each word of GARBAGE. */
  private static final Weight CORRECTED = Weight.of(0.05);

  private static final Weight LATE = Weight.of(0.05);
  private static final Weight ANY_WORD = Weight.of(0.05);

  /** The chance of each word that is said again around a late correction. */
  private static final Weight CONTEXT = Weight.of(0.05);

  private final Grammar.Builder<Weight> result = Grammar.builder(Semirings.REAL, TOP);

  private CommandGrammar() {}

  static List<String> words(RuleList.Entry entry) {
    return List.of(
        Normalizer2.getNFCInstance()
            .normalize(entry.words())
            .strip()
            .replace("@_", "@ _")
            .split("\\s+"));
  }

  /**
   * Returns the user's rules, with some lists in place of their own. Each head's weights sum to 1.
   */
  static Grammar<Weight> filled(Grammar<Weight> own, Map<String, RuleList> lists) {
    Grammar.Builder<Weight> all = Grammar.builder(Semirings.REAL, own.start());
    own.rules().stream().filter(rule -> !lists.containsKey(rule.head())).forEach(all::rule);
    Set<Symbol> marks = new LinkedHashSet<>();
    lists.forEach(
        (head, list) -> {
          Map<List<String>, Integer> seen = new HashMap<>();
          for (RuleList.Entry entry : list.entries()) {
            List<Symbol> body =
                new ArrayList<>(words(entry).stream().map(Symbol::terminal).toList());
            int twin = seen.merge(words(entry), 1, Integer::sum) - 1;
            if (twin > 0) {
              body.add(Symbol.nonterminal(TWIN + twin));
              marks.add(body.get(body.size() - 1));
            }
            all.rule(new Rule<>(head, body, Weight.of(entry.weight())));
          }
        });
    marks.forEach(mark -> all.rule(mark.name(), Weight.ONE));
    return Grammars.relative(Grammars.trim(all.build()));
  }

  /**
   * Adds the corrections that a speaker announces, if it does, to a grammar from {@link #filled}.
   */
  static Grammar<Weight> correcting(Grammar<Weight> grammar, Set<String> listed, Speaker speaker) {
    CommandGrammar made = new CommandGrammar();
    Set<String> slots = speaker.rate(Rate.ANNOUNCED) > 0 ? slots(grammar) : Set.of();
    made.result.rule(TOP, Weight.ONE, Symbol.nonterminal(grammar.start()));
    for (Rule<Weight> rule : grammar.rules()) {
      Weight weight =
          rule.body().stream()
              .filter(Symbol.terminal(Symbol.GARBAGE)::equals)
              .map(any -> ANY_WORD)
              .reduce(rule.weight(), Weight::times);
      made.result.rule(
          new Rule<>(
              rule.head(),
              rule.body().stream()
                  .map(
                      symbol ->
                          !symbol.isTerminal() && slots.contains(symbol.name())
                              ? Symbol.nonterminal(SLOT + symbol.name())
                              : symbol)
                  .toList(),
              weight));
    }
    if (!slots.isEmpty()) {
      made.addAnnouncements(speaker);
      made.addCorrections(slots);
      grammar.rules().stream()
          .filter(rule -> !listed.contains(rule.head()))
          .flatMap(rule -> rule.body().stream())
          .filter(symbol -> symbol.isTerminal() && !symbol.name().equals(Symbol.GARBAGE))
          .distinct()
          .forEach(word -> made.result.rule(helper("WORD").name(), CONTEXT, word));
    }
    return made.result.build();
  }

  private static Symbol helper(String name) {
    return Symbol.nonterminal("@_" + name + "_@");
  }

  private void addAnnouncements(Speaker speaker) {
    double again = speaker.rate(Rate.ANNOUNCED_AGAIN);
    result.rule(helper("ANNOUNCEMENT").name(), Weight.of(1 - again), helper("TERM"));
    result.rule(
        helper("ANNOUNCEMENT").name(), Weight.of(again), helper("ANNOUNCEMENT"), helper("TERM"));
    speaker
        .announcing()
        .announcements()
        .forEach(
            (words, chance) ->
                result.rule(
                    new Rule<>(
                        helper("TERM").name(),
                        Arrays.stream(words.split(" ")).map(Symbol::terminal).toList(),
                        Weight.of(chance))));
  }

  private void addCorrections(Set<String> slots) {
    for (String slot : slots) {
      result.rule(SLOT + slot, Weight.ONE, Symbol.nonterminal(slot));
      result.rule(
          SLOT + slot,
          CORRECTED,
          Symbol.nonterminal(slot),
          helper("ANNOUNCEMENT"),
          Symbol.nonterminal(SLOT + slot));
      result.rule(
          helper("ANY_SLOT").name(), Weight.of(1.0 / slots.size()), Symbol.nonterminal(slot));
    }
    result.rule(TOP, LATE, Symbol.nonterminal(TOP), helper("ANNOUNCEMENT"), helper("LATE"));
    result.rule(
        helper("LATE").name(), Weight.ONE, helper("BEFORE"), helper("ANY_SLOT"), helper("AFTER"));
    result
        .rule(helper("BEFORE").name(), Weight.ONE, helper("AFTER"))
        .rule(helper("BEFORE").name(), Weight.ONE, helper("WORD"), helper("WORD"));
    result
        .rule(helper("AFTER").name(), Weight.ONE)
        .rule(helper("AFTER").name(), Weight.ONE, helper("WORD"));
  }

  private static Set<String> slots(Grammar<Weight> grammar) {
    Set<Symbol> withWords = above(grammar, Symbol::isTerminal);
    Set<Symbol> withGarbage = above(grammar, Symbol.terminal(Symbol.GARBAGE)::equals);
    Map<String, Long> choices =
        grammar.rules().stream()
            .filter(rule -> !rule.body().isEmpty())
            .collect(Collectors.groupingBy(Rule::head, Collectors.counting()));
    Set<String> slots = new LinkedHashSet<>();
    Symbol start = Symbol.nonterminal(grammar.start());
    if (withWords.contains(start) && !withGarbage.contains(start)) {
      slots.add(start.name());
    }
    for (Rule<Weight> rule : grammar.rules()) {
      for (int i = 0; i < rule.body().size(); i++) {
        Symbol symbol = rule.body().get(i);
        boolean isTag = SpeechRules.tagOf(symbol).isPresent();
        Stream<Symbol> candidates =
            isTag
                ? Stream.of(Symbol.nonterminal(rule.head()), rule.body().get(Math.max(0, i - 1)))
                    .filter(part -> choices.getOrDefault(part.name(), 0L) > 1)
                : Stream.of(symbol).filter(named -> !SpeechRules.isPart(named));
        candidates
            .filter(
                slot ->
                    !slot.isTerminal() && withWords.contains(slot) && !withGarbage.contains(slot))
            .forEach(slot -> slots.add(slot.name()));
      }
    }
    return slots;
  }

  /** Returns the nonterminals that can derive a symbol which passes a test. */
  private static Set<Symbol> above(Grammar<Weight> grammar, Predicate<Symbol> test) {
    Map<Symbol, List<Symbol>> users = new HashMap<>();
    Deque<Symbol> open = new ArrayDeque<>();
    for (Rule<Weight> rule : grammar.rules()) {
      Symbol head = Symbol.nonterminal(rule.head());
      rule.body().stream()
          .filter(symbol -> !symbol.isTerminal())
          .forEach(symbol -> users.computeIfAbsent(symbol, fresh -> new ArrayList<>()).add(head));
      if (rule.body().stream().anyMatch(test)) {
        open.add(head);
      }
    }
    Set<Symbol> found = new HashSet<>();
    while (!open.isEmpty()) {
      Symbol next = open.remove();
      open.addAll(found.add(next) ? users.getOrDefault(next, List.of()) : List.of());
    }
    return found;
  }
}
