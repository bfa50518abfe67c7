package dev.weft.fst.generator;

import dev.weft.core.Grammar;
import dev.weft.core.ImpossibleException;
import dev.weft.core.LimitException;
import dev.weft.core.forest.IntGrammar;
import dev.weft.core.util.Accents;
import dev.weft.core.util.WordClasses;
import dev.weft.fst.machine.ArcIndex;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.WeightedMachine;
import dev.weft.fst.spelling.Spelling;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites a text as lttoolbox 3.7 does. From left to right, the longest match of any rule is
 * replaced, by the cheapest of those rules. The end that it only copied is read again. Each ~ is
 * dropped at last.
 *
 * <p>As a transducer on words, its state is the text that it holds back while a rule may still go
 * on into the next word.
 *
 * @param <W> the type of the weights
 */
public final class PostGeneration<W> {
  private static final int LONGEST_HELD = 200;
  private static final int MOST_PATHS = 10_000;

  private static final char SPACE = ' ';
  private static final Match WAIT = new Match(-1, "");

  private final WeightedMachine<W> rules;
  private final StoredMachine machine;
  private final ArcIndex arcs;
  private final List<Path> start = new ArrayList<>();

  /** Some words, and the place in them that is read next. */
  record Held(String text, int at) {
    static final Held NOTHING = new Held("", 0);

    Held with(String word) {
      return new Held(Accents.composed(text.isEmpty() ? word : text + SPACE + word), at);
    }
  }

  private record Path(int state, String output, double cost) {}

  private record Match(int end, String output) {}

  private PostGeneration(WeightedMachine<W> rules) {
    this.rules = rules;
    machine = rules.machine();
    arcs = machine.byInput();
    for (int state : machine.initials()) {
      start.add(new Path(state, "", Weights.cost(rules.semiring(), rules.initialWeight(state))));
    }
    close(start);
  }

  /** Returns the transducer for the sentences of a grammar, whose words are given. */
  public static <W> WeightedMachine<W> over(
      Collection<String> words, Supplier<Grammar<W>> sentences, WeightedMachine<W> rules) {
    if (rules.obeysFlags() || rules.readsAny()) {
      throw new ImpossibleException("a post-generator can have no flags, wildcards or rates");
    }
    if (words.stream().anyMatch(WordClasses::isSet)) {
      throw new ImpossibleException(
          "a post-generator needs the letters of each word, which GARBAGE and unseen words lack");
    }
    return new Meetings<>(
            new PostGeneration<>(rules), new IntGrammar(sentences.get()), rules.semiring())
        .machine();
  }

  /** Returns what the rules make of one sentence. */
  public static List<String> apply(List<String> words, WeightedMachine<?> rules) {
    List<String> output = new ArrayList<>();
    PostGeneration<?> rewriting = new PostGeneration<>(rules);
    Held held = Held.NOTHING;
    for (String word : words) {
      held = rewriting.rewrite(held.with(word), false, output);
    }
    rewriting.rewrite(held, true, output);
    return output;
  }

  /** Adds the words that are settled to a list, and returns the rest. */
  Held rewrite(Held held, boolean isLast, List<String> output) {
    String text = held.text;
    int at = held.at;
    for (int matches = 0; at < text.length(); ) {
      Match match = longest(text, at, isLast);
      if (match == null) {
        at++;
        continue;
      }
      if (match.end < 0) {
        break;
      }
      if (++matches > MOST_PATHS) {
        throw endless(held.text);
      }
      boolean keepsSpace = text.charAt(match.end - 1) == SPACE && match.output.endsWith(" ");
      int end = match.end - (keepsSpace ? 1 : 0);
      String written = match.output.substring(0, match.output.length() - (keepsSpace ? 1 : 0));
      // lt-proc counts the place to go on from in the old text, but never skips a word by that.
      int resumed = end - commonEnd(text.substring(at, end), written);
      text = text.substring(0, at) + written + text.substring(end);
      int nextWord = (text + SPACE).indexOf(SPACE, at + written.length()) + 1;
      at = Math.min(Math.max(resumed, at + 1), nextWord);
    }
    int settled = at >= text.length() ? text.length() : text.lastIndexOf(SPACE, at - 1) + 1;
    output.addAll(Spelling.join(List.of(text.substring(0, settled).replace("~", ""))));
    if (text.length() - settled > LONGEST_HELD) {
      throw endless(text);
    }
    return new Held(text.substring(settled), at >= text.length() ? 0 : at - settled);
  }

