package dev.weft.fst.answers;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntStack;
import dev.weft.core.Rule;
import dev.weft.core.Symbol;
import dev.weft.core.Tree;
import dev.weft.core.forest.IntGrammar;
import dev.weft.core.util.Lazy;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.engine.Query;
import dev.weft.fst.engine.Searches;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.Channel;
import dev.weft.fst.machine.Part;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.machine.WeightedMachine;
import dev.weft.fst.spelling.Spelling;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PrimitiveIterator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One analysis, played through: the grammar's words go along each stage's path in turn. That is
 * done when it is first needed. Safe to share.
 *
 * @param <W> the type of the weights
 */
public final class Replay<W> {
  public final Cascade<W> cascade;
  public final double cost;
  private final Lazy<Collected> collected;

  /** One arc of a path, by its index, with the words that it read and wrote. */
  public record Taken(int arc, Alignments.Pair words) {}

  /**
   * A word on its way. A copy is the same object, so a class that gets a name has it everywhere.
   */
  private static final class Word {
    String name;

    /** What it shows as: itself, or for a channel's mark the word that is left out or replaced. */
    Word shown = this;

    Word(String name) {
      this.name = name;
    }
  }

  /** A node of the tree, with its children so far. */
  private record Node<W>(Rule<W> rule, List<Tree> children) {}

  /** An arc of a path. It wrote the next stage's words from the last step's end up to its own. */
  private static final class Step {
    final int arc;

    /** What its trace says that it wrote, if its labels do not. */
    List<String> wrote = List.of();

    @Nullable Word read;
    int end;

    Step(int arc) {
      this.arc = arc;
    }
  }

  Replay(Cascade<W> cascade, Query<W> query, Searches.Found found) {
    this.cascade = cascade;
    cost = found.cost();
    collected = new Lazy<>(() -> new Collected(query.alphabet(), query.lattice()).from(found));
  }

  private final class Collected implements Trace.Visitor {
    final IntArrayList rules = new IntArrayList();
    final IntArrayList latticePath = new IntArrayList();
    final int[] starts = new int[cascade.size()];
    final List<List<Step>> paths =
        Stream.<List<Step>>generate(ArrayList::new).limit(cascade.size()).toList();

    /** By stage, and last for the observation: the words that reach it. */
    final List<List<Word>> arriving = new ArrayList<>();

    W latticeWeight = cascade.semiring().one();

    /**
     * Where the grammar was a machine: the rules that were put around another, by its place; and by
     * set, the last such place.
     */
    private final Map<Integer, Deque<Integer>> around = new HashMap<>();

    private final Map<Integer, Integer> innermost = new HashMap<>();
    private final Deque<String> unseen = new ArrayDeque<>();
    private final Alphabet alphabet;
    private final @Nullable WeightedMachine<W> lattice;

    Collected(Alphabet alphabet, @Nullable WeightedMachine<W> lattice) {
      this.alphabet = alphabet;
      this.lattice = lattice;
    }

    @Override
    public void visit(int stage, int part) {
      if (stage == Trace.RULES) {
        rules.add(part);
      } else if (stage >= 0 && part >= 0) {
        paths.get(stage).add(new Step(part));
      } else if (stage >= 0 && !Part.isStopping(part)) {
        starts[stage] = Part.state(part);
      } else if (stage == Trace.LATTICE && lattice != null) {
        latticeWeight = cascade.semiring().times(latticeWeight, lattice.weight(part));
        if (!Part.isStopping(part)) {
          latticePath.add(part); // The engines report the stop at different times.
        }
      }
    }

    @Override
    public void wrote(int stage, int symbol) {
      if (stage >= 0) {
        Step last = paths.get(stage).get(paths.get(stage).size() - 1);
        last.wrote = last.wrote.isEmpty() ? new ArrayList<>(1) : last.wrote;
        last.wrote.add(alphabet.name(symbol));
      } else if (stage == Trace.UNSEEN) {
        unseen.add(alphabet.name(symbol));
      } else if (stage == Trace.RULES && symbol >= 0) {
        innermost.put(symbol, rules.size() - 1);
      } else if (stage == Trace.RULES) {
        around
            .computeIfAbsent(
                Objects.requireNonNull(innermost.get(~symbol)), place -> new ArrayDeque<>())
            .push(rules.removeLast());
      }
    }

    Collected from(Searches.Found found) {
      found.replay().accept(this);
      if (!around.isEmpty()) {
        int[] others = rules.toArray();
        rules.clear();
        for (int place = 0; place < others.length; place++) {
          around.getOrDefault(place, new ArrayDeque<>(0)).forEach(rules::add);
          rules.add(others[place]);
        }
      }
      List<Word> words = terminals();
      for (int stage = 0; stage <= cascade.size(); stage++) {
        for (Word word : stage == cascade.cut().unseenAt() ? words : List.<Word>of()) {
          if (!unseen.isEmpty() && cascade.grammar().classes().isClass(word.name)) {
            word.name = unseen.remove();
          }
        }
        arriving.add(words);
        // A draw through a channel has no need of the marker, and so no path there.
        words =
            stage == cascade.size() || paths.get(stage).isEmpty() ? words : through(stage, words);
      }
      return this;
    }

