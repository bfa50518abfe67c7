package dev.weft.fst.transform;

import dev.weft.core.ImpossibleException;
import dev.weft.core.Semiring;
import dev.weft.fst.Arc;
import dev.weft.fst.LabelIds;
import dev.weft.fst.SpecialLabel;
import dev.weft.fst.Transducer;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The union of transducers: each path of each of them. */
public final class Union {
  private Union() {}

  /**
   * Returns the parts side by side, in linear time. State q of the second is named {@code 2:q}. A
   * part's wildcards go on matching the symbols that only other parts name. If any part obeys
   * flags, all do.
   */
  public static <W> Transducer<W> of(Semiring<W> semiring, List<Transducer<W>> parts) {
    Transducer.Builder<W> result = Transducer.builder(semiring);
    Map<SpecialLabel, String> special = new EnumMap<>(SpecialLabel.class);
    parts.forEach(part -> special.putAll(part.specialLabels()));
    for (Transducer<W> part : parts) {
      Map<SpecialLabel, String> there = new EnumMap<>(special);
      there.values().retainAll(part.symbols());
      if (!there.equals(part.specialLabels())) {
        throw new ImpossibleException("the parts of a union must have the same special labels");
      }
    }

    Set<String> alphabet = new LinkedHashSet<>();
    parts.forEach(part -> alphabet.addAll(part.symbols()));
    alphabet.forEach(result::symbol);
    boolean flagged = parts.stream().anyMatch(Transducer::obeysFlags);
    if (flagged) {
      result.obeyingFlags();
    }
    List<String> names = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      Transducer<W> part = parts.get(i);
      int offset = names.size();
      for (int q = 0; q < part.stateCount(); q++) {
        names.add((i + 1) + ":" + part.stateName(q));
      }
      part.initialWeights().forEach((q, weight) -> result.initial(offset + q, weight));
      part.finalWeights().forEach((q, weight) -> result.accepting(offset + q, weight));
      Set<String> foreign = new LinkedHashSet<>(alphabet);
      part.symbols().forEach(foreign::remove);
      foreign.removeAll(Set.of(Transducer.IDENTITY, Transducer.UNKNOWN));
      foreign.removeIf(
          symbol -> special.containsValue(symbol) || (flagged && FlagDiacritics.isFlag(symbol)));
      boolean wild =
          part.symbols().contains(Transducer.IDENTITY)
              || part.symbols().contains(Transducer.UNKNOWN);
      for (Arc<W> arc : part.arcs()) {
        Arc<W> moved =
            new Arc<>(
                offset + arc.source(),
                offset + arc.target(),
                arc.input(),
                arc.output(),
                arc.weight());
        if (wild) {
          addExpanded(result, moved, foreign);
        } else {
          result.arc(moved);
        }
      }
    }
    return result
        .stateNames(names)
        .build()
        .withSpecialLabels(special)
        .withLabelIds(sharedIds(parts));
  }

  /** Returns the ids of all parts, unless they disagree. */
  private static LabelIds sharedIds(List<? extends Transducer<?>> parts) {
    List<LabelIds> all = parts.stream().map(part -> part.labelIds()).toList();
    Map<String, Long> input = new HashMap<>();
    Map<String, Long> output = new HashMap<>();
    all.forEach(
        ids -> {
          input.putAll(ids.input());
          output.putAll(ids.output());
        });
    boolean agree =
        all.stream()
            .allMatch(
                ids ->
                    ids.kind() == all.get(0).kind()
                        && input.entrySet().containsAll(ids.input().entrySet())
                        && output.entrySet().containsAll(ids.output().entrySet()));
    return agree && !all.isEmpty() ? new LabelIds(all.get(0).kind(), input, output) : LabelIds.NONE;
  }

  private static <W> void addExpanded(
      Transducer.Builder<W> result, Arc<W> arc, Set<String> foreign) {
    boolean copies = arc.input().contains(Transducer.IDENTITY);
    boolean changes =
        arc.input().contains(Transducer.UNKNOWN) && arc.output().contains(Transducer.UNKNOWN);
    for (List<String> input : expanded(arc.input(), foreign)) {
      for (List<String> output : copies ? List.of(input) : expanded(arc.output(), foreign)) {
        if (!changes || !input.equals(output) || input.equals(arc.input())) {
          result.arc(new Arc<>(arc.source(), arc.target(), input, output, arc.weight()));
        }
      }
    }
  }

  private static List<List<String>> expanded(List<String> side, Set<String> foreign) {
    boolean wild = side.contains(Transducer.IDENTITY) || side.contains(Transducer.UNKNOWN);
    return wild
        ? Stream.concat(Stream.of(side), foreign.stream().map(List::of)).toList()
        : List.of(side);
  }
}