  private static LimitException endless(String text) {
    return new LimitException("the post-generator's rules go on without end, as in '" + text + "'");
  }

  private static int commonEnd(String first, String second) {
    int length = 0;
    while (length < Math.min(first.length(), second.length())
        && first.charAt(first.length() - 1 - length)
            == second.charAt(second.length() - 1 - length)) {
      length++;
    }
    return length;
  }

  /** Returns the longest match at a place, or {@link #WAIT} if the next word could change it. */
  private @Nullable Match longest(String text, int from, boolean isLast) {
    Match match = null;
    List<Path> paths = start;
    for (int at = from; at < text.length() && !paths.isEmpty(); ) {
      int character = text.codePointAt(at);
      at += Character.charCount(character);
      paths = step(paths, character);
      double least = Double.POSITIVE_INFINITY;
      for (Path path : paths) {
        double cost =
            machine.isFinal(path.state)
                ? path.cost + Weights.cost(rules.semiring(), rules.finalWeight(path.state))
                : least;
        if (cost < least) {
          match = new Match(at, inCaseOf(text.substring(from, at), path.output));
          least = cost;
        }
      }
    }
    return isLast || step(paths, SPACE).isEmpty() ? match : WAIT;
  }

  /** A capital also takes the arcs of its small letter, and stays a capital where it is copied. */
  private List<Path> step(List<Path> paths, int character) {
    List<Path> next = new ArrayList<>(0);
    String letter = Character.toString(character);
    for (Path path : paths) {
      follow(path, letter, letter, next);
      if (Character.isUpperCase(character)) {
        follow(path, Character.toString(Character.toLowerCase(character)), letter, next);
      }
    }
    return close(next);
  }

  private void follow(Path path, String read, String copy, List<Path> into) {
    int label = rules.symbols().find(read);
    for (int i = arcs.seek(path.state, label);
        label >= 0 && i < arcs.seek(path.state, label + 1);
        i++) {
      String written = String.join("", rules.output(arcs.arc(i)));
      into.add(after(path, arcs.arc(i), written.equals(read) ? copy : written));
    }
  }

  private Path after(Path path, int arc, String written) {
    return new Path(
        machine.target(arc),
        path.output + written,
        path.cost + Weights.cost(rules.semiring(), rules.weight(arc)));
  }

  private List<Path> close(List<Path> paths) {
    for (int p = 0; p < paths.size(); p++) {
      Path path = paths.get(p);
      if (p > MOST_PATHS) {
        throw endless(paths.get(0).output);
      }
      for (int i = arcs.start(path.state); i < arcs.endOfEpsilons(path.state); i++) {
        int arc = arcs.arc(i);
        paths.add(after(path, arc, String.join("", rules.output(arc))));
      }
    }
    return paths;
  }

  /** The output starts with a capital if the input does, and is all capitals after two. */
  private static String inCaseOf(String input, String output) {
    int[] letters = input.codePoints().filter(Character::isLetterOrDigit).limit(2).toArray();
    int first = output.startsWith("~") ? 1 : 0;
    if (letters.length == 0 || !Character.isUpperCase(letters[0]) || output.length() == first) {
      return output;
    }
    int end =
        letters.length > 1 && Character.isUpperCase(letters[1])
            ? output.length()
            : output.offsetByCodePoints(first, 1);
    return output.substring(0, end).toUpperCase(Locale.ROOT) + output.substring(end);
  }
}
