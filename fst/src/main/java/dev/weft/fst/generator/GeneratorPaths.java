package dev.weft.fst.generator;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntIntHashMap;
import dev.weft.core.ImpossibleException;
import dev.weft.core.LimitException;
import dev.weft.core.util.Names;
import dev.weft.fst.arcs.TransducerStage;
import dev.weft.fst.arcs.UnseenClasses;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.ArcIndex;
import dev.weft.fst.machine.ArcLookup;
import dev.weft.fst.machine.Expansion;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Paths;
import dev.weft.fst.machine.Product;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.Vocabulary;
import dev.weft.fst.machine.WeightedMachine;
import dev.weft.fst.spelling.Spelling;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The paths of a generator that read some forms. The forms' spellings make one acceptor, which is
 * composed with the generator and trimmed, so a walk of the result meets no dead end.
 *
 * @param <W> the type of the weights
 */
public final class GeneratorPaths<W> {
  private static final int MOST_PER_FORM = 100_000;

  public final List<String> forms;
  public final WeightedMachine<W> paths;

  /** By state of the acceptor: the form that ends there. */
  private final IntIntHashMap formEnding = new IntIntHashMap();

  /**
   * What one path writes, and weighs.
   *
   * @param <W> the type of the weight
   */
  public record Output<W>(List<String> words, W weight) {}

  /**
   * Runs a generator on some forms, of which no two are canonically equivalent.
   *
   * @param named the symbols that an arc which writes any unknown one writes by name, besides those
   *     of the forms
   */
  public GeneratorPaths(
      List<String> forms, WeightedMachine<W> generator, Collection<String> named, long maxArcs) {
    this.forms = forms;
    Alphabet alphabet = new Alphabet(List.of());
    IntArrayList finals = new IntArrayList();
    StoredMachine spellings = new Spelling(generator).acceptor(forms, alphabet, finals);
    IntStream.range(0, finals.size()).forEach(form -> formEnding.put(finals.get(form), form));
    Vocabulary letters = Vocabulary.of(alphabet);
    TransducerStage stage =
        new TransducerStage(0, generator, alphabet, letters, UnseenClasses.NONE);
    Machine all = new Product(new ArcLookup(spellings), stage.machine(alphabet));
    if (stage.writesUnknown()) {
      BitSet symbols = (BitSet) stage.written().listed().clone();
      symbols.or(letters.listed());
      named.forEach(symbol -> symbols.set(alphabet.add(symbol)));
      int space = alphabet.find(Spelling.SPACE);
      StoredMachine any = StoredMachine.looping(symbols.stream().toArray());
      all = new Product(all, new ArcLookup(any, arc -> any.input(arc) == space));
    }
    StoredMachine product = Expansion.of(all, letters.listed(), maxArcs);
    Names names = new Names();
    IntStream.range(0, alphabet.size()).mapToObj(alphabet::name).forEach(names::add);
    paths = generator.along(product, names);
  }

  /** Returns the place among the forms of the one whose paths end at a state. */
  int formAt(int finalState) {
    return formEnding.get(paths.machine().observedState(finalState));
  }

  /** Returns the places of the forms that have a path. */
  public BitSet accepted() {
    BitSet accepted = new BitSet();
    Arrays.stream(paths.machine().finals()).map(this::formAt).forEach(accepted::set);
    return accepted;
  }

  /**
   * Returns, for each form, the output of each of its paths.
   *
   * @throws ImpossibleException if a form has infinitely many paths
   * @throws LimitException if a form has more than 100,000
   */
  public List<List<Output<W>>> outputs() {
    List<List<Output<W>>> found = new ArrayList<>();
    forms.forEach(form -> found.add(new ArrayList<>(1)));
    Paths.visit(
        paths,
        (end, symbols, weight) -> {
          int form = formAt(end);
          if (symbols.contains(WeightedMachine.UNKNOWN)) {
            throw new ImpossibleException(
                "the generator has infinitely many outputs for '"
                    + forms.get(form)
                    + "': it writes any unknown symbol");
          }
          if (found.get(form).size() == MOST_PER_FORM) {
            throw new LimitException(
                "the generator has more than "
                    + MOST_PER_FORM
                    + " paths for '"
                    + forms.get(form)
                    + "'");
          }
          found.get(form).add(new Output<>(Spelling.join(symbols), weight));
        },
        state ->
            new ImpossibleException(
                "the generator has infinitely many outputs, or paths, for '"
                    + formAfter(state)
                    + "'"));
    return found;
  }

  /** Returns some form whose paths go through a state. */
  private String formAfter(int state) {
    StoredMachine machine = paths.machine();
    ArcIndex arcs = machine.byInput();
    Set<Integer> seen = new HashSet<>();
    Deque<Integer> open = new ArrayDeque<>(List.of(state));
    while (!machine.isFinal(open.element())) {
      int from = open.remove();
      IntStream.range(arcs.start(from), arcs.end(from))
          .map(i -> machine.target(arcs.arc(i)))
          .filter(seen::add)
          .forEach(open::add);
    }
    return forms.get(formAt(open.element()));
  }
}
