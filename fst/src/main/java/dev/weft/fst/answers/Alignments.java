package dev.weft.fst.answers;

import dev.weft.fst.spelling.Spelling;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.IntPredicate;

/** Follows each input word through the paths of a cascade. */
public final class Alignments {
  private Alignments() {}

  /** Some symbols, and those that came of them: an arc of a path, or a link of an alignment. */
  public record Pair(List<String> input, List<String> output) {}

  /** Returns the links from some words to what a path that reads them writes. */
  static List<Pair> through(List<Pair> links, List<Pair> path) {
    List<Pair> result = new ArrayList<>();
    int next = 0;
    for (Pair link : links) {
      List<String> output = new ArrayList<>();
      for (int read = 0; read < link.output().size(); next++) {
        Pair arc = path.get(next);
        if (read == 0 && arc.input().isEmpty()) {
          add(result, List.of(), arc.output());
        } else {
          output.addAll(arc.output());
        }
        read += arc.input().size();
      }
      add(result, link.input(), output);
    }
    path.subList(next, path.size()).forEach(arc -> add(result, List.of(), arc.output()));
    return result;
  }

  /**
   * Does the same for a post-generator's path, which writes words late. Those that a rule joins
   * become one link, as "de le" and "du" do.
   *
   * @param settles tells the arcs after which no word is held back
   */
  static List<Pair> across(List<Pair> links, List<Pair> path, IntPredicate settles) {
    List<Pair> blocks = new ArrayList<>();
    List<String> read = new ArrayList<>();
    List<String> written = new ArrayList<>();
    for (int i = 0; i < path.size(); i++) {
      read.addAll(path.get(i).input());
      written.addAll(path.get(i).output());
      if (settles.test(i)) {
        split(read, written, blocks);
        read.clear();
        written.clear();
      }
    }
    List<Pair> result = new ArrayList<>();
    Iterator<Pair> block = blocks.iterator();
    int owed = 0; // The words of the links so far that no block has read.
    for (Pair link : links) {
      read.addAll(link.input());
      for (owed += link.output().size(); owed > 0; ) {
        Pair next = block.next();
        owed -= next.input().size();
        written.addAll(next.output());
      }
      if (owed == 0) {
        add(result, read, written);
        read.clear();
        written.clear();
      }
    }
    block.forEachRemaining(rest -> add(result, List.of(), rest.output()));
    return result;
  }

  /** Gives each word at either end that only loses its ~ a block of its own. */
  private static void split(List<String> read, List<String> written, List<Pair> blocks) {
    BiPredicate<Integer, Integer> same =
        (i, j) -> read.get(i).replace("~", "").equals(written.get(j));
    int most = Math.min(read.size(), written.size());
    int first = 0;
    int last = 0;
    while (first < most && (read.size() == written.size() || same.test(first, first))) {
      add(blocks, read.subList(first, first + 1), written.subList(first, first + 1));
      first++;
    }
    while (first + last < most && same.test(read.size() - 1 - last, written.size() - 1 - last)) {
      last++;
    }
    add(
        blocks,
        read.subList(first, read.size() - last),
        written.subList(first, written.size() - last));
    for (; last > 0; last--) {
      add(
          blocks,
          List.of(read.get(read.size() - last)),
          List.of(written.get(written.size() - last)));
    }
  }

  private static void add(List<Pair> links, List<String> input, List<String> output) {
    if (!input.isEmpty() || !output.isEmpty()) {
      links.add(new Pair(List.copyOf(input), List.copyOf(output)));
    }
  }

  /** Joins links whose outputs are letters into links that end where words do. */
  static List<Pair> inWords(List<Pair> links) {
    List<Pair> result = new ArrayList<>();
    List<String> input = new ArrayList<>();
    List<String> letters = new ArrayList<>();
    for (int i = 0; i < links.size(); i++) {
      Pair link = links.get(i);
      boolean midWord =
          !letters.isEmpty() && !letters.get(letters.size() - 1).endsWith(Spelling.SPACE);
      boolean startsWord = startsWord(links, i);
      // A word may be read first, and only then spelled by arcs that read nothing.
      boolean spellsInput =
          link.input().isEmpty()
              && !input.isEmpty()
              && letters.stream().allMatch(Spelling.SPACE::equals);
      if ((!midWord || startsWord) && !spellsInput) {
        add(result, input, Spelling.join(letters));
        input.clear();
        letters.clear();
      }
      input.addAll(link.input());
      letters.addAll(link.output());
    }
    add(result, input, Spelling.join(letters));
    return result;
  }

  /** Tells whether a link writes a space first, or nothing until an arc that reads nothing does. */
  private static boolean startsWord(List<Pair> links, int at) {
    for (int i = at; i < links.size(); i++) {
      List<String> output = links.get(i).output();
      if (!output.isEmpty()) {
        return output.get(0).startsWith(Spelling.SPACE)
            && (i == at || links.get(i).input().isEmpty());
      }
    }
    return false;
  }
}
