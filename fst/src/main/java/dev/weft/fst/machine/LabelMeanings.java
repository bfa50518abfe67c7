package dev.weft.fst.machine;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.ImpossibleException;
import dev.weft.core.util.Accents;
import dev.weft.core.util.Names;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What each of a transducer's own labels stands for in a cascade's alphabet. */
final class LabelMeanings {
  static final int[] NOTHING = {Machine.EPSILON};
  private static final int NO_LABEL = Integer.MIN_VALUE;

  final int identity;
  final int unknown;

  /** By label: the symbols that it reads, and the one that it writes. */
  final int[][] read;

  final int[] written;

  /** What an arc that writes any unknown symbol can write. */
  final int[] invented;

  /** The arriving symbols that are outside the transducer's alphabet, if it has a wildcard. */
  final BitSet outside = new BitSet();

  /** The names of the labels, with their accents composed, where that changes them. */
  private final Set<String> recomposed = new HashSet<>();

  private final Names own;

  LabelMeanings(
      WeightedMachine<?> source, Names alphabet, BitSet arriving, Collection<String> namedLater) {
    own = source.symbols();
    identity = own.find(Stage.IDENTITY) < 0 ? NO_LABEL : own.find(Stage.IDENTITY);
    unknown = own.find(Stage.UNKNOWN) < 0 ? NO_LABEL : own.find(Stage.UNKNOWN);
    written = new int[own.size()];
    read = new int[own.size()][];
    Map<String, IntArrayList> uncomposed = new HashMap<>();
    for (int s = arriving.nextSetBit(0); s >= 0; s = arriving.nextSetBit(s + 1)) {
      if (!Accents.isComposed(alphabet.name(s))) {
        uncomposed
            .computeIfAbsent(Accents.composed(alphabet.name(s)), n -> new IntArrayList())
            .add(s);
      }
    }
    Arrays.setAll(written, label -> alphabet.add(own.name(label)));
    for (int label = 0; label < read.length; label++) {
      read[label] = equivalents(label, alphabet, arriving, uncomposed);
      if (source.obeysFlags() && Flags.isFlag(own.name(label))) {
        read[label] = NOTHING;
        written[label] = Machine.EPSILON;
      }
    }
    if (identity >= 0 || unknown >= 0) {
      arriving.stream().filter(s -> isOutside(alphabet.name(s))).forEach(outside::set);
    }
    IntStream.of(identity, unknown)
        .filter(w -> w >= 0)
        .forEach(w -> read[w] = outside.stream().toArray());
    if (!source.specials().isEmpty()) {
      keepOpen(source.specials());
    }
    invented =
        unknown < 0
            ? new int[0]
            : Stream.concat(
                    namedLater.stream().filter(name -> !name.equals(Stage.IDENTITY)),
                    Stream.of(Stage.UNKNOWN))
                .filter(this::isOutside)
                .map(Accents::composed)
                .distinct()
                .mapToInt(alphabet::add)
                .toArray();
  }

  private int[] equivalents(
      int label, Names alphabet, BitSet arriving, Map<String, IntArrayList> uncomposed) {
    String name = Accents.composed(own.name(label));
    boolean same = name.equals(own.name(label));
    if (!same) {
      recomposed.add(name);
    }
    int plain = same ? written[label] : alphabet.find(name);
    int[] symbols = plain >= 0 && arriving.get(plain) ? new int[] {plain} : new int[0];
    IntArrayList others = uncomposed.get(name);
    return others == null
        ? symbols
        : IntStream.concat(Arrays.stream(symbols), Arrays.stream(others.toArray())).toArray();
  }

  private boolean isOutside(String name) {
    String composed = Accents.composed(name);
    return Stage.isWildcard(name) || (own.find(composed) < 0 && !recomposed.contains(composed));
  }

  /** Lets each label that {@link Matchers} decide on read itself. */
  private void keepOpen(Specials specials) {
    for (int label = 0; label < read.length; label++) {
      if (specials.has(own.name(label)) && read[label].length > 0) {
        throw new ImpossibleException(
            "the symbol '"
                + own.name(label)
                + "' reaches a transducer in which it is a special label");
      }
      if (specials.has(own.name(label)) || label == identity) {
        read[label] = new int[] {written[label]};
      }
    }
  }
}
