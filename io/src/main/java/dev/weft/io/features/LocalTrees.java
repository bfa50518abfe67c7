package dev.weft.io.features;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.Rule;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.core.util.Accents;
import dev.weft.core.util.Heap;
import dev.weft.core.util.PackedRules;
import dev.weft.core.util.PartNames;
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
 * categories and words. Where several written rules give the same one, it belongs to the first.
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
  private final int[] symbolOf;
  private final Map<IntArrayList, Integer> parts = new HashMap<>();
  private final List<Made> made = new ArrayList<>();
  private boolean toldOfOverlap;

  /** The local trees of a written rule that have any child from each of some sets. */
  private record Block(int rule, List<IntArrayList> children) {}

  /** A plain rule, with the number of its written rule, or −1. */
  private record Made(int rule, int head, IntArrayList body) {}

  LocalTrees(FeatureRules source, Usage usage, Term top) {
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
    made.sort(Comparator.comparingInt(one -> one.rule < 0 ? Integer.MAX_VALUE : one.rule));
  }

  /** Returns the rules in the order of the written ones. */
  PackedRules<Weight> rules() {
    PackedRules<Weight> rules = new PackedRules<>(symbols.all);
    for (Made one : made) {
      rules.add(one.head, one.body, one.rule < 0 ? Weight.ONE : written(one.rule).weight());
    }
    return rules;
  }

  int[] origins() {
    return made.stream().mapToInt(Made::rule).toArray();
  }

  private Rule<Weight> written(int rule) {
    return source.written.get(rule);
  }

  private void addRules(Category category) {
    Map<IntArrayList, List<Block>> byWords = new LinkedHashMap<>();
    for (Completion completion : category.completions()) {
      for (int rule : completion.schema().rules) {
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
    for (Matcher found = FeatureRules.IN_TERMINAL.matcher(terminal); found.find(); ) {
      int place = completion.schema().spelled.indexOf(names.variables.add(found.group(1)));
      filled.append(terminal, copied, found.start());
      filled.append(names.text(completion.spelled().get(place)));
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
      tellOfOverlap(blocks);
      spellOut(head, words, first);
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

  private void tellOfOverlap(List<Block> same) {
    int first = same.get(0).rule;
    for (Block other : same) {
      if (!toldOfOverlap && !written(other.rule).weight().equals(written(first).weight())) {
        source.lines.warn(
            source.lineOf.get(other.rule),
            "this rule and the one in line "
                + source.lineOf.get(first)
                + " give the same local tree, which counts once, with the weight of the earlier");
        toldOfOverlap = true;
      }
    }
  }

  private void spellOut(int head, IntArrayList words, Block block) {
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
      made.add(new Made(block.rule, head, body));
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
              .forEach(child -> made.add(new Made(-1, part, IntArrayList.from(symbolOf[child]))));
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
