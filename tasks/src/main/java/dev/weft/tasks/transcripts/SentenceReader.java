package dev.weft.tasks.transcripts;

import com.ibm.icu.text.Normalizer2;
import dev.weft.tasks.text.Piece;
import dev.weft.tasks.transcripts.Word.Role;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Parts a passage into sentences of {@link Word}s, and marks the fillers and fragments, which need
 * no model.
 */
final class SentenceReader {
  private static final Pattern PAUSE = Pattern.compile("[,、،‐–—…-]+|\\.{2,}");
  private static final Pattern END = Pattern.compile("[.?!。؟।]+");
  private static final Pattern BREAK = Pattern.compile("[;:()\\[\\]{}¿¡]");
  private static final Pattern QUOTE = Pattern.compile("[\"'\\p{Pi}\\p{Pf}„‚「」*_]");

  /**
   * The stuttered start of a word, as in "th-the" and "I-I": one that has no vowel, or is the word
   * "I".
   */
  private static final Pattern STUTTER =
      Pattern.compile("(?:(?i:([b-df-hj-np-tv-xz]{1,3})-(?=\\1))(?=\\p{Ll})|I-(?=I(?:$|['’-])))");

  private static final int LONGEST_WORD = 200;

  private final Language language;
  private final List<Word> words = new ArrayList<>();

  private SentenceReader(Language language) {
    this.language = language;
  }

  static List<List<Word>> of(Passage passage, Language language) {
    String said = passage.said.toString();
    SentenceReader reader = new SentenceReader(language);
    List<Word> pieces = Piece.of(said).stream().map(piece -> new Word(piece, role(piece))).toList();
    for (int i = 0; i < pieces.size(); i++) {
      reader.add(pieces.get(i), pieces.subList(i + 1, pieces.size()));
    }
    List<List<Word>> sentences = reader.parted(passage.turns);
    for (List<Word> sentence : sentences) {
      boolean isShouted =
          sentence.stream()
              .flatMapToInt(word -> word.piece.text().codePoints())
              .noneMatch(Character::isLowerCase);
      sentence.forEach(word -> word.isShouted = isShouted);
      IntStream.range(0, sentence.size())
          .filter(i -> reader.isFiller(sentence, i))
          .forEach(i -> sentence.get(i).cut = Cut.Kind.FILLER);
    }
    return sentences;
  }

  /** A symbol, such as &amp; or $, is said like a word. */
  private static Role role(Piece piece) {
    if (piece.isWord()) {
      return Role.WORD;
    }
    String form = Normalizer2.getNFKCInstance().normalize(piece.text());
    return Stream.of(
            Map.entry(PAUSE, Role.PAUSE),
            Map.entry(END, Role.END),
            Map.entry(BREAK, Role.BREAK),
            Map.entry(QUOTE, Role.QUOTE))
        .filter(kind -> kind.getKey().matcher(form).matches())
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse(Role.WORD);
  }

  /** Adds a piece, or joins it to the last one if they are one word. */
  private void add(Word next, List<Word> later) {
    Word last = words.isEmpty() ? null : words.get(words.size() - 1);
    if (last != null
        && last.touches(next)
        && last.cut == null
        && belongTogether(last, next, later)) {
      Word whole = last.joined(next);
      boolean isFragment = next.role == Role.PAUSE && !isSuspended(later);
      whole.cut = isFragment ? Cut.Kind.FRAGMENT : null;
      words.set(words.size() - 1, whole);
      return;
    }
    Word rest = next;
    for (Matcher stutter = STUTTER.matcher(rest.piece.text());
        stutter.lookingAt() && !language.kept.contains(List.of(next.form));
        stutter.reset(rest.piece.text())) {
      int cut = rest.piece.start() + stutter.end();
      Word fragment =
          new Word(new Piece(stutter.group(), rest.piece.start(), cut, true), Role.WORD);
      fragment.cut = Cut.Kind.FRAGMENT;
      words.add(fragment);
      rest =
          new Word(
              new Piece(rest.piece.text().substring(stutter.end()), cut, rest.piece.end(), true),
              Role.WORD);
    }
    words.add(rest);
  }

