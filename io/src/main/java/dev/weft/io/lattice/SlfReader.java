package dev.weft.io.lattice;

import com.carrotsearch.hppc.LongHashSet;
import dev.weft.core.Message;
import dev.weft.core.Semirings;
import dev.weft.core.Setting;
import dev.weft.core.Weight;
import dev.weft.core.util.Names;
import dev.weft.fst.Transducer;
import dev.weft.io.text.Lines;
import dev.weft.io.text.Words;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads lattices in HTK's standard format, one after another.
 *
 * <p>A link has its own word and scores, or else its end node's. It costs −(acscale·a + lmscale·l +
 * prscale·r + ngscale·n + wdpenalty), with the scores in natural logarithms. A node that names a
 * sub-lattice stands for a copy of it.
 */
public final class SlfReader {
  private static final int MOST_LINKS = 20_000_000;
  private static final Pattern FIRST_LINE =
      Pattern.compile(
          "\\s*(?:VERSION|V|UTTERANCE|U|SUBLAT|base|lmname|lmscale|acscale|prscale|ngscale|vocab|hmms|tscale|wdpenalty|start|end|N|NODES|L|LINKS)=.*");

  private final Lines lines;
  private final Scoring scoring;
  private final SlfScores scores;
  private final Map<String, Net> sublattices = new HashMap<>();

  /** The header's fields so far. Scales hold from a sub-lattice on, to the end of the main one. */
  private final Map<String, String> header = new HashMap<>();

  private final Map<String, Long> headerLines = new HashMap<>();
  private Map<String, String> waiting = Map.of();

