package dev.weft.fst.repairs;

import dev.weft.core.util.Names;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.repairs.SpeakerState.Phase;
import dev.weft.fst.speaker.Rate;
import dev.weft.fst.speaker.Speaker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The phrases that a speaker says after an attempt, by number. An editing term is there twice if it
 * may also come before an announcement. Immutable.
 */
final class Terms {
  private final List<Term> all = new ArrayList<>();
  private final Map<Start, List<Integer>> byStart = new HashMap<>();

  private record Start(Phase then, int word) {}

  /** A phrase with the event of choosing it, and the phase that it leads to. */
  private record Term(int choice, List<Integer> words, Phase then) {}

  Terms(Speaker speaker, Names choices, Alphabet alphabet) {
    for (String term : speaker.editingTerms().keySet()) {
      add(choices.find("editing-term " + term), term, Phase.BETWEEN, alphabet);
      if (speaker.rate(Rate.ANNOUNCED) > 0) {
        add(choices.find("editing-term " + term), term, Phase.ANNOUNCING, alphabet);
      }
    }
    for (String term : announcements(speaker)) {
      add(choices.find("announcement " + term), term, Phase.ANNOUNCED, alphabet);
    }
  }

  private static Set<String> announcements(Speaker speaker) {
    return speaker.rate(Rate.ANNOUNCED) > 0
        ? speaker.announcing().announcements().keySet()
        : Set.of();
  }

  private void add(int choice, String phrase, Phase then, Alphabet alphabet) {
    List<Integer> words = Arrays.stream(phrase.split(" ", -1)).map(alphabet::find).toList();
    byStart
        .computeIfAbsent(new Start(then, words.get(0)), key -> new ArrayList<>())
        .add(all.size());
    all.add(new Term(choice, words, then));
  }

  /** Returns the words of a speaker's phrases. */
  static Stream<String> words(Speaker speaker) {
    return Stream.concat(speaker.editingTerms().keySet().stream(), announcements(speaker).stream())
        .flatMap(term -> Arrays.stream(term.split(" ", -1)));
  }

  /** Returns the same as symbols. */
  IntStream words() {
    return all.stream().flatMap(term -> term.words.stream()).mapToInt(word -> word);
  }

  /** Returns those that start with a word, and lead to some phase. */
  List<Integer> starting(int word, Phase then) {
    return byStart.getOrDefault(new Start(then, word), List.of());
  }

  int choice(int term) {
    return all.get(term).choice;
  }

  /** Tells whether all words of some announcement pass a test. */
  boolean mayAnnounce(Predicate<Integer> mayBeHeard) {
    return all.stream()
        .anyMatch(term -> term.then == Phase.ANNOUNCED && term.words.stream().allMatch(mayBeHeard));
  }

  /**
   * Returns the state after one more word of a term, or null if that is not its next. An attempt
   * always fixes an upcoming word, so a term with none fixed ends a false start.
   */
  @Nullable SpeakerState after(SpeakerState state, int word) {
    Term term = all.get(state.item());
    if (term.words.get(state.count()) != word) {
      return null;
    }
    if (state.count() + 1 < term.words.size()) {
      return state.in(Phase.EDITING, state.count() + 1, state.item());
    }
    return state.upcoming().isEmpty() ? SpeakerState.START : state.in(term.then, 0, 0);
  }
}
