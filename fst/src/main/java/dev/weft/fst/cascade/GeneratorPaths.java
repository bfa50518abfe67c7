package dev.weft.fst.cascade;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntIntHashMap;
import dev.weft.core.Semiring;
import dev.weft.core.util.Names;
import dev.weft.core.util.PairIds;
import dev.weft.fst.machine.FlagExpansion;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Product;
import dev.weft.fst.machine.Stage;
import dev.weft.fst.machine.Surroundings;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.machine.WeightedMachine;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * The paths of a generator that read some forms. The forms' spellings make one acceptor, which is
 * composed with the generator and trimmed, so a walk of the result meets no dead end.
 *
 * @param <W> the type of the weights
 */
public final class GeneratorPaths<W> {
  public final List<String> forms;
  public final Semiring<W> semiring;
  public final Names alphabet = new Names();
  public final Machine paths;

  private final WeightedMachine<W> generator;
  private final Stage stage;

  /** By state of the acceptor: the form that ends there. */
  private final IntIntHashMap formEnding = new IntIntHashMap();

  /**
   * Runs a generator on some forms, of which no two are canonically equivalent.
   *
   * @param named the symbols that an arc which writes any unknown one writes by name, besides those
   *     of the forms
   */
  public GeneratorPaths(
      List<String> forms, WeightedMachine<W> generator, Collection<String> named, long maxArcs) {
    this.forms = forms;
    this.generator = generator;
    semiring = generator.semiring();
    Machine spellings = acceptor(new Spelling(generator));
    BitSet letters = new BitSet();
    letters.set(0, alphabet.size());
    List<String> known =
        Stream.concat(alphabet.all().stream(), named.stream())
            .filter(s -> !s.equals(Spelling.SPACE))
            .toList();
    stage =
        Objects.requireNonNull(
            new Stage(0, generator, alphabet, letters, known)
                .reading(spellings)
                .enforced(new Surroundings(spellings, null), FlagExpansion.UNLIMITED));
    paths = Product.of(spellings, stage.paths(), maxArcs);
  }

  /** Forms with one spelling share a trie, and each other one has its own lattice. */
  private Machine acceptor(Spelling spelling) {
    Machine.Builder result = new Machine.Builder();
    result.setInitial(result.state(), true);
    PairIds children = new PairIds(1);
    IntArrayList childStates = new IntArrayList();
    for (String form : forms) {
      Spellings ways = new Spellings(form, spelling);
      int state = ways.isChain() ? 0 : addLattice(ways, result);
      for (int i = 0; ways.isChain() && i < ways.pieces.size(); i++) {
        int label = alphabet.add(ways.pieces.get(i).symbol());
        int child = children.id(state, label);
        if (child == childStates.size()) {
          childStates.add(result.state());
          Acceptors.copy(result, state, childStates.get(child), label);
        }
        state = childStates.get(child);
      }
      result.setFinal(state, true);
      formEnding.put(state, formEnding.size());
    }
    return result.build(Trace.stage(Trace.OBSERVATION));
  }

  private int addLattice(Spellings ways, Machine.Builder result) {
    int[] states = new int[ways.states];
    Arrays.setAll(states, q -> q == 0 ? 0 : result.state());
    for (Spellings.Piece piece : ways.pieces) {
      Acceptors.copy(
          result, states[piece.from()], states[piece.to()], alphabet.add(piece.symbol()));
    }
    return states[ways.end];
  }

  /** Returns the place among the forms of the one whose paths end at a state. */
  public int formAt(int finalState) {
    return formEnding.get(paths.observedState(finalState));
  }

  /** Returns the places of the forms that have a path. */
  public BitSet accepted() {
    BitSet accepted = new BitSet();
    Arrays.stream(paths.finals()).map(this::formAt).forEach(accepted::set);
    return accepted;
  }

  public W weight(int arc) {
    IntArrayList own = new IntArrayList(1);
    paths
        .trace()
        .arc(
            arc,
            (part, index) -> {
              if (part != Trace.OBSERVATION) {
                own.add(index);
              }
            });
    W weight = semiring.one();
    for (int i = 0; i < own.size(); i++) {
      weight = semiring.times(weight, generator.weight(stage.sourceArc(own.get(i))));
    }
    return weight;
  }

  public W initialWeight(int state) {
    return generator.initialWeight(inGenerator(state));
  }

  public W finalWeight(int state) {
    return generator.finalWeight(inGenerator(state));
  }

  private int inGenerator(int state) {
    int[] found = {-1};
    paths
        .trace()
        .state(state, (part, index) -> found[0] = part == Trace.OBSERVATION ? found[0] : index);
    return found[0];
  }
}