  private boolean belongTogether(Word last, Word next, List<Word> later) {
    if (!last.isWord()) {
      return last.form.equals("'")
          && language.kinds.containsKey("'" + next.form)
          && !next.piece.isCapitalised();
    }
    if (next.isWord()) {
      return last.form.length() < LONGEST_WORD
          && !(last.piece.isWord()
              && next.piece.isWord()
              && Character.isLetter(last.form.charAt(last.form.length() - 1)));
    }
    Word after = later.isEmpty() ? null : later.get(0);
    if (next.form.equals(".")) {
      boolean isShort = last.form.matches("(\\p{L}\\.)+\\p{L}");
      return language.abbreviations.contains(last.form)
          || (after != null
              && (after.form.equals(",") || (isShort && !after.piece.isCapitalised())));
    }
    boolean isBrokenOff =
        next.role == Role.PAUSE
            && after != null
            && last.form.matches("[b-df-hj-np-tv-xz]{1,3}")
            && after.form.startsWith(last.form)
            && !after.form.equals(last.form)
            && !next.form.equals(",");
    return isBrokenOff || (next.form.equals("-") && last.form.matches("(?s).*[\\p{L}\\p{M}]"));
  }

  /**
   * Tells whether a hyphen waits for a later word's second half, as in "first-, second- and
   * third-class".
   */
  private boolean isSuspended(List<Word> later) {
    for (int i = 0; i + 1 < later.size() && i < Seams.REACH; i++) {
      if (language.coordinators.contains(later.get(i).form)) {
        return later.get(i + 1).isWord() && later.get(i + 1).form.contains("-");
      }
      if (later.get(i).isWord() && !later.get(i + 1).form.equals("-")) {
        return false;
      }
    }
    return false;
  }

  /** A sentence keeps the marks that close it. */
  private List<List<Word>> parted(BitSet turns) {
    List<List<Word>> sentences = new ArrayList<>();
    boolean hasEnded = false;
    for (int i = 0, first = 0; i <= words.size(); i++) {
      int turn = i == 0 ? -1 : turns.nextSetBit(words.get(i - 1).piece.end());
      if (i == words.size()
          || (turn >= 0 && turn < words.get(i).piece.start())
          || (hasEnded && (words.get(i).isWord() || !words.get(i - 1).touches(words.get(i))))) {
        sentences.add(words.subList(first, i));
        first = i;
        hasEnded = false;
      }
      hasEnded |= i < words.size() && words.get(i).role == Role.END;
    }
    return sentences;
  }

  /** A filler is none if it is quoted, is a name or an acronym, or is part of a phrase to keep. */
  private boolean isFiller(List<Word> sentence, int at) {
    Word word = sentence.get(at);
    if (!word.isKept() || !language.fillers.contains(word.form)) {
      return false;
    }
    Role before = at == 0 ? Role.END : sentence.get(at - 1).role;
    Role after = at + 1 == sentence.size() ? Role.END : sentence.get(at + 1).role;
    boolean isAcronym =
        word.piece.text().codePoints().noneMatch(Character::isLowerCase)
            && word.piece.isCapitalised();
    boolean isName =
        word.piece.isCapitalised()
            && before == Role.WORD
            && after == Role.WORD
            && sentence.get(at + 1).piece.isCapitalised()
            && !language.functionWords.contains(sentence.get(at + 1).stem());
    return (word.isShouted || !(isAcronym || isName))
        && !(before == Role.QUOTE && after == Role.QUOTE)
        && language.kept.stream()
            .noneMatch(
                phrase ->
                    phrase.contains(word.form)
                        && standsAt(phrase, sentence, at - phrase.indexOf(word.form)));
  }

  private static boolean standsAt(List<String> phrase, List<Word> sentence, int first) {
    return first >= 0
        && sentence.stream()
            .skip(first)
            .limit(phrase.size())
            .map(word -> word.form)
            .toList()
            .equals(phrase);
  }
}
