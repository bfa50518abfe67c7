package dev.weft.tasks.sentences;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A lemma with its tags, as Apertium ({@code rojo<adj><f>}), HFST and foma ({@code rojo+Adj+Fem})
 * or UniMorph ({@code rojo;ADJ;FEM}) write them. The first tag is its part of speech.
 */
record LexicalForm(String lemma, List<String> tags) {
  private static final Pattern SEPARATORS = Pattern.compile("(?<=.)[<>\\[\\]+;]+");

  static LexicalForm of(String text) {
    String[] parts = SEPARATORS.split(text);
    return new LexicalForm(parts[0], List.of(parts).subList(1, parts.length));
  }

  /** Returns what all forms of one word share. */
  String word() {
    return lemma.toLowerCase(Locale.ROOT) + "\t" + partOfSpeech();
  }

  String partOfSpeech() {
    return tags.isEmpty() ? "" : tags.get(0);
  }

  /** Returns how many tags another has in place of these, or more, or fewer. */
  int distance(LexicalForm other) {
    return Math.max(without(other).size(), other.without(this).size());
  }

  private List<String> without(LexicalForm other) {
    List<String> own = new ArrayList<>(tags);
    other.tags.forEach(own::remove);
    return own;
  }

  /**
   * Returns the tags that differ, as in "m→f, sg→pl", or if their numbers differ as in
   * "pri.p3.sg→pres".
   */
  String changeTo(LexicalForm other) {
    List<String> from = without(other);
    List<String> to = other.without(this);
    return from.size() == to.size()
        ? IntStream.range(0, from.size())
            .mapToObj(i -> from.get(i) + "→" + to.get(i))
            .collect(Collectors.joining(", "))
        : String.join(".", from) + "→" + String.join(".", to);
  }
}
