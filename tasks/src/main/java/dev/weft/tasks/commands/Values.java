package dev.weft.tasks.commands;

import dev.weft.core.InputException;
import dev.weft.core.Symbol;
import dev.weft.core.Tree;
import dev.weft.core.transform.Slot;
import dev.weft.core.transform.SpeechRules;
import dev.weft.core.transform.TaggedGrammar;
import dev.weft.core.transform.TaggedGrammar.Definition;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds the value of a derivation: by W3C's SISR 1.0 if the grammar declares that format for its
 * tags, and else as the object of its slots. Safe to share.
 */
final class Values {
  private static final String SISR = "semantics/1.0";
  private static final Pattern ESCAPE =
      Pattern.compile("\\\\(?:u(\\p{XDigit}{4})|x(\\p{XDigit}{2})|(.))");

  private final Map<String, Definition> definitions;
  private final boolean areSlots;
  private final @Nullable Scripts scripts;

  /** By rule and by its words: the entries of a list. */
  private final Map<String, Map<List<String>, List<RuleList.Entry>>> lists;

  /** One use of a named rule. */
  static final class Use {
    final Definition rule;
    final List<Use> references = new ArrayList<>();

    /** The words of the sentence, and where its own start and end. */
    private final List<String> words;

    private final int start;
    private int end;
    private int twin;
    private boolean hasPassedTag;
    @Nullable Object value;

    Use(Definition rule, List<String> words) {
      this.rule = rule;
      this.words = words;
      start = words.size();
      end = -1;
    }

    /** Returns its words so far. */
    String text() {
      return String.join(" ", words.subList(start, end < 0 ? words.size() : end));
    }
  }

  private Values(
      Map<String, Definition> definitions,
      boolean areSlots,
      @Nullable Scripts scripts,
      Map<String, Map<List<String>, List<RuleList.Entry>>> lists) {
    this.definitions = definitions;
    this.areSlots = areSlots;
    this.scripts = scripts;
    this.lists = lists;
  }

  /**
   * Compiles a grammar's scripts.
   *
   * @throws InputException if one is no ECMAScript, or a file declares another format
   */
  static Values of(TaggedGrammar grammar) {
    Collection<Definition> all = grammar.definitions().values();
    for (Definition rule : all) {
      String format = rule.file().tagFormat();
      if (!format.isEmpty() && !format.startsWith(SISR)) {
        throw new InputException(
            rule.file().name(),
            0,
            "tags in the format '"
                + format
                + "' cannot be evaluated; declare semantics/1.0 or semantics/1.0-literals, or no format to get the slots");
      }
    }
    List<Definition> scripted = all.stream().filter(Values::hasScripts).toList();
    return new Values(
        grammar.definitions(),
        all.stream().limit(1).allMatch(rule -> rule.file().tagFormat().isEmpty()),
        scripted.isEmpty() ? null : new Scripts(scripted),
        Map.of());
  }

  private static boolean hasScripts(Definition rule) {
    return rule.file().tagFormat().startsWith(SISR)
        && !rule.file().tagFormat().endsWith("-literals");
  }

  Values withList(String rule, RuleList list) {
    Map<String, Map<List<String>, List<RuleList.Entry>>> all = new HashMap<>(lists);
    all.put(rule, list.entries().stream().collect(Collectors.groupingBy(CommandGrammar::words)));
    return new Values(definitions, areSlots, scripts, all);
  }

  /** Returns a number as a value, so that 2 and 2.0 are one. */
  static Object number(double number) {
    return number == Math.rint(number) && Math.abs(number) < 1e18
        ? (Object) (long) number
        : (Object) number;
  }

  /** Returns what evaluates the derivations of one utterance, on one thread. */
  Function<Tree, Optional<Object>> forUtterance() {
    Scripts.Session session = scripts == null || areSlots ? null : scripts.new Session();
    return tree -> Optional.ofNullable(areSlots ? slots(tree) : evaluated(tree, session));
  }

  private static Definition plain(String name) {
    return new Definition(name, new TaggedGrammar.File("", "", List.of()), List.of());
  }

