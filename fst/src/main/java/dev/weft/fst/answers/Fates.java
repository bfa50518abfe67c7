package dev.weft.fst.answers;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.ImpossibleException;
import dev.weft.core.Weight;
import dev.weft.core.util.Accents;
import dev.weft.core.util.Lazy;
import dev.weft.fst.arcs.TransducerStage;
import dev.weft.fst.arcs.UnseenClasses;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.cascade.Observation;
import dev.weft.fst.engine.LabelCounts;
import dev.weft.fst.engine.Query;
import dev.weft.fst.machine.Acceptor;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Numbering;
import dev.weft.fst.machine.Product;
import dev.weft.fst.machine.Stage;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.Symbols;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.machine.WeightedBuilder;
import dev.weft.fst.machine.WeightedMachine;
import dev.weft.fst.spelling.Spelling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the chance that each heard word is meant, inserted or put for another, just as the
 * alignments show it. This machine follows the product of the stages and the observation, and has
 * an outcome where a link is complete. The chances are the expected counts of the outcomes.
 *
 * <p>If no arc writes a string, each arc of the product is a link. Otherwise the stages are {@link
 * Bracketed}.
 */
public final class Fates implements Machine {
  public static final int MEANT = 0;
  public static final int INSERTED = 1;
  public static final int SUBSTITUTED = 2;

  private static final String OPEN = "@_OPEN_LINK_@";
  private static final String CLOSE = "@_CLOSE_LINK_@";

  private final Machine inner;
  private final Trace innerTrace;
  private final Alphabet alphabet;
  private final Acceptor acceptor;
  private final int words;

  /**
   * The lattice, if it has several paths. Each of its arcs then has a fate, and a link counts its
   * words from 0.
   */
  private final @Nullable StoredMachine lattice;

  private final boolean spelled;
  private final boolean bracketed;
  private final Lazy<NavigableSet<String>> vocabulary;
  private final Numbering<State> states = new Numbering<>();
  private final Numbering<List<Integer>> outcomes = new Numbering<>();

  /** By arc: the inner arc, and the outcome or -1. */
  private final IntArrayList parts = new IntArrayList();

  /**
   * A state.
   *
   * @param midWord whether the last symbol was a letter
   * @param deleted the words deleted since that letter, of which only the last may start a link
   * @param waiting the input of a bracket that has no output yet, or null if there is none
   * @param ended whether the output is over
   */
  private record State(
      int inner,
      OpenLink link,
      boolean midWord,
      List<String> deleted,
      @Nullable String waiting,
      boolean ended) {
    State(int inner, int place, boolean ended) {
      this(inner, OpenLink.at(place), false, List.of(), null, ended);
    }
  }

  private <W> Fates(Cascade<W> cascade, int first, Query<W> query, Observation<W> heard) {
    lattice = heard.isString() ? null : Objects.requireNonNull(heard.lattice()).machine();
    words = lattice == null ? heard.words().size() : lattice.arcs();
    alphabet = query.alphabet();
    acceptor = Objects.requireNonNull(query.acceptor());
    spelled = cascade.isSpelled();
    bracketed =
        spelled
            || IntStream.range(first, cascade.size())
                .anyMatch(s -> cascade.source(s).machine().writesStrings());
    List<Machine> all = new ArrayList<>();
    query.back().forEach(stage -> all.add(stage.machine(alphabet)));
    all.add(acceptor);
    if (bracketed) {
      all.replaceAll(machine -> new Bracketed(machine, alphabet.add(OPEN), alphabet.add(CLOSE)));
      WeightedBuilder<W> bracketer = WeightedBuilder.looping(cascade.semiring());
      bracketer
          .arc(0, 1, "", OPEN)
          .arc(1, 2, WeightedMachine.IDENTITY, WeightedMachine.IDENTITY)
          .arc(2, 0, "", CLOSE);
      all.add(
          0,
          new TransducerStage(
                  Trace.HELPER,
                  bracketer.build(),
                  alphabet,
                  cascade.arriving(first),
                  UnseenClasses.NONE)
              .machine(alphabet));
    }
    inner = Product.of(all);
    innerTrace = inner.trace();
    vocabulary =
        new Lazy<>(
            () ->
                Arrays.stream(cascade.arriving(first).symbols(alphabet))
                    .mapToObj(this::word)
                    .collect(Collectors.toCollection(TreeSet::new)));
  }