    private List<Word> terminals() {
      IntGrammar shape = cascade.grammar().shape();
      List<Word> words = new ArrayList<>();
      int next = 0;
      for (IntStack open = IntStack.from(0); !open.isEmpty(); ) {
        int symbol = open.pop();
        if (symbol < 0) {
          words.add(new Word(shape.terminals().name(~symbol)));
        } else {
          int rule = rules.get(next++);
          for (int i = shape.length(rule) - 1; i >= 0; i--) {
            open.push(shape.symbol(rule, i));
          }
        }
      }
      return words;
    }

    private List<Word> through(int stage, List<Word> words) {
      WeightedMachine<W> source = cascade.source(stage);
      Iterator<Word> next = words.iterator();
      List<Word> written = new ArrayList<>();
      for (Step step : paths.get(stage)) {
        Word read = source.reads(step.arc) ? next.next() : null;
        for (String name : step.wrote.isEmpty() ? source.output(step.arc) : step.wrote) {
          Word word =
              read != null && read.name.equals(name) && source.copies(step.arc)
                  ? read
                  : new Word(name);
          word.shown = read != null && name.startsWith(Channel.MARK) ? read : word;
          written.add(word);
        }
        step.read = read;
        step.end = written.size();
      }
      return written;
    }
  }

  private static List<String> names(List<Word> words) {
    return words.stream().map(word -> word.shown.name).toList();
  }

  /** Returns the indexes of the rules, in the order of a leftmost derivation. */
  public int[] rules() {
    return collected.get().rules.toArray();
  }

  /** Returns the derivation, with the {@link #input} at its leaves. */
  public Tree tree() {
    List<Rule<W>> all = cascade.grammar().source().rules();
    PrimitiveIterator.OfInt rules = Arrays.stream(rules()).iterator();
    Iterator<String> words = input().iterator();
    Deque<Node<W>> open = new ArrayDeque<>();
    open.push(new Node<>(all.get(rules.nextInt()), new ArrayList<>()));
    while (true) {
      Node<W> node = open.element();
      List<Symbol> body = node.rule.body();
      if (node.children.size() == body.size()) {
        Tree done = new Tree(Symbol.nonterminal(open.pop().rule.head()), node.children);
        if (open.isEmpty()) {
          return done;
        }
        open.element().children.add(done);
      } else if (body.get(node.children.size()).isTerminal()) {
        node.children.add(new Tree(Symbol.terminal(words.next()), List.of()));
      } else {
        open.push(new Node<>(all.get(rules.nextInt()), new ArrayList<>()));
      }
    }
  }

  /** Returns what tells one path of a lattice from another. */
  public int[] latticePath() {
    return collected.get().latticePath.toArray();
  }

  public W latticeWeight() {
    return collected.get().latticeWeight;
  }

  /** Returns the words that are meant. */
  public List<String> input() {
    return arriving(cascade.firstAfter(0));
  }

  List<String> arriving(int stage) {
    return names(collected.get().arriving.get(stage));
  }

  public List<String> output() {
    return cascade.isSpelled() ? Spelling.join(arriving(cascade.size())) : arriving(cascade.size());
  }

  public int start(int stage) {
    return collected.get().starts[stage];
  }

  public List<Taken> path(int stage) {
    List<String> written = arriving(stage + 1);
    List<Taken> path = new ArrayList<>();
    int from = 0;
    for (Step step : collected.get().paths.get(stage)) {
      List<String> input = step.read == null ? List.of() : List.of(step.read.shown.name);
      path.add(new Taken(step.arc, new Alignments.Pair(input, written.subList(from, step.end))));
      from = step.end;
    }
    return path;
  }

  /** Returns what became of each word that reaches a stage, and what was inserted. */
  public List<Alignments.Pair> alignment(int first) {
    List<Alignments.Pair> links =
        arriving(first).stream()
            .map(word -> new Alignments.Pair(List.of(word), List.of(word)))
            .toList();
    for (int stage = first; stage < cascade.size(); stage++) {
      List<Alignments.Pair> arcs = path(stage).stream().map(Taken::words).toList();
      StoredMachine machine = cascade.source(stage).machine();
      if (stage + 1 == cascade.firstAfter(cascade.parts().meantAfter())
          && machine.states() > 1
          && !arcs.isEmpty()) {
        List<Taken> taken = path(stage);
        links =
            Alignments.across(
                links, arcs, i -> machine.isFinal(machine.target(taken.get(i).arc())));
      } else if (!arcs.isEmpty()) {
        links = Alignments.through(links, arcs);
      }
    }
    return cascade.isSpelled() ? Alignments.inWords(links) : links;
  }
}
