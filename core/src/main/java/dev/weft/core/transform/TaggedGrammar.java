package dev.weft.core.transform;

import dev.weft.core.Grammar;
import dev.weft.core.Weight;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A grammar from JSGF or SRGS, with what it takes to evaluate its tags. {@link SpeechRules#tagOf}
 * finds those in a derivation.
 *
 * @param grammar has each rule, also those that match nothing, with the weights that are written
 * @param definitions by the nonterminal of each rule that the files name, those of the first file
 *     first
 */
public record TaggedGrammar(Grammar<Weight> grammar, Map<String, Definition> definitions) {
  /** The text of a tag, and the line that it starts on. */
  public record Tag(String text, long line) {}

  /**
   * One file of rules.
   *
   * @param tagFormat what it declares its tags to be, or an empty string
   * @param header its tags outside all rules
   */
  public record File(String name, String tagFormat, List<Tag> header) {}

  /** A rule, by its name in its own file, and its tags. */
  public record Definition(String name, File file, List<Tag> tags) {}

  /** Copies the definitions. */
  public TaggedGrammar {
    definitions = Collections.unmodifiableMap(new LinkedHashMap<>(definitions));
  }
}