  /**
   * Returns the three chances for each word, or for each arc of a lattice, or no row if there is no
   * analysis.
   *
   * @param transducers how many first ones write what counts as meant
   * @throws ImpossibleException unless one string of words is observed, or a whole lattice of words
   */
  public static <W> Weight[][] of(Questions<W> questions, int transducers) {
    Observation<W> heard = questions.heard;
    if (heard == null
        || (!heard.isString() && (heard.isOpen() || questions.cascade().isSpelled()))) {
      throw new ImpossibleException("the fates of words need an observation of one path");
    }
    Model<W> model = questions.model();
    Cascade<W> cascade = model.cascade;
    int first = cascade.firstAfter(transducers);
    Query<W> later = model.query(cascade.stages(first, cascade.size()), heard, questions.listener);
    Fates machine = new Fates(cascade, first, later, heard);
    List<Stage> back = model.back(first);
    back.add(
        Stage.of(
            alphabet -> machine,
            cascade.outputs().vocabulary(),
            later.back().stream().anyMatch(Stage::needsGuide)));
    LabelCounts found =
        model
            .engine(first)
            .sum(
                new Query<>(back, null, later.alphabet(), later.lattice(), later.listener()),
                LabelCounts::ofOutcomes);
    Weight[][] chances = new Weight[found.total().isZero() ? 0 : machine.words][3];
    Arrays.stream(chances).forEach(word -> Arrays.fill(word, Weight.ZERO));
    found
        .outcomes(Weight.ONE)
        .forEach(
            (outcome, count) -> {
              List<Integer> fates = machine.outcomes.get(outcome);
              for (int i = 1; i < fates.size(); i++) {
                Weight[] word = chances[fates.get(0) + i - 1];
                word[fates.get(i)] = word[fates.get(i)].plus(count);
              }
            });
    return chances;
  }

  private String word(int symbol) {
    return symbol == EPSILON
        ? OpenLink.NOTHING
        : Accents.decomposed(alphabet.name(Symbols.of(symbol)));
  }

  private boolean startsWord(String text) {
    String next = vocabulary.get().ceiling(text);
    return next != null && next.startsWith(text);
  }

  /** Returns how many of the heard words have begun at a state of the product. */
  private int place(int innerState) {
    return acceptor.wordsBefore(innerTrace.stateIn(Trace.OBSERVATION, innerState));
  }

  @Override
  public int[] initials() {
    return Arrays.stream(inner.initials()).map(q -> states.id(new State(q, 0, false))).toArray();
  }

  /** On letters, the last link is complete only by one more arc. */
  @Override
  public boolean isFinal(int state) {
    return (states.get(state).ended || !spelled) && inner.isFinal(states.get(state).inner);
  }

  @Override
  public void arcs(int state, int input, int output, Sink sink) {
    State from = states.get(state);
    if (from.ended) {
      return;
    }
    if (spelled && Symbols.matches(input, EPSILON) && inner.isFinal(from.inner)) {
      Move move = new Move(from);
      move.joinDeleted();
      move.complete(place(from.inner));
      parts.add(NO_ARC, move.outcome);
      sink.arc(
          EPSILON, EPSILON, states.id(new State(from.inner, words, true)), parts.size() / 2 - 1);
    }
    inner.arcs(
        from.inner,
        input,
        ALL,
        (read, written, target, arc) -> {
          Move move = new Move(from);
          String said = written == EPSILON ? null : alphabet.name(Symbols.of(written));
          if (lattice == null) {
            move.along(word(read), said, target);
          } else {
            move.inLattice(word(read), said, arc);
          }
          parts.add(arc, move.outcome);
          sink.arc(read, EPSILON, states.id(move.target(target)), parts.size() / 2 - 1);
        });
  }

  /** What one arc changes. */
  private final class Move {
    final State from;
    OpenLink link;
    boolean midWord;
    List<String> deleted;
    @Nullable String waiting;
    int outcome = -1;

