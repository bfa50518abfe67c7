package dev.weft.tasks.text;

import com.ibm.icu.text.Normalizer2;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes the lattice of one line. Its pieces are cut into <i>atoms</i> wherever a model's word may
 * start or end, and each run of atoms that spells such a word gives an arc. Different runs have
 * different text, so each reading has one path.
 */
final class LineReader {
  /**
   * A word may be cut beside a joining mark, and one letter before an apostrophe, as in "do|n't".
   */
  private static final Pattern CUTS =
      Pattern.compile(
          "(?<=.[-‐‑&/@+=:])|(?<=['’])|(?=[-‐‑&/@+=:'’])|(?=\\p{L}['’])|(?<=\\p{L}\\.)|(?<=\\p{L})(?=\\.)");

  /** The most atoms in a number that is spelled out. */
  private static final int LONGEST_NUMBER = 8;

  private static final int MOST_SPELLINGS = 1000;

  private final Vocabulary vocabulary;
  private final @Nullable Numerals numerals;
  private final boolean skipsAnyMark;
  private final List<Atom> atoms = new ArrayList<>();

  /** By atom: the runs that start there, those that are nearest to the text first. */
  private final List<List<Run>> runs = new ArrayList<>();

  /** By piece: its first atom. There is one more for the end. */
  private final List<Integer> firstAtoms = new ArrayList<>();

  private record Atom(Piece piece, String form, boolean isInWord) {}

  /** Some of the model's words, for the atoms up to {@code end}. */
  private record Run(int end, List<String> words) {}

  LineReader(
      Vocabulary vocabulary,
      @Nullable Numerals numerals,
      boolean skipsAnyMark,
      List<Piece> pieces) {
    this.vocabulary = vocabulary;
    this.numerals = numerals;
    this.skipsAnyMark = skipsAnyMark;
    for (Piece piece : pieces) {
      firstAtoms.add(atoms.size());
      int at = piece.start();
      for (String text : piece.isWord() ? CUTS.split(piece.text()) : new String[] {piece.text()}) {
        int end = piece.isWord() ? at + text.length() : piece.end();
        Piece part =
            new Piece(
                text,
                at,
                end,
                piece.isWord()
                    && (text.equals(piece.text())
                        || text.codePoints().anyMatch(Character::isLetterOrDigit)));
        atoms.add(new Atom(part, part.folded(), piece.isWord()));
        runs.add(new ArrayList<>());
        at = end;
      }
    }
    firstAtoms.add(atoms.size());
  }

  WrittenLine read() {
    addKnown();
    for (int p = 0; p + 1 < firstAtoms.size(); p++) {
      int first = firstAtoms.get(p);
      int end = firstAtoms.get(p + 1);
      if (!leadingTo(first, end).get(0)) {
        addUnknown(first, end);
      }
    }
    if (vocabulary.isSpelled) {
      addWithMarks();
    }
    return lattice();
  }

  private void addKnown() {
    for (int first = 0; first < atoms.size(); first++) {
      Atom atom = atoms.get(first);
      if (atom.isInWord && atom.form.equals("'")) {
        addWords(first, 2);
        continue; // Within a word, an apostrophe belongs to one of its parts.
      }
      addWords(first, 1);
      if (!atom.piece.isWord() && (skipsAnyMark || atom.isInWord || !vocabulary.has(atom.form))) {
        runs.get(first).add(new Run(first + 1, List.of()));
      }
      if (numerals != null && !vocabulary.isSpelled) {
        addNumbers(first, numerals);
      }
    }
  }

  /** Adds the words of the vocabulary that start at an atom, and have at least so many. */
  private void addWords(int first, int fewest) {
    for (int end = first + fewest;
        end <= atoms.size()
            && (end == first + 1
                || atoms.get(end - 2).piece.end() - atoms.get(first).piece.start()
                    < 2 * vocabulary.longest);
        end++) {
      String own = text(first, end, atom -> atom.piece.text());
      List<Run> found = new ArrayList<>();
      for (String word : vocabulary.words(text(first, end, Atom::form))) {
        found.add(word.equals(own) ? 0 : found.size(), new Run(end, List.of(word)));
      }
      runs.get(first).addAll(0, found);
    }
  }

  private void addNumbers(int first, Numerals numbers) {
    Set<List<String>> spelled = new LinkedHashSet<>();
    for (String spelling : numbers.spellings(atoms.get(first).form)) {
      LineReader words = new LineReader(vocabulary, null, true, Piece.of(spelling));
      words.addKnown();
      words.paths(0, List.of(), spelled);
    }
    spelled.forEach(words -> runs.get(first).add(new Run(first + 1, words)));
    boolean isKnown = true;
    for (int end = first + 1; end <= Math.min(atoms.size(), first + LONGEST_NUMBER); end++) {
      isKnown &= vocabulary.has(atoms.get(end - 1).form);
      for (String numeral :
          isKnown ? List.<String>of() : numbers.spelledBy(text(first, end, Atom::form))) {
        runs.get(first).add(new Run(end, List.of(numeral)));
      }
    }
  }

