package dev.weft.tasks.commands;

import dev.weft.core.Grammar;
import dev.weft.core.InputException;
import dev.weft.core.LimitException;
import dev.weft.core.Weight;
import dev.weft.core.transform.TaggedGrammar;
import dev.weft.fst.Transducer;
import dev.weft.fst.speaker.Speaker;
import dev.weft.io.Input;
import dev.weft.io.ReadOptions;
import dev.weft.io.corpus.Observation;
import dev.weft.io.corpus.Observations;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Turns what a recogniser heard into a command's value, or into none, as {@code weft interpret}
 * does.
 *
 * <pre>{@code
 * Interpreter.of(grammar).withList("name", RuleList.of(contacts)).interpret("Call Ann, sorry, Bo.").value();
 * }</pre>
 *
 * <p>Immutable, and safe to share. Each {@code with} method returns a changed copy and reads no
 * file, so a list can be given with each request. A copy compiles its model at its first question.
 */
public final class Interpreter {
  /** The acoustic scale that suits PocketSphinx and Kaldi. */
  public static final double ACOUSTIC_SCALE = 0.1;

  /** The options to read lattices with, which have that scale where none is named. */
  public static final ReadOptions LATTICES =
      ReadOptions.DEFAULTS.withUsualAcousticScale(ACOUSTIC_SCALE);

  private final Grammar<Weight> grammar;
  private final Set<String> rules;
  private Values values;
  private Map<String, RuleList> lists = Map.of();
  private Transducer<Weight> channel;
  private @Nullable SoundAlikes sounds;
  private double leastConfidence;
  private int count = 1;
  private @Nullable CommandModel model;

  private Interpreter(
      Grammar<Weight> grammar, Set<String> rules, Values values, Transducer<Weight> channel) {
    this.grammar = grammar;
    this.rules = rules;
    this.values = values;
    this.channel = channel;
  }

  /**
   * Reads a grammar, and compiles its tags.
   *
   * @throws InputException if a file or a tag is faulty
   */
  public static Interpreter of(Path grammar) {
    return of(Input.of(grammar).taggedGrammar(ReadOptions.DEFAULTS));
  }

  /** Does the same for one that is read already. */
  public static Interpreter of(TaggedGrammar tagged) {
    Set<String> rules =
        tagged.definitions().isEmpty()
            ? tagged.grammar().nonterminals()
            : tagged.definitions().keySet();
    return new Interpreter(
        tagged.grammar(), rules, Values.of(tagged), Transducer.of(Speaker.COMMANDS));
  }

  private Interpreter with(Consumer<Interpreter> change) {
    Interpreter copy = new Interpreter(grammar, rules, values, channel);
    copy.lists = lists;
    copy.sounds = sounds;
    copy.leastConfidence = leastConfidence;
    copy.count = count;
    change.accept(copy);
    return copy;
  }

  /**
   * Gives a rule the entries of a list, in place of its own alternatives.
   *
   * @throws IllegalArgumentException if the grammar has no such rule
   */
  public Interpreter withList(String rule, RuleList list) {
    String name = rules.contains(rule) ? rule : rule.replaceFirst("^\\$|^<(.*)>$", "$1");
    if (!rules.contains(name)) {
      throw new IllegalArgumentException("the grammar has no rule '" + rule + "' to fill");
    }
    Map<String, RuleList> all = new LinkedHashMap<>(lists);
    all.put(name, list);
    return with(
        copy -> {
          copy.lists = all;
          copy.values = values.withList(name, list);
        });
  }

  /**
   * Replaces {@link Speaker#COMMANDS}. Slots are corrected only if this is a speaker who announces
   * repairs.
   */
  public Interpreter withChannel(Transducer<Weight> speaker) {
    return with(copy -> copy.channel = speaker);
  }

  /**
   * Lets a word be heard as any that has the same phones in a pronouncing dictionary, or all but
   * one.
   *
   * @throws IllegalArgumentException if it is no such dictionary
   */
  public Interpreter withDictionary(Transducer<Weight> pronunciations) {
    return with(copy -> copy.sounds = new SoundAlikes(pronunciations));
  }

  /** Gives null in place of a value with less confidence than this. */
  public Interpreter withMinConfidence(double least) {
    return with(copy -> copy.leastConfidence = least);
  }

  /** Gives up to so many values in all: the first, and its {@link Interpretation#alternatives}. */
  public Interpreter withValues(int most) {
    return with(copy -> copy.count = most);
  }

  private synchronized CommandModel model() {
    model = model != null ? model : new CommandModel(grammar, lists, channel, sounds);
    return model;
  }

  /**
   * Interprets a line, which is read as it is written.
   *
   * @throws InputException if a tag fails or is stopped. The next utterance does not notice.
   * @throws LimitException if too many trees fit
   */
  public Interpretation interpret(String line) {
    return chosen(model().rank(line, values.forUtterance()));
  }

  /** Does the same for a lattice, such as one that was read with {@link #LATTICES}. */
  public Interpretation interpret(Transducer<Weight> lattice) {
    return chosen(model().rank(lattice, values.forUtterance()));
  }

  /** Does the same for a line or a lattice of some {@link Observations}. */
  public Interpretation interpret(Observation heard) {
    return heard.lattice().map(this::interpret).orElseGet(() -> interpret(heard.line().orElse("")));
  }

  private Interpretation chosen(List<Interpretation> ranked) {
    List<Interpretation> rest = new ArrayList<>(ranked);
    Interpretation first =
        rest.get(0).confidence() >= leastConfidence
            ? rest.get(0)
            : rest.stream().filter(one -> one.value() == null).findFirst().orElseThrow();
    rest.remove(first);
    return new Interpretation(
        first.value(),
        first.confidence(),
        first.words(),
        first.edits(),
        rest.stream().filter(one -> one.confidence() > 0).limit(Math.max(0, count - 1)).toList());
  }
}
