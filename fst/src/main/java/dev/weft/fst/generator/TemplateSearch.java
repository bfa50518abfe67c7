package dev.weft.fst.generator;

import com.carrotsearch.hppc.LongArrayList;
import com.carrotsearch.hppc.LongIntHashMap;
import dev.weft.core.util.Accents;
import dev.weft.core.util.Components;
import dev.weft.core.util.Groups;
import dev.weft.core.util.Pairs;
import dev.weft.fst.machine.Flags;
import dev.weft.fst.machine.Numbering;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.WeightedMachine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds the forms of a generator that fit a {@link Template}. It reads them from their ends, where
 * the tags are, so it meets few that do not fit. Safe to share.
 *
 * <p>Letters that loop, as in compounds and numerals, make forms without end. The <i>listed</i>
 * forms take no arc that leads back to where such a loop is entered.
 */
public final class TemplateSearch {

  private final StoredMachine machine;
  private final Groups entering;
  private final BitSet loopsBack = new BitSet();

  /** By label, from that of ε on: its text, or null if it is a wildcard. */
  private final @Nullable String[] texts;

  public TemplateSearch(WeightedMachine<?> generator) {
    machine = generator.machine();
    texts = new String[generator.symbols().size() + 1];
    texts[0] = "";
    BitSet letters = BitSet.valueOf(new long[] {1});
    for (int label : machine.inputSymbols().stream().toArray()) {
      String symbol = generator.symbols().name(label);
      String text =
          generator.obeysFlags() && Flags.isFlag(symbol) ? "" : Accents.decomposed(symbol);
      texts[label + 1] = generator.isOpen(symbol) ? null : text;
      letters.set(label + 1, text.chars().noneMatch(c -> Template.SEPARATORS.indexOf(c) >= 0));
    }
    entering =
        new Groups(
            machine.states(),
            machine.arcs(),
            arc -> generator.isPresent(arc) ? machine.target(arc) : -1);
    Components loops = machine.components(arc -> letters.get(machine.input(arc) + 1));
    BitSet entries = new BitSet();
    BitSet withLetters = new BitSet();
    Arrays.stream(machine.initials()).forEach(entries::set);
    for (int arc = 0; arc < machine.arcs(); arc++) {
      int loop = loops.componentOf(machine.source(arc));
      if (loop != loops.componentOf(machine.target(arc))) {
        entries.set(machine.target(arc));
      } else if (letters.get(machine.input(arc) + 1)) {
        loopsBack.set(arc);
        withLetters.set(loop, withLetters.get(loop) || !"".equals(texts[machine.input(arc) + 1]));
      }
    }
    for (int arc : loopsBack.stream().toArray()) {
      int loop = loops.componentOf(machine.target(arc));
      loopsBack.set(arc, entries.get(machine.target(arc)) && withLetters.get(loop));
    }
  }

  /** Returns the part of the generator that reads the forms of a template. */
  public TemplateForms find(String terminal) {
    return new Walk(terminal).all();
  }

  /**
   * A place is a set of the numbers of the template's last characters that may have been read. A
   * node is a state with a place, and each that is reached from the end leads to the end.
   */
  private final class Walk {
    private final Template template;
    private final Numbering<BitSet> places = new Numbering<>();

    /** By place and label: the next place plus 2, or 1 if there is none, or 0 if it is unknown. */
    private final List<int[]> moves = new ArrayList<>();

    private final LongIntHashMap numbers = new LongIntHashMap();
    private final LongArrayList nodes = new LongArrayList();
    private final TemplateForms.Builder result;

    Walk(String terminal) {
      template = new Template(terminal);
      result = new TemplateForms.Builder(template);
    }

    private int number(BitSet place) {
      int number = places.id(place);
      if (number == moves.size()) {
        moves.add(new int[texts.length]);
      }
      return number;
    }

    private int node(int state, int place) {
      long key = Pairs.of(state, place);
      if (!numbers.containsKey(key)) {
        numbers.put(key, nodes.size());
        nodes.add(key);
        BitSet read = places.get(place);
        result.node(
            read.nextSetBit(0), machine.isInitial(state) && read.get(template.text.length()));
      }
      return numbers.get(key);
    }

    TemplateForms all() {
      int end = number(BitSet.valueOf(new long[] {1}));
      Arrays.stream(machine.finals()).forEach(state -> node(state, end));
      int ends = nodes.size();
      int listedNodes = expand(0, false);
      int listedArcs = result.arcs();
      if (!loopsBack.isEmpty()) {
        expand(listedNodes, true);
      }
      return result.build(ends, listedArcs);
    }

    /** Adds the arcs into each node. The first few nodes lack only those that loop back. */
    private int expand(int withOthers, boolean takesLoops) {
      for (int node = 0; node < nodes.size(); node++) {
        int state = Pairs.high(nodes.get(node));
        int place = Pairs.low(nodes.get(node));
        int[] known = moves.get(place);
        for (int i = entering.start(state); i < entering.end(state); i++) {
          int arc = entering.item(i);
          int label = machine.input(arc) + 1;
          known[label] = known[label] != 0 ? known[label] : before(place, texts[label]) + 2;
          if (known[label] > 1 && (loopsBack.get(arc) ? takesLoops : node >= withOthers)) {
            result.arc(
                node(machine.source(arc), known[label] - 2),
                node,
                Objects.requireNonNull(texts[label]));
          }
        }
      }
      return nodes.size();
    }

    /** Returns the place before some text, or -1. */
    private int before(int place, @Nullable String text) {
      String own = template.text;
      BitSet now = places.get(place);
      for (int at = text == null ? -1 : text.length() - 1;
          text != null && at >= 0 && !now.isEmpty();
          at--) {
        char c = text.charAt(at);
        boolean mayVary = template.excluded.indexOf(c) < 0;
        BitSet next = new BitSet();
        for (int read = now.nextSetBit(0); read >= 0; read = now.nextSetBit(read + 1)) {
          int first = own.length() - read;
          if (first > 0
              && (own.charAt(first - 1) == Template.ANY ? mayVary : own.charAt(first - 1) == c)) {
            next.set(read + 1);
          }
          if (read > 0 && mayVary && own.charAt(first) == Template.ANY) {
            next.set(read);
          }
        }
        now = next;
      }
      return text == null || now.isEmpty() ? -1 : number(now);
    }
  }
}
