package dev.weft.tasks.sentences;

import dev.weft.tasks.text.Writing;
import dev.weft.tasks.text.WrittenLine;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A run of words that differs between two sentences.
 *
 * @param at where it starts in the first
 */
record Difference(int at, List<String> from, List<String> to) {
  /**
   * Returns the runs outside a longest common subsequence. Two of one length are parted word by
   * word.
   */
  static List<Difference> of(List<String> first, List<String> second) {
    int[][] common = new int[first.size() + 1][second.size() + 1];
    for (int i = first.size() - 1; i >= 0; i--) {
      for (int j = second.size() - 1; j >= 0; j--) {
        common[i][j] =
            first.get(i).equals(second.get(j))
                ? 1 + common[i + 1][j + 1]
                : Math.max(common[i + 1][j], common[i][j + 1]);
      }
    }
    List<Difference> all = new ArrayList<>();
    for (int i = 0, j = 0; i < first.size() || j < second.size(); i++, j++) {
      int from = i;
      int to = j;
      while ((i < first.size() || j < second.size())
          && !(i < first.size() && j < second.size() && first.get(i).equals(second.get(j)))) {
        if (j == second.size() || (i < first.size() && common[i + 1][j] >= common[i][j + 1])) {
          i++;
        } else {
          j++;
        }
      }
      if (i - from != j - to) {
        all.add(new Difference(from, first.subList(from, i), second.subList(to, j)));
      }
      for (int k = 0; i - from == j - to && from + k < i; k++) {
        all.add(
            new Difference(from + k, List.of(first.get(from + k)), List.of(second.get(to + k))));
      }
    }
    return all;
  }

  Change asChange() {
    return new Change(Writing.joined(from), Writing.joined(to), "");
  }

  /**
   * Returns a line with some differences made, given the places of its words. The rest keeps its
   * own characters, and a first capital stays first.
   */
  static String applied(String line, List<WrittenLine.Token> tokens, List<Difference> differences) {
    StringBuilder text = new StringBuilder(line);
    for (int d = differences.size() - 1; d >= 0; d--) {
      Difference one = differences.get(d);
      int after = one.at + one.from.size();
      int left =
          one.at == 0
              ? tokens.stream().mapToInt(WrittenLine.Token::start).findFirst().orElse(0)
              : tokens.get(one.at - 1).end();
      int start = one.from.isEmpty() ? left : tokens.get(one.at).start();
      int end = one.from.isEmpty() ? left : tokens.get(after - 1).end();
      String words = inCapitalsOf(line.substring(start, end), Writing.joined(one.to));
      if (one.from.isEmpty()
          || one.to.isEmpty()
          || Writing.isPunctuation(one.from.get(0)) != Writing.isPunctuation(one.to.get(0))) {
        // The blanks on both sides are made anew.
        start = line.substring(left, start).isBlank() ? left : start;
        end =
            after < tokens.size() && line.substring(end, tokens.get(after).start()).isBlank()
                ? tokens.get(after).start()
                : end;
        List<String> around = new ArrayList<>(one.to);
        around.add(0, one.at == 0 ? "" : tokens.get(one.at - 1).word());
        around.add(
            after < tokens.size() && end == tokens.get(after).start()
                ? tokens.get(after).word()
                : "");
        int last = around.size() - 1;
        words =
            (Writing.areSpaced(around.get(0), around.get(1)) ? " " : "")
                + words
                + (last > 1 && Writing.areSpaced(around.get(last - 1), around.get(last))
                    ? " "
                    : "");
      }
      text.replace(start, end, words);
    }
    return differences.isEmpty() ? line : withFirstCapital(line, text, differences.get(0), tokens);
  }

  private static String inCapitalsOf(String old, String words) {
    if (old.isEmpty() || !Character.isUpperCase(old.codePointAt(0))) {
      return words;
    }
    return old.length() > 1 && old.equals(old.toUpperCase(Locale.ROOT))
        ? words.toUpperCase(Locale.ROOT)
        : Writing.capitalised(words);
  }

  /**
   * Where words were put before the first, or took its place, the new first one gets its capital.
   */
  private static String withFirstCapital(
      String line, StringBuilder text, Difference first, List<WrittenLine.Token> tokens) {
    Pattern letter = Pattern.compile("\\p{L}");
    Matcher old = letter.matcher(line);
    Matcher own = letter.matcher(text);
    if (old.find() && own.find() && Character.isUpperCase(line.codePointAt(old.start()))) {
      int start = own.start();
      if (first.at == 0
          && first.from.isEmpty()
          && !Writing.isPunctuation(first.to.get(0))
          && !tokens.isEmpty()) {
        int moved =
            text.indexOf(line.substring(tokens.get(0).start(), tokens.get(0).end()), start + 1);
        if (moved >= 0) {
          text.replace(
              moved, moved + tokens.get(0).end() - tokens.get(0).start(), tokens.get(0).word());
        }
      }
      text.setCharAt(start, Character.toTitleCase(text.charAt(start)));
    }
    return text.toString();
  }
}
