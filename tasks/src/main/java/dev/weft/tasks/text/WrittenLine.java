package dev.weft.tasks.text;

import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.fst.Analysis;
import dev.weft.fst.Arc;
import dev.weft.fst.Composition;
import dev.weft.fst.Match;
import dev.weft.fst.Mismatch;
import dev.weft.fst.Recovery;
import dev.weft.fst.Transducer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The ways to read a line as a model's words, as a lattice in which each word keeps its place.
 * Immutable.
 */
public final class WrittenLine {
  private final List<Token> tokens;
  private final List<List<Token>> leaving = new ArrayList<>();

  /**
   * An arc of the lattice.
   *
   * @param word the model's word, or an empty string where a mark is passed over
   * @param start where its text starts in the line
   * @param end where that ends
   */
  public record Token(int source, int target, String word, int start, int end) {}

  /**
   * Takes arcs that lead forwards, each on a path from the state 0 to the last, in the order of
   * their sources.
   */
  WrittenLine(List<Token> tokens) {
    this.tokens = List.copyOf(tokens);
    int last = tokens.stream().mapToInt(Token::target).max().orElse(0);
    IntStream.rangeClosed(0, last).forEach(state -> leaving.add(new ArrayList<>()));
    tokens.forEach(token -> leaving.get(token.source).add(token));
  }

  /** Returns the arcs that have a word, in the order of {@link Recovery#fates}. */
  public List<Token> tokens() {
    return tokens.stream().filter(token -> !token.word.isEmpty()).toList();
  }

  /** Returns it for {@link Composition#observingLattice}. Each weight is 1. */
  public Transducer<Weight> lattice() {
    return lattice(token -> Weight.ONE);
  }

  /** Does the same with a weight for each arc. */
  public Transducer<Weight> lattice(Function<Token, Weight> weights) {
    Transducer.Builder<Weight> result =
        Transducer.builder(Semirings.REAL)
            .initial(0, Weight.ONE)
            .accepting(leaving.size() - 1, Weight.ONE);
    tokens.forEach(
        token ->
            result.arc(token.source, token.target, token.word, token.word, weights.apply(token)));
    return result.build();
  }

  /** Adds it to a lattice, in place of an arc. */
  void addTo(Transducer.Builder<Weight> lattice, Arc<Weight> arc) {
    int last = leaving.size() - 1;
    int[] states =
        IntStream.rangeClosed(0, last)
            .map(
                state ->
                    state == 0 ? arc.source() : state == last ? arc.target() : lattice.newState())
            .toArray();
    tokens.forEach(
        token ->
            lattice.arc(
                states[token.source],
                states[token.target],
                token.word,
                token.word,
                token.source == 0 ? arc.weight() : Weight.ONE));
    if (tokens.isEmpty()) {
      lattice.arc(arc.source(), arc.target(), "", "", arc.weight());
    }
  }

  /**
   * Returns the reading that is nearest to the line: whole words before parts, and their own
   * spelling before others.
   */
  public List<String> words() {
    return wordsFrom(0);
  }

  private List<String> wordsFrom(int first) {
    List<String> words = new ArrayList<>();
    for (int state = first; state < leaving.size() - 1; state = leaving.get(state).get(0).target) {
      words.add(leaving.get(state).get(0).word);
    }
    words.removeIf(String::isEmpty);
    return words;
  }

  /**
   * Returns the reading of a model's best analysis. If it has none, as for the beginning of a
   * sentence, that is the one that fits furthest, and then the nearest.
   */
  public List<String> likeliest(Composition<Weight> model) {
    if (tokens.size() == leaving.size() - 1) {
      return words();
    }
    Composition<Weight> observing = model.observingLattice(lattice(), Match.WHOLE);
    return observing
        .best()
        .map(Analysis::output)
        .orElseGet(
            () -> {
              List<String> fitting =
                  Mismatch.of(observing).map(Mismatch::fitting).orElse(List.of());
              List<Map<Integer, Token>> arriving = arriving(fitting);
              int state =
                  IntStream.range(1, leaving.size())
                      .filter(at -> arriving.get(at).containsKey(fitting.size()))
                      .findFirst()
                      .orElse(0);
              return Stream.concat(
                      fitting.stream(), wordsFrom(fitting.isEmpty() ? 0 : state).stream())
                  .toList();
            });
  }

  /** Returns, by state and by the number of some words that are read, the arc that leads there. */
  private List<Map<Integer, Token>> arriving(List<String> words) {
    List<Map<Integer, Token>> arriving =
        Stream.<Map<Integer, Token>>generate(HashMap::new).limit(leaving.size()).toList();
    for (Token token : tokens) {
      for (int read : token.source == 0 ? Set.of(0) : arriving.get(token.source).keySet()) {
        if (token.word.isEmpty()) {
          arriving.get(token.target).putIfAbsent(read, token);
        } else if (read < words.size() && words.get(read).equals(token.word)) {
          arriving.get(token.target).putIfAbsent(read + 1, token);
        }
      }
    }
    return arriving;
  }

  /**
   * Returns the places of the words of one reading, such as an {@link Analysis#output}.
   *
   * @throws IllegalArgumentException if they are no reading of the line
   */
  public List<Token> along(List<String> words) {
    List<Map<Integer, Token>> arriving = arriving(words);
    Deque<Token> path = new ArrayDeque<>();
    for (int state = leaving.size() - 1; state > 0 || path.size() < words.size(); ) {
      Token last = arriving.get(state).get(words.size() - path.size());
      if (last == null) {
        throw new IllegalArgumentException("the line cannot be read as " + words);
      }
      if (!last.word.isEmpty()) {
        path.push(last);
      }
      state = last.source;
    }
    return List.copyOf(path);
  }
}
