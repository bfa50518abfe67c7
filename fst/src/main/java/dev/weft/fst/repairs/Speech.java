package dev.weft.fst.repairs;

import com.carrotsearch.hppc.IntIntHashMap;
import dev.weft.core.util.Names;
import dev.weft.fst.speaker.Rate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The order in which a speaker's {@link Events} can happen: the moves of the channel, by what they
 * write. A move is some choices, and then one arc that reads or writes a word.
 *
 * <p>A copy is written before its word is read, so the state holds it as {@link Owed}. A slip does
 * not depend on the word meant, and so needs no state. The invariant: for any state, and any rest
 * of a sentence that is as it owes, the moves that fit that rest have chances that sum to 1, once
 * each is multiplied by what is {@link #due} after it, and divided by what was due before.
 */
final class Speech {
  static final State START = new State(Phase.OPENING, Owed.NOTHING);

  private static final State FREE = new State(Phase.BETWEEN, Owed.NOTHING);
  private static final State BROKEN = new State(Phase.BROKEN, Owed.NOTHING);
  private static final State DONE = new State(Phase.DONE, new Owed(Owed.END));
  private static final List<String> KEEPS =
      List.of("keep", "keep without substitute", "keep without typos", "keep without either");

  private final Events events;

  /** By rate: the arcs of its choice, and of the opposite. */
  private final Map<Rate, Integer> yes = new EnumMap<>(Rate.class);

  private final Map<Rate, Integer> no = new EnumMap<>(Rate.class);
  private final int[] keeps;
  private final int noFiller;
  private final int noTerm;
  private final IntIntHashMap fillers = new IntIntHashMap();
  private final List<Term> terms = new ArrayList<>();

  /** What the speaker has just done. */
  enum Phase {
    /** Nothing, or only fillers and false starts. */
    OPENING,
    BETWEEN,
    FALSE_START,
    /** Tried {@code count} words, and has come to the slot {@code item}. */
    TRYING,
    /** The same, but the last words were slips, which began at that slot. */
    SLIPPED,
    /** Said {@code count} words of the editing term numbered {@code item}. */
    EDITING,
    /** Said the word {@code item}, which is to be said again. */
    REPEATING,
    /** Said the second of two words. */
    SWAPPING,
    /** Said both, and has yet to read the second. */
    SWAPPED,
    BROKEN,
    DONE,
    /** Said all that matters, so that only what is owed remains. No move starts here. */
    SUMMED
  }

  /**
   * Where the speaker is.
   *
   * @param mayMiss whether a repair is under way that has had only copies, and has read no word
   */
  record State(Phase phase, Owed owed, int count, int item, boolean mayMiss) {
    State(Phase phase, Owed owed) {
      this(phase, owed, 0, 0, false);
    }

    State in(Phase other, int newCount, int newItem) {
      return new State(other, owed, newCount, newItem, mayMiss);
    }

    State owing(Owed other) {
      return new State(phase, other, count, item, mayMiss);
    }

    State missed() {
      return new State(phase, owed, count, item, false);
    }

    boolean isFinal() {
      return phase == Phase.DONE || phase == Phase.BROKEN;
    }
  }

  /** The arcs of a move, from the last to the first. */
  record Path(int arc, @Nullable Path before) {}

  /**
   * One move.
   *
   * @param bound the slot in which the word written is newly owed, or -1
   */
  record Move(Path path, State target, int bound) {}

  /**
   * What the moves that are wanted write.
   *
   * @param word its number, or {@link Events#NONE}
   * @param slip the arc by which it can be a slip, or {@link Events#NONE}
   * @param typos the arcs by which it can be a typo
   */
  record Output(int word, int slip, List<Integer> typos) {
    static final Output NOTHING = new Output(Events.NONE, Events.NONE, List.of());
  }

  private record Term(int choice, List<Integer> words) {}

  Speech(Events events) {
    this.events = events;
    Names choices = events.choices;
    for (Rate rate : Rate.values()) {
      yes.put(rate, choices.find(rate.key()));
      no.put(rate, choices.find("no " + rate.key()));
    }
    keeps = KEEPS.stream().mapToInt(choices::find).toArray();
    noFiller = choices.find("no filler");
    noTerm = choices.find("no editing-term");
    events
        .speaker
        .fillers()
        .keySet()
        .forEach(word -> fillers.put(events.words.find(word), choices.find("filler " + word)));
    for (String term : events.speaker.editingTerms().keySet()) {
      terms.add(
          new Term(
              choices.find("editing-term " + term),
              Arrays.stream(term.split(" ", -1)).map(events.words::find).toList()));
    }
  }

  /** Returns the output that is one word, however it comes about except as a marked typo. */
  Output word(int word) {
    return new Output(word, events.slip[word], events.listedTypos(word));
  }

  /** Returns the words that can be written without being meant or a slip. */
  IntStream insertedWords() {
    return IntStream.concat(
        Arrays.stream(fillers.keys().toArray()).sorted(),
        terms.stream().flatMap(term -> term.words.stream()).mapToInt(word -> word));
  }

  /** Reports each move from a state that writes an output, and whose chance is not zero. */
  void moves(State state, Output output, Consumer<Move> sink) {
    new Search(output, sink).from(state);
  }

  private final class Search {
    private final Output output;
    private final int word;
    private final boolean silent;
    private final boolean canBeMeant;
    private final Consumer<Move> sink;

    Search(Output output, Consumer<Move> sink) {
      this.output = output;
      this.sink = sink;
      word = output.word;
      silent = output.equals(Output.NOTHING);
      canBeMeant = word != Events.NONE && word < events.meant;
    }

    void from(State state) {
      Owed owed = state.owed;
      switch (state.phase) {
        case OPENING, BETWEEN -> between(null, state);
        case FALSE_START -> {
          slip(yes(null, Rate.RESTART_LONGER), state);
          edit(no(null, Rate.RESTART_LONGER), START);
        }
        case TRYING, SLIPPED -> {
          boolean mayGoOn = state.count < events.speaker.longestAttempt();
          if (mayGoOn) {
            attempt(yes(null, Rate.LONGER), state);
          }
          edit(mayGoOn ? no(null, Rate.LONGER) : null, state.in(Phase.BETWEEN, 0, 0));
        }
        case EDITING -> term(null, state);
        case REPEATING -> move(word == state.item, null, events.say[state.item], FREE);
        case SWAPPING -> pass(null, new State(Phase.SWAPPED, owed.rest(Asides.NONE)));
        case SWAPPED -> move(silent, null, events.hold[owed.slot(0)], FREE);
        case BROKEN -> skip(null, BROKEN);
        case DONE, SUMMED -> {}
      }
    }

    private void between(@Nullable Path path, State state) {
      if (fillers.containsKey(word)) {
        move(true, new Path(fillers.get(word), path), events.say[word], state);
      }
      Path fluent = new Path(noFiller, path);
      if (state.phase == Phase.OPENING) {
        slip(yes(fluent, Rate.RESTART), new State(Phase.FALSE_START, Owed.NOTHING));
        fluent = no(fluent, Rate.RESTART);
      }
      if (silent && state.owed.mayEnd()) {
        report(fluent, DONE, -1);
      }
      Owed owed = state.owed.with(0, Owed.SOME);
      if (owed == null) {
        return;
      }
      if (state.owed.isEmpty()) {
        begin(yes(fluent, Rate.REPAIR), owed);
        speak(no(fluent, Rate.REPAIR));
      } else {
        attempt(yes(fluent, Rate.RETRY), state.owing(owed).in(Phase.TRYING, 0, owed.lead));
        sayOwed(no(fluent, Rate.RETRY), owed);
      }
    }

    private void sayOwed(Path path, Owed owed) {
      if (owed.slot(0) == Owed.SOME || owed.slot(0) == word) {
        pass(reading(path, owed, word), new State(Phase.BETWEEN, after(owed, word)));
      }
    }

    /**
     * Starts an attempt after an aside, or here. That it was not after an aside is paid for once
     * one is read.
     */
    private void begin(Path path, Owed owed) {
      for (int[] aside : events.asides.all) {
        attempt(
            yes(path, Rate.ASIDE),
            new State(Phase.TRYING, Owed.passing(aside), 0, aside.length, true));
      }
      Owed watched = events.asides.all.isEmpty() ? owed : owed.watching();
      attempt(path, new State(Phase.TRYING, watched, 0, 0, true));
    }

    /**
     * Tries one more word. A repair misses at most once, by a run of slips or by running ahead.
     * With more misses, any word that recurs nearby would give the chart further positions.
     */
    private void attempt(Path path, State state) {
      State missed = state.missed();
      State slipped = missed.in(Phase.SLIPPED, state.count + 1, state.item);
      if (state.phase == Phase.SLIPPED) {
        slip(yes(path, Rate.SLIP_AFTER_SLIP), slipped);
        Path over = no(path, Rate.SLIP_AFTER_SLIP);
        copy(yes(over, Rate.SLIP_EXTRA), state, state.item);
        copy(no(over, Rate.SLIP_EXTRA), state, state.item + 1);
      } else if (state.mayMiss) {
        Rate slips = state.count == 0 ? Rate.SLIP : Rate.SLIP_AFTER_COPY;
        Rate skips = state.count == 0 ? Rate.AHEAD : Rate.AHEAD_AFTER_COPY;
        slip(yes(path, slips), slipped);
        Path ahead = yes(no(path, slips), skips);
        copy(no(ahead, Rate.AHEAD_FURTHER), missed, state.item + 1);
        copy(yes(ahead, Rate.AHEAD_FURTHER), missed, state.item + 2);
        copy(no(no(path, slips), skips), state, state.item);
      } else {
        copy(path, state, state.item);
      }
    }

    /**
     * Copies the word in a slot. If the sentence has none there, the attempt ends, and if it was
     * empty the next word is said.
     */
    private void copy(Path path, State state, int place) {
      Owed copied = canBeMeant ? state.owed.with(place, word) : null;
      if (copied != null) {
        report(
            new Path(events.say[word], path),
            state.owing(copied).in(Phase.TRYING, state.count + 1, place + 1),
            state.owed.slot(place) < 0 ? place : -1);
      }
      Owed ended = state.owed.with(place, Owed.END);
      if (ended != null && state.count == 0) {
        sayOwed(path, ended);
      } else if (ended != null) {
        edit(path, state.owing(ended).in(Phase.BETWEEN, 0, 0));
      }
    }

    private void edit(@Nullable Path path, State then) {
      for (int t = 0; t < terms.size(); t++) {
        term(new Path(terms.get(t).choice, path), then.in(Phase.EDITING, 0, t));
      }
      between(new Path(noTerm, path), then);
    }

    /** An attempt always leaves something owed, so a term with nothing owed ends a false start. */
    private void term(@Nullable Path path, State state) {
      List<Integer> words = terms.get(state.item).words;
      if (words.get(state.count) == word) {
        State after = state.owed.isEmpty() ? START : state.in(Phase.BETWEEN, 0, 0);
        int said = state.count + 1;
        move(
            true,
            path,
            events.say[word],
            said < words.size() ? state.in(Phase.EDITING, said, state.item) : after);
      }
    }

    private void speak(Path before) {
      skip(yes(before, Rate.BREAK_OFF), BROKEN);
      Path path = no(before, Rate.BREAK_OFF);
      skip(yes(path, Rate.DROP), FREE);
      output.typos.forEach(arc -> move(true, yes(path, Rate.TYPOS), arc, FREE));
      for (int i = 0; word != Events.NONE && i < events.replacing[word].size(); i++) {
        move(true, yes(path, Rate.SUBSTITUTE), events.replacing[word].get(i), FREE);
      }
      if (canBeMeant) {
        int keep =
            (events.substitutes[word].isEmpty() ? 1 : 0) + (events.canBeMistyped(word) ? 0 : 2);
        pass(new Path(keeps[keep], path), FREE);
        pass(yes(path, Rate.REPEAT), FREE.in(Phase.REPEATING, 0, word));
        report(
            new Path(events.say[word], yes(path, Rate.SWAP)),
            new State(Phase.SWAPPING, new Owed(Owed.SOME, word)),
            1);
        pass(yes(path, Rate.SWAP), DONE);
      }
    }

    private void skip(@Nullable Path path, State target) {
      Arrays.stream(events.skips).forEach(arc -> move(silent, path, arc, target));
    }

    private void slip(Path path, State target) {
      move(output.slip != Events.NONE, path, output.slip, target);
    }

    private void pass(@Nullable Path path, State target) {
      move(canBeMeant, path, canBeMeant ? events.pass[word] : Events.NONE, target);
    }

    private void move(boolean fits, @Nullable Path path, int arc, State target) {
      if (fits) {
        report(new Path(arc, path), target, -1);
      }
    }

    private void report(Path path, State target, int bound) {
      for (Path step = path; step != null; step = step.before) {
        if (events.chances.get(step.arc) == 0) {
          return;
        }
      }
      sink.accept(new Move(path, target, bound));
    }
  }

  /**
   * Returns a path with the choice that reading a word shows to have been made, if there is one.
   */
  @Nullable Path reading(@Nullable Path path, Owed owed, int word) {
    return events.asides.after(owed.watch, word) == Asides.WHOLE ? no(path, Rate.ASIDE) : path;
  }

  /** Returns what is owed once a word is read. */
  Owed after(Owed owed, int word) {
    return owed.rest(events.asides.after(owed.watch, word));
  }

  /** Returns the chance of the choice that the rest of a sentence will show to have been made. */
  double due(Owed owed, int[] sentence, int from) {
    return events.asides.end(owed.watch, sentence, from) ? 1 - events.speaker.rate(Rate.ASIDE) : 1;
  }

  private Path yes(@Nullable Path path, Rate rate) {
    return new Path(Objects.requireNonNull(yes.get(rate)), path);
  }

  private Path no(@Nullable Path path, Rate rate) {
    return new Path(Objects.requireNonNull(no.get(rate)), path);
  }
}
