package dev.weft.fst.transform;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntStack;
import dev.weft.core.LimitException;
import dev.weft.core.util.Groups;
import dev.weft.core.util.Heap;
import dev.weft.core.util.Interrupts;
import dev.weft.core.util.Names;
import dev.weft.fst.Arc;
import dev.weft.fst.Transducer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Flag diacritics, the symbols such as {@code @P.CASE.gen@} with which HFST and foma set and test
 * features along a path.
 */
public final class FlagDiacritics {
  private static final Pattern FLAG = Pattern.compile("@([PNRDCUE])\\.([^.@]+)(?:\\.([^@]+))?@");
  private static final int MOST_ARCS = 20_000_000;

  private final Names features = new Names();
  private final Names values = new Names();
  private final Map<String, Flag> flags = new HashMap<>();

  /** A feature's setting is 0 if unset, v for value v, and −v for anything but v. */
  private record Flag(char operation, int feature, int value) {
    /** Changes the settings, and tells whether the path may go on. */
    boolean apply(IntArrayList settings) {
      int now = settings.get(feature);
      switch (operation) {
        case 'P', 'U' -> settings.set(feature, value);
        case 'N' -> settings.set(feature, -value);
        case 'C' -> settings.set(feature, 0);
        default -> {}
      }
      return switch (operation) {
        case 'R' -> value == 0 ? now != 0 : now == value;
        case 'D' -> value == 0 ? now == 0 : now != value;
        case 'U' -> now == 0 || now == value || (now < 0 && now != -value);
        case 'E' -> now == settings.get(value);
        default -> true;
      };
    }
  }

  private record State(int source, IntArrayList settings) {}

  private FlagDiacritics(List<String> symbols) {
    for (String symbol : symbols) {
      Matcher flag = FLAG.matcher(symbol);
      if (flag.matches()) {
        char operation = flag.group(1).charAt(0);
        String name = flag.group(3);
        int value = name == null ? 0 : operation == 'E' ? features.add(name) : values.add(name) + 1;
        flags.put(symbol, new Flag(operation, features.add(flag.group(2)), value));
      }
    }
  }

  /** Tells whether a symbol is spelled as a flag. */
  public static boolean isFlag(String symbol) {
    return symbol.startsWith("@") && FLAG.matcher(symbol).matches();
  }

  /**
   * Returns a transducer without flags that has just the paths whose flags pass. A flag is obeyed
   * on the input side and dropped on the output side. A state has a copy for each setting of the
   * features that can still be tested, so the size can grow exponentially with those.
   *
   * @throws LimitException if the result needs more than 20 million arcs
   */
  public static <W> Transducer<W> enforce(Transducer<W> transducer) {
    boolean any = transducer.symbols().stream().anyMatch(FlagDiacritics::isFlag);
    return any ? new FlagDiacritics(transducer.symbols()).expand(transducer) : transducer;
  }

  private @Nullable Flag flagOf(Arc<?> arc) {
    return arc.input().isEmpty() ? null : flags.get(arc.input().get(0));
  }

  private List<String> withoutFlags(List<String> symbols) {
    return symbols.stream().filter(symbol -> !flags.containsKey(symbol)).toList();
  }

  private <W> Transducer<W> expand(Transducer<W> source) {
    List<Arc<W>> arcs = source.arcs();
    Groups leaving = new Groups(source.stateCount(), arcs.size(), a -> arcs.get(a).source());
    BitSet[] live = liveFeatures(source);
    Transducer.Builder<W> result = Transducer.builder(source.semiring());
    withoutFlags(source.symbols()).forEach(result::symbol);
    List<State> states = new ArrayList<>();
    Map<State, Integer> ids = new HashMap<>();
    ToIntFunction<State> id =
        state ->
            ids.computeIfAbsent(
                state,
                fresh -> {
                  states.add(fresh);
                  return result.newState();
                });
    source
        .initialWeights()
        .forEach(
            (q, weight) ->
                result.initial(
                    id.applyAsInt(new State(q, IntArrayList.from(new int[features.size()]))),
                    weight));
    for (int from = 0, count = 0; from < states.size(); from++) {
      Interrupts.check();
      State state = states.get(from);
      result.accepting(
          from, source.finalWeights().getOrDefault(state.source, source.semiring().zero()));
      for (int a : leaving.items(state.source)) {
        Arc<W> arc = arcs.get(a);
        IntArrayList settings = state.settings.clone();
        Flag flag = flagOf(arc);
        if (flag != null && !flag.apply(settings)) {
          continue;
        }
        IntStream.range(0, settings.size())
            .filter(f -> !live[arc.target()].get(f))
            .forEach(f -> settings.set(f, 0));
        int to = id.applyAsInt(new State(arc.target(), settings));
        result.arc(
            new Arc<>(
                from, to, withoutFlags(arc.input()), withoutFlags(arc.output()), arc.weight()));
        if ((count & 0xFFF) == 0) {
          int sofar = count;
          Heap.require(
              80.0 * count + (150.0 + 4 * features.size()) * states.size(),
              () -> "enforcing the flag diacritics, with " + sofar + " arcs so far,");
        }
        if (++count > MOST_ARCS) {
          throw new LimitException(
              "enforcing the flag diacritics needs more than " + MOST_ARCS + " arcs");
        }
      }
    }
    return result.build();
  }

  /** Returns, for each state, the features that a path from it can test before it sets them. */
  private BitSet[] liveFeatures(Transducer<?> source) {
    List<? extends Arc<?>> arcs = source.arcs();
    Groups entering = new Groups(source.stateCount(), arcs.size(), a -> arcs.get(a).target());
    BitSet[] live = new BitSet[source.stateCount()];
    Arrays.setAll(live, q -> new BitSet(0));
    IntStack changed = IntStack.from(IntStream.range(0, live.length).toArray());
    while (!changed.isEmpty()) {
      for (int a : entering.items(changed.pop())) {
        Arc<?> arc = arcs.get(a);
        BitSet needed = (BitSet) live[arc.target()].clone();
        Flag flag = flagOf(arc);
        if (flag != null) {
          needed.set(flag.feature, "RDUE".indexOf(flag.operation) >= 0);
          needed.set(flag.value, needed.get(flag.value) || flag.operation == 'E');
        }
        needed.andNot(live[arc.source()]);
        if (!needed.isEmpty()) {
          live[arc.source()].or(needed);
          changed.push(arc.source());
        }
      }
    }
    return live;
  }
}
