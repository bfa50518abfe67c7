package dev.weft.io.features;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.Rule;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.core.util.Accents;
import dev.weft.core.util.Heap;
import dev.weft.core.util.PackedRules;
import dev.weft.core.util.PartNames;
import dev.weft.fst.Morphology;
import dev.weft.io.features.Categories.Category;
import dev.weft.io.features.Categories.Completion;
import dev.weft.io.features.Categories.View;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;

/**
 * Makes plain rules with one derivation for each local tree: a category with its children's
 * categories and words. Where several written rules give the same one, it weighs their sum.
 *
 * <p>Daughters that are free to vary would multiply the rules. Beyond a few, each such daughter
 * becomes a nonterminal of its own, which trees leave out as they do the parts of a JSGF rule.
 */
final class LocalTrees {
  private static final int MOST_SPELLED_OUT = 8;
  private static final int BYTES_PER_RULE = 120;

  /** Stands for a daughter among the terminals of a body. */
  private static final int DAUGHTER = -1;

  final String start;

  private final PackedRules.Numbering symbols = new PackedRules.Numbering();
  private final FeatureRules source;
  private final OpenVariables open;
  private final int[] symbolOf;
  private final Map<IntArrayList, Integer> parts = new HashMap<>();
  private final List<Made> made = new ArrayList<>();

  /** The local trees of a written rule that have any child from each of some sets. */
  private record Block(int rule, List<IntArrayList> children) {}

  /** A plain rule, with the numbers of its written rules in order. */
  private record Made(List<Integer> rules, int head, IntArrayList body) {}

  LocalTrees(FeatureRules source, Usage usage, Term top, OpenVariables open) {
    this.open = open;
    this.source = source;
    symbolOf = new int[usage.categories.all.size()];
    for (Category category : usage.used) {
      symbolOf[category.number()] = symbols.of(source.signature.name(category.structure()), false);
    }
    start =
        usage.starts.isEmpty()
            ? source.signature.name(top.category)
            : symbols.all.get(anyOf(usage.starts)).name();
    usage.used.forEach(this::addRules);
    made.sort(
        Comparator.comparingInt(one -> one.rules.isEmpty() ? Integer.MAX_VALUE : one.rules.get(0)));
  }

  /** Returns the rules in the order of the written ones. */
  PackedRules<Weight> rules() {
    PackedRules<Weight> rules = new PackedRules<>(symbols.all);
    for (Made one : made) {
      Weight sum = one.rules.isEmpty() ? Weight.ONE : written(one.rules.get(0)).weight();
      for (int i = 1; i < one.rules.size(); i++) {
        sum = sum.exactlyPlus(written(one.rules.get(i)).weight());
      }
      rules.add(one.head, one.body, sum);
    }
    return rules;
  }

  List<List<Integer>> origins() {
    return made.stream().map(Made::rules).toList();
  }

  private Rule<Weight> written(int rule) {
    return source.written.get(rule);
  }

  private void addRules(Category category) {
    Map<IntArrayList, List<Block>> byWords = new LinkedHashMap<>();
    for (Completion completion : category.completions()) {
      for (int rule : completion.schema().rules) {
        if (!open.allows(written(rule), terminal -> fill(terminal, completion))) {
          continue;
        }
        List<Block> blocks =
            byWords.computeIfAbsent(words(rule, completion), fresh -> new ArrayList<>(1));
        Usage.forEachChoice(
            completion,
            views -> {
              List<IntArrayList> children = new ArrayList<>(views.length);
              for (View view : views) {
                children.add(view.categories());
              }
              blocks.add(new Block(rule, children));
              requireRoom(rule, made.size() + blocks.size());
            });
      }
    }
    byWords.forEach(
        (words, blocks) -> {
          blocks.sort(Comparator.comparingInt(Block::rule));
          separate(symbolOf[category.number()], words, blocks, 0);
        });
  }

