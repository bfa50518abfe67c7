package dev.weft.fst.machine;

import dev.weft.core.Weight;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/**
 * A stage that is a distribution over outputs for each input, and is computed from the output that
 * is asked for. Its outputs are too many to go through, but what is not yet heard sums to 1. So it
 * has other forms for the questions about all outputs.
 *
 * <p>The stage before it may write a <i>mark</i> for a word that will be left out or replaced.
 */
public interface Channel extends Stage {
  /** How each mark starts. */
  String MARK = "@_ANY_WORD_";

  /** One path, and −ln of its chance. */
  record Draw(double cost, Consumer<Trace.Visitor> path) {}

  /**
   * Returns the stage that stands last, before some words, and sums over all that may be written
   * after them. Its paths stop short, so it is good for totals and counts alone.
   *
   * @param countsNext whether one more word must come, which {@link #nextWords} then tells
   */
  Stage summing(boolean countsNext);

  /** Returns the chance of each next word, given that of each {@link Trace#OUTCOME}. */
  Map<String, Weight> nextWords(Map<Integer, Weight> outcomes, Alphabet extended);

  /**
   * Returns the stage that stands last, before a line of words, and then goes on unheard. Its paths
   * have the entropy of all that may be written, less the {@link #entropy} of their outcomes.
   */
  Stage unheard();

  /** Returns the entropy, in nats, of the words that one outcome of {@link #unheard} stands for. */
  double entropy(int outcome);

  /** Draws a path that reads a sentence, and adds any new word to a question's alphabet. */
  Draw draw(List<String> sentence, Alphabet extended, RandomGenerator random);

  /** Tells whether it names a word, whatever is heard. */
  boolean names(int word);
}
