package dev.weft.fst.arcs;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.Symbol;
import dev.weft.core.util.Accents;
import dev.weft.core.util.Lazy;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.ArcLookup;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Numbering;
import dev.weft.fst.machine.Symbols;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.machine.WeightedMachine;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * A transducer's plain arcs, and beside them its {@link OpenArc}s, each made for one word at a
 * time. The word is the one that the caller asks about, or else each that can arrive.
 */
final class OpenArcs implements Machine {
  private final TransducerStage stage;
  private final Alphabet alphabet;
  private final ArcLookup plain;
  private final Numbering<Inside> insides = new Numbering<>();
  private final Lazy<int[]> arriving;
  private final Lazy<Map<String, List<Integer>>> arrivingByClass;

  /** By arc made here: the transducer's arc that it starts or else -1, and the symbol it writes. */
  private final IntArrayList started = new IntArrayList();

  private final IntArrayList wrote = new IntArrayList();

  /**
   * What the copies of a member that are still to come must be. It is read as named just if one of
   * its copies is, so an arc that reads it first guesses that, and the copies check the guess.
   */
  private enum Guess {
    NONE,
    ALL_UNNAMED,
    SOME_NAMED
  }

  /** A place in the string that an open arc writes, with the symbol that it read. */
  private record Inside(int arc, int position, int symbol, Guess guess) {}

  OpenArcs(TransducerStage stage, Alphabet alphabet) {
    this.stage = stage;
    this.alphabet = alphabet;
    plain = new ArcLookup(stage.plain);
    Lazy<int[]> symbols = new Lazy<>(() -> stage.arriving.symbols(alphabet));
    arriving = symbols;
    arrivingByClass =
        new Lazy<>(
            () ->
                Arrays.stream(symbols.get())
                    .boxed()
                    .collect(Collectors.groupingBy(this::classReading)));
  }

  @Override
  public int[] initials() {
    return plain.initials();
  }

  @Override
  public boolean isFinal(int state) {
    return plain.isFinal(state);
  }

  private int firstOpen(int state) {
    return hasOpenArcs(state) ? stage.openByState.start(state) : 0;
  }

  private int endOfOpen(int state) {
    return hasOpenArcs(state) ? stage.openByState.end(state) : 0;
  }

  private boolean hasOpenArcs(int state) {
    return !stage.open.isEmpty() && state < stage.plain.states();
  }

  private OpenArc open(int position) {
    return stage.open.get(stage.openByState.item(position));
  }

  @Override
  public void arcs(int state, int input, int output, Sink sink) {
    if (state >= plain.states()) {
      if (Symbols.matches(input, EPSILON)) {
        write(insides.get(state - plain.states()), EPSILON, output, sink);
      }
      return;
    }
    plain.arcs(state, input, output, sink);
    for (int i = firstOpen(state); i < endOfOpen(state); i++) {
      OpenArc arc = open(i);
      if (stage.source.isPresent(arc.arc())) {
        for (int symbol : candidates(arc, input, output)) {
          if (Symbols.matches(input, symbol) && reads(arc, symbol)) {
            start(i, symbol, output, sink);
          }
        }
      }
    }
  }

  /** Returns the symbols that an arc may read in order to match two patterns. */
  private int[] candidates(OpenArc arc, int input, int output) {
    int first = arc.outputs().length == 0 ? EPSILON : arc.outputs()[0];
    if (first >= EPSILON ? !Symbols.matches(output, first) : output == EPSILON) {
      return new int[0];
    }
    if (arc.kind() == Matcher.Kind.NAMED) {
      return new int[] {arc.input()};
    }
    if (input >= EPSILON || (first == OpenArc.COPY && output >= 0)) {
      return input == EPSILON ? new int[0] : new int[] {Symbols.of(input >= 0 ? input : output)};
    }
    return arc.kind() != Matcher.Kind.CLASS
        ? arriving.get()
        : arrivingByClass.get().getOrDefault(alphabet.name(arc.input()), List.of()).stream()
            .mapToInt(symbol -> symbol)
            .toArray();
  }

  private String classReading(int symbol) {
    return stage.labels.classReading(alphabet.name(symbol), alphabet);
  }

  private boolean reads(OpenArc arc, int symbol) {
    return switch (arc.kind()) {
      case NAMED -> symbol == arc.input();
      case OUTSIDE -> stage.labels.isOutside(alphabet.name(symbol), alphabet);
      case CLASS -> classReading(symbol).equals(alphabet.name(arc.input()));
      case REST -> !covers(arc.source(), symbol, false);
      case ANY -> true;
    };
  }

  /** Tells whether a state has an arc for a symbol other than σ, and perhaps other than ρ. */
  boolean covers(int state, int symbol, boolean withRest) {
    boolean found = stage.names(state, symbol);
    for (int i = firstOpen(state); i < endOfOpen(state) && !found; i++) {
      Matcher.Kind kind = open(i).kind();
      found =
          kind == Matcher.Kind.REST ? withRest : kind != Matcher.Kind.ANY && reads(open(i), symbol);
    }
    return found;
  }

