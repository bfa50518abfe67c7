package dev.weft.fst.whole;

import dev.weft.core.Rule;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.fst.Arc;
import dev.weft.fst.Match;
import dev.weft.fst.Transducer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Lists each analysis of a cascade by the manual's definitions, one stage after another. It takes
 * nothing from the library but the machines' arcs and rates, and the list of words that reach a
 * speaker or a speller.
 */
final class Enumeration {
  private static final int MOST_STEPS = 3000;
  private static final int MOST_ARCS = 300_000;

  private final Drawn drawn;
  private final List<Found> found = new ArrayList<>();
  private final Map<Integer, List<String>> vocabularies = new HashMap<>();

  private final Map<Integer, List<String>> unreached = new HashMap<>();

  /** Each word that something could name. */
  private final Set<String> pool = new TreeSet<>(List.of("a", "b", "u", "9"));

  private final Set<String> heardWords = new HashSet<>();
  private final Map<Transducer<Weight>, List<Arc<Weight>>> arcs = new HashMap<>();
  private int steps;
  private int arcsTaken;

  /** One analysis. */
  record Found(List<Integer> rules, List<String> input, List<String> output, double weight) {}

  /** Thrown where there are too many to list. */
  static final class TooMany extends RuntimeException {}

  private Enumeration(Drawn drawn) {
    this.drawn = drawn;
    if (drawn.heard() != null) {
      drawn.heard().keySet().forEach(heardWords::addAll);
    }
    pool.addAll(heardWords);
    if (drawn.generator() != null) {
      vocabulary(0).stream().filter(word -> !word.startsWith("@")).forEach(pool::add);
    }
  }

  static List<Found> of(Drawn drawn) {
    Enumeration all = new Enumeration(drawn);
    all.derive(List.of(Symbol.nonterminal("S")), List.of(), new Said(List.of(), 1, Set.of()));
    return all.found;
  }

