package dev.weft.io.rules;

import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.core.transform.TaggedGrammar;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a rule expands to, or a part of that. */
sealed interface Phrase {
  /** Matches the empty string. */
  Phrase NULL = new Sequence(List.of());

  /** Matches nothing. */
  Phrase VOID = new Choice(List.of());

  /** Any run of words. */
  Phrase GARBAGE = new Repeat(new Word(Symbol.GARBAGE), 0, Repeat.ENDLESS, null, 0);

  record Word(String text) implements Phrase {}

  /** A tag, and the line that its text starts on. */
  record Tag(String text, long line) implements Phrase {
    /** Returns it without the blanks around it. */
    TaggedGrammar.Tag stripped() {
      String before = text.substring(0, text.length() - text.stripLeading().length());
      return new TaggedGrammar.Tag(
          text.strip(), line + before.chars().filter(c -> c == '\n').count());
    }
  }

  record Sequence(List<Phrase> items) implements Phrase {}

  record Choice(List<Alternative> alternatives) implements Phrase {}

  record Alternative(Weight weight, Phrase phrase) {}

  /**
   * Some copies of a phrase.
   *
   * @param chance what each copy beyond the fewest weighs; stopping below the most then weighs the
   *     rest. With none, both weigh one.
   */
  record Repeat(Phrase phrase, int fewest, int most, @Nullable BigDecimal chance, long line)
      implements Phrase {
    static final int ENDLESS = -1;
  }

  /**
   * The use of a rule.
   *
   * @param address the SRGS file that has it, or empty for the same file and in JSGF
   * @param rule its name, or empty for that file's root
   * @param mediaType what that file is said to be, or empty
   */
  record Reference(String address, String rule, String mediaType, long line) implements Phrase {}
}
