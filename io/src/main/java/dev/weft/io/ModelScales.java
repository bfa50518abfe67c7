package dev.weft.io;

import dev.weft.core.ImpossibleException;
import dev.weft.core.InputException;
import dev.weft.core.Message;
import dev.weft.core.Setting;
import dev.weft.core.Weight;
import dev.weft.fst.CostAcceptor;
import dev.weft.fst.Transducer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Weighs language models against the grammar. */
final class ModelScales {
  private ModelScales() {}

  /**
   * Multiplies the costs of transducers. One number is for each acceptor among the last few, and
   * several are for as many of the last.
   */
  static List<Transducer<Weight>> applied(
      List<Double> scales, List<Transducer<Weight>> all, int last, List<Input> files) {
    if (scales.size() > 1 && scales.size() != last && scales.size() != all.size()) {
      throw new IllegalArgumentException("there are " + last + " transducers to give scales");
    }
    List<Transducer<Weight>> scaled = new ArrayList<>(all);
    int first = all.size() - (scales.size() == 1 ? last : scales.size());
    int[] chosen =
        IntStream.range(first, all.size())
            .filter(t -> scales.size() > 1 || last == 1 || CostAcceptor.isAcceptor(all.get(t)))
            .toArray();
    if (scales.size() == 1 && chosen.length == 0) {
      throw new ImpossibleException(
          Message.of(
                  "no transducer is an acceptor, as a language model is; say which to scale by giving ",
                  Setting.MODEL_SCALE)
              .and(" once for each"));
    }
    for (int t : chosen) {
      double scale = scales.get((t - first) % scales.size());
      if (scale != 1 && all.get(t).speaker().isPresent()) {
        throw new InputException(
            files.get(t).name(), 0, "a speaker has rates, and no costs to scale");
      }
      scaled.set(t, CostAcceptor.scaled(all.get(t), scale));
    }
    return scaled;
  }
}
