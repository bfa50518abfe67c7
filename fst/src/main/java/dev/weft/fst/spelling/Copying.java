package dev.weft.fst.spelling;

import com.carrotsearch.hppc.IntHashSet;
import com.carrotsearch.hppc.IntStack;
import dev.weft.core.util.Accents;
import dev.weft.core.util.Groups;
import dev.weft.fst.machine.ArcIndex;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.WeightedMachine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Tells the spellings that a transducer lists from those that it merely lets through.
 *
 * <p>A lexicon with paths for two spellings of a letter has two entries, and both count. A machine
 * with a cycle that reads just that letter, for each of two spellings, takes any text there, and
 * must get the letter once. So of such spellings, one is dropped if another can be read at each
 * state where it can.
 */
final class Copying {

  private final StoredMachine machine;

  /** By symbol with its accents composed: the labels that read it. */
  private final Map<String, BitSet> labels = new HashMap<>();

  private final BitSet wildcards = new BitSet();
  private final BitSet silent = new BitSet();
  private final Groups byLabel;
  private final Groups silentEntering;
  private final Groups silentLeaving;

  /** The states at which the machine can be before any symbol, or just after one. */
  private final BitSet resting = new BitSet();

  private final Map<List<List<String>>, List<List<String>>> known = new HashMap<>();

  Copying(WeightedMachine<?> reader) {

    machine = reader.machine();
    for (int label = 0; label < reader.symbols().size(); label++) {
      String name = reader.symbols().name(label);
      labels.computeIfAbsent(Accents.composed(name), fresh -> new BitSet()).set(label);
      wildcards.set(label, reader.isOpen(name) && !reader.isSilent(name));
      silent.set(label, reader.isSilent(name));
    }
    byLabel = new Groups(reader.symbols().size(), machine.arcs(), machine::input);
    silentEntering =
        new Groups(machine.states(), machine.arcs(), a -> isSilent(a) ? machine.target(a) : -1);
    silentLeaving =
        new Groups(machine.states(), machine.arcs(), a -> isSilent(a) ? machine.source(a) : -1);
    Arrays.stream(machine.initials()).forEach(resting::set);
    IntStream.range(0, machine.arcs())
        .filter(a -> !isSilent(a))
        .forEach(a -> resting.set(machine.target(a)));
  }

  private boolean isSilent(int arc) {
    return machine.input(arc) < 0 || silent.get(machine.input(arc));
  }

  /** Returns those of one letter's spellings that are to be offered. Earlier ones are preferred. */
  List<List<String>> distinct(List<List<String>> spellings) {
    return known.computeIfAbsent(spellings, this::thin);
  }

  private List<List<String>> thin(List<List<String>> spellings) {
    List<List<String>> kept = new ArrayList<>(spellings);
    Map<List<String>, BitSet> widest = new LinkedHashMap<>();
    for (List<String> spelling : spellings.stream().filter(this::loops).toList()) {
      BitSet states = statesReading(spelling);
      kept.remove(spelling);
      if (widest.values().stream().noneMatch(other -> covers(other, states))) {
        widest.values().removeIf(other -> covers(states, other));
        widest.put(spelling, states);
      }
    }
    kept.addAll(widest.keySet());
    return kept;
  }

  private static boolean covers(BitSet all, BitSet some) {
    return some.stream().allMatch(all::get);
  }

  private IntStream labelsOf(String symbol) {
    return labels.getOrDefault(symbol, wildcards).stream();
  }

  private IntStream arcsReading(String symbol) {
    return labelsOf(symbol).flatMap(label -> Arrays.stream(byLabel.items(label)));
  }

  private boolean loops(List<String> spelling) {
    return arcsReading(spelling.get(0))
        .anyMatch(
            first -> {
              IntHashSet states = forwards(IntHashSet.from(machine.target(first)));
              for (String symbol : spelling.subList(1, spelling.size())) {
                states = forwards(after(states, symbol));
              }
              return states.contains(machine.source(first));
            });
  }

  private IntHashSet after(IntHashSet states, String symbol) {
    ArcIndex arcs = machine.byInput();
    IntHashSet reached = new IntHashSet();
    for (int state : states.toArray()) {
      for (int label : labelsOf(symbol).toArray()) {
        for (int i = arcs.seek(state, label); i < arcs.end(state) && arcs.label(i) == label; i++) {
          reached.add(machine.target(arcs.arc(i)));
        }
      }
    }
    return reached;
  }

  private BitSet statesReading(List<String> spelling) {
    IntHashSet states = null;
    for (int i = spelling.size() - 1; i >= 0; i--) {
      IntHashSet later = states;
      int[] sources =
          arcsReading(spelling.get(i))
              .filter(a -> later == null || later.contains(machine.target(a)))
              .map(machine::source)
              .toArray();
      states = closure(IntHashSet.from(sources), silentEntering, machine::source);
    }
    BitSet result = new BitSet();
    Arrays.stream(Objects.requireNonNull(states).toArray())
        .filter(resting::get)
        .forEach(result::set);
    return result;
  }

  private IntHashSet forwards(IntHashSet states) {
    return closure(states, silentLeaving, machine::target);
  }

  /** Adds to some states those that silent arcs join them to. */
  private static IntHashSet closure(IntHashSet states, Groups arcs, IntUnaryOperator otherEnd) {
    for (IntStack open = IntStack.from(states.toArray()); !open.isEmpty(); ) {
      Arrays.stream(arcs.items(open.pop())).map(otherEnd).filter(states::add).forEach(open::push);
    }
    return states;
  }
}
