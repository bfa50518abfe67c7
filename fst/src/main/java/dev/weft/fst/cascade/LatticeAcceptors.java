package dev.weft.fst.cascade;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.ImpossibleException;
import dev.weft.core.util.Accents;
import dev.weft.core.util.Interrupts;
import dev.weft.core.util.Names;
import dev.weft.fst.machine.ArcIndex;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Product;
import dev.weft.fst.machine.Rewrites;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.machine.WeightedMachine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;

/**
 * Makes the acceptor for a word lattice, with one path for each pair of a path of the lattice and
 * an output that has its words. The lattice's weights are found by the trace's {@link
 * Trace#LATTICE}, which numbers its arcs, and after them its states as initial and as final.
 */
final class LatticeAcceptors {
  private final Cascade<?> cascade;
  private final WeightedMachine<?> source;
  private final Machine lattice;
  private final Machine.Builder result = new Machine.Builder();

  /** By arc of the result: the part of the lattice that it weighs as, or -1. */
  private final IntArrayList origins = new IntArrayList();

  private final List<Place> places = new ArrayList<>();
  private final Map<Place, Integer> ids = new HashMap<>();

  /** What came last, at a state of the lattice. */
  private enum Last {
    NOTHING,
    WORD,
    SPACE,
    LETTERS
  }

  /** A state on letters, with the text of the word so far. */
  private record Place(int state, Last last, String text) {}

  private LatticeAcceptors(Cascade<?> cascade, WeightedMachine<?> source) {
    this.cascade = cascade;
    this.source = source;
    lattice = source.machine();
  }

  static Machine of(
      Cascade<?> cascade, WeightedMachine<?> lattice, boolean anyStart, boolean anyEnd) {
    if ((anyStart && anyEnd) || (cascade.isSpelled() && (anyStart || anyEnd))) {
      throw new ImpossibleException(
          "a lattice of several paths cannot be an infix, and on letters it must be the whole output");
    }
    LatticeAcceptors acceptor = new LatticeAcceptors(cascade, lattice);
    return cascade.isSpelled() ? acceptor.overLetters() : acceptor.overWords(anyStart, anyEnd);
  }

  private Machine.Builder add(int from, int to, int symbol, int origin) {
    origins.add(origin);
    return result.arc(from, to, symbol).write(symbol);
  }

  private Machine build(IntUnaryOperator states) {
    return result.build(
        Trace.stage(Trace.OBSERVATION)
            .and(Trace.stage(Trace.LATTICE).through(origins::get, states)));
  }

  private Machine overWords(boolean anyStart, boolean anyEnd) {
    int states = lattice.states();
    List<List<Integer>> symbols =
        source.symbols().all().stream()
            .map(Accents::composed)
            .map(
                word ->
                    Stream.concat(
                            cascade.outputs().heardAs(word), Stream.of(cascade.typoMark(word)))
                        .filter(symbol -> symbol >= 0)
                        .toList())
            .toList();
    for (int a = 0; a < lattice.arcs(); a++) {
      for (int symbol :
          lattice.input(a) < 0 ? List.of(Machine.EPSILON) : symbols.get(lattice.input(a))) {
        add(lattice.source(a), lattice.target(a), symbol, a);
      }
    }
    result.mention(states);
    for (int q : lattice.initials()) {
      result.setInitial(anyStart ? states : q, true);
      if (anyStart) {
        add(states, q, Machine.EPSILON, lattice.arcs() + q);
      }
    }
    for (int q : lattice.finals()) {
      result.setFinal(anyEnd ? states : q, true);
      if (anyEnd) {
        add(q, states, Machine.EPSILON, lattice.arcs() + states + q);
      }
    }
    for (int symbol : anyStart || anyEnd ? cascade.outputs().symbols() : new int[0]) {
      add(states, states, symbol, -1);
    }
    return build(q -> q < states ? q : -1);
  }

  /**
   * Reads characters and bytes, behind a machine that cuts each output symbol into those. The
   * lattice's ε-arcs come before the spaces between two words, so that their order makes no second
   * path.
   */
  private Machine overLetters() {
    Names letters = new Names();
    Machine.Builder cutter = Acceptors.chain(new int[0]);
    for (int symbol : cascade.outputs().symbols()) {
      String name = cascade.alphabet().name(symbol);
      cutter.arc(0, 0, symbol);
      (Characters.isByte(name) ? List.of(name) : Spelling.letters(name))
          .forEach(letter -> cutter.write(letters.add(letter)));
    }
    Viable viable = new Viable(source.symbols().all());
    Arrays.stream(lattice.initials())
        .forEach(q -> result.setInitial(id(q, Last.NOTHING, ""), true));
    for (int from = 0; from < places.size(); from++) {
      Interrupts.check();
      expand(from, places.get(from), letters, viable);
    }
    Machine cut = Rewrites.split(cutter.build(Trace.NONE));
    return Rewrites.echo(Product.of(cut, build(q -> places.get(q).state), cascade.maxRules()));
  }

  private int id(int state, Last last, String text) {
    return ids.computeIfAbsent(
        new Place(state, last, text),
        fresh -> {
          places.add(fresh);
          result.setFinal(places.size() - 1, last != Last.LETTERS && lattice.isFinal(state));
          return places.size() - 1;
        });
  }

  private void expand(int from, Place place, Names letters, Viable viable) {
    ArcIndex arcs = lattice.byInput();
    List<String> words = new ArrayList<>();
    for (int i = arcs.start(place.state); i < arcs.end(place.state); i++) {
      int target = lattice.target(arcs.arc(i));
      String word =
          arcs.label(i) < 0
              ? ""
              : Accents.decomposed(
                  String.join(
                      Spelling.SPACE,
                      Spelling.join(List.of(source.symbols().name(arcs.label(i))))));
      if (word.isEmpty() && (place.last == Last.NOTHING || place.last == Last.WORD)) {
        add(from, id(target, place.last, ""), Machine.EPSILON, arcs.arc(i));
      } else if (place.last == Last.LETTERS && word.equals(place.text)) {
        add(from, id(target, Last.WORD, ""), Machine.EPSILON, arcs.arc(i));
      }
      words.add(word);
    }
    for (int letter = 0; letter < letters.size(); letter++) {
      boolean isSpace = letters.name(letter).equals(Spelling.SPACE);
      if (isSpace && (place.last != Last.LETTERS || place.text.endsWith(Spelling.SPACE))) {
        add(from, place.last == Last.LETTERS ? from : id(place.state, Last.SPACE, ""), letter, -1);
      } else if (place.last != Last.WORD) {
        Characters.Text text = Characters.after(place.text, letters.name(letter));
        if (words.stream().anyMatch(word -> word.startsWith(text.settled()))
            && viable.test(text.pending())) {
          add(from, id(place.state, Last.LETTERS, text.settled() + text.pending()), letter, -1);
        }
      }
    }
  }
}
