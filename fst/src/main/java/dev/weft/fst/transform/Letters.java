package dev.weft.fst.transform;

import dev.weft.fst.Arc;
import dev.weft.fst.LabelIds;
import dev.weft.fst.Transducer;
import dev.weft.fst.spelling.Characters;
import dev.weft.fst.spelling.Spelling;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Spells a transducer's symbols in bytes or in code points, as Pynini and Thrax have them. */
public final class Letters {
  private static final int INPUT_BEGUN = 1;
  private static final int OUTPUT_BEGUN = 2;

  private final LabelIds ids;

  /** The symbols that have ids of their own, the longest first. */
  private final List<String> named;

  private Letters(LabelIds ids) {
    this.ids = ids;
    named =
        Stream.concat(ids.input().keySet().stream(), ids.output().keySet().stream())
            .distinct()
            .sorted(Comparator.comparingInt(String::length).reversed())
            .toList();
  }

  /**
   * Returns the transducer on letters, which has one path for each of the given one's. Takes linear
   * time.
   *
   * @param ids of the kind {@code BYTES} or {@code CODE_POINTS}; a symbol that they name stays
   *     whole
   * @param inputWords whether the input's symbols are words, which get a space between them
   * @param outputWords the same for the output
   * @param silent the symbols that are no words, such as a {@link Pushdown}'s parentheses
   */
  public static <W> Transducer<W> of(
      Transducer<W> source,
      LabelIds ids,
      boolean inputWords,
      boolean outputWords,
      Set<String> silent) {
    Letters letters = new Letters(ids);
    Transducer.Builder<W> result = Transducer.builder(source.semiring());
    Map<Integer, List<Arc<W>>> leaving =
        source.arcs().stream().collect(Collectors.groupingBy(Arc::source));
    // A state is one of the source's, and the sides on which a word was written before.
    Map<List<Integer>, Integer> states = new HashMap<>();
    Deque<List<Integer>> open = new ArrayDeque<>();
    ToIntFunction<List<Integer>> number =
        pair ->
            states.computeIfAbsent(
                pair,
                fresh -> {
                  open.add(fresh);
                  return result.newState();
                });
    source
        .initialWeights()
        .forEach((state, weight) -> result.initial(number.applyAsInt(List.of(state, 0)), weight));
    while (!open.isEmpty()) {
      List<Integer> pair = open.remove();
      int from = number.applyAsInt(pair);
      int begun = pair.get(1);
      result.accepting(
          from, source.finalWeights().getOrDefault(pair.get(0), source.semiring().zero()));
      for (Arc<W> arc : leaving.getOrDefault(pair.get(0), List.of())) {
        int sides =
            (inputWords && !silent.containsAll(arc.input()) ? INPUT_BEGUN : 0)
                | (outputWords && !silent.containsAll(arc.output()) ? OUTPUT_BEGUN : 0);
        List<String> input =
            letters.spelled(arc.input(), inputWords, (begun & sides & INPUT_BEGUN) != 0);
        List<String> output =
            letters.spelled(arc.output(), outputWords, (begun & sides & OUTPUT_BEGUN) != 0);
        int links = Math.max(1, Math.max(input.size(), output.size()));
        for (int i = 0, at = from; i < links; i++) {
          int to =
              i < links - 1
                  ? result.newState()
                  : number.applyAsInt(List.of(arc.target(), begun | sides));
          result.arc(
              at,
              to,
              i < input.size() ? input.get(i) : "",
              i < output.size() ? output.get(i) : "",
              i == 0 ? arc.weight() : source.semiring().one());
          at = to;
        }
      }
    }
    return result.build().withLabelIds(ids);
  }

  private List<String> spelled(List<String> symbols, boolean areWords, boolean followsWord) {
    List<String> letters = new ArrayList<>(followsWord ? List.of(Spelling.SPACE) : List.of());
    for (int s = 0; s < symbols.size(); s++) {
      String symbol = symbols.get(s);
      letters.addAll(areWords && s > 0 ? List.of(Spelling.SPACE) : List.of());
      for (int at = 0; at < symbol.length(); ) {
        int here = at;
        Optional<String> whole =
            Characters.isByte(symbol)
                ? Optional.of(symbol)
                : named.stream().filter(name -> symbol.startsWith(name, here)).findFirst();
        String piece = whole.orElse(Character.toString(symbol.codePointAt(at)));
        letters.addAll(
            whole.isEmpty() && ids.kind() == LabelIds.Kind.BYTES
                ? Characters.bytes(piece)
                : List.of(piece));
        at += piece.length();
      }
    }
    return letters;
  }
}