  /** Goes through the uses of rules, and the tags between them, from left to right. */
  private Use walk(Tree tree, BiConsumer<Use, String> atTag, Consumer<Use> atEnd) {
    List<String> words = new ArrayList<>();
    Deque<Use> open = new ArrayDeque<>(List.of(new Use(plain(""), words)));
    Predicate<Symbol> isRule =
        symbol ->
            !symbol.isTerminal()
                && !SpeechRules.isPart(symbol)
                && !symbol.name().startsWith(CommandGrammar.TWIN);
    tree.walk(
        node -> {
          String name = node.symbol().name();
          SpeechRules.tagOf(node.symbol()).ifPresent(tag -> atTag.accept(open.element(), tag));
          if (node.symbol().isTerminal()) {
            words.add(name);
          } else if (name.startsWith(CommandGrammar.TWIN)) {
            open.element().twin = Integer.parseInt(name.substring(CommandGrammar.TWIN.length()));
          } else if (isRule.test(node.symbol())) {
            open.push(new Use(definitions.getOrDefault(name, plain(name)), words));
          }
        },
        node -> {
          if (isRule.test(node.symbol())) {
            Use done = open.pop();
            done.end = words.size();
            List<RuleList.Entry> entries =
                lists
                    .getOrDefault(node.symbol().name(), Map.of())
                    .get(words.subList(done.start, done.end));
            if (entries != null && entries.get(done.twin).value() != null) {
              done.value = entries.get(done.twin).value();
              done.hasPassedTag = true;
            }
            atEnd.accept(done);
            open.element().references.add(done);
          }
        });
    return open.element().references.get(0);
  }

  private @Nullable Object evaluated(Tree tree, Scripts.@Nullable Session session) {
    try (Scripts.Session.Run run = session == null ? null : session.new Run()) {
      Use top =
          walk(
              tree,
              (use, tag) -> {
                if (run != null && hasScripts(use.rule)) {
                  use.value = run.execute(use, tag);
                } else {
                  use.value = literal(tag);
                }
                use.hasPassedTag |= !use.rule.file().tagFormat().isEmpty();
              },
              use -> {
                if (!use.hasPassedTag) {
                  use.value =
                      use.references.isEmpty()
                          ? use.text()
                          : use.references.get(use.references.size() - 1).value;
                }
              });
      return run == null ? top.value : run.exported(top.value);
    }
  }

  /** A literal is the inside of a string in ECMAScript. */
  private static String literal(String tag) {
    return ESCAPE
        .matcher(tag)
        .replaceAll(
            found -> {
              String code = found.group(1) != null ? found.group(1) : found.group(2);
              int named = code != null ? -1 : "bfnrtv0".indexOf(found.group(3));
              String other =
                  named < 0 ? found.group(3) : "\b\f\n\r\t\u000B\0".substring(named, named + 1);
              return Matcher.quoteReplacement(
                  code != null ? Character.toString(Integer.parseInt(code, 16)) : other);
            });
  }

  /**
   * A slot that is just an entry of a list has that entry's value, and a tag that comes several
   * times has a list.
   */
  private Map<String, Object> slots(Tree tree) {
    Map<List<Integer>, Object> listed = new HashMap<>();
    walk(
        tree,
        (use, tag) -> {},
        use ->
            listed.compute(
                List.of(use.start, use.end),
                (place, inner) -> use.value != null ? use.value : inner));
    Map<String, List<Object>> all = new LinkedHashMap<>();
    for (Slot slot : SpeechRules.slots(tree)) {
      all.computeIfAbsent(slot.tag(), tag -> new ArrayList<>())
          .add(
              listed.getOrDefault(
                  List.of(slot.start(), slot.end()), String.join(" ", slot.words())));
    }
    Map<String, Object> slots = new LinkedHashMap<>();
    all.forEach(
        (tag, values) -> slots.put(tag, values.size() == 1 ? values.get(0) : List.copyOf(values)));
    return Collections.unmodifiableMap(slots);
  }
}
