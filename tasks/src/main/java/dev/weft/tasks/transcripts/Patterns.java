package dev.weft.tasks.transcripts;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds a language's patterns in a window. */
final class Patterns {
  private final Language language;
  private final Window window;
  private final List<Word> words;

  Patterns(Language language, Window window) {
    this.language = language;
    this.window = window;
    words = window.words();
  }

  /**
   * Returns where the announcements start that some words end in, or {@code to} if there are none.
   * One word at least comes before them.
   */
  int announced(int from, int to) {
    for (int at = from + 1; at < to; at++) {
      if (language.announcements.containsKey(phrase(at, to))) {
        return announced(from, at);
      }
    }
    return to;
  }

  /** Returns what the pause after a word shows. */
  Sign sign(int at, Word pause) {
    if (pause.cut != null) {
      return pause.cut == Cut.Kind.FILLER ? Sign.FILLER : Sign.FRAGMENT;
    }
    Predicate<String> isSetOff =
        phrase -> language.announcements.containsKey(phrase) || language.asides.contains(phrase);
    for (int length = 1; length <= 2; length++) {
      if (isSetOff.test(phrase(Math.max(0, at + 1 - length), at + 1))
          || isSetOff.test(phrase(at + 1, Math.min(words.size(), at + 1 + length)))) {
        return Sign.SETTING_OFF;
      }
    }
    Word word = words.get(at);
    if (language.setOff.contains(word.form)
        || (at == 0 && language.isOfKind(word, Language.CONJUNCTION))) {
      return Sign.SETTING_OFF;
    }
    return language.functionWords.contains(word.stem()) ? Sign.STOP : Sign.PAUSE;
  }

  private String phrase(int from, int to) {
    return words.subList(from, to).stream().map(word -> word.form).collect(Collectors.joining(" "));
  }

  /** Tells whether some words are said again right after themselves, once or several times over. */
  boolean isRepeated(int from, int to) {
    return IntStream.rangeClosed(1, to - from)
        .anyMatch(
            period ->
                (to - from) % period == 0
                    && to + period <= words.size()
                    && phrase(from, to).equals(phrase(from + period, to + period)));
  }

  /**
   * Tells whether leaving some words out would break up a phrase to keep. If they end in an
   * announcement, only a phrase that has its words counts, as "so sorry" does.
   */
  boolean protects(int from, int to) {
    int announced = announced(from, to);
    for (List<String> pattern : language.kept) {
      for (int first = Math.max(0, from - pattern.size()); first < to; first++) {
        int end = match(pattern, first);
        boolean fits =
            announced == to
                ? end > from && (first < from || end > to)
                : end > announced
                    && (first < announced || end > to)
                    && words.subList(announced, to).stream()
                        .anyMatch(word -> pattern.contains(word.form));
        if (fits) {
          return true;
        }
      }
    }
    return false;
  }

  /**
   * Returns where some words must start if they are a correction, so that it replaces a whole name
   * or number. In a run of digits, it replaces as many as it has.
   */
  int wholeFrom(int from, int to) {
    int announced = announced(from, to);
    for (String kind :
        announced == to
            ? List.<String>of()
            : List.of(Language.DIGIT, Language.NUMBER, Language.NAME)) {
      int said = run(kind, to, 1);
      int before = run(kind, announced - 1, -1);
      int start = announced - before;
      if (said > 0
          && start <= from
          && !(kind.equals(Language.DIGIT) && run(Language.NUMBER, announced - 1, -1) > before)) {
        boolean hasOwnCapital = start > 0 || !kind.equals(Language.NAME);
        return Math.min(
            from,
            kind.equals(Language.DIGIT)
                ? Math.max(start, announced - said)
                : hasOwnCapital ? start : 1);
      }
    }
    return from;
  }

  /** Counts the words of a kind from one on, in some direction, up to a pause. */
  private int run(String kind, int first, int step) {
    int count = 0;
    for (int at = first;
        at >= 0 && at < words.size() && language.isOfKind(words.get(at), kind);
        at += step) {
      if (count > 0 && window.pauses().get(Math.min(at, at - step)).isPresent()) {
        break;
      }
      count++;
    }
    return count;
  }

  /** Returns where a pattern that starts at a word ends, or -1 if it does not fit there. */
  private int match(List<String> pattern, int first) {
    int at = first;
    boolean mayPause = true;
    for (String part : pattern) {
      if (!part.equals(",")
          && (at == words.size()
              || !fits(part, words.get(at), words.get(first))
              || !(mayPause || window.pauses().get(at - 1).isEmpty()))) {
        return -1;
      }
      if (part.equals(",") && mayPause && at > first && window.pauses().get(at - 1).isEmpty()) {
        return -1;
      }
      mayPause = part.equals(",");
      at += mayPause ? 0 : 1;
    }
    return at;
  }

  private boolean fits(String part, Word word, Word first) {
    if (part.startsWith("<") && part.endsWith(">")) {
      return language.isOfKind(word, part.substring(1, part.length() - 1));
    }
    return switch (part) {
      case "*" -> !language.functionWords.contains(word.stem());
      case "=" -> word.form.equals(first.form);
      default -> word.form.equals(part);
    };
  }
}
