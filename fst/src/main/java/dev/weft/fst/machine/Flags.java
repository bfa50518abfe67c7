package dev.weft.fst.machine;

import com.carrotsearch.hppc.IntArrayDeque;
import dev.weft.core.util.Groups;
import dev.weft.core.util.Names;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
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
    Groups entering = new Groups(machine.states(), machine.arcs(), machine::target);
    Map<BitSet, BitSet> shared = new HashMap<>();
    BitSet[] live = new BitSet[machine.states()];
    Arrays.fill(live, new BitSet());
    IntArrayDeque changed = new IntArrayDeque(live.length);
    BitSet waiting = new BitSet();
    waiting.set(0, live.length);
    IntStream.range(0, live.length).forEach(changed::addFirst);
    BitSet needed = new BitSet();
    while (!changed.isEmpty()) {
      int target = changed.removeFirst();
      waiting.clear(target);
      for (int i = entering.start(target); i < entering.end(target); i++) {
        int source = machine.source(entering.item(i));
        Flag flag = of(machine.input(entering.item(i)));
        needed.clear();
        needed.or(live[target]);
        if (flag != null) {
          needed.set(flag.feature, "RDUE".indexOf(flag.operation) >= 0);
          needed.set(flag.value, needed.get(flag.value) || flag.operation == 'E');
        }
        needed.or(live[source]);
        if (!needed.equals(live[source])) {
          live[source] = shared.computeIfAbsent((BitSet) needed.clone(), fresh -> fresh);
          if (!waiting.get(source)) {
            waiting.set(source);
            changed.addLast(source);
          }
        }
      }
    }
    return live;
  }
}
