package dev.weft.io.att;

import dev.weft.core.InputException;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.core.util.Chains;
import dev.weft.fst.Arc;
import dev.weft.fst.SpecialLabel;
import dev.weft.fst.Transducer;
import dev.weft.io.text.Lines;
import dev.weft.io.text.Settings;
import dev.weft.io.text.Source;
import dev.weft.io.text.Words;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gives a transducer that was read the special labels that the options name. */
public final class SpecialArcs {
  private SpecialArcs() {}

  public static Transducer<Weight> marked(
      Transducer<Weight> read, Source input, boolean isText, Settings options) {
    if (options.specialLabels.isEmpty() || read.speaker().isPresent()) {
      return read;
    }
    Map<SpecialLabel, String> labels = new EnumMap<>(SpecialLabel.class);
    labels.putAll(read.specialLabels());
    Transducer<Weight> machine = read;
    for (Map.Entry<SpecialLabel, String> asked : options.specialLabels.entrySet()) {
      String label = symbol(asked.getValue(), read, options);
      if (label.equals(LabelReader.EPSILON) && asked.getKey() != SpecialLabel.PHI) {
        throw new InputException(input.name, 0, "ε cannot be ρ or σ");
      } else if (label.equals(LabelReader.EPSILON)) {
        label = "<phi>" + (read.symbols().contains("<phi>") ? "_" : "");
        machine = withEpsilonsAs(label, read);
      }
      if (machine.symbols().contains(label)) {
        labels.put(asked.getKey(), label);
      }
    }
    try {
      return machine.withSpecialLabels(labels);
    } catch (IllegalArgumentException e) {
      throw new InputException(
          input.name,
          !isText ? 0 : lineOfFault(machine, labels.get(SpecialLabel.PHI), input),
          String.valueOf(e.getMessage()));
    }
  }

  /** A label is a symbol's name, or else its id. */
  private static String symbol(String label, Transducer<Weight> machine, Settings options) {
    if (machine.symbols().contains(label)) {
      return label;
    }
    long id = Words.integer(label);
    String named = id > 0 && options.inputSymbols != null ? options.inputSymbols.name(id) : null;
    return id == 0 || LabelReader.ATT_EPSILONS.contains(label)
        ? LabelReader.EPSILON
        : Objects.requireNonNullElse(named, label);
  }

  private static Transducer<Weight> withEpsilonsAs(String label, Transducer<Weight> machine) {
    Transducer.Builder<Weight> result = machine.emptyCopy(Semirings.REAL);
    machine.initialWeights().forEach(result::initial);
    machine.finalWeights().forEach(result::accepting);
    for (Arc<Weight> arc : machine.arcs()) {
      List<String> phi = List.of(label);
      result.arc(
          arc.input().isEmpty()
              ? new Arc<>(
                  arc.source(),
                  arc.target(),
                  phi,
                  arc.output().isEmpty() ? phi : arc.output(),
                  arc.weight())
              : arc);
    }
    return result.build();
  }

  /** Returns the line of a φ-arc that breaks the rules, or 0 if that is not known. */
  private static long lineOfFault(Transducer<Weight> machine, @Nullable String phi, Source input) {
    List<Arc<Weight>> arcs = machine.arcs();
    Optional<Chains.Fault> fault =
        phi == null
            ? Optional.empty()
            : Chains.fault(
                machine.stateCount(),
                arcs.size(),
                a -> arcs.get(a).input().contains(phi) ? arcs.get(a).source() : -1,
                a -> arcs.get(a).target());
    Lines lines = input.lines();
    int before = fault.map(Chains.Fault::link).orElse(-1);
    for (String line = before < 0 ? null : lines.next(); line != null; line = lines.next()) {
      if (AttFields.split(line, false).size() > 2 && before-- == 0) {
        return lines.number();
      }
    }
    return 0;
  }
}
