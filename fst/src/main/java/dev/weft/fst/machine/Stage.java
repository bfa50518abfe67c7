package dev.weft.fst.machine;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.util.Accents;
import dev.weft.core.util.Lazy;
import dev.weft.core.util.Names;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One transducer as it stands in a cascade: in the cascade's alphabet, without the arcs that
 * nothing arrives for, and with its wildcards spelled out for the symbols that do arrive. An arc
 * reads each symbol that is canonically equivalent to its label. Flag diacritics are ε, and stop no
 * path until the stage is {@link #enforced}.
 */
public final class Stage {
  /** On both sides of an arc: copies any symbol outside the transducer's alphabet. */
  public static final String IDENTITY = "@_IDENTITY_SYMBOL_@";

  /** Stands for any symbol outside the transducer's alphabet. */
  public static final String UNKNOWN = "@_UNKNOWN_SYMBOL_@";

  private static final int[] NOTHING = {Machine.EPSILON};

  private final int number;
  private final Machine machine;
  private final IntArrayList sourceArcs;
  private final BitSet unread;
  private final @Nullable Lazy<FlagExpansion> flags;

  /**
   * Places a transducer in a cascade.
   *
   * @param alphabet the cascade's symbols, to which those written here are added
   * @param arriving the symbols that the stage before can write
   * @param namedLater the symbols that an unknown output may become, besides {@link #UNKNOWN}
   *     itself
   */
  public Stage(
      int number,
      WeightedMachine<?> source,
      Names alphabet,
      BitSet arriving,
      Collection<String> namedLater) {
    this.number = number;
    sourceArcs = new IntArrayList();
    Machine shape = source.machine();
    Meanings labels = new Meanings(source, alphabet, arriving, namedLater);
    unread = (BitSet) arriving.clone();
    Machine.Builder result = Machine.Builder.withStatesOf(shape);
    for (int a = 0; a < shape.arcs(); a++) {
      if (source.isPresent(a)) {
        for (int input : shape.input(a) < 0 ? NOTHING : labels.read[shape.input(a)]) {
          place(result, shape, a, input, labels);
        }
      }
    }
    Machine built = result.build(Trace.stage(number));
    machine = built;
    BitSet read = new BitSet();
    IntStream.range(0, built.arcs()).map(built::input).filter(s -> s >= 0).forEach(read::set);
    unread.andNot(read);
    flags =
        source.obeysFlags()
            ? new Lazy<>(
                () ->
                    new FlagExpansion(
                        built, new Flags(source.symbols().all()), a -> shape.input(sourceArc(a))))
            : null;
  }

  private Stage(Stage loose, FlagExpansion.Result part) {
    number = loose.number;
    machine = part.builder().build(Trace.stage(number).through(a -> a, part.states()::get));
    sourceArcs =
        IntArrayList.from(Arrays.stream(part.arcs().toArray()).map(loose::sourceArc).toArray());
    unread = loose.unread;
    flags = null;
  }

  /** What each of a transducer's own symbols stands for in the cascade's alphabet. */
  private static final class Meanings {
    final int identity;
    final int unknown;
    final int[][] read;
    final int[] written;

    /** What an arc that writes any unknown symbol can write. */
    final int[] invented;

    Meanings(
        WeightedMachine<?> source, Names alphabet, BitSet arriving, Collection<String> namedLater) {
      Names own = source.symbols();
      identity = own.find(IDENTITY) < 0 ? Integer.MIN_VALUE : own.find(IDENTITY);
      unknown = own.find(UNKNOWN) < 0 ? Integer.MIN_VALUE : own.find(UNKNOWN);
      written = own.all().stream().mapToInt(alphabet::add).toArray();
      Map<String, IntArrayList> uncomposed = new HashMap<>();
      arriving.stream()
          .filter(s -> !Accents.isComposed(alphabet.name(s)))
          .forEach(
              s ->
                  uncomposed
                      .computeIfAbsent(Accents.composed(alphabet.name(s)), n -> new IntArrayList())
                      .add(s));
      Set<String> ownComposed = new HashSet<>();
      read = new int[own.size()][];
      for (int label = 0; label < read.length; label++) {
        String name = Accents.composed(own.name(label));
        boolean same = name.equals(own.name(label));
        int plain = same ? written[label] : alphabet.find(name);
        IntArrayList others = uncomposed.get(name);
        read[label] = plain >= 0 && arriving.get(plain) ? new int[] {plain} : new int[0];
        if (others != null) {
          read[label] =
              IntStream.concat(Arrays.stream(read[label]), Arrays.stream(others.toArray()))
                  .toArray();
        }
        if (!same) {
          ownComposed.add(name);
        }
        if (source.obeysFlags() && Flags.isFlag(name)) {
          read[label] = NOTHING;
          written[label] = Machine.EPSILON;
        }
      }
      Predicate<String> outside =
          name ->
              isWildcard(name)
                  || (own.find(Accents.composed(name)) < 0
                      && !ownComposed.contains(Accents.composed(name)));
      IntStream.of(identity, unknown)
          .filter(wildcard -> wildcard >= 0)
          .forEach(
              w ->
                  read[w] =
                      arriving.stream().filter(s -> outside.test(alphabet.name(s))).toArray());
      invented =
          unknown < 0
              ? new int[0]
              : Stream.concat(
                      namedLater.stream().filter(name -> !name.equals(IDENTITY)),
                      Stream.of(UNKNOWN))
                  .filter(outside)
                  .map(Accents::composed)
                  .distinct()
                  .mapToInt(alphabet::add)
                  .toArray();
    }
  }

  public static boolean isWildcard(String symbol) {
    return symbol.equals(IDENTITY) || symbol.equals(UNKNOWN);
  }

  private void place(Machine.Builder result, Machine shape, int arc, int input, Meanings labels) {
    if (shape.output(arc) == labels.unknown) {
      for (int output : labels.invented) {
        if (output != input || output == labels.written[labels.unknown]) {
          add(result, shape, arc, input).write(output);
        }
      }
      return;
    }
    add(result, shape, arc, input);
    for (int i = 0; i < shape.outputLength(arc); i++) {
      int label = shape.output(arc, i);
      result.write(label == labels.identity ? input : labels.written[label]);
    }
  }

  private Machine.Builder add(Machine.Builder result, Machine shape, int arc, int input) {
    sourceArcs.add(arc);
    return result.arc(shape.source(arc), shape.target(arc), input);
  }

  /** Tells whether some paths are still to be stopped by their flags. */
  public boolean hasFlags() {
    return flags != null;
  }

  /**
   * Returns the stage with just those paths whose flags pass, among them all that the surroundings
   * allow, or null if finding them takes more steps than a budget.
   */
  public @Nullable Stage enforced(Surroundings around, long budget) {
    if (flags == null) {
      return this;
    }
    FlagExpansion.Result part = flags.get().within(around, budget);
    return part == null ? null : new Stage(this, part);
  }

  /** Returns the machine, whose trace leads to its own arcs and to the transducer's states. */
  public Machine machine() {
    return machine;
  }

  /** Returns the transducer's arc that an arc of the stage came from. */
  public int sourceArc(int arc) {
    return sourceArcs.get(arc);
  }

  /** Returns the symbols that arrive, and that no arc reads. */
  public BitSet unread() {
    return (BitSet) unread.clone();
  }

  /** Returns the symbols that some arc writes. Takes linear time. */
  public BitSet written() {
    BitSet written = new BitSet();
    for (int a = 0; a < machine.arcs(); a++) {
      for (int i = 0; i < machine.outputLength(a); i++) {
        written.set(machine.output(a, i));
      }
    }
    return written;
  }
}
