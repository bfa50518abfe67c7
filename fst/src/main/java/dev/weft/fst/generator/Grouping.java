package dev.weft.fst.generator;

import dev.weft.core.ImpossibleException;
import dev.weft.core.Message;
import dev.weft.core.Setting;
import dev.weft.core.util.Accents;
import dev.weft.fst.machine.WeightedMachine;
import dev.weft.fst.spelling.Characters;
import dev.weft.fst.spelling.Spelling;
import dev.weft.fst.spelling.Viable;
import java.util.Collection;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A deterministic way to regroup the letters that a generator writes, whose states are strings. A
 * space is imagined after each form.
 */
public interface Grouping {
  /** The state before any output. */
  String START = "";

  /** The state that a symbol leads to, and what is written on the way. */
  record Move(String state, List<String> output) {}

  /** Returns the move for a symbol, or null if no output that counts goes on so. */
  @Nullable Move after(String state, String symbol);

  /** Returns the states in which a form can start. */
  List<String> betweenForms();

  /** Keeps the letters, with one space between words and none at the ends. */
  final class Letters implements Grouping {
    private static final String IN_WORD = "in a word";
    private static final String SPACE_DUE = "a space is due";

    @Override
    public Move after(String state, String symbol) {
      if (symbol.equals(Spelling.SPACE)) {
        return new Move(state.equals(START) ? START : SPACE_DUE, List.of());
      }
      return new Move(
          IN_WORD, state.equals(SPACE_DUE) ? List.of(Spelling.SPACE, symbol) : List.of(symbol));
    }

    @Override
    public List<String> betweenForms() {
      return List.of(START, SPACE_DUE);
    }
  }

  /** Joins letters into words. A state is the word so far, decomposed. */
  final class Words implements Grouping {
    private static final int LONGEST = 1000;
    private static final int MOST_MOVES = 2_000_000;

    private final @Nullable NavigableSet<String> vocabulary;
    private final Viable viable;
    private int moves;

    /** Starts on the words of a vocabulary, or with null on all words, which must then be few. */
    public Words(@Nullable Collection<String> vocabulary) {
      viable = new Viable(vocabulary == null ? List.of() : vocabulary);
      this.vocabulary =
          vocabulary == null
              ? null
              : vocabulary.stream()
                  .map(Accents::decomposed)
                  .collect(Collectors.toCollection(TreeSet::new));
    }

    @Override
    public @Nullable Move after(String state, String symbol) {
      if (symbol.equals(Spelling.SPACE)) {
        boolean counts = vocabulary == null || state.isEmpty() || vocabulary.contains(state);
        return counts ? new Move(START, Spelling.join(List.of(Characters.shown(state)))) : null;
      }
      Characters.Text text = Characters.after(state, symbol);
      Move move = new Move(text.settled() + text.pending(), List.of());
      if (vocabulary != null) {
        String word = vocabulary.ceiling(text.settled());
        return word != null && word.startsWith(text.settled()) && viable.test(text.pending())
            ? move
            : null;
      }
      if (symbol.equals(WeightedMachine.UNKNOWN)
          || state.length() > LONGEST
          || ++moves > MOST_MOVES) {
        throw new ImpossibleException(
            Message.of(
                    "the generator writes too many words to list, and a wildcard of the next transducer would read each; run that one on letters (",
                    Setting.SPELLED)
                .and("), or name its words"));
      }
      return move;
    }

    @Override
    public List<String> betweenForms() {
      return List.of(START);
    }
  }
}
