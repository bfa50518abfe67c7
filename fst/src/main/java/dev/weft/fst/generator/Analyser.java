package dev.weft.fst.generator;

import com.carrotsearch.hppc.LongHashSet;
import dev.weft.core.LimitException;
import dev.weft.core.util.Accents;
import dev.weft.core.util.Pairs;
import dev.weft.fst.machine.ArcIndex;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.WeightedMachine;
import dev.weft.fst.spelling.Characters;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs a transducer backwards over a line, and finds what it may have read to write each stretch of
 * it. Capitals, flags and Apertium's ~ are disregarded, so it finds too much and never too little.
 * Safe to share.
 */
public final class Analyser {
  private static final int MOST_STEPS = 50_000_000;
  private static final int LONGEST_PATH = 1000;

  private final WeightedMachine<?> inverse;
  private final ArcIndex arcs;
  private final boolean hasBytes;

  /** The labels by their folded text. Those without any are under the empty text. */
  private final NavigableMap<String, List<Integer>> labels = new TreeMap<>();

  /** An arc of the graph of a line's letters, or a stretch of them that spells a label. */
  private record Step(int label, int to) {}

  private record Found(int from, int to, String input) {}

  public Analyser(WeightedMachine<?> transducer) {
    inverse = transducer.inverted();
    arcs = inverse.machine().byInput();
    labels.put("", new ArrayList<>(List.of(Machine.EPSILON)));
    for (int label : inverse.machine().inputSymbols().stream().toArray()) {
      String symbol = inverse.symbols().name(label);
      labels
          .computeIfAbsent(
              inverse.isSilent(symbol) ? "" : folded(Characters.text(symbol)),
              text -> new ArrayList<>(1))
          .add(label);
    }
    hasBytes = inverse.symbols().all().stream().anyMatch(Characters::isByte);
  }

  private static String folded(String text) {
    StringBuilder small = new StringBuilder();
    Accents.decomposed(text.replace("~", "").replace('’', '\''))
        .codePoints()
        .forEach(c -> small.appendCodePoint(Character.toLowerCase(Character.toUpperCase(c))));
    return small.toString();
  }

  /**
   * Returns the forms that are written as some whole words of a line, or as a part of a word up to
   * a mark. A post-generator's rules are undone first: each gives the line another path.
   */
  public List<String> forms(String line, @Nullable Analyser postGenerator) {
    Stream<String> texts =
        hasBytes
            ? Stream.of(line, line.toLowerCase(Locale.ROOT)).map(Analyser::inBytes)
            : Stream.of(line);
    return texts.flatMap(text -> formsIn(folded(text) + " ", postGenerator)).distinct().toList();
  }

  private static String inBytes(String text) {
    return Characters.bytes(Accents.composed(text)).stream()
        .map(Characters::text)
        .collect(Collectors.joining());
  }

  private Stream<String> formsIn(String text, @Nullable Analyser postGenerator) {
    List<List<Step>> letters = new ArrayList<>();
    text.chars()
        .forEach(c -> letters.add(new ArrayList<>(List.of(new Step(c, letters.size() + 1)))));
    letters.add(new ArrayList<>());
    if (postGenerator != null) {
      postGenerator.new Walk(letters).from(node -> true).forEach(rule -> undo(rule, text, letters));
    }
    BitSet edges = BitSet.valueOf(new long[] {1});
    for (int node = 0; node < letters.size(); node++) {
      for (Step step : letters.get(node)) {
        if (!Character.isLetter(step.label) && !Character.isSurrogate((char) step.label)) {
          edges.set(node);
          edges.set(step.to);
        }
      }
    }
    return new Walk(letters)
        .from(edges::get).stream()
            .filter(found -> edges.get(found.to))
            .map(found -> Accents.composed(found.input));
  }

  /** Adds a path for the letters that a rule has changed, and leaves out those that it copied. */
  private static void undo(Found rule, String text, List<List<Step>> letters) {
    String input = folded(rule.input);
    int from = rule.from;
    int to = rule.to;
    while (Math.min(to - from, input.length()) > 1 && input.charAt(0) == text.charAt(from)) {
      input = input.substring(1);
      from++;
    }
    while (Math.min(to - from, input.length()) > 1 && input.endsWith(text.substring(to - 1, to))) {
      input = input.substring(0, input.length() - 1);
      to--;
    }
    if (to > from && !spells(letters, from, input, to)) {
      for (int i = 0, node = from; i < input.length(); i++) {
        int next = i == input.length() - 1 ? to : letters.size();
        letters.get(node).add(new Step(input.charAt(i), next));
        if (next != to) {
          letters.add(new ArrayList<>(1));
        }
        node = next;
      }
    }
  }

  private static boolean spells(List<List<Step>> letters, int from, String text, int to) {
    return text.isEmpty()
        ? from == to
        : letters.get(from).stream()
            .anyMatch(
                step ->
                    step.label == text.charAt(0)
                        && spells(letters, step.to, text.substring(1), to));
  }

  /** Follows the paths of the inverse along an acyclic graph of letters, depth first. */
  private final class Walk {
    private final List<List<Step>> letters;
    private final List<List<Step>> symbols = new ArrayList<>();
    private final Set<Found> found = new LinkedHashSet<>();
    private final LongHashSet onPath = new LongHashSet();
    private final List<String> input = new ArrayList<>();
    private int steps;

    Walk(List<List<Step>> letters) {
      this.letters = letters;
      for (int node = 0; node < letters.size(); node++) {
        symbols.add(new ArrayList<>());
        addSymbols("", node, symbols.get(node));
      }
    }

    private void addSymbols(String text, int node, List<Step> into) {
      String next = labels.ceilingKey(text);
      if (next != null && next.startsWith(text)) {
        labels.getOrDefault(text, List.of()).forEach(label -> into.add(new Step(label, node)));
        letters.get(node).forEach(step -> addSymbols(text + (char) step.label, step.to, into));
      }
    }

    Set<Found> from(IntPredicate isStart) {
      for (int node = 0; node < letters.size(); node++) {
        for (int state : isStart.test(node) ? inverse.machine().initials() : new int[0]) {
          walk(node, node, state);
        }
      }
      return found;
    }

    private void walk(int start, int node, int state) {
      if (++steps > MOST_STEPS || onPath.size() == LONGEST_PATH) {
        throw new LimitException("the generator has too many ways to write these words");
      }
      if (!onPath.add(Pairs.of(node, state))) {
        return;
      }
      if (inverse.machine().isFinal(state)) {
        found.add(new Found(start, node, Characters.joined(input)));
      }
      int length = input.size();
      for (Step symbol : symbols.get(node)) {
        int first = symbol.label < 0 ? arcs.start(state) : arcs.seek(state, symbol.label);
        for (int i = first; i < arcs.end(state) && arcs.label(i) == symbol.label; i++) {
          input.addAll(inverse.output(arcs.arc(i)));
          walk(start, symbol.to, inverse.machine().target(arcs.arc(i)));
          input.subList(length, input.size()).clear();
        }
      }
      onPath.removeAll(Pairs.of(node, state));
    }
  }
}
