package dev.weft.fst.repairs;

import com.carrotsearch.hppc.IntIntHashMap;
import dev.weft.core.util.Names;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Symbols;
import dev.weft.fst.repairs.SpeakerState.Phase;
import dev.weft.fst.speaker.Rate;
import dev.weft.fst.speaker.Speaker;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The order in which a speaker's {@link Events} can happen: the moves of the channel, by what they
 * write. A move is some choices, and then one event that reads or writes a word.
 *
 * <p>A copy is written before its word is read, so the state holds it as {@link Upcoming}. A slip
 * does not depend on the word meant, and so needs no state. The invariant: for any state, and any
 * rest of a sentence that it allows, the moves that fit that rest have chances that sum to 1, once
 * each is multiplied by what is {@link #due} after it, and divided by what was due before.
 */
final class Speech {

  private static final SpeakerState FREE = new SpeakerState(Phase.BETWEEN, Upcoming.NOTHING);
  private static final SpeakerState BROKEN = new SpeakerState(Phase.BROKEN, Upcoming.NOTHING);
  private static final SpeakerState DONE = new SpeakerState(Phase.DONE, new Upcoming(Upcoming.END));

  /** What is read to leave a word out: the marker's symbol, or a word of an aside. */
  final int[] skipped;

  final Terms terms;

  private final Speaker speaker;
  private final Events events;
  private final Asides asides;
  private final ErrorLimit limit;

  private final int noFiller;
  private final int noTerm;
  private final IntIntHashMap fillers = new IntIntHashMap();

  Speech(Speaker speaker, Events events, Asides asides, Alphabet alphabet) {
    this.speaker = speaker;
    this.events = events;
    this.asides = asides;
    limit = new ErrorLimit(speaker, events);
    skipped =
        IntStream.concat(IntStream.of(alphabet.add(SpeakerStage.ANY_WORD)), asides.words.stream())
            .toArray();
    Names choices = events.choices;

    noFiller = choices.find("no filler");
    noTerm = choices.find("no editing-term");
    for (String word : speaker.fillers().keySet()) {
      fillers.put(alphabet.find(word), choices.find("filler " + word));
    }
    terms = new Terms(speaker, choices, alphabet);
  }

  /** Returns the words that can be written without being meant or a slip. */
  IntStream insertedWords() {
    return IntStream.concat(Arrays.stream(fillers.keys().toArray()).sorted(), terms.words());
  }

  /** Reports each move from a state that writes an output, and whose chance is not zero. */
  void moves(SpeakerState state, Saying output, IntUnaryOperator kinds, Consumer<Move> sink) {
    new Search(output, kinds, state.errors(), sink).from(state);
  }

  private final class Search {
    private final Saying output;
    private final IntUnaryOperator kinds;
    private final int word;
    private final int errors;
    private final boolean silent;
    private final boolean canBeMeant;
    private final Consumer<Move> sink;

    Search(Saying output, IntUnaryOperator kinds, int errors, Consumer<Move> sink) {
      this.kinds = kinds;
      this.errors = errors;
      this.output = output;
      this.sink = sink;
      word = Symbols.of(output.word());
      silent = word == Machine.EPSILON;
      canBeMeant = output.keep() >= 0;
    }

    void from(SpeakerState state) {
      switch (state.phase()) {
        case OPENING, BETWEEN -> between(null, state);
        case FALSE_START -> {
          slip(yes(null, Rate.RESTART_LONGER), state);
          edit(no(null, Rate.RESTART_LONGER), SpeakerState.START);
        }
        case PASSING -> attempt(null, state.in(Phase.TRYING, 0, state.upcoming().lead));
        case TRYING, SLIPPED -> {
          boolean mayGoOn = state.count() < speaker.longestAttempt();
          if (mayGoOn) {
            attempt(yes(null, Rate.LONGER), state);
          }
          edit(mayGoOn ? no(null, Rate.LONGER) : null, state.in(Phase.BETWEEN, 0, 0));
        }
        case EDITING -> term(null, state);
        case GUESSING -> {
          boolean mayGoOn = state.count() < speaker.longestAttempt();
          if (mayGoOn) {
            guess(yes(null, Rate.ANNOUNCED_LONGER), state, false);
          }
          pause(mayGoOn ? no(null, Rate.ANNOUNCED_LONGER) : null, state);
        }
        case ANNOUNCING -> terms(null, state, Phase.ANNOUNCED);
        case ANNOUNCED -> {
          pause(yes(null, Rate.ANNOUNCED_AGAIN), state);
          edit(no(null, Rate.ANNOUNCED_AGAIN), state.in(Phase.BETWEEN, 0, 0));
        }
        case REPEATING -> {
          boolean fits =
              state.count() == SpeakerState.EITHER
                  || state.awaitsName() == Symbols.isNamed(output.word());
          say(word == state.item() && fits, null, FREE, -1);
        }
        case SWAPPING ->
            pass(null, new SpeakerState(Phase.SWAPPED, state.upcoming().rest(Asides.NONE)));
        case SWAPPED -> read(silent, null, state.upcoming().slot(0), FREE);
        case BROKEN -> skip(null, BROKEN);
        case DONE, SUMMED -> {}
      }
    }

    private void between(@Nullable Path path, SpeakerState state) {
      if (fillers.containsKey(word)) {
        say(true, new Path(fillers.get(word), path), state, -1);
      }
      for (int event : output.insertions()) {
        report(new Path(event, yes(path, Rate.INSERT)), Machine.EPSILON, state, -1);
      }
      Path fluent = new Path(noFiller, path);
      if (state.phase() == Phase.OPENING) {
        slip(yes(fluent, Rate.RESTART), new SpeakerState(Phase.FALSE_START, Upcoming.NOTHING));
        fluent = no(fluent, Rate.RESTART);
      }
      if (silent && state.upcoming().mayEnd()) {
        report(fluent, Machine.EPSILON, DONE, -1);
      }
      Upcoming upcoming = state.upcoming().with(0, Upcoming.SOME);
      if (upcoming == null) {
        return;
      }
      if (speaker.rate(Rate.ANNOUNCED) > 0) {
        announced(
            yes(fluent, Rate.ANNOUNCED),
            state.expecting(upcoming).missed().in(Phase.GUESSING, 0, 0));
        fluent = no(fluent, Rate.ANNOUNCED);
      }
      if (state.upcoming().isEmpty()) {
        begin(yes(fluent, Rate.REPAIR), upcoming);
        speak(no(fluent, Rate.REPAIR));
      } else {
        attempt(
            yes(fluent, Rate.RETRY), state.expecting(upcoming).in(Phase.TRYING, 0, upcoming.lead));
        repair(no(fluent, Rate.RETRY), upcoming);
      }
    }

    /** Says the next word of a repair, as it is meant. */
    private void repair(@Nullable Path path, Upcoming upcoming) {
      Upcoming said = canBeMeant ? upcoming.with(0, output.word(), kinds) : null;
      if (said != null) {
        SpeakerState target = new SpeakerState(Phase.BETWEEN, after(upcoming, word));
        read(true, reading(path, upcoming, word), said.slot(0), target);
      }
    }

    /**
     * Starts an attempt after an aside, or here. That it was not after an aside is paid for once
     * one is read.
     */
    private void begin(Path path, Upcoming upcoming) {
      for (int[] aside : silent ? asides.all : List.<int[]>of()) {
        report(
            yes(path, Rate.ASIDE),
            Machine.EPSILON,
            SpeakerState.repairing(Phase.PASSING, Upcoming.passing(aside)),
            -1);
      }
      Upcoming watched = asides.all.isEmpty() ? upcoming : upcoming.watching();
      attempt(path, SpeakerState.repairing(Phase.TRYING, watched));
    }

    /**
     * Tries one more word. A repair misses at most once, by a run of slips or by running ahead.
     * With more misses, any word that recurs nearby would give the chart further positions.
     */
    private void attempt(@Nullable Path path, SpeakerState state) {
      SpeakerState missed = state.missed();
      SpeakerState slipped = missed.in(Phase.SLIPPED, state.count() + 1, state.item());
      if (state.phase() == Phase.SLIPPED) {
        slip(yes(path, Rate.SLIP_AFTER_SLIP), slipped);
        Path over = no(path, Rate.SLIP_AFTER_SLIP);
        copy(yes(over, Rate.SLIP_EXTRA), state, state.item());
        copy(no(over, Rate.SLIP_EXTRA), state, state.item() + 1);
      } else if (state.mayMiss()) {
        Rate slips = state.count() == 0 ? Rate.SLIP : Rate.SLIP_AFTER_COPY;
        Rate skips = state.count() == 0 ? Rate.AHEAD : Rate.AHEAD_AFTER_COPY;
        slip(yes(path, slips), slipped);
        Path ahead = yes(no(path, slips), skips);
        copy(no(ahead, Rate.AHEAD_FURTHER), missed, state.item() + 1);
        copy(yes(ahead, Rate.AHEAD_FURTHER), missed, state.item() + 2);
        copy(no(no(path, slips), skips), state, state.item());
      } else {
        copy(path, state, state.item());
      }
    }

    /**
     * Copies the word in a slot. If the sentence has none there, the attempt ends, and if it was
     * empty the next word is said.
     */
    private void copy(@Nullable Path path, SpeakerState state, int place) {
      Upcoming copied = canBeMeant ? state.upcoming().with(place, output.word(), kinds) : null;
      if (copied != null) {
        say(
            true,
            path,
            state.expecting(copied).in(Phase.TRYING, state.count() + 1, place + 1),
            state.upcoming().isOpen(place) ? place : -1);
      }
      Upcoming ended = state.upcoming().with(place, Upcoming.END);
      if (ended != null && state.count() == 0) {
        repair(path, ended);
      } else if (ended != null) {
        edit(path, state.expecting(ended).in(Phase.BETWEEN, 0, 0));
      }
    }

    /** Says the first word of an announced attempt. */
    private void announced(Path path, SpeakerState state) {
      Upcoming copied = canBeMeant ? state.upcoming().with(0, output.word(), kinds) : null;
      if (copied != null) {
        say(
            true,
            yes(path, Rate.ANNOUNCED_COPY),
            state.expecting(copied).in(Phase.GUESSING, 1, 0),
            state.upcoming().isOpen(0) ? 0 : -1);
      }
      guess(yes(no(path, Rate.ANNOUNCED_COPY), Rate.ANNOUNCED_ALIKE), state, true);
      guess(no(no(path, Rate.ANNOUNCED_COPY), Rate.ANNOUNCED_ALIKE), state, false);
    }

    private void guess(Path path, SpeakerState state, boolean isAlike) {
      for (Saying.Guess guess : output.guesses()) {
        Upcoming fitted =
            isAlike ? state.upcoming().with(0, guess.slot(), kinds) : state.upcoming();
        if (fitted != null && isAlike == Upcoming.isKind(guess.slot())) {
          report(
              new Path(guess.event(), path),
              Machine.EPSILON,
              state.expecting(fitted).in(Phase.GUESSING, state.count() + 1, 0),
              -1);
        }
      }
    }

    /** Says an editing term before an announcement, or else starts on that. */
    private void pause(@Nullable Path path, SpeakerState state) {
      terms(path, state, Phase.ANNOUNCING);
      terms(new Path(noTerm, path), state, Phase.ANNOUNCED);
    }

    private void edit(@Nullable Path path, SpeakerState then) {
      terms(path, then, Phase.BETWEEN);
      between(new Path(noTerm, path), then);
    }

    /** Starts on each of the terms that lead to some phase. */
    private void terms(@Nullable Path path, SpeakerState state, Phase then) {
      for (int t : terms.starting(word, then)) {
        term(new Path(terms.choice(t), path), state.in(Phase.EDITING, 0, t));
      }
    }

    private void term(@Nullable Path path, SpeakerState state) {
      SpeakerState after = terms.after(state, word);
      if (after != null) {
        say(true, path, after, -1);
      }
    }

    private void speak(Path before) {
      skip(yes(before, Rate.BREAK_OFF), BROKEN);
      Path path = no(before, Rate.BREAK_OFF);
      skip(yes(path, Rate.DROP), FREE);
      for (Saying.Edit edit : output.edits()) {
        report(
            new Path(edit.event(), yes(path, edit.rate())),
            Symbols.unnamed(edit.meant()),
            FREE,
            -1);
      }
      if (canBeMeant) {
        pass(new Path(output.keep(), path), FREE);
        boolean named = Symbols.isNamed(output.word());
        pass(
            yes(path, Rate.REPEAT),
            FREE.in(Phase.REPEATING, named ? SpeakerState.EITHER : SpeakerState.UNNAMED, word));
        read(
            !named,
            yes(path, Rate.REPEAT),
            word,
            FREE.in(Phase.REPEATING, SpeakerState.NAMED, word));
        SpeakerState swapping =
            new SpeakerState(Phase.SWAPPING, new Upcoming(Upcoming.SOME, output.word()));
        say(true, yes(path, Rate.SWAP), swapping, 1);
        pass(yes(path, Rate.SWAP), DONE);
      }
    }

    private void skip(@Nullable Path path, SpeakerState target) {
      for (int input : skipped) {
        read(silent, path, input, target);
      }
    }

    private void slip(Path path, SpeakerState target) {
      for (int event : output.slips()) {
        report(new Path(event, path), Machine.EPSILON, target, -1);
      }
    }

    private void pass(@Nullable Path path, SpeakerState target) {
      read(canBeMeant, path, output.word(), target);
    }

    private void read(boolean fits, @Nullable Path path, int input, SpeakerState target) {
      if (fits) {
        report(new Path(events.read, path), input, target, -1);
      }
    }

    private void say(boolean fits, @Nullable Path path, SpeakerState target, int bound) {
      if (fits) {
        report(new Path(events.say, path), Machine.EPSILON, target, bound);
      }
    }

    private void report(Path path, int input, SpeakerState target, int bound) {
      Move move = limit.apply(new Move(path, input, target, bound), errors);
      if (move == null) {
        return;
      }
      for (Path step = move.path(); step != null; step = step.before()) {
        if (events.chance(step.event()) == 0) {
          return;
        }
      }
      sink.accept(move);
    }
  }

  /**
   * Returns a path with the choice that reading a word shows to have been made, if there is one.
   */
  @Nullable Path reading(@Nullable Path path, Upcoming upcoming, int word) {
    return asides.after(upcoming.watch, word) == Asides.WHOLE ? no(path, Rate.ASIDE) : path;
  }

  /** Returns what is upcoming once a word is read. */
  Upcoming after(Upcoming upcoming, int word) {
    return upcoming.rest(asides.after(upcoming.watch, word));
  }

  /** Returns the chance of the choice that the rest of a sentence will show to have been made. */
  double due(Upcoming upcoming, int[] sentence, int from) {
    return asides.end(upcoming.watch, sentence, from) ? 1 - speaker.rate(Rate.ASIDE) : 1;
  }

  private Path yes(@Nullable Path path, Rate rate) {
    return new Path(events.yes(rate), path);
  }

  private Path no(@Nullable Path path, Rate rate) {
    return new Path(events.no(rate), path);
  }
}