  private void start(int position, int symbol, int output, Sink sink) {
    OpenArc arc = open(position);
    if (arc.remembers() && stage.arriving.isMember(alphabet.name(symbol))) {
      write(
          new Inside(position, 0, symbol, Guess.ALL_UNNAMED),
          Symbols.unnamed(symbol),
          output,
          sink);
      write(new Inside(position, 0, symbol, Guess.SOME_NAMED), symbol, output, sink);
    } else {
      boolean named =
          arc.kind() == Matcher.Kind.NAMED || (arc.copies() > 0 && Symbols.isNamed(output));
      write(
          new Inside(position, 0, symbol, Guess.NONE),
          named ? symbol : Symbols.unnamed(symbol),
          output,
          sink);
    }
  }

  /** Reports the arc that writes one place of a string, if it matches a pattern. */
  private void write(Inside at, int input, int output, Sink sink) {
    OpenArc arc = open(at.arc);
    int wanted = arc.outputs().length == 0 ? EPSILON : arc.outputs()[at.position];
    boolean namesCopy = wanted == OpenArc.COPY && Symbols.isNamed(output);
    int symbol = wanted;
    if (wanted < EPSILON) {
      symbol =
          wanted == OpenArc.COPY ? at.symbol : member(OpenArc.anyOf(wanted), at.symbol, output);
    }
    Guess guess = namesCopy ? Guess.NONE : at.guess;
    boolean last = at.position + 1 >= arc.outputs().length;
    if (!Symbols.matches(output, symbol)
        || (namesCopy && at.guess == Guess.ALL_UNNAMED)
        || (last && guess == Guess.SOME_NAMED)) {
      return;
    }
    int kept = arc.remembers() ? at.symbol : EPSILON;
    started.add(at.position == 0 ? arc.arc() : -1);
    wrote.add(symbol);
    sink.arc(
        input,
        wanted == OpenArc.COPY && !arc.remembers() ? Symbols.unnamed(symbol) : symbol,
        last
            ? arc.target()
            : plain.states() + insides.id(new Inside(at.arc, at.position + 1, kept, guess)),
        stage.plain.arcs() + wrote.size() - 1);
  }

  /** Returns the word that an output pattern names if it is in a set, or else the set's name. */
  private int member(int set, int read, int output) {
    if (!Symbols.isNamed(output) || !Accents.isComposed(alphabet.name(output))) {
      return set;
    }
    String word = alphabet.name(output);
    boolean holds =
        alphabet.name(set).equals(WeightedMachine.UNKNOWN)
            ? (read == EPSILON || !word.equals(Accents.composed(alphabet.name(read))))
                && stage.labels.isOutside(word, alphabet)
                && !Symbol.isReserved(word)
            : stage.labels.classOrItself(word).equals(alphabet.name(set));
    return holds ? output : set;
  }

  @Override
  public int estimate(int state, int input, int output) {
    if (state >= plain.states()) {
      return output == EPSILON ? 0 : 1;
    }
    long count = plain.estimate(state, input, output);
    for (int i = firstOpen(state); i < endOfOpen(state); i++) {
      if (output == ALL || (output == EPSILON) == (open(i).outputs().length == 0)) {
        boolean lists = input < EPSILON && (output < 0 || open(i).copies() == 0);
        count += lists ? alphabet.size() : 1;
      }
    }
    return (int) Math.min(Integer.MAX_VALUE, count);
  }

  @Override
  public boolean needsOutput(int state, int input) {
    boolean needs = state >= plain.states();
    for (int i = firstOpen(state); i < endOfOpen(state) && !needs; i++) {
      int[] outputs = open(i).outputs();
      needs =
          (outputs.length > 0 && outputs[0] < OpenArc.COPY)
              || (stage.arriving.hasSets() && open(i).remembers());
    }
    return needs;
  }

  /** Returns the transducer's arc that an arc starts, or -1. */
  int sourceArc(int arc) {
    if (arc == NO_ARC) {
      return -1;
    }
    int plainArcs = stage.plain.arcs();
    return arc < plainArcs ? stage.sourceArcs.get(arc) : started.get(arc - plainArcs);
  }

  @Override
  public boolean isWithinArc(int state) {
    return plain.isWithinArc(state);
  }

  @Override
  public Trace trace() {
    return Trace.of(
        (arc, visitor) -> {
          if (sourceArc(arc) >= 0) {
            visitor.visit(stage.number, sourceArc(arc));
          }
          if (arc >= stage.plain.arcs() && wrote.get(arc - stage.plain.arcs()) != EPSILON) {
            visitor.wrote(stage.number, wrote.get(arc - stage.plain.arcs()));
          }
        },
        plain.trace());
  }
}
