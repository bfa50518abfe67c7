package dev.weft.fst.whole;

import dev.weft.core.Weight;
import dev.weft.fst.Arc;
import dev.weft.fst.Transducer;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Follows each path of a transducer on some words. Its flags have one feature.
 *
 * @param classOf gives the class that a word is in, or else the word
 * @param pool the words that a set may stand for
 */
record Walk(
    Transducer<Weight> machine,
    List<Arc<Weight>> all,
    UnaryOperator<String> classOf,
    Set<String> pool,
    List<Said.Word> input,
    Consumer<Said> then,
    Runnable counting) {
  private Stream<Arc<Weight>> arcs(int state) {
    return all.stream().filter(arc -> arc.source() == state);
  }

  private static String label(Arc<Weight> arc) {
    return String.join("", arc.input());
  }

  private Optional<Arc<Weight>> failure(int state) {
    return arcs(state).filter(arc -> label(arc).equals("φ")).findAny();
  }

  void from(int state, int read, String feature, Said said) {
    counting.run();
    if (said.weight() == 0) {
      return;
    }
    arcs(state)
        .forEach(
            arc -> {
              String after =
                  switch (label(arc)) {
                    case "" -> feature;
                    case "@P.F.x@" -> "x";
                    case "@U.F.y@" -> feature.equals("x") ? null : "y";
                    case "@R.F.x@" -> feature.equals("x") ? "x" : null;
                    case "@D.F@" -> feature.isEmpty() ? "" : null;
                    case "@C.F@" -> "";
                    default -> null;
                  };
              if (after != null) {
                take(arc, null, read, after, said);
              }
            });
    if (read == input.size()) {
      end(state, said);
    } else {
      read(state, read, feature, said);
    }
  }

  private void end(int state, Said said) {
    if (machine.finalWeights().containsKey(state)) {
      then.accept(said.times(machine.finalWeights().get(state).probability()));
    } else {
      failure(state).ifPresent(arc -> end(arc.target(), said.times(arc.weight().probability())));
    }
  }

  private boolean isOutside(String word) {
    return word.equals(Transducer.UNKNOWN)
        || (!machine.symbols().contains(word) && !machine.symbols().contains(classOf.apply(word)));
  }

  private boolean reads(String label, String word) {
    if (label.equals(Transducer.IDENTITY) || label.equals(Transducer.UNKNOWN)) {
      return isOutside(word);
    }
    return label.equals(
        all.stream().anyMatch(arc -> label(arc).equals(word)) ? word : classOf.apply(word));
  }

  private void read(int state, int read, String feature, Said said) {
    Said.Word word = input.get(read);
    boolean hasArc = arcs(state).anyMatch(arc -> reads(label(arc), word.name));
    for (Arc<Weight> arc : arcs(state).toList()) {
      if (reads(label(arc), word.name)
          || label(arc).equals("σ")
          || (label(arc).equals("ρ") && !hasArc)) {
        take(arc, word, read + 1, feature, label(arc).equals(word.name) ? said.naming(word) : said);
      }
    }
    if (!hasArc && arcs(state).noneMatch(arc -> label(arc).equals("ρ"))) {
      failure(state)
          .ifPresent(
              arc -> read(arc.target(), read, feature, said.times(arc.weight().probability())));
    }
  }

  private void take(Arc<Weight> arc, Said.Word word, int read, String feature, Said before) {
    List<Said> all = List.of(before.times(arc.weight().probability()));
    for (String label : arc.output()) {
      all =
          all.stream()
              .flatMap(said -> write(said, label, label.equals(label(arc)), word).stream())
              .toList();
    }
    all.forEach(said -> from(arc.target(), read, feature, said));
  }

  private List<Said> write(Said said, String label, boolean isInput, Said.Word read) {
    if (label.equals(Transducer.UNKNOWN)) {
      return said.plusAny(
          label,
          pool.stream()
              .filter(word -> isOutside(word) && (read == null || !word.equals(read.name))));
    }
    if (isInput) {
      return List.of(said.plus(read));
    }
    return label.startsWith("@_UNSEEN")
        ? said.plusAny(label, pool.stream().filter(word -> classOf.apply(word).equals(label)))
        : List.of(said.plus(label));
  }
}
