package dev.weft.io.rules;

import dev.weft.core.Grammar;
import dev.weft.core.Rule;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.core.transform.Grammars;
import dev.weft.core.transform.TaggedGrammar;
import dev.weft.core.util.Interrupts;
import dev.weft.core.util.PartNames;
import dev.weft.io.text.Encodings;
import dev.weft.io.text.Words;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns JSGF or SRGS into plain rules, with one derivation for each way to match. Each group,
 * repeat and tag is a nonterminal, named by {@link PartNames}.
 *
 * <p>A repeat from m to n is m copies and then R(m), where R(k) → ε | copy R(k + 1) and R(n) → ε.
 * With no end, R → ε | copy R.
 */
public final class SpeechGrammar {
  private static final int MOST_SYMBOLS = 5_000_000;

  private final RuleFiles files;
  private final List<Rule<Weight>> rules = new ArrayList<>();
  private final Map<RuleFiles.Target, String> names = new HashMap<>();
  private final Set<String> taken = new LinkedHashSet<>();
  private final Deque<Waiting> waiting = new ArrayDeque<>();
  private int parts;

  /** The tags of the named rule that is being defined, or that has the part which is. */
  private List<TaggedGrammar.Tag> tags = new ArrayList<>();

  private long copies;
  private String top = "";
  private boolean isJsgf;

  /** By named rule: where it stands. */
  private final Map<String, TaggedGrammar.Definition> definitions = new LinkedHashMap<>();

  private final Map<RuleFile, TaggedGrammar.File> headers = new HashMap<>();

  private record Waiting(String head, Phrase phrase, RuleFile file, List<TaggedGrammar.Tag> tags) {}

  private SpeechGrammar(RuleFiles files) {
    this.files = files;
  }

  /**
   * Reads a grammar with the files that it refers to.
   *
   * @param path where the file is, for finding those
   * @param contents reads one of them
   * @param start the rule to start at, or null for the root or else all public rules
   */
  public static SpeechGrammar read(
      String name,
      Path path,
      byte[] bytes,
      Function<Path, byte[]> contents,
      @Nullable String start,
      Encodings encodings,
      Consumer<String> warnings) {
    RuleFiles files = new RuleFiles(contents, encodings, warnings);
    RuleFile main = files.link(name, path, bytes);
    SpeechGrammar result = new SpeechGrammar(files);
    main.rules.keySet().forEach(rule -> result.name(new RuleFiles.Target(main, rule)));
    List<String> starts =
        start != null
            ? List.of(stated(main, start))
            : main.declared("root").isEmpty() ? main.publicRules() : List.of(main.declared("root"));
    if (starts.isEmpty()) {
      warnings.accept(name + ": no rule is public or the root, so the grammar matches nothing");
    }
    String top = starts.size() == 1 ? starts.get(0) : PartNames.part(0);
    starts.stream()
        .filter(rule -> starts.size() > 1)
        .forEach(
            rule ->
                result.rules.add(new Rule<>(top, List.of(Symbol.nonterminal(rule)), Weight.ONE)));
    while (!result.waiting.isEmpty()) {
      result.define(result.waiting.remove());
    }
    result.top = top;
    result.isJsgf = main.syntax == Syntax.JSGF;
    return result;
  }

  /** Returns the rules, with the weights that their format gives them. */
  public Grammar<Weight> grammar() {
    return isJsgf ? Grammars.relative(grammar(top, livingRules())) : grammar(top, rules);
  }

  /** Returns all rules with their weights as they are written, and the places of their tags. */
  public TaggedGrammar tagged() {
    return new TaggedGrammar(grammar(top, rules), definitions);
  }

  /** Takes a rule's name as it is, as the file writes it, or after the grammar's name. */
  private static String stated(RuleFile main, String start) {
    String bare = start.replaceFirst("^\\$|^<(.*)>$", "$1");
    return Stream.of(
            start, bare, bare.replaceFirst("^" + Pattern.quote(main.declared("grammar") + "."), ""))
        .filter(main.rules::containsKey)
        .findFirst()
        .orElseThrow(
            () -> main.error(0, "there is no rule " + Words.quote(start) + " to start at"));
  }

  private static Grammar<Weight> grammar(String start, List<Rule<Weight>> rules) {
    Grammar.Builder<Weight> grammar = Grammar.builder(Semirings.REAL, start);
    rules.forEach(grammar::rule);
    return grammar.build();
  }

  /** Returns the rules that match something, so that the others get no share. */
  private List<Rule<Weight>> livingRules() {
    String above = PartNames.part(parts + 1);
    List<Rule<Weight>> all = new ArrayList<>(rules);
    rules.stream()
        .map(Rule::head)
        .distinct()
        .forEach(head -> all.add(new Rule<>(above, List.of(Symbol.nonterminal(head)), Weight.ONE)));
    return Grammars.trim(grammar(above, all)).rules().stream()
        .filter(rule -> !rule.head().equals(above))
        .toList();
  }