  private static <T> List<T> join(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  private Set<String> terminals() {
    Set<String> terminals = new LinkedHashSet<>(drawn.grammar().terminals());
    if (terminals.remove(Drawn.GARBAGE)) {
      terminals.add(Drawn.ANY);
    }
    return terminals;
  }

  /** Returns the class that a word is in, or else the word. */
  private String classOf(String word) {
    if (terminals().contains(word) || word.startsWith("@")) {
      return word;
    }
    boolean small = word.matches("[a-z]+") && terminals().contains(Drawn.SMALL);
    return small ? Drawn.SMALL : terminals().contains(Drawn.ANY) ? Drawn.ANY : word;
  }

  /** Writes a word, or if it is a class any of its members. */
  private List<Said> write(Said said, String name) {
    return name.startsWith("@_UNSEEN")
        ? said.plusAny(name, pool.stream().filter(word -> classOf(word).equals(name)))
        : List.of(said.plus(name));
  }

  private void derive(List<Symbol> rest, List<Integer> rules, Said said) {
    if (rest.isEmpty()) {
      Consumer<Said> observe = output -> observe(rules, said.names(), output);
      inflect(said.words(), said.emptied(), inflected -> stage(0, inflected, observe));
      return;
    }
    String first = rest.get(0).name();
    List<Symbol> after = rest.subList(1, rest.size());
    if (rest.get(0).isTerminal()) {
      for (String word : first.equals(Drawn.GARBAGE) ? terminals() : Set.of(first)) {
        write(said, word).forEach(longer -> derive(after, rules, longer));
      }
    }
    for (int r = 0; r < drawn.grammar().rules().size(); r++) {
      Rule<Weight> rule = drawn.grammar().rules().get(r);
      if (!rest.get(0).isTerminal() && rule.head().equals(first)) {
        derive(
            join(rule.body(), after),
            join(rules, List.of(r)),
            said.times(rule.weight().probability()));
      }
    }
  }

  private void inflect(List<Said.Word> rest, Said said, Consumer<Said> then) {
    if (drawn.generator() == null || rest.isEmpty()) {
      then.accept(new Said(join(said.words(), rest), said.weight(), said.unnamed()));
      return;
    }
    List<Said> forms = new ArrayList<>();
    run(
        drawn.generator().forms(),
        true,
        new Said(rest.subList(0, 1), said.weight(), said.unnamed()),
        forms::add);
    List<Said.Word> later = rest.subList(1, rest.size());
    if (forms.isEmpty() && drawn.generator().keeps()) {
      inflect(later, said.plus(rest.get(0)), then);
    }
    for (Said form : forms) {
      List<Said.Word> words =
          joined(form.words()).stream().map(word -> new Said.Word(text(word))).toList();
      inflect(later, new Said(join(said.words(), words), form.weight(), form.unnamed()), then);
    }
  }

  private List<String> vocabulary(int stage) {
    return vocabularies.computeIfAbsent(stage, count -> drawn.upTo(count).outputSymbols());
  }

  private void stage(int stage, Said said, Consumer<Said> then) {
    if (++steps > MOST_STEPS) {
      throw new TooMany();
    }
    if (stage == drawn.machines().size()) {
      then.accept(said);
      return;
    }
    Said input = stage == drawn.onWords() ? spelled(said) : said;
    Transducer<Weight> machine = drawn.machines().get(stage);
    Consumer<Said> next = output -> stage(stage + 1, output, then);
    if (input != null && machine.speaker().isPresent()) {
      new Speaking(
              machine.speaker().get(),
              vocabulary(stage),
              input.words(),
              this::classOf,
              (before, name) -> reaching(stage, before, name),
              next,
              machine.speaker().get().maxErrors().orElse(Integer.MAX_VALUE))
          .start(input.emptied());
    } else if (input != null) {
      run(machine, stage >= drawn.onWords(), input, next);
    }
  }

  /** Paths that lead nowhere can be too many as well. */
  private void countArc() {
    if (++arcsTaken > MOST_ARCS) {
      throw new TooMany();
    }
  }

  /** Writes a word of a speaker's vocabulary, or if it is a set any member that reaches there. */
  private List<Said> reaching(int stage, Said said, String name) {
    List<String> lost =
        unreached.computeIfAbsent(
            stage, count -> drawn.upTo(count).unknownWords(List.copyOf(pool)));
    return name.startsWith("@")
        ? said.plusAny(
            name, pool.stream().filter(word -> classOf(word).equals(name) && !lost.contains(word)))
        : List.of(said.plus(name));
  }

  /** A set is spelled as those of its members that were heard. Returns null for any other. */
  private Said spelled(Said said) {
    Said letters = said.emptied();
    for (Said.Word word : said.words()) {
      if (word.name.startsWith("@")
          || (word.isMember
              && !heardWords.contains(word.name)
              && !vocabulary(drawn.onWords()).contains(word.name))) {
        return null;
      }
      for (char letter : ((letters.words().isEmpty() ? "" : " ") + word.name).toCharArray()) {
        letters = letters.plus(String.valueOf(letter));
      }
      letters = letters.naming(word);
    }
    return letters;
  }

  private static List<List<Said.Word>> joined(List<Said.Word> letters) {
    List<List<Said.Word>> words = new ArrayList<>(List.of(new ArrayList<>()));
    for (Said.Word letter : letters) {
      if (letter.name.equals(" ")) {
        words.add(new ArrayList<>());
      } else {
        words.get(words.size() - 1).add(letter);
      }
    }
    words.removeIf(List::isEmpty);
    return words;
  }

  private static String text(List<Said.Word> letters) {
    return letters.stream().map(letter -> letter.name).collect(Collectors.joining());
  }

  private void observe(List<Integer> rules, List<String> input, Said said) {
    List<List<Said.Word>> words =
        drawn.onWords() < drawn.machines().size()
            ? joined(said.words())
            : said.words().stream().map(List::of).toList();
    List<String> output = words.stream().map(Enumeration::text).toList();
    Match match = drawn.heard() == null ? Match.PREFIX : drawn.match();
    (drawn.heard() == null ? Map.of(List.<String>of(), 1.0) : drawn.heard())
        .forEach(
            (heard, weight) -> {
              int at =
                  match == Match.INFIX
                      ? Collections.indexOfSubList(output, heard)
                      : match == Match.SUFFIX ? output.size() - heard.size() : 0;
              int end = match == Match.WHOLE ? output.size() : at + heard.size();
              if (at >= 0
                  && end <= output.size()
                  && output.subList(at, end).equals(heard)
                  && words.subList(at, end).stream()
                      .flatMap(List::stream)
                      .toList()
                      .containsAll(said.unnamed())) {
                found.add(new Found(rules, input, output, said.weight() * weight));
              }
            });
  }

  private void run(Transducer<Weight> machine, boolean onLetters, Said input, Consumer<Said> then) {
    Set<String> members =
        onLetters
            ? pool.stream().flatMap(word -> Stream.of(word.split(""))).collect(Collectors.toSet())
            : pool;
    Walk walk =
        new Walk(
            machine,
            arcs.computeIfAbsent(machine, fresh -> List.copyOf(fresh.arcs())),
            onLetters ? word -> word : this::classOf,
            members,
            input.words(),
            then,
            this::countArc);
    machine
        .initialWeights()
        .forEach((q, weight) -> walk.from(q, 0, "", input.emptied().times(weight.probability())));
  }
}
