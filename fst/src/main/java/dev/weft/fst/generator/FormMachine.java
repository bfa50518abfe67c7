package dev.weft.fst.generator;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntStack;
import dev.weft.core.ImpossibleException;
import dev.weft.core.util.Accents;
import dev.weft.core.util.Groups;
import dev.weft.core.util.Interrupts;
import dev.weft.core.util.Names;
import dev.weft.core.util.WordClasses;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.WeightedBuilder;
import dev.weft.fst.machine.WeightedMachine;
import dev.weft.fst.spelling.Spelling;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Builds a transducer that reads whole forms, and has a copy of the generator's paths for each. It
 * keeps their cycles, so it serves where they cannot be listed. Its states are pairs of a state of
 * the paths and one of a {@link Grouping}.
 *
 * @param <W> the type of the weights
 */
public final class FormMachine<W> {
  private final GeneratorPaths<W> generator;
  private final StoredMachine paths;
  private final Grouping grouping;
  private final boolean spaced;
  private final W one;
  private final WeightedBuilder<W> result;

  /** By state of the grouping: where a form starts, and where it ends. */
  private final Map<String, Integer> entries = new LinkedHashMap<>();

  private final Map<String, Integer> exits = new HashMap<>();

  /**
   * @param isStart whether the next letter is the first of an output that takes a form's capitals
   */
  private record Pair(int state, String group, boolean isStart) {}

  /**
   * Starts a transducer.
   *
   * @param spaced whether it reads a space between two forms
   */
  public FormMachine(GeneratorPaths<W> generator, Grouping grouping, boolean spaced) {
    this.generator = generator;
    this.grouping = grouping;
    this.spaced = spaced;
    paths = generator.paths.machine();
    one = generator.paths.semiring().one();
    result = new WeightedBuilder<>(generator.paths.semiring());
    for (String group : grouping.betweenForms()) {
      int entry = result.shape.state();
      int exit = spaced ? result.shape.state() : entry;
      entries.put(group, entry);
      exits.put(group, exit);
      result.accepting(exit, one);
      if (spaced) {
        result.arc(exit, entry, Spelling.SPACE, "", one);
      }
    }
    result.initial(0, one).accepting(0, one);
  }

  /** Adds each form, and returns the builder. A rejected one is copied if it is to be kept. */
  public WeightedBuilder<W> build(Entries wanted, boolean keepsRejected) {
    Names places = new Names();
    generator.forms.forEach(spelling -> places.add(Accents.composed(spelling)));
    int[] finals = paths.finals();
    Groups ends =
        new Groups(generator.forms.size(), finals.length, i -> generator.formAt(finals[i]));
    Groups entering = new Groups(paths.states(), paths.arcs(), paths::target);
    for (String name : wanted.forms()) {
      String spelling = wanted.spellings().get(name);
      if (spelling == null) {
        addRejected(name, keepsRejected);
        continue;
      }
      int form = places.find(Accents.composed(spelling));
      // The arcs of a form's paths, found backwards from its ends, by their source.
      Map<Integer, IntArrayList> leaving = new HashMap<>();
      IntStack open = IntStack.from(Arrays.stream(ends.items(form)).map(i -> finals[i]).toArray());
      Arrays.stream(open.toArray()).forEach(state -> leaving.put(state, new IntArrayList()));
      while (!open.isEmpty()) {
        for (int arc : entering.items(open.pop())) {
          if (!leaving.containsKey(paths.source(arc))) {
            open.push(paths.source(arc));
          }
          leaving.computeIfAbsent(paths.source(arc), fresh -> new IntArrayList()).add(arc);
        }
      }
      add(name, form, leaving, wanted.takesCapitals() && !spelling.equals(name));
    }
    return result;
  }

  private void add(
      String name, int form, Map<Integer, IntArrayList> leaving, boolean takesCapitals) {
    Map<Pair, Integer> ids = new HashMap<>();
    Deque<Pair> open = new ArrayDeque<>();
    ToIntFunction<Pair> id =
        pair ->
            ids.computeIfAbsent(
                pair,
                fresh -> {
                  open.add(fresh);
                  return result.shape.state();
                });
    for (int q : Arrays.stream(paths.initials()).filter(leaving::containsKey).toArray()) {
      entries.forEach(
          (group, entry) ->
              result.arc(
                  entry,
                  id.applyAsInt(new Pair(q, group, takesCapitals)),
                  List.of(name),
                  List.of(),
                  generator.paths.initialWeight(q)));
    }
    while (!open.isEmpty()) {
      Interrupts.check();
      Pair pair = open.remove();
      int from = id.applyAsInt(pair);
      for (int arc : Objects.requireNonNull(leaving.get(pair.state)).toArray()) {
        List<String> symbols = new ArrayList<>();
        boolean isStart = pair.isStart;
        for (String symbol : generator.paths.output(arc)) {
          symbols.add(takesCapitals ? Capitals.applied(name, symbol, isStart) : symbol);
          isStart &= symbol.equals("~");
        }
        Grouping.Move move = after(pair.group, symbols);
        if (move != null) {
          write(
              from,
              id.applyAsInt(new Pair(paths.target(arc), move.state(), isStart)),
              move,
              generator.paths.weight(arc));
        }
      }
      if (paths.isFinal(pair.state) && generator.formAt(pair.state) == form) {
        leave(
            from,
            after(pair.group, List.of(Spelling.SPACE)),
            generator.paths.finalWeight(pair.state));
      }
    }
  }

  /** Even a form that is dropped has an arc, so that it is not spelled as several others. */
  private void addRejected(String form, boolean kept) {
    if (kept && WordClasses.isClass(form)) {
      if (spaced) {
        throw new ImpossibleException(
            "a generator with endless outputs works on letters, and so cannot keep the unseen words as they are; put a transducer on words after it");
      }
      result.arc(0, 0, form, form);
      return;
    }
    entries.forEach(
        (group, entry) -> {
          int read = result.shape.state();
          result.arc(entry, read, List.of(form), List.of(), one);
          if (kept) {
            leave(
                read,
                after(
                    group,
                    (form + Spelling.SPACE).codePoints().mapToObj(Character::toString).toList()),
                one);
          }
        });
  }

  private Grouping.@Nullable Move after(String group, List<String> symbols) {
    String state = group;
    List<String> output = new ArrayList<>();
    for (String symbol : symbols) {
      Grouping.Move move = grouping.after(state, symbol);
      if (move == null) {
        return null;
      }
      state = move.state();
      output.addAll(move.output());
    }
    return new Grouping.Move(state, output);
  }

  private void leave(int from, Grouping.@Nullable Move move, W weight) {
    if (move != null) {
      write(from, Objects.requireNonNull(exits.get(move.state())), move, weight);
    }
  }

  /** A wildcard must be alone on its arc, and only a space can come before it. */
  private void write(int from, int to, Grouping.Move move, W weight) {
    List<String> output = move.output();
    if (output.size() > 1 && output.contains(WeightedMachine.UNKNOWN)) {
      int between = result.shape.state();
      result
          .arc(from, between, "", Spelling.SPACE, weight)
          .arc(between, to, "", WeightedMachine.UNKNOWN, one);
    } else {
      result.arc(from, to, List.of(), output, weight);
    }
  }
}