  private void paths(int from, List<String> before, Set<List<String>> all) {
    if (from == atoms.size()) {
      all.add(before);
      return;
    }
    for (Run run : all.size() < MOST_SPELLINGS ? runs.get(from) : List.<Run>of()) {
      paths(run.end, Stream.concat(before.stream(), run.words.stream()).toList(), all);
    }
  }

  /**
   * Adds a word that the vocabulary lacks. A clitic that it has is split off, as in "badger|'s" and
   * "l'|ours".
   */
  private void addUnknown(int first, int end) {
    int from = first;
    int to = end;
    for (int cut = end - 1; cut > first; cut--) {
      if (isClitic(cut, end)) {
        to = cut;
      }
    }
    for (int cut = first + 1; cut < end && to == end; cut++) {
      if (isClitic(first, cut)) {
        from = cut;
      }
    }
    String own = Normalizer2.getNFCInstance().normalize(text(from, to, atom -> atom.piece.text()));
    String lower = own.toLowerCase(Locale.ROOT);
    boolean mayBeLower =
        vocabulary.wantsLowerCase
            || vocabulary.isSpelled
            || (!vocabulary.hasGarbage && (first == 0 || own.equals(own.toUpperCase(Locale.ROOT))));
    for (String word :
        new LinkedHashSet<>(
            List.of(vocabulary.wantsLowerCase ? lower : own, mayBeLower ? lower : own))) {
      runs.get(from).add(new Run(to, List.of(word)));
    }
  }

  private boolean isClitic(int first, int end) {
    String form = text(first, end, Atom::form);
    return form.length() > 1 && form.contains("'") && vocabulary.has(form);
  }

  /** A model on letters may write a mark by itself, or onto a word. */
  private void addWithMarks() {
    for (int first = 0, end = 1; end <= atoms.size(); end++) {
      if (!atoms.get(end - 1).isInWord) {
        runs.get(end - 1).add(0, new Run(end, List.of(atoms.get(end - 1).piece.text())));
      }
      if (end == atoms.size() || isSpaced(end)) {
        Run whole =
            new Run(
                end,
                List.of(
                    Normalizer2.getNFCInstance()
                        .normalize(text(first, end, atom -> atom.piece.text()))));
        runs.get(first).remove(whole);
        runs.get(first).add(0, whole);
        first = end;
      }
    }
  }

  private boolean isSpaced(int atom) {
    return atoms.get(atom - 1).piece.end() < atoms.get(atom).piece.start();
  }

  private String text(int first, int end, Function<Atom, String> form) {
    StringBuilder text = new StringBuilder();
    for (int at = first; at < end; at++) {
      text.append(at > first && isSpaced(at) ? " " : "").append(form.apply(atoms.get(at)));
    }
    return text.toString();
  }

  /** Returns the atoms from which runs lead to {@code end}, counted from {@code first}. */
  private BitSet leadingTo(int first, int end) {
    BitSet leading = new BitSet();
    leading.set(end - first);
    for (int at = end - 1; at >= first; at--) {
      leading.set(at - first, runs.get(at).stream().anyMatch(run -> leading.get(run.end - first)));
    }
    return leading;
  }

  /** Keeps the runs on whole paths, and numbers the states so that each arc leads forwards. */
  private WrittenLine lattice() {
    BitSet leading = leadingTo(0, atoms.size());
    BitSet reached = BitSet.valueOf(new long[] {1});
    int[] states = new int[atoms.size() + 1];
    for (int at = 0; at < atoms.size(); at++) {
      boolean isReached = reached.get(at);
      runs.get(at).removeIf(run -> !isReached || !leading.get(run.end));
      runs.get(at).forEach(run -> reached.set(run.end));
      states[at + 1] =
          states[at]
              + (isReached ? 1 : 0)
              + runs.get(at).stream().mapToInt(run -> Math.max(0, run.words.size() - 1)).sum();
    }
    List<WrittenLine.Token> tokens = new ArrayList<>();
    for (int at = 0; at < atoms.size(); at++) {
      int inner = states[at];
      for (Run run : runs.get(at)) {
        List<String> words = run.words.isEmpty() ? List.of("") : run.words;
        for (int i = 0, source = states[at]; i < words.size(); i++, source = inner) {
          int target = i == words.size() - 1 ? states[run.end] : ++inner;
          tokens.add(
              new WrittenLine.Token(
                  source,
                  target,
                  words.get(i),
                  atoms.get(at).piece.start(),
                  atoms.get(run.end - 1).piece.end()));
        }
      }
    }
    tokens.sort(Comparator.comparingInt(WrittenLine.Token::source));
    return new WrittenLine(tokens);
  }
}
