package dev.weft.fst.machine;

import com.carrotsearch.hppc.LongIntHashMap;
import dev.weft.core.util.Components;
import dev.weft.core.util.Groups;
import dev.weft.core.util.Names;
import dev.weft.core.util.Pairs;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The flag diacritics of an alphabet, such as {@code @P.CASE.gen@}. A feature's setting is 0 if it
 * is unset, v for the value v, and −v for anything but v.
 */
public final class Flags {
  private static final Pattern FLAG = Pattern.compile("@([PNRDCUE])\\.([^.@]+)(?:\\.([^@]+))?@");

  private final Names features = new Names();
  private final Names values = new Names();
  private final @Nullable Flag[] bySymbol;

  /** One operation on a feature. The value of E is another feature. */
  public record Flag(char operation, int feature, int value) {
    public boolean passes(int[] settings) {
      int now = settings[feature];
      return switch (operation) {
        case 'R' -> value == 0 ? now != 0 : now == value;
        case 'D' -> value == 0 ? now == 0 : now != value;
        case 'U' -> now == 0 || now == value || (now < 0 && now != -value);
        case 'E' -> now == settings[value];
        default -> true;
      };
    }

    /** Returns the feature's setting once the flag has passed. */
    public int after(int[] settings) {
      return switch (operation) {
        case 'P', 'U' -> value;
        case 'N' -> -value;
        case 'C' -> 0;
        default -> settings[feature];
      };
    }
  }

  /** Finds the flags among some symbols, which are numbered by their place. */
  public Flags(List<String> symbols) {
    bySymbol = new Flag[symbols.size()];
    for (int symbol = 0; symbol < bySymbol.length; symbol++) {
      Matcher flag = FLAG.matcher(symbols.get(symbol));
      if (flag.matches()) {
        char operation = flag.group(1).charAt(0);
        String name = flag.group(3);
        int value = name == null ? 0 : operation == 'E' ? features.add(name) : values.add(name) + 1;
        bySymbol[symbol] = new Flag(operation, features.add(flag.group(2)), value);
      }
    }
  }

  /** Tells whether a symbol is spelled as a flag. */
  public static boolean isFlag(String symbol) {
    return symbol.startsWith("@") && FLAG.matcher(symbol).matches();
  }

  public int features() {
    return features.size();
  }

  /** Returns the flag that a symbol is, or null for another symbol or for ε. */
  public @Nullable Flag of(int symbol) {
    return symbol < 0 ? null : bySymbol[symbol];
  }

  /**
   * Returns, for each state, the features that a path from it can test before it sets them. They
   * are the least solution of live(q) = ⋃ tested(a) ∪ (live(target a) − set(a)) over the arcs a of
   * q. Equal sets are one object.
   */
  public BitSet[] live(StoredMachine machine) {
    Numbering<BitSet> sets = new Numbering<>();
    sets.id(new BitSet());
    LongIntHashMap known = new LongIntHashMap();
    int[] live = new int[machine.states()];
    Groups entering = new Groups(machine.states(), machine.arcs(), machine::target);
    Components order = machine.components(arc -> true);
    BitSet waiting = new BitSet();
    waiting.set(0, live.length);
    // States wait by their rank, so that a set is mostly final when it is passed on.
    for (int rank = 0; !waiting.isEmpty(); rank++) {
      rank = waiting.nextSetBit(rank) >= 0 ? waiting.nextSetBit(rank) : waiting.nextSetBit(0);
      waiting.clear(rank);
      int target = order.node(rank);
      for (int i = entering.start(target); i < entering.end(target); i++) {
        int source = machine.source(entering.item(i));
        int label = machine.input(entering.item(i));
        int needed = of(label) == null ? live[target] : combined(live[target], ~label, sets, known);
        int all = needed == live[source] ? needed : combined(needed, live[source], sets, known);
        if (all != live[source]) {
          live[source] = all;
          waiting.set(order.rank(source));
        }
      }
    }
    return Arrays.stream(live).mapToObj(sets::get).toArray(BitSet[]::new);
  }

  /**
   * Returns the union of two sets; or for the complement of a flag's label, what is live before
   * that flag.
   */
  private int combined(int set, int other, Numbering<BitSet> sets, LongIntHashMap known) {
    int found = known.getOrDefault(Pairs.of(set, other), -1);
    if (found < 0) {
      BitSet features = (BitSet) sets.get(set).clone();
      Flag flag = other < 0 ? of(~other) : null;
      if (flag == null) {
        features.or(sets.get(other));
      } else {
        features.set(flag.feature, "RDUE".indexOf(flag.operation) >= 0);
        features.set(flag.value, features.get(flag.value) || flag.operation == 'E');
      }
      found = sets.id(features);
      known.put(Pairs.of(set, other), found);
    }
    return found;
  }
}