  /** A link with its costs. Its word is null if it has its end node's. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Link(int start, int end, @Nullable String word, double[] costs) {}

  /** What a node gives to each link into it that lacks its own. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Mark(String word, double[] costs) {
    static final Mark NONE = new Mark(Scoring.NULL, SlfScores.NONE);
  }

  private static final class Net {
    final Names nodes = new Names();
    final Map<Integer, Mark> marks = new HashMap<>();
    final Map<Integer, Net> parts = new HashMap<>();
    final List<Link> links = new ArrayList<>();
    int start;
    int end;

    /** The nodes and links once each sub-lattice is copied in. */
    long size;
  }

  public SlfReader(Lines lines, Scoring scoring) {
    this.lines = lines.unchecked();
    this.scoring = scoring;
    scores = new SlfScores(lines);
  }

  /** Tells whether a file's first line that is no comment starts this format. */
  public static boolean starts(String line) {
    return FIRST_LINE.matcher(line).matches();
  }

  /** Returns the fields of the next line that has any, or none at the end of the file. */
  private Map<String, String> fields() {
    return fields(true);
  }

  /** Does the same, but unless it waits, finds none where the next line has not arrived. */
  private Map<String, String> fields(boolean waits) {
    Map<String, String> fields = waiting;
    waiting = Map.of();
    for (String line = ""; fields.isEmpty() && line != null && (waits || lines.isReady()); ) {
      line = lines.next();
      fields = line == null || line.strip().equals(".") ? Map.of() : SlfFields.of(line, lines);
    }
    return fields;
  }

  /** Returns the next lattice, or null after the last. */
  public @Nullable Keyed next() {
    header.clear();
    sublattices.clear();
    waiting = fields();
    if (waiting.isEmpty()) {
      return null;
    }
    while (true) {
      header.keySet().removeAll(Set.of("N", "L", "start", "end", "SUBLAT"));
      Net net = readNet();
      String name = header.get("SUBLAT");
      if (name == null) {
        return new Keyed(header.getOrDefault("U", ""), acceptor(net));
      }
      sublattices.put(name, net);
    }
  }

  private Net readNet() {
    while (!header.containsKey("N") || !header.containsKey("L")) {
      Map<String, String> fields = fields();
      if (fields.isEmpty() || fields.containsKey("I") || fields.containsKey("J")) {
        throw lines.error("expected the numbers of nodes and links, as in N=4 L=5");
      }
      header.putAll(fields);
      fields.keySet().forEach(name -> headerLines.put(name, lines.number()));
    }
    long nodes = whole(header, "N", Integer.MAX_VALUE);
    long links = whole(header, "L", Integer.MAX_VALUE);
    Net net = new Net();
    LongHashSet seen = new LongHashSet();
    for (waiting = fields();
        waiting.containsKey("I") || waiting.containsKey("J");
        waiting = fields(!isWhole(net, seen.size(), nodes, links))) {
      Map<String, String> fields = waiting;
      waiting = Map.of();
      boolean isLink = fields.containsKey("J");
      if (!seen.add(isLink ? whole(fields, "J", links) : ~whole(fields, "I", nodes))) {
        throw lines.error("this " + (isLink ? "link" : "node") + " is defined twice");
      }
      if (isLink) {
        addLink(net, fields, nodes);
      } else {
        addNode(net, fields, nodes);
      }
    }
    int defined = seen.size() - net.links.size();
    if (net.links.size() != links || (defined > 0 && defined != nodes)) {
      throw lines.error(
          "the header promises "
              + nodes
              + " nodes and "
              + links
              + " links, but there are "
              + defined
              + " and "
              + net.links.size());
    }
    net.start = extreme(net, "start", Link::end, nodes);
    net.end = extreme(net, "end", Link::start, nodes);
    net.size =
        net.nodes.size() + links + net.parts.values().stream().mapToLong(part -> part.size).sum();
    if (net.size > MOST_LINKS) {
      throw lines.limit(
          "the lattice has more than the limit of " + MOST_LINKS + " nodes and links");
    }
    return net;
  }

  /**
   * Tells whether all that the header promises has come. Nodes need no lines if each link has its
   * word.
   */
  private static boolean isWhole(Net net, int defined, long nodes, long links) {
    return net.links.size() == links
        && (defined == nodes + links
            || (defined == links && net.links.stream().allMatch(link -> link.word != null)));
  }

  private long whole(Map<String, String> fields, String name, long bound) {
    long value = Words.integer(fields.getOrDefault(name, ""));
    if (value < 0 || value >= bound) {
      throw lines.error(
          lineOf(fields, name), "expected " + name + "= and a whole number below " + bound);
    }
    return value;
  }

  private long lineOf(Map<String, String> fields, String name) {
    return fields.equals(header) ? headerLines.getOrDefault(name, lines.number()) : lines.number();
  }

  private int node(Net net, Map<String, String> fields, String name, long nodes) {
    return net.nodes.add(Long.toString(whole(fields, name, nodes)));
  }

  private double number(Map<String, String> fields, String name, double otherwise) {
    String field = fields.get(name);
    double value = field == null ? otherwise : Words.logarithm(field);
    if (!(Math.abs(value) < 1e100)) {
      throw lines.error(
          lineOf(fields, name),
          "bad number " + Words.quote(String.valueOf(field)) + " for " + name);
    }
    return value;
  }

  private void addNode(Net net, Map<String, String> fields, long nodes) {
    int node = node(net, fields, "I", nodes);
    net.marks.put(
        node, new Mark(fields.getOrDefault("W", Scoring.NULL), scores.costs(fields, base())));
    if (fields.containsKey("L")) {
      Net part = sublattices.get(fields.get("L"));
      if (part == null) {
        throw lines.error(
            "the sub-lattice " + Words.quote(fields.get("L")) + " is not defined before this");
      }
      net.parts.put(node, part);
    }
  }

  private void addLink(Net net, Map<String, String> fields, long nodes) {
    net.links.add(
        new Link(
            node(net, fields, "S", nodes),
            node(net, fields, "E", nodes),
            fields.get("W"),
            scores.costs(fields, base())));
  }

  private double base() {
    double base = number(header, "base", Math.E);
    if (base < 0 || base == 1) {
      throw lines.error(
          lineOf(header, "base"), "the base is 0, or else a positive number other than 1");
    }
    return base;
  }

  /**
   * Returns the node that the header names, or else the only one that is at no link's other end.
   */
  private int extreme(Net net, String name, ToIntFunction<Link> otherEnd, long nodes) {
    if (header.containsKey(name)) {
      return node(net, header, name, nodes);
    }
    BitSet free = new BitSet();
    free.set(0, net.nodes.size());
    net.links.forEach(link -> free.clear(otherEnd.applyAsInt(link)));
    if (free.cardinality() != 1) {
      throw lines.error(
          lineOf(header, "N"),
          free.cardinality()
              + " nodes could be the "
              + name
              + "; name one with "
              + name
              + "= in the header");
    }
    return free.nextSetBit(0);
  }

  /** A copy of a net, with the states at which each node is entered and left. */
  private record Copy(Net net, int entry, int exit) {}

  private Transducer<Weight> acceptor(Net main) {
    Scoring scales =
        scoring.orUsual(
            header.containsKey("acscale") ? number(header, "acscale", 1) : Double.NaN,
            header.containsKey("lmscale") ? number(header, "lmscale", 1) : Double.NaN,
            number(header, "wdpenalty", 0));
    double[] factors = {
      scales.acoustic(),
      scales.language(),
      number(header, "prscale", 1),
      number(header, "ngscale", 1)
    };
    requireNoDoubts(scales);
    Transducer.Builder<Weight> result = Transducer.builder(Semirings.REAL);
    int before = result.newState();
    Deque<Copy> open =
        new ArrayDeque<>(List.of(new Copy(main, result.newState(), result.newState())));
    result.initial(before, Weight.ONE).accepting(open.element().exit, Weight.ONE);
    addArc(
        result,
        scales,
        before,
        open.element().entry,
        firstWord(main, scales),
        SlfScores.sum(entered(main, main.start).costs, factors));
    while (!open.isEmpty()) {
      Copy copy = open.pop();
      int[] entries = new int[copy.net.nodes.size()];
      int[] exits = new int[entries.length];
      for (int node = 0; node < entries.length; node++) {
        Net part = copy.net.parts.get(node);
        entries[node] = result.newState();
        exits[node] = part == null ? entries[node] : result.newState();
        if (part != null) {
          open.push(new Copy(part, entries[node], exits[node]));
        }
      }
      result
          .arc(copy.entry, entries[copy.net.start], "", "", Weight.ONE)
          .arc(exits[copy.net.end], copy.exit, "", "", Weight.ONE);
      for (Link link : copy.net.links) {
        Mark end = entered(copy.net, link.end);
        addArc(
            result,
            scales,
            exits[link.start],
            entries[link.end],
            link.word != null ? link.word : end.word,
            SlfScores.sum(SlfScores.orElse(link.costs, end.costs), factors));
      }
    }
    return result.build();
  }

  /**
   * No link enters the start node. PocketSphinx, whose header names that node, puts the first word
   * there. HTK names none, and has words only on links.
   */
  private String firstWord(Net main, Scoring scales) {
    String word = entered(main, main.start).word;
    if (!scales.isSilent(word) && !header.containsKey("start")) {
      lines.warn(
          lineOf(header, "N"),
          "the start node's word "
              + Words.quote(word)
              + " is on no link, as in HTK; to make it the first word, name that node with start= in the header");
    }
    return scales.isSilent(word) || !header.containsKey("start") ? Scoring.NULL : word;
  }

  private void addArc(
      Transducer.Builder<Weight> result,
      Scoring scales,
      int source,
      int target,
      String word,
      double cost) {
    try {
      scales.addArc(result, source, target, word, cost);
    } catch (IllegalArgumentException e) {
      throw lines.error(String.valueOf(e.getMessage()));
    }
  }

  /** Returns what entering a node says and costs. A sub-lattice says its start node's word. */
  private static Mark entered(Net net, int node) {
    Mark mark = net.marks.getOrDefault(node, Mark.NONE);
    for (Net part = net.parts.get(node); part != null; part = part.parts.get(part.start)) {
      Mark inner = part.marks.getOrDefault(part.start, Mark.NONE);
      mark = new Mark(inner.word, SlfScores.orElse(mark.costs, inner.costs));
    }
    return mark;
  }

  /** Refuses what HTK and SRILM read in different ways. */
  private void requireNoDoubts(Scoring scales) {
    double converted =
        base() == 0 ? Math.log(scales.penalty()) : scales.penalty() * Math.log(base());
    if (Double.isNaN(scoring.penalty())
        && scales.penalty() != 0
        && Math.abs(converted / scales.penalty() - 1) > 1e-5) {
      throw lines.error(
          lineOf(header, "wdpenalty"),
          Message.of(
                  "wdpenalty is a natural logarithm in HTK, while SRILM converts it by the base; say ",
                  Setting.WORD_PENALTY.to(Double.toString(scales.penalty())))
              .and(" for the first, or " + converted + " for the second"));
    }
    if (header.getOrDefault("dir", "f").startsWith("b")) {
      throw lines.error(
          lineOf(header, "dir"),
          "dir=b says that the lattice runs backwards; if its links lead from the first word to the last, take that field out");
    }
  }
}
