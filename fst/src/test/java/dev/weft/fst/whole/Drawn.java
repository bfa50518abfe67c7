package dev.weft.fst.whole;

import dev.weft.core.Grammar;
import dev.weft.core.Rule;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.fst.Arc;
import dev.weft.fst.Composition;
import dev.weft.fst.Generator;
import dev.weft.fst.Match;
import dev.weft.fst.PostGenerator;
import dev.weft.fst.SpecialLabel;
import dev.weft.fst.Transducer;
import dev.weft.fst.speaker.Announcing;
import dev.weft.fst.speaker.Rate;
import dev.weft.fst.speaker.Speaker;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A random cascade of any kinds of machine, with an observation of any kind. It has finitely many
 * analyses: the grammar does not recurse, ε-arcs lead forwards, and a speaker never loops.
 *
 * @param generator what inflects the terminals first, or null
 * @param heard the alternatives with their weights, or null for no observation
 */
record Drawn(
    Grammar<Weight> grammar,
    Morphology generator,
    List<Transducer<Weight>> machines,
    int onWords,
    Map<List<String>, Double> heard,
    boolean asLattice,
    Match match) {
  static final String GARBAGE = "@_GARBAGE_@";
  static final String ANY = "@_UNSEEN_@";

  /** The class of words in small letters, which is narrower. */
  static final String SMALL = "@_UNSEEN_x_@";

  private static final List<String> WORDS = List.of("a", "b", "a", "b", "u", "9");
  private static final List<String> FLAGS =
      List.of("@P.F.x@", "@U.F.y@", "@R.F.x@", "@D.F@", "@C.F@");
  private static final Map<SpecialLabel, String> SPECIAL_LABELS =
      Map.of(SpecialLabel.PHI, "φ", SpecialLabel.RHO, "ρ", SpecialLabel.SIGMA, "σ");

  /** A generator, and whether the words that it rejects are kept. */
  record Morphology(Transducer<Weight> forms, boolean keeps) {}

  static <T> T pick(Random random, List<T> from) {
    return from.get(random.nextInt(from.size()));
  }

  private static Weight weight(Random random) {
    return Weight.parse(random.nextInt(1, 10) + "/10");
  }

  static <T> List<T> some(Random random, int least, int most, List<T> from) {
    return Stream.generate(() -> pick(random, from))
        .limit(random.nextInt(least, most + 1))
        .toList();
  }

  /** Draws a cascade with no observation. */
  static Drawn model(Random random) {
    int count = random.nextInt(1, 4);
    int onWords = random.nextInt(4) == 0 ? random.nextInt(count) : count;
    boolean inflects = random.nextInt(8) == 0;
    List<String> terminals = new ArrayList<>(List.of("a", "b", "a", "b"));
    Stream.of(GARBAGE, ANY, SMALL).filter(set -> random.nextInt(3) == 0).forEach(terminals::add);
    Grammar.Builder<Weight> builder = Grammar.builder(Semirings.REAL, "S");
    builder.rule(
        "S", weight(random), Symbol.nonterminal("A"), Symbol.terminal(pick(random, terminals)));
    for (String head : List.of("S", "A", "A")) {
      List<String> words =
          some(
              random,
              head.equals("S") ? 0 : random.nextInt(2),
              head.equals("S") ? 2 : 1,
              terminals);
      builder.rule(new Rule<>(head, words.stream().map(Symbol::terminal).toList(), weight(random)));
    }
    Grammar<Weight> grammar = builder.build();
    List<String> classes =
        grammar.terminals().stream().filter(List.of(ANY, SMALL)::contains).toList();
    List<Transducer<Weight>> machines = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      if (i == 0 && onWords > 0 && !inflects && terminals.size() == 4 && random.nextInt(6) == 0) {
        machines.add(PostGenerator.over(grammar.terminals(), contraction()));
        continue;
      }
      boolean speaks = random.nextInt(5) == 0 && i != onWords;
      if (!speaks && random.nextInt(4) == 0) {
        machines.add(languageModel(random, i >= onWords));
        continue;
      }
      machines.add(
          speaks
              ? Transducer.of(speaker(random))
              : transducer(random, i >= onWords, i >= onWords ? List.of() : classes, true));
    }
    Morphology generator =
        inflects
            ? new Morphology(
                terminals.size() > 4 ? lexicon(random) : transducer(random, true, List.of(), false),
                random.nextBoolean())
            : null;
    return new Drawn(grammar, generator, machines, onWords, null, false, Match.WHOLE);
  }

  /** Draws a generator that lists some words, seen or not. */
  private static Transducer<Weight> lexicon(Random random) {
    Transducer.Builder<Weight> result =
        Transducer.builder(Semirings.REAL).initial(0, Weight.ONE).accepting(1, Weight.ONE);
    for (String word : some(random, 2, 5, WORDS)) {
      List<String> letters = some(random, 1, 2, List.of(word, word, "b", " "));
      result.arc(new Arc<>(0, 1, List.of(word), letters, weight(random)));
    }
    return result.build();
  }

  /** Returns the rule that "a b" is "u". */
  private static Transducer<Weight> contraction() {
    return Transducer.builder(Semirings.REAL)
        .initial(0, Weight.ONE)
        .arc(0, 1, "a", "u", Weight.ONE)
        .arc(1, 2, " ", "", Weight.ONE)
        .arc(2, 3, "b", "", Weight.ONE)
        .accepting(3, Weight.ONE)
        .build();
  }

  private static Speaker speaker(Random random) {
    Speaker speaker =
        Speaker.FLUENT
            .withLongestAttempt(random.nextInt(1, 3))
            .withEditingTerms(random.nextBoolean() ? Map.of() : Map.of("u", 0.25))
            .withSlips(random.nextBoolean() ? Map.of() : Map.of("a", 0.5))
            .withAsides(pick(random, List.of(List.of(), List.of("b"), List.of("a b"))))
            .withAnnouncing(
                Announcing.ENGLISH
                    .withAnnouncements(Map.of(pick(random, List.of("u", "b")), 1.0))
                    .withKinds(
                        pick(
                            random,
                            List.of(Map.of(), Map.of("a", "k"), Map.of("a", "k", "b", "k"))))
                    .withFrequencies(Map.of("a", 2.0)))
            .withConfusions(Map.of("a", Map.of("b", 1.0)));
    boolean limited = random.nextInt(3) == 0;
    if (limited) {
      speaker =
          speaker
              .withMaxErrors(random.nextInt(3))
              .withFillers(random.nextBoolean() ? Map.of() : Map.of("u", 0.25));
    }
    for (Rate rate : Rate.values()) {
      boolean loops =
          rate == Rate.RESTART
              || rate == Rate.RETRY
              || rate == Rate.ANNOUNCED_AGAIN
              || ((rate == Rate.INSERT || rate == Rate.ANNOUNCED) && !limited);
      boolean absent =
          loops || random.nextInt(rate == Rate.TYPOS ? 8 : rate.isAnnounced() ? 2 : 3) > 0;
      speaker = speaker.with(rate, absent ? 0 : rate.isError() ? 0.125 : 0.25);
    }
    return speaker;
  }

  /** Draws an acceptor that backs off to its state 0, with weights that may pass 1. */
  static Transducer<Weight> languageModel(Random random, boolean onLetters) {
    int states = random.nextInt(2, 5);
    Transducer.Builder<Weight> result =
        Transducer.builder(Semirings.REAL)
            .initial(states - 1, weight(random))
            .accepting(0, weight(random));
    List<String> words =
        Stream.concat(some(random, 3, 6, WORDS).stream(), Stream.of(onLetters ? " " : "a"))
            .distinct()
            .toList();
    for (int q = 0; q < states; q++) {
      for (String word : q == 0 ? words : some(random, 0, 2, words)) {
        result.arc(q, random.nextInt(states), word, word, weight(random));
      }
      if (q > 0) {
        result.arc(
            q,
            random.nextInt(q),
            random.nextInt(6) == 0 ? "" : "φ",
            "",
            Weight.parse(random.nextInt(1, 15) + "/10"));
      }
    }
    if (random.nextBoolean()) {
      result.arc(0, random.nextInt(states), "ρ", "ρ", weight(random));
    }
    return result.build().withSpecialLabels(Map.of(SpecialLabel.PHI, "φ", SpecialLabel.RHO, "ρ"));
  }

  /** Draws plain arcs, and perhaps wildcards, flags and special labels beside them. */
  private static Transducer<Weight> transducer(
      Random random, boolean onLetters, List<String> classes, boolean mayInvent) {
    int states = random.nextInt(1, 4);
    Transducer.Builder<Weight> result = Transducer.builder(Semirings.REAL).obeyingFlags();
    result.initial(0, weight(random)).accepting(states - 1, weight(random));
    if (random.nextInt(6) == 0) {
      result.initial(random.nextInt(states), weight(random));
    }
    List<String> labels = new ArrayList<>(some(random, 2, 5, WORDS));
    classes.stream().filter(name -> random.nextBoolean()).forEach(labels::add);
    labels.addAll(onLetters ? List.of(" ") : List.of());
    // A word that is only written may be a member of a set as well.
    List<String> outputs = new ArrayList<>(labels);
    outputs.addAll(some(random, 0, 2, WORDS));
    boolean wildcards = random.nextBoolean();
    boolean flags = random.nextInt(4) == 0;
    boolean specials = random.nextInt(3) == 0;
    for (int q = 0; q < states; q++) {
      int from = q;
      BiConsumer<String, List<String>> reading =
          (input, output) ->
              result.arc(
                  new Arc<>(
                      from,
                      random.nextInt(states),
                      List.of(input),
                      output,
                      random.nextInt(20) == 0 ? Weight.ZERO : weight(random)));
      if (random.nextBoolean()) {
        result.accepting(q, weight(random));
      }
      labels.stream()
          .distinct()
          .filter(label -> label.equals(" ") || random.nextInt(4) > 0)
          .forEach(label -> reading.accept(label, List.of(label)));
      some(random, 0, 2, labels)
          .forEach(
              label ->
                  reading.accept(
                      label,
                      some(random, 0, 2, random.nextInt(4) == 0 ? List.of(label) : outputs)));
      if (wildcards) {
        reading.accept(Transducer.IDENTITY, List.of(Transducer.IDENTITY));
        some(random, 0, 1, labels)
            .forEach(label -> reading.accept(Transducer.UNKNOWN, some(random, 0, 1, labels)));
      }
      if (mayInvent && random.nextInt(20) == 0) {
        reading.accept(
            random.nextBoolean() ? Transducer.UNKNOWN : pick(random, labels),
            List.of(Transducer.UNKNOWN));
      }
      for (String open :
          specials ? some(random, 0, 2, List.of("ρ", "ρ", "σ")) : List.<String>of()) {
        reading.accept(
            open,
            random.nextBoolean() ? List.of(open) : some(random, 0, 2, List.of(open, open, "a")));
      }
      if (specials && q > 0 && random.nextBoolean()) {
        result.arc(q, random.nextInt(q), "φ", "φ", weight(random));
      }
      for (int to = q + 1; to < states; to++) {
        if (random.nextBoolean()) {
          List<String> input = flags ? some(random, 0, 1, FLAGS) : List.of();
          result.arc(new Arc<>(q, to, input, some(random, 0, 2, outputs), weight(random)));
        }
      }
    }
    return result.build().withSpecialLabels(SPECIAL_LABELS);
  }

  /** Draws an observation, mostly from some outputs that are known to occur. */
  Drawn observed(Random random, List<List<String>> outputs) {
    if (random.nextInt(5) == 0) {
      return this;
    }
    Match how = random.nextBoolean() ? Match.WHOLE : pick(random, List.of(Match.values()));
    boolean lattice = random.nextInt(3) == 0;
    Map<List<String>, Double> strings = new LinkedHashMap<>();
    for (int i = lattice ? random.nextInt(1, 4) : 1; i > 0; i--) {
      List<String> words =
          outputs.isEmpty() || random.nextInt(8) == 0
              ? some(random, 0, 3, WORDS)
              : pick(random, outputs);
      int from = how == Match.SUFFIX || how == Match.INFIX ? random.nextInt(words.size() + 1) : 0;
      int to =
          how == Match.PREFIX || how == Match.INFIX
              ? random.nextInt(from, words.size() + 1)
              : words.size();
      strings.put(
          words.subList(from, to).stream()
              .map(word -> word.contains("@") ? pick(random, List.of("u", "v", "9")) : word)
              .toList(),
          lattice ? weight(random).probability() : 1);
    }
    return new Drawn(grammar, generator, machines, onWords, strings, lattice, how);
  }

  Drawn observing(List<String> words, Match how) {
    return new Drawn(grammar, generator, machines, onWords, Map.of(words, 1.0), false, how);
  }

  Drawn with(Grammar<Weight> other, List<Transducer<Weight>> others) {
    return new Drawn(other, generator, others, onWords, heard, asLattice, match);
  }

  /** Tells whether an arc writes any unknown symbol. */
  boolean invents() {
    return machines.stream()
        .filter(machine -> machine.speaker().isEmpty())
        .flatMap(machine -> machine.arcs().stream())
        .anyMatch(arc -> arc.output().contains(Transducer.UNKNOWN));
  }

  Drawn unobserved() {
    return new Drawn(grammar, generator, machines, onWords, null, false, Match.WHOLE);
  }

  /** Returns the composition with some first machines. */
  Composition<Weight> upTo(int count) {
    List<Transducer<Weight>> first = machines.subList(0, Math.min(count, onWords));
    Composition<Weight> words =
        generator == null ? Composition.of(grammar, first) : inflection().then(first);
    return count > onWords ? words.thenSpelled(machines.subList(onWords, count)) : words;
  }

  private Generator<Weight> inflection() {
    Generator<Weight> dropping = Generator.of(grammar, generator.forms).droppingRejected();
    return generator.keeps ? dropping.keepingRejected() : dropping;
  }

  Composition<Weight> composition() {
    Composition<Weight> model = upTo(machines.size());
    if (heard == null || !asLattice) {
      return heard == null ? model : model.observing(heard.keySet().iterator().next(), match);
    }
    Transducer.Builder<Weight> lattice =
        Transducer.builder(Semirings.REAL).initial(0, Weight.ONE).accepting(1, Weight.ONE);
    heard.forEach(
        (words, weight) -> {
          int at = 0;
          for (String word : words) {
            int next = lattice.newState();
            lattice.arc(at, next, word, word, Weight.ONE);
            at = next;
          }
          lattice.arc(at, 1, "", "", Weight.parse(Math.round(10 * weight) + "/10"));
        });
    return model.observingLattice(lattice.build(), match);
  }

  @Override
  public String toString() {
    Stream<String> shown =
        Stream.concat(Stream.ofNullable(generator).map(Morphology::forms), machines.stream())
            .map(
                t ->
                    t.speaker().isPresent()
                        ? t.speaker().get()
                            + " "
                            + t.speaker().get().asides()
                            + t.speaker().get().slips()
                        : t.finalWeights()
                            + " "
                            + t.arcs().stream()
                                .map(a -> a.source() + ">" + a.target() + a.input() + a.output())
                                .toList());
    return grammar.rules()
        + "\n"
        + shown.collect(Collectors.joining("\n"))
        + (generator != null && generator.keeps ? "\nkeeps rejected words" : "")
        + "\non words: "
        + onWords
        + ", "
        + match
        + " "
        + heard;
  }
}
