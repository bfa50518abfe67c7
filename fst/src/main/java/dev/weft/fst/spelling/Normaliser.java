package dev.weft.fst.spelling;

import dev.weft.core.LimitException;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.ComputedMachine;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * Rewrites the symbols of a text as its characters in canonical decomposition and order, with one
 * space after each word. So it does not matter how the text was cut into symbols, or encoded. It is
 * deterministic.
 */
public final class Normaliser extends ComputedMachine<Normaliser.State> {
  /** Stands for the characters that none of the words in question has. */
  public static final String OTHER = "@_OTHER_LETTER_@";

  private static final int MOST_PENDING = 12;
  private static final int MOST_STATES = 200_000;
  private static final State ENDED = new State("", Last.END);

  private final Alphabet alphabet;
  private final boolean startsWithSpace;
  private final UnaryOperator<Characters.Text> settle;
  private final UnaryOperator<String> rename;

  /** What was written last. */
  enum Last {
    NOTHING,
    SPACE,
    LETTER,
    END
  }

  /** The text that is held back, since the next symbol may change it, and what came before. */
  record State(String pending, Last last) {}

  private Normaliser(
      int[] inputs,
      Alphabet alphabet,
      boolean startsWithSpace,
      UnaryOperator<Characters.Text> settle,
      UnaryOperator<String> rename) {
    super(inputs);
    this.alphabet = alphabet;
    this.startsWithSpace = startsWithSpace;
    this.settle = settle;
    this.rename = rename;
  }

  /**
   * Returns the machine for any text. It has no end of states if marks can pile up.
   *
   * @param holdsBack whether marks may come out of order, or characters as bytes
   */
  public static Normaliser ofAnyText(int[] inputs, Alphabet alphabet, boolean holdsBack) {
    return new Normaliser(
        inputs,
        alphabet,
        false,
        text -> holdsBack ? text : new Characters.Text(text.settled() + text.pending(), ""),
        Characters::shown);
  }

  /**
   * Returns the finite machine that writes some words right, and any other with an {@link #OTHER}.
   *
   * @param startsWithSpace whether it writes a space before the first word too
   */
  public static Normaliser ofWords(
      int[] inputs, Alphabet alphabet, List<String> words, boolean startsWithSpace) {
    Viable viable = new Viable(words);
    Set<String> letters = new HashSet<>(Spelling.letters(String.join("", words) + Spelling.SPACE));
    return new Normaliser(
        inputs,
        alphabet,
        startsWithSpace,
        text ->
            viable.test(text.pending())
                ? text
                : new Characters.Text(text.settled() + Characters.SPOILED, ""),
        letter -> letters.contains(letter) ? letter : OTHER);
  }

  /** Returns what is written for one word. */
  public static List<String> letters(String word) {
    return Spelling.join(List.of(word)).stream()
        .flatMap(part -> Spelling.letters(part + Spelling.SPACE).stream())
        .toList();
  }

  @Override
  protected State start() {
    return new State("", startsWithSpace ? Last.NOTHING : Last.SPACE);
  }

  @Override
  protected boolean accepts(State state) {
    return state.pending.isEmpty() && (state.last == Last.SPACE || state.last == Last.END);
  }

  @Override
  protected List<Move<State>> moves(State state, int input) {
    if (input == EPSILON && !accepts(state)) {
      return List.of(
          new Move<>(write(state.last, state.pending + Spelling.SPACE, "").output(), ENDED));
    }
    if (input == EPSILON || state.last == Last.END) {
      return List.of();
    }
    Characters.Text text = settle.apply(Characters.after(state.pending, alphabet.name(input)));
    if (text.pending().length() > MOST_PENDING || states() > MOST_STATES) {
      throw new LimitException(
          "the transducers can pile up so many marks on one letter that their order cannot be settled");
    }
    return List.of(write(state.last, text.settled(), text.pending()));
  }

  private Move<State> write(Last before, String text, String pending) {
    List<Integer> output = new ArrayList<>();
    Last last = before;
    for (int character :
        ((before == Last.NOTHING ? Spelling.SPACE : "") + text).codePoints().toArray()) {
      if (character != ' ' || last != Last.SPACE) {
        output.add(alphabet.add(rename.apply(Character.toString(character))));
      }
      last = character == ' ' ? Last.SPACE : Last.LETTER;
    }
    return new Move<>(output, new State(pending, last));
  }
}
