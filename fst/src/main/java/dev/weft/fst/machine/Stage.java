package dev.weft.fst.machine;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.util.Names;
import java.util.BitSet;
import java.util.Collection;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * One transducer as it stands in a cascade: in the cascade's alphabet, without the arcs that
 * nothing arrives for, and with its wildcards spelled out for the symbols that do arrive.
 */
public final class Stage {
  /** On both sides of an arc: copies any symbol outside the transducer's alphabet. */
  public static final String IDENTITY = "@_IDENTITY_SYMBOL_@";

  /** Stands for any symbol outside the transducer's alphabet. */
  public static final String UNKNOWN = "@_UNKNOWN_SYMBOL_@";

  private final Machine machine;
  private final IntArrayList sourceArcs = new IntArrayList();
  private final BitSet unread;
  private final BitSet written = new BitSet();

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
    Machine shape = source.machine();
    Names own = source.symbols();
    int identity = own.find(IDENTITY) < 0 ? Integer.MIN_VALUE : own.find(IDENTITY);
    int unknown = own.find(UNKNOWN) < 0 ? Integer.MIN_VALUE : own.find(UNKNOWN);
    int[] ids = own.all().stream().mapToInt(alphabet::add).toArray();
    Predicate<String> outside =
        name -> own.find(name) < 0 || name.equals(UNKNOWN) || name.equals(IDENTITY);
    int[] strangers =
        identity < 0 && unknown < 0
            ? new int[0]
            : arriving.stream().filter(s -> outside.test(alphabet.name(s))).toArray();
    int[] invented =
        unknown < 0
            ? new int[0]
            : Stream.concat(
                    namedLater.stream().filter(name -> !name.equals(IDENTITY)), Stream.of(UNKNOWN))
                .filter(outside)
                .distinct()
                .mapToInt(alphabet::add)
                .toArray();
    unread = (BitSet) arriving.clone();
    Machine.Builder result = Machine.Builder.withStatesOf(shape);
    for (int a = 0; a < shape.arcs(); a++) {
      int label = shape.input(a);
      boolean wild = label == identity || label == unknown;
      if (!source.isPresent(a) || !(wild || label == Machine.EPSILON || arriving.get(ids[label]))) {
        continue;
      }
      for (int input : wild ? strangers : new int[] {label < 0 ? label : ids[label]}) {
        if (shape.output(a) == unknown) {
          for (int output : invented) {
            if (output != input || output == ids[unknown]) {
              add(result, shape, a, input).write(output);
            }
          }
        } else {
          add(result, shape, a, input);
          for (int i = 0; i < shape.outputLength(a); i++) {
            result.write(shape.output(a, i) == identity ? input : ids[shape.output(a, i)]);
          }
        }
      }
    }
    machine = result.build(Trace.stage(number));
    BitSet read = new BitSet();
    for (int a = 0; a < machine.arcs(); a++) {
      read.set(machine.input(a) + 1);
      for (int i = 0; i < machine.outputLength(a); i++) {
        written.set(machine.output(a, i));
      }
    }
    unread.andNot(read.get(1, Math.max(1, read.length())));
  }

  private Machine.Builder add(Machine.Builder result, Machine shape, int arc, int input) {
    sourceArcs.add(arc);
    return result.arc(shape.source(arc), shape.target(arc), input);
  }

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

  /** Returns the symbols that some arc writes. */
  public BitSet written() {
    return (BitSet) written.clone();
  }
}
