package dev.weft.fst.arcs;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.util.Heap;
import dev.weft.core.util.PairIds;
import dev.weft.fst.machine.Flags;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Numbering;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.Trace;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;

/**
 * Keeps the paths of a machine whose flag diacritics pass. A state is one of that machine, in which
 * a flag is ε, and the values of the features that can still be tested from there.
 */
public final class FlagFilter implements Machine {
  private final Machine inner;
  private final IntUnaryOperator sourceArcs;
  private final Analysis flags;
  private final Numbering<IntArrayList> settings = new Numbering<>();
  private final PairIds ids = new PairIds(1);
  private final IntArrayList innerStates = new IntArrayList();
  private final IntArrayList settingOf = new IntArrayList();

  /** The flags on a transducer's arcs, and the features that are live at its states. Immutable. */
  public static final class Analysis {
    private final StoredMachine source;
    private final Flags flags;
    private final BitSet[] live;

    public Analysis(StoredMachine source, Flags flags) {
      this.source = source;
      this.flags = flags;
      live = flags.live(source);
    }
  }

  /**
   * Filters a machine.
   *
   * @param sourceArcs by its arc, the transducer's arc that may have a flag, or -1
   */
  public FlagFilter(Machine inner, IntUnaryOperator sourceArcs, Analysis flags) {
    this.inner = inner;
    this.sourceArcs = sourceArcs;
    this.flags = flags;
    settings.id(IntArrayList.from(new int[flags.flags.features()]));
  }

  @Override
  public int[] initials() {
    return Arrays.stream(inner.initials()).map(initial -> state(initial, 0)).toArray();
  }

  private int state(int innerState, int setting) {
    int state = ids.id(setting, innerState);
    if (state == innerStates.size()) {
      innerStates.add(innerState);
      settingOf.add(setting);
      if ((state & 0xFFFF) == 0xFFFF) {
        Heap.require(
            100.0 * state + (160.0 + 4 * flags.flags.features()) * settings.size(),
            () -> "enforcing the flag diacritics");
      }
    }
    return state;
  }

  @Override
  public boolean isFinal(int state) {
    return inner.isFinal(innerStates.get(state));
  }

  @Override
  public void arcs(int state, int input, int output, Sink sink) {
    inner.arcs(
        innerStates.get(state),
        input,
        output,
        (read, written, target, arc) -> {
          int setting = after(settingOf.get(state), sourceArcs.applyAsInt(arc));
          if (setting >= 0) {
            sink.arc(read, written, state(target, setting), arc);
          }
        });
  }

  /** Returns the setting after one of the transducer's arcs, or -1 if its flag does not pass. */
  private int after(int setting, int arc) {
    if (arc < 0) {
      return setting;
    }
    int[] now = settings.get(setting).buffer;
    Flags.Flag flag = flags.flags.of(flags.source.input(arc));
    BitSet needed = flags.live[flags.source.target(arc)];
    if (flag == null ? needed.equals(flags.live[flags.source.source(arc)]) : !flag.passes(now)) {
      return flag == null ? setting : -1;
    }
    int[] next = new int[flags.flags.features()];
    for (int f = needed.nextSetBit(0); f >= 0; f = needed.nextSetBit(f + 1)) {
      next[f] = flag != null && f == flag.feature() ? flag.after(now) : now[f];
    }
    return settings.id(IntArrayList.from(next));
  }

  @Override
  public int estimate(int state, int input, int output) {
    return inner.estimate(innerStates.get(state), input, output);
  }

  @Override
  public boolean needsOutput(int state, int input) {
    return inner.needsOutput(innerStates.get(state), input);
  }

  @Override
  public boolean isWithinArc(int state) {
    return inner.isWithinArc(innerStates.get(state));
  }

  @Override
  public Trace trace() {
    return inner.trace().through(arc -> arc, innerStates::get);
  }
}