  /** A rule of another file gets that file's name too, if its own is taken. */
  private String name(RuleFiles.Target target) {
    return names.computeIfAbsent(
        target,
        fresh -> {
          RuleFile file = target.file();
          String name = target.rule();
          String owner =
              file.syntax == Syntax.JSGF
                  ? file.declared("grammar")
                  : String.valueOf(file.path.getFileName()).replace(' ', '_');
          while (!taken.add(name)) {
            name = owner + "." + name;
          }
          List<TaggedGrammar.Tag> own = new ArrayList<>();
          TaggedGrammar.File header =
              headers.computeIfAbsent(
                  file,
                  first ->
                      new TaggedGrammar.File(
                          file.name,
                          file.declared("tag-format"),
                          file.header.stream().map(Phrase.Tag::stripped).toList()));
          definitions.put(
              name,
              new TaggedGrammar.Definition(
                  target.rule(), header, Collections.unmodifiableList(own)));
          waiting.add(
              new Waiting(
                  name, Objects.requireNonNull(file.rules.get(target.rule())).phrase(), file, own));
          return name;
        });
  }

  private void define(Waiting rule) {
    Interrupts.check();
    tags = rule.tags;
    if (rule.phrase instanceof Phrase.Repeat repeat) {
      defineRepeat(rule.head, repeat, rule.file);
    } else if (rule.phrase instanceof Phrase.Choice choice) {
      choice
          .alternatives()
          .forEach(
              one ->
                  rules.add(new Rule<>(rule.head, symbols(one.phrase(), rule.file), one.weight())));
    } else {
      rules.add(new Rule<>(rule.head, symbols(rule.phrase, rule.file), Weight.ONE));
    }
  }

  private List<Symbol> symbols(Phrase phrase, RuleFile file) {
    List<Symbol> body = new ArrayList<>();
    for (Deque<Phrase> rest = new ArrayDeque<>(List.of(phrase)); !rest.isEmpty(); ) {
      Phrase next = rest.pop();
      if (next instanceof Phrase.Sequence sequence
          && ((body.isEmpty() && rest.isEmpty()) || !isApart(sequence, rest))) {
        IntStream.range(0, sequence.items().size())
            .forEach(i -> rest.push(sequence.items().get(sequence.items().size() - 1 - i)));
      } else {
        body.add(symbol(next, file));
      }
    }
    return body;
  }

  /** A tag's item is the symbol before it, so a sequence stays a part where that would change. */
  private static boolean isApart(Phrase.Sequence sequence, Deque<Phrase> after) {
    List<Phrase> items = sequence.items();
    boolean isOneItem =
        !items.isEmpty() && items.stream().skip(1).allMatch(item -> item instanceof Phrase.Tag);
    return (!items.isEmpty() && items.get(0) instanceof Phrase.Tag)
        || (after.peek() instanceof Phrase.Tag && !isOneItem);
  }

  private Symbol symbol(Phrase phrase, RuleFile file) {
    if (phrase instanceof Phrase.Word word) {
      return Symbol.terminal(word.text());
    }
    if (phrase instanceof Phrase.Reference reference) {
      return Symbol.nonterminal(name(files.resolve(file, reference)));
    }
    if (phrase instanceof Phrase.Tag tag) {
      tags.add(tag.stripped());
      String name = PartNames.tag(tag.text().strip());
      if (taken.add(name)) {
        waiting.add(new Waiting(name, Phrase.NULL, file, tags));
      }
      return Symbol.nonterminal(name);
    }
    waiting.add(new Waiting(PartNames.part(++parts), phrase, file, tags));
    return Symbol.nonterminal(PartNames.part(parts));
  }

  private void defineRepeat(String head, Phrase.Repeat repeat, RuleFile file) {
    copies += Math.max(repeat.fewest(), repeat.most());
    if (copies > MOST_SYMBOLS) {
      throw file.limit(
          repeat.line(), "the repeat counts add up to more than the limit of " + MOST_SYMBOLS);
    }
    List<Symbol> inside = symbols(repeat.phrase(), file);
    Symbol copy = inside.size() == 1 ? inside.get(0) : Symbol.nonterminal(PartNames.part(++parts));
    if (inside.size() != 1) {
      rules.add(new Rule<>(copy.name(), inside, Weight.ONE));
    }
    BigDecimal chance = repeat.chance();
    Weight goOn = chance == null ? Weight.ONE : Weight.parse(chance.toPlainString());
    Weight stop =
        chance == null ? Weight.ONE : Weight.parse(BigDecimal.ONE.subtract(chance).toPlainString());
    String rest = head;
    if (repeat.fewest() > 0 || repeat.most() == 0) {
      List<Symbol> body = new ArrayList<>(Collections.nCopies(repeat.fewest(), copy));
      rest = PartNames.part(++parts);
      body.addAll(repeat.most() == repeat.fewest() ? List.of() : List.of(Symbol.nonterminal(rest)));
      rules.add(new Rule<>(head, body, Weight.ONE));
    }
    boolean endless = repeat.most() == Phrase.Repeat.ENDLESS;
    for (int left = endless ? 1 : repeat.most() - repeat.fewest(); left > 0; left--) {
      String next = endless ? rest : PartNames.part(++parts);
      rules.add(new Rule<>(rest, List.of(), stop));
      rules.add(
          new Rule<>(
              rest,
              left == 1 && !endless ? List.of(copy) : List.of(copy, Symbol.nonterminal(next)),
              goOn));
      rest = next;
    }
  }
}