    Move(State from) {
      this.from = from;
      link = from.link;
      midWord = from.midWord;
      deleted = from.deleted;
      waiting = from.waiting;
    }

    void along(String read, @Nullable String written, int target) {
      if (!spelled) {
        link = link.reading(read);
        if (written != null && !written.equals(OPEN) && !written.equals(CLOSE)) {
          link = link.writing(written, text -> false).endingWord(place(target));
        }
        if (!bracketed || CLOSE.equals(written)) {
          complete(place(target));
        }
      } else if (OPEN.equals(written)) {
        waiting = OpenLink.NOTHING;
      } else if (CLOSE.equals(written)) {
        close();
      } else {
        waiting = read.isEmpty() ? waiting : read;
        if (written != null) {
          spell(written, target);
        }
      }
    }

    /** A link's input comes before its output, so each word's fate is known as it is written. */
    void inLattice(String read, @Nullable String written, int arc) {
      link = link.reading(read);
      if (written != null && !written.equals(OPEN) && !written.equals(CLOSE)) {
        int place = link.first().isEmpty() ? 0 : 1;
        link = link.writing(written, text -> false).endingWord(1);
        outcome = outcomes.id(List.of(innerTrace.find(Trace.LATTICE, arc), link.fate(place)));
      }
      link = !bracketed || CLOSE.equals(written) ? OpenLink.at(0) : link;
    }

    /** Ends a bracket on letters, which may have deleted its word. */
    private void close() {
      if (waiting != null && !waiting.isEmpty() && midWord) {
        deleted = deleted.isEmpty() ? List.of(waiting) : List.of(OpenLink.OTHER, waiting);
      } else if (waiting != null && !waiting.isEmpty()) {
        complete(place(from.inner));
        link = link.reading(waiting);
      }
      waiting = null;
    }

    /** The first symbol of a bracket decides where it belongs, as in {@link Alignments#inWords}. */
    private void spell(String symbol, int target) {
      String input = waiting;
      if (input != null) {
        boolean startsWord = symbol.startsWith(Spelling.SPACE);
        if (startsWord && input.isEmpty() && !deleted.isEmpty()) {
          complete(place(from.inner));
          deleted = deleted.subList(deleted.size() - 1, deleted.size());
        }
        joinDeleted();
        boolean spellsInput = input.isEmpty() && !link.meant().isEmpty() && link.first().isEmpty();
        if ((!midWord || startsWord) && !spellsInput) {
          complete(place(from.inner));
        }
        link = link.reading(input);
        waiting = null;
      }
      String[] pieces = symbol.split(Spelling.SPACE, -1);
      for (int i = 0; i < pieces.length; i++) {
        link =
            i > 0
                ? link.endingWord(place(i == 1 && pieces[0].isEmpty() ? from.inner : target))
                : link;
        link = link.writing(pieces[i], Fates.this::startsWord);
      }
      midWord = !symbol.endsWith(Spelling.SPACE);
    }

    void joinDeleted() {
      for (String word : deleted) {
        link = link.reading(word);
      }
      deleted = List.of();
    }

    /** An outcome is the place of a link's first heard word, and the fates from there on. */
    void complete(int place) {
      OpenLink whole = link.endingWord(place);
      if (place > whole.from()) {
        outcome =
            outcomes.id(
                IntStream.concat(
                        IntStream.of(whole.from()),
                        IntStream.range(whole.from(), place).map(whole::fate))
                    .boxed()
                    .toList());
      }
      link = OpenLink.at(place);
      midWord = false;
    }

    /** Nothing after the heard words matters. */
    State target(int innerState) {
      return link.from() == words
          ? new State(innerState, words, false)
          : new State(innerState, link, midWord, deleted, waiting, false);
    }
  }

  @Override
  public int estimate(int state, int input, int output) {
    return 1;
  }

  @Override
  public Trace trace() {
    Trace ofInner = innerTrace.through(arc -> parts.get(2 * arc), state -> states.get(state).inner);
    return ofInner.and(
        Trace.stage(Trace.OUTCOME).through(arc -> parts.get(2 * arc + 1), state -> -1));
  }
}
