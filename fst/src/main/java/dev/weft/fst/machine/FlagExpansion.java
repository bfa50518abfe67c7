package dev.weft.fst.machine;

import com.carrotsearch.hppc.IntArrayDeque;
import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.LimitException;
import dev.weft.core.util.Heap;
import dev.weft.core.util.Interrupts;
import dev.weft.core.util.PairIds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Enforces flag diacritics along the paths that some {@link Surroundings} allow.
 *
 * <p>The full expansion has a state for each pair of a state and a setting of its live features,
 * and an arc for each arc whose flag passes. This searches its product with the surroundings, and
 * keeps each arc of the expansion that the search takes, once. So the result is a part of the full
 * expansion that holds each allowed path, and no path is counted twice.
 */
public final class FlagExpansion {
  /** The budget of a search that goes on until it ends, or throws at a limit. */
  public static final long UNLIMITED = Long.MAX_VALUE;

  private static final int MOST_ARCS = 20_000_000;
  private static final int BLOCKED = -1;

  private final Machine machine;
  private final Flags flags;
  private final IntUnaryOperator symbolOf;
  private final BitSet[] live;

  /**
   * A part of the full expansion.
   *
   * @param arcs by arc, the one that it is a copy of
   * @param states by state, likewise
   */
  public record Result(Machine.Builder builder, IntArrayList arcs, IntArrayList states) {}

  /**
   * Prepares a machine, in which a flag is ε, for any number of searches. Safe to share.
   *
   * @param symbolOf by arc, the number of the symbol that may be its flag, or a negative one
   */
  public FlagExpansion(Machine machine, Flags flags, IntUnaryOperator symbolOf) {
    this.machine = machine;
    this.flags = flags;
    this.symbolOf = symbolOf;
    live = flags.live(machine, symbolOf);
  }

  /**
   * Returns the part that holds the allowed paths, or null if that takes more steps than a budget.
   *
   * @throws LimitException if it needs more than 20 million arcs, or does not fit in the heap
   */
  public @Nullable Result within(Surroundings around, long budget) {
    return new Search(around).run(budget);
  }

  private final class Search {
    private final Surroundings around;
    private final Result result =
        new Result(new Machine.Builder(), new IntArrayList(), new IntArrayList());

    private final List<int[]> settings = new ArrayList<>();
    private final Map<IntArrayList, Integer> settingIds = new HashMap<>();
    private final PairIds stateIds = new PairIds(1);
    private final IntArrayList settingOf = new IntArrayList();

    /** By pair of a result's state and a machine's arc: where it leads, or {@link #BLOCKED}. */
    private final PairIds moves = new PairIds(2);

    private final IntArrayList targets = new IntArrayList();

    /** The nodes of the product: a result's state, and a pair of states before and after. */
    private final PairIds nodes = new PairIds(2);

    private final PairIds places = new PairIds(1);
    private final IntArrayDeque open = new IntArrayDeque();
    private int nodeCount;
    private long steps;

    Search(Surroundings around) {
      this.around = around;
    }

    @Nullable Result run(long budget) {
      int unset = setting(new int[flags.features()]);
      for (int initial : machine.initials()) {
        int state = state(initial, unset);
        result.builder.setInitial(state, true);
        for (int before : around.initialsBefore()) {
          Arrays.stream(around.initialsAfter()).forEach(after -> visit(state, before, after));
        }
      }
      for (int done = 1; !open.isEmpty(); done++) {
        expand(open.removeFirst(), open.removeFirst(), open.removeFirst());
        if (steps > budget) {
          return null;
        }
        if ((done & 0xFFF) == 0) {
          checkLimits();
        }
      }
      return result;
    }

    private void checkLimits() {
      Interrupts.check();
      int arcs = result.arcs.size();
      if (arcs > MOST_ARCS) {
        throw new LimitException(
            "enforcing the flag diacritics needs more than " + MOST_ARCS + " arcs");
      }
      Heap.require(
          50.0 * targets.size()
              + 40.0 * nodeCount
              + (120.0 + 4 * flags.features()) * settings.size(),
          () -> "enforcing the flag diacritics, with " + arcs + " arcs so far,");
    }

    private void expand(int state, int before, int after) {
      int source = result.states.get(state);
      ArcIndex reads = machine.byInput();
      Machine writer = around.before();
      int firstRead = writer == null ? reads.end(source) : reads.endOfEpsilons(source);
      for (int i = reads.start(source); i < firstRead; i++) {
        take(state, reads.arc(i), before, after);
      }
      if (writer == null) {
        return;
      }
      ArcIndex writes = writer.byOutput();
      int j = writes.start(before);
      for (; j < writes.endOfEpsilons(before); j++) {
        visit(state, writer.target(writes.arc(j)), after);
      }
      for (int i = firstRead; i < reads.end(source) && j < writes.end(before); ) {
        if (reads.label(i) < writes.label(j)) {
          i = reads.seek(source, writes.label(j));
        } else if (writes.label(j) < reads.label(i)) {
          j = writes.seek(before, reads.label(i));
        } else {
          for (int k = j; k < writes.end(before) && writes.label(k) == reads.label(i); k++) {
            take(state, reads.arc(i), writer.target(writes.arc(k)), after);
          }
          i++;
        }
      }
    }

    private void take(int state, int arc, int before, int after) {
      steps++;
      int[] afterwards =
          around.after() == null
              ? Surroundings.ONLY
              : around.afterReading(after, machine.outputs(arc));
      if (afterwards.length == 0) {
        return;
      }
      int move = moves.id(state, arc);
      if (move == targets.size()) {
        targets.add(follow(state, arc));
      }
      for (int i = 0; i < afterwards.length && targets.get(move) != BLOCKED; i++) {
        visit(targets.get(move), before, afterwards[i]);
      }
    }

    /** Copies an arc if its flag passes, and returns the copy's target. */
    private int follow(int state, int arc) {
      int setting = settingOf.get(state);
      int[] now = settings.get(setting);
      Flags.Flag flag = flags.of(symbolOf.applyAsInt(arc));
      if (flag != null && !flag.passes(now)) {
        return BLOCKED;
      }
      BitSet needed = live[machine.target(arc)];
      if (flag != null || !needed.equals(live[machine.source(arc)])) {
        int[] next = new int[now.length];
        for (int f = needed.nextSetBit(0); f >= 0; f = needed.nextSetBit(f + 1)) {
          next[f] = flag != null && f == flag.feature() ? flag.after(now) : now[f];
        }
        setting = setting(next);
      }
      int target = state(machine.target(arc), setting);
      result.builder.arc(state, target, machine.input(arc)).write(machine, arc);
      result.arcs.add(arc);
      return target;
    }

    private int setting(int[] values) {
      IntArrayList key = IntArrayList.from(values);
      int id = settingIds.computeIfAbsent(key, fresh -> settings.size());
      if (id == settings.size()) {
        settings.add(values);
      }
      return id;
    }

    private int state(int source, int setting) {
      int state = stateIds.id(setting, source);
      if (state == settingOf.size()) {
        settingOf.add(setting);
        result.states.add(source);
        result.builder.setFinal(state, machine.isFinal(source));
      }
      return state;
    }

    private void visit(int state, int before, int after) {
      steps++;
      if (nodes.id(state, places.id(before, after)) == nodeCount) {
        nodeCount++;
        open.addLast(state, before, after);
      }
    }
  }
}