  /** Returns a rule's body as the numbers of its terminals, with their variables filled in. */
  private IntArrayList words(int rule, Completion completion) {
    List<Symbol> body = written(rule).body();
    IntArrayList words = new IntArrayList(body.size());
    for (Symbol symbol : body) {
      words.add(symbol.isTerminal() ? symbols.of(fill(symbol.name(), completion), true) : DAUGHTER);
    }
    return words;
  }

  private String fill(String terminal, Completion completion) {
    if (completion.spelled().isEmpty()) {
      return terminal;
    }
    Signature names = source.signature;
    StringBuilder filled = new StringBuilder();
    int copied = 0;
    for (Matcher found = Morphology.VARIABLE.matcher(terminal); found.find(); ) {
      int place = completion.schema().spelled.indexOf(names.variables.add(found.group(1)));
      filled.append(terminal, copied, found.start());
      filled.append(
          place < 0
              ? found.group()
              : names.text(completion.spelled().get(place), completion.schema().truths.get(place)));
      copied = found.end();
    }
    return Accents.composed(filled.append(terminal, copied, terminal.length()).toString());
  }

  /**
   * Adds blocks that may overlap, and that agree in the daughters before some place. The children
   * at that place are sorted by which blocks have them.
   */
  private void separate(int head, IntArrayList words, List<Block> blocks, int place) {
    Block first = blocks.get(0);
    if (blocks.size() == 1 || place == first.children.size()) {
      spellOut(
          head,
          words,
          first,
          blocks.size() == 1
              ? List.of(first.rule)
              : blocks.stream().map(Block::rule).distinct().toList());
      return;
    }
    Map<Integer, IntArrayList> owners = new LinkedHashMap<>();
    for (int b = 0; b < blocks.size(); b++) {
      for (int child : blocks.get(b).children.get(place).toArray()) {
        owners.computeIfAbsent(child, fresh -> new IntArrayList(2)).add(b);
      }
    }
    Map<IntArrayList, IntArrayList> alike = new LinkedHashMap<>();
    owners.forEach(
        (child, own) -> alike.computeIfAbsent(own, fresh -> new IntArrayList()).add(child));
    alike.forEach(
        (own, children) -> {
          List<Block> narrowed = new ArrayList<>(own.size());
          for (int b : own.toArray()) {
            narrowed.add(new Block(blocks.get(b).rule, new ArrayList<>(blocks.get(b).children)));
            narrowed.get(narrowed.size() - 1).children.set(place, children);
          }
          separate(head, words, narrowed, place + 1);
        });
  }

  private void spellOut(int head, IntArrayList words, Block block, List<Integer> rules) {
    long count = 1;
    for (IntArrayList children : block.children) {
      count = Math.min(count * children.size(), MOST_SPELLED_OUT + 1);
    }
    boolean inParts = count > MOST_SPELLED_OUT;
    for (int choice = 0; choice < (inParts ? 1 : count); choice++) {
      IntArrayList body = new IntArrayList(words);
      int rest = choice;
      for (int i = body.size() - 1, daughter = block.children.size(); i >= 0; i--) {
        if (body.get(i) == DAUGHTER) {
          IntArrayList children = block.children.get(--daughter);
          body.set(i, inParts ? anyOf(children) : symbolOf[children.get(rest % children.size())]);
          rest /= children.size();
        }
      }
      made.add(new Made(rules, head, body));
      requireRoom(block.rule, made.size());
    }
  }

  /** Returns a nonterminal that stands for each of some categories. */
  private int anyOf(IntArrayList categories) {
    if (categories.size() == 1) {
      return symbolOf[categories.get(0)];
    }
    return parts.computeIfAbsent(
        categories,
        fresh -> {
          int part = symbols.of(PartNames.part(parts.size()), false);
          Arrays.stream(categories.toArray())
              .forEach(
                  child -> made.add(new Made(List.of(), part, IntArrayList.from(symbolOf[child]))));
          return part;
        });
  }

  private void requireRoom(int rule, int rules) {
    if ((rules & 0xFFF) == 0) {
      Heap.require(
          (double) rules * BYTES_PER_RULE,
          () -> "spelling out the rule in line " + source.lineOf.get(rule) + " and others");
    }
  }
}
