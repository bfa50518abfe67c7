package dev.weft.fst;

import dev.weft.core.Grammar;
import dev.weft.core.ImpossibleException;
import dev.weft.core.LimitException;
import dev.weft.core.Symbol;
import dev.weft.fst.generator.PostGeneration;
import java.util.Collection;
import java.util.List;

/** Apertium's rules across words, by which "~le eau" becomes "l'eau". */
public final class PostGenerator {
  private PostGenerator() {}

  /**
   * Returns a transducer on words that does to each sentence of some words what {@code lt-proc -p}
   * does. Each sentence has one path, of weight one. It has an arc for each word after each start
   * of a rule, such as "~de ~le".
   *
   * @param words such as the {@link Composition#outputSymbols} of a grammar with its generator
   * @param rules the post-generator as it is shipped, on letters
   * @throws ImpossibleException if a word stands for a set of words, as GARBAGE does
   * @throws LimitException if the rules can join those words without end
   */
  public static <W> Transducer<W> over(Collection<String> words, Transducer<W> rules) {
    Grammar.Builder<W> any =
        Grammar.builder(rules.semiring(), "S").rule("S", rules.semiring().one());
    words.forEach(
        word ->
            any.rule("S", rules.semiring().one(), Symbol.terminal(word), Symbol.nonterminal("S")));
    return new Transducer<>(PostGeneration.over(words, any::build, rules.stored()), List.of());
  }

  /**
   * Does the same for the sentences of a model. It has arcs only for the words that can meet in
   * those.
   */
  public static <W> Transducer<W> after(Composition<W> model, Transducer<W> rules) {
    return new Transducer<>(
        PostGeneration.over(model.outputSymbols(), model::toGrammar, rules.stored()), List.of());
  }

  /** Returns what the rules make of one sentence. */
  public static List<String> apply(List<String> words, Transducer<?> rules) {
    return PostGeneration.apply(words, rules.stored());
  }
}
