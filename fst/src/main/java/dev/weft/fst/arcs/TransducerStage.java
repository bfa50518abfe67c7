package dev.weft.fst.arcs;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntIntHashMap;
import com.carrotsearch.hppc.LongHashSet;
import dev.weft.core.util.Groups;
import dev.weft.core.util.Lazy;
import dev.weft.core.util.Pairs;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.ArcLookup;
import dev.weft.fst.machine.Flags;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Stage;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.machine.Vocabulary;
import dev.weft.fst.machine.WeightedMachine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/**
 * A transducer as it stands in a cascade: in the cascade's alphabet, and without the arcs that
 * nothing arrives for. Its plain arcs are stored, and each other kind of arc adds a machine around
 * them: {@link OpenArcs}, {@link FailureArcs} and {@link FlagFilter}.
 */
public final class TransducerStage implements Stage {
  final int number;
  final WeightedMachine<?> source;
  final Vocabulary arriving;
  final Matcher labels;

  /** The arcs that name what they read and write, and for each the transducer's own. */
  public final StoredMachine plain;

  final IntArrayList sourceArcs = new IntArrayList();
  final List<OpenArc> open = new ArrayList<>();
  final Groups openByState;

  /** By state: its φ-arc. */
  final IntIntHashMap failures = new IntIntHashMap();

  /** Pairs of a state and a symbol. An arc of weight zero is never taken, but it stops φ and ρ. */
  private final LongHashSet absent = new LongHashSet();

  private final Alphabet alphabet;
  private final Lazy<FlagFilter.Analysis> flags;
  private final Vocabulary written;
  private final Lazy<Optional<LanguageModel>> model = new Lazy<>(() -> LanguageModel.of(this));

  /**
   * Places a transducer in a cascade.
   *
   * @param number what traces call the stage
   * @param alphabet the cascade's symbols, to which the transducer's are added
   */
  public TransducerStage(
      int number,
      WeightedMachine<?> source,
      Alphabet alphabet,
      Vocabulary arriving,
      UnseenClasses classes) {
    this.number = number;
    this.source = source;
    this.alphabet = alphabet;
    this.arriving = arriving;
    labels = new Matcher(source, alphabet, arriving, classes);
    StoredMachine own = source.machine();
    StoredMachine.Builder result = StoredMachine.Builder.withStatesOf(own);
    for (int arc = 0; arc < own.arcs(); arc++) {
      place(arc, result);
    }
    plain = result.build(Trace.stage(number).through(sourceArcs::get, state -> state));
    openByState =
        new Groups(open.isEmpty() ? 0 : own.states(), open.size(), i -> open.get(i).source());
    flags = new Lazy<>(() -> new FlagFilter.Analysis(own, new Flags(source.symbols().all())));
    written = new Written(this, alphabet).vocabulary();
  }

  private void place(int arc, StoredMachine.Builder result) {
    StoredMachine own = source.machine();
    Matcher.Kind kind = labels.kind(own.input(arc));
    boolean present = source.isPresent(arc);
    if (kind == Matcher.Kind.REST && !source.reads(arc)) {
      if (present) {
        failures.put(own.source(arc), arc);
      }
    } else if (kind != Matcher.Kind.NAMED) {
      addOpen(arc, kind, labels.written(own.input(arc)));
    } else {
      for (int input : labels.read(own.input(arc))) {
        if (!present) {
          absent.add(Pairs.of(own.source(arc), input));
        } else if (writesSet(arc)) {
          addOpen(arc, kind, input);
        } else {
          result.arc(own.source(arc), own.target(arc), input);
          for (int i = 0; i < own.outputLength(arc); i++) {
            result.write(labels.written(own.output(arc, i)));
          }
          sourceArcs.add(arc);
        }
      }
    }
  }

  private boolean writesSet(int arc) {
    for (int i = 0; i < source.machine().outputLength(arc); i++) {
      if (isSet(source.machine().output(arc, i))) {
        return true;
      }
    }
    return false;
  }

  private boolean isSet(int label) {
    return labels.kind(label) == Matcher.Kind.CLASS
        || (labels.kind(label) == Matcher.Kind.OUTSIDE
            && source.symbols().name(label).equals(WeightedMachine.UNKNOWN));
  }

  /** The label that an open arc reads is a copy where it is written, unless it is "unknown". */
  private void addOpen(int arc, Matcher.Kind kind, int input) {
    StoredMachine own = source.machine();
    boolean mayCopy =
        kind != Matcher.Kind.NAMED && !(kind == Matcher.Kind.OUTSIDE && isSet(own.input(arc)));
    int[] outputs =
        Arrays.stream(own.outputs(arc))
            .map(
                label -> {
                  if (mayCopy && label == own.input(arc)) {
                    return OpenArc.COPY;
                  }
                  return isSet(label)
                      ? OpenArc.anyOf(labels.written(label))
                      : labels.written(label);
                })
            .filter(output -> output != Machine.EPSILON)
            .toArray();
    open.add(new OpenArc(arc, own.source(arc), own.target(arc), kind, input, outputs));
  }

  /** Tells whether a plain arc of a state names a symbol, be its weight zero or not. */
  boolean names(int state, int symbol) {
    return plain.byInput().count(state, symbol) > 0 || absent.contains(Pairs.of(state, symbol));
  }

  @Override
  public Machine machine(Alphabet extended) {
    if (isPlain()) {
      return new ArcLookup(plain);
    }
    OpenArcs arcs = new OpenArcs(this, extended);
    FailureArcs failing = failures.isEmpty() ? null : new FailureArcs(this, arcs);
    Machine machine = failing != null ? failing : arcs;
    return source.obeysFlags()
        ? new FlagFilter(
            machine, failing != null ? failing::sourceArc : arcs::sourceArc, flags.get())
        : machine;
  }

  @Override
  public Vocabulary written() {
    return written;
  }

  /** Tells whether the {@link #plain} arcs are all that it has. */
  public boolean isPlain() {
    return open.isEmpty() && !needsGuide();
  }

  @Override
  public boolean needsGuide() {
    return source.obeysFlags() || !source.specials().isEmpty();
  }

  /** Tells whether all its arcs can be built, in about the room that its file takes. */
  public boolean isSmall() {
    return !needsGuide() && !writesUnknown();
  }

  /** Returns it as a language model, if it is one. */
  public Optional<LanguageModel> asModel() {
    return model.get();
  }

  /** Tells whether an arc that writes any unknown symbol is in use. */
  public boolean writesUnknown() {
    int unknown = alphabet.find(WeightedMachine.UNKNOWN);
    return unknown >= 0
        && written.listed().get(unknown)
        && open.stream().flatMapToInt(OpenArc::sets).anyMatch(set -> set == unknown);
  }

  /**
   * Tells whether it is small, treats all members of a class of words alike, and copies each at
   * most once. The members can then be told apart after it just as well as before.
   */
  public boolean passesClasses() {
    boolean hasWildcard = open.stream().anyMatch(arc -> arc.kind() == Matcher.Kind.OUTSIDE);
    return isSmall()
        && open.stream().noneMatch(arc -> arc.copies() > 1)
        && labels.words(hasWildcard).mapToObj(alphabet::name).noneMatch(arriving::isMember);
  }

  /** Returns the symbols that arrive, and that no arc reads. Takes linear time. */
  public BitSet unread() {
    return new Written(this, alphabet).unread();
  }
}
