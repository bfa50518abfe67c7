package dev.weft.fst.machine;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.util.Lazy;
import dev.weft.core.util.Names;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One transducer as it stands in a cascade: in the cascade's alphabet, without the arcs that
 * nothing arrives for, and with its wildcards spelled out for the symbols that do arrive. An arc
 * reads each symbol that is canonically equivalent to its label.
 *
 * <p>Flag diacritics are ε, and stop no path until the stage is {@link #enforced}. A stage with φ,
 * ρ or σ is on demand: its paths are made for the machine before or after it.
 */
public final class Stage {
  /** On both sides of an arc: copies any symbol outside the transducer's alphabet. */
  public static final String IDENTITY = "@_IDENTITY_SYMBOL_@";

  /** Stands for any symbol outside the transducer's alphabet. */
  public static final String UNKNOWN = "@_UNKNOWN_SYMBOL_@";

  private final int number;
  private final Machine machine;
  private final IntArrayList sourceArcs;
  private final BitSet unread;
  private final @Nullable Lazy<FlagExpansion> flags;
  private final @Nullable Matchers matchers;

  /** The paths as an ordinary machine, or null while they are on demand. */
  private final @Nullable Machine paths;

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
    LabelMeanings labels = new LabelMeanings(source, alphabet, arriving, namedLater);
    boolean special = !source.specials().isEmpty();
    String phi = source.specials().phi();
    int failure = phi == null ? -1 : source.symbols().find(phi);
    Machine.Builder result = Machine.Builder.withStatesOf(shape);
    for (int a = 0; a < shape.arcs(); a++) {
      if (failure >= 0 && shape.input(a) == failure && shape.source(a) != shape.target(a)) {
        add(result, shape, a, Machine.EPSILON);
      } else if (special || source.isPresent(a)) {
        for (int input : shape.input(a) < 0 ? LabelMeanings.NOTHING : labels.read[shape.input(a)]) {
          place(result, shape, a, input, labels);
        }
      }
    }
    Machine built = result.build(Trace.stage(number));
    machine = built;
    matchers =
        special ? new Matchers(built, source, sourceArcs::get, arriving, labels.outside) : null;
    paths = special ? null : built;
    unread = (BitSet) arriving.clone();
    unread.andNot(matchers != null ? matchers.symbols(false) : built.inputSymbols());
    flags =
        source.obeysFlags()
            ? new Lazy<>(
                () ->
                    new FlagExpansion(
                        built, new Flags(source.symbols().all()), a -> shape.input(sourceArc(a))))
            : null;
  }

  private Stage(Stage loose, Machine machine, IntArrayList sourceArcs, Machine paths) {
    this.machine = machine;
    this.sourceArcs = sourceArcs;
    this.paths = paths;
    number = loose.number;
    unread = loose.unread;
    matchers = loose.matchers;
    flags = null;
  }

  public static boolean isWildcard(String symbol) {
    return symbol.equals(IDENTITY) || symbol.equals(UNKNOWN);
  }

  private void place(
      Machine.Builder result, Machine shape, int arc, int input, LabelMeanings labels) {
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
    if (part == null) {
      return null;
    }
    Machine passing = part.builder().build(Trace.stage(number).through(a -> a, part.states()::get));
    int[] arcs = Arrays.stream(part.arcs().toArray()).map(this::sourceArc).toArray();
    return new Stage(this, passing, IntArrayList.from(arcs), passing);
  }

  /** Tells whether it has no {@link #paths} yet. */
  public boolean isOnDemand() {
    return paths == null;
  }

  /** Returns the stage with the paths that read what a machine writes, a symbol at a time. */
  public Stage reading(Machine writer) {
    return matchers == null || paths != null
        ? this
        : new Stage(this, machine, sourceArcs, MatcherExpansion.reading(matchers, writer));
  }

  /** Returns the paths that write what a machine reads, and perhaps others. */
  public Machine writing(Machine reader) {
    return matchers == null || paths != null ? paths() : MatcherExpansion.writing(matchers, reader);
  }

  /** Returns the paths, whose trace leads to the arcs of {@link #machine}. */
  public Machine paths() {
    return Objects.requireNonNull(paths, "the stage is on demand");
  }

  /** Returns the arcs that traces lead to. Its own trace leads to the transducer's states. */
  public Machine machine() {
    return machine;
  }

  /** Tells whether some arcs of the {@link #machine} do not name the symbol that they read. */
  public boolean hasOpenArcs() {
    return matchers != null;
  }

  /** Returns what an arc of the {@link #machine} writes when it reads a symbol. */
  public int[] output(int arc, int symbol) {
    return matchers == null ? machine.outputs(arc) : matchers.output(arc, symbol);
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
    return matchers != null ? matchers.symbols(true) : machine.outputSymbols();
  }
}
