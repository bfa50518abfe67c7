package dev.weft.fst.generator;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongHashSet;
import dev.weft.core.LimitException;
import dev.weft.core.util.Accents;
import dev.weft.core.util.Groups;
import dev.weft.core.util.Lazy;
import dev.weft.core.util.Pairs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The forms of a generator that fit one {@link Template}, as an automaton without dead ends. Most
 * questions need only a few of its paths, however many it has. Safe to share.
 */
public final class TemplateForms {
  private static final int MOST_FORMS = 2_000_000;
  private static final int MOST_STEPS = 200_000_000;
  private static final int LONGEST_PATH = 500;

  private final Builder parts;
  private final Groups leaving;
  private final int ends;

  /** So many of the first arcs make the listed forms. The others lead to or along a loop. */
  private final int listed;

  /** The arcs of a tree of shortest paths from the starts. */
  private final BitSet tree = new BitSet();

  /** The fewest of the template's characters that come after a loop. */
  private int afterLoops = Integer.MAX_VALUE;

  private final Lazy<List<String>> all = new Lazy<>(() -> starting(""));

  static final class Builder {
    private final Template template;

    /** By node: how many of the template's last characters surely come after it. */
    private final IntArrayList after = new IntArrayList();

    private final IntArrayList starts = new IntArrayList();
    private final IntArrayList sources = new IntArrayList();
    private final IntArrayList targets = new IntArrayList();
    private final List<String> texts = new ArrayList<>();

    Builder(Template template) {
      this.template = template;
    }

    void node(int charactersAfter, boolean isStart) {
      if (isStart) {
        starts.add(after.size());
      }
      after.add(charactersAfter);
    }

    void arc(int source, int target, String text) {
      sources.add(source);
      targets.add(target);
      texts.add(text);
    }

    int arcs() {
      return sources.size();
    }

    /** So many of the first nodes are final. */
    TemplateForms build(int ends, int listed) {
      return new TemplateForms(this, ends, listed);
    }
  }

  private TemplateForms(Builder parts, int ends, int listed) {
    this.parts = parts;
    this.ends = ends;
    this.listed = listed;
    leaving = new Groups(parts.after.size(), parts.sources.size(), parts.sources::get);
    IntArrayList reached = new IntArrayList(parts.starts);
    BitSet seen = new BitSet();
    Arrays.stream(parts.starts.toArray()).forEach(seen::set);
    for (int i = 0; i < reached.size(); i++) {
      for (int arc : leaving.items(reached.get(i))) {
        int target = parts.targets.get(arc);
        afterLoops = arc < listed ? afterLoops : Math.min(afterLoops, parts.after.get(target));
        if (!seen.get(target)) {
          seen.set(target);
          tree.set(arc);
          reached.add(target);
        }
      }
    }
  }

  /** Tells whether loops of letters make more forms than are listed. */
  public boolean hasLoops() {
    return afterLoops < Integer.MAX_VALUE;
  }

  /** Tells whether they make more values for some variables. */
  public boolean hasLoops(List<String> names) {
    return hasLoops() && afterLoops <= tail(names);
  }

  private int tail(List<String> names) {
    return parts.template.repeatsAVariable() ? Integer.MAX_VALUE : parts.template.lengthFrom(names);
  }

  /**
   * Returns the listed forms, sorted. It throws a {@link LimitException} for more than two million.
   */
  public List<String> all() {
    return all.get();
  }

  /** Returns those that start with some text. Within that, letters may loop. */
  public List<String> starting(String text) {
    return new Listing(Accents.decomposed(text), Integer.MAX_VALUE, Integer.MAX_VALUE).forms();
  }

  /** Returns any of them, up to some number. */
  public List<String> some(int most) {
    return new Listing("", most, Integer.MAX_VALUE).forms();
  }

  /**
   * Returns each combination of values that some variables have. What stands before the first of
   * them does not matter, so a node there is reached by one path.
   */
  public List<List<String>> values(List<String> names) {
    Template template = parts.template;
    return new Listing("", Integer.MAX_VALUE, tail(names))
        .forms().stream()
            .flatMap(form -> template.values(form).stream())
            .map(values -> names.stream().map(values::get).toList())
            .distinct()
            .toList();
  }

  private final class Listing {
    private final String prefix;
    private final int most;
    private final int tail;
    private final Set<String> found = new HashSet<>();
    private final StringBuilder form = new StringBuilder();

    /** Each node of the path, with how much of the prefix is read there. */
    private final LongHashSet onPath = new LongHashSet();

    private int steps;

    Listing(String prefix, int most, int tail) {
      this.prefix = prefix;
      this.most = most;
      this.tail = tail;
    }

    List<String> forms() {
      Arrays.stream(parts.starts.toArray()).forEach(start -> from(start, 0));
      return found.stream().sorted().toList();
    }

    private void from(int node, int depth) {
      if (++steps > MOST_STEPS || found.size() > MOST_FORMS || depth == LONGEST_PATH) {
        throw new LimitException(
            "the generator has too many forms to list for '"
                + parts.template
                + "'; name more of its tags");
      }
      int length = form.length();
      if (node < ends && length >= prefix.length()) {
        String text = Accents.composed(form.toString());
        if (!parts.template.repeatsAVariable() || parts.template.values(text).isPresent()) {
          found.add(text);
        }
      }

      for (int i = leaving.start(node); i < leaving.end(node) && found.size() < most; i++) {
        int arc = leaving.item(i);
        String text = parts.texts.get(arc);
        int target = parts.targets.get(arc);
        int shared = Math.min(text.length(), prefix.length() - length);
        boolean fits =
            shared > 0
                ? prefix.regionMatches(length, text, 0, shared)
                : parts.after.get(target) > tail
                    ? tree.get(arc)
                    : arc < listed || length < prefix.length();
        long place = Pairs.of(target, Math.min(length + text.length(), prefix.length()));
        if (fits && onPath.add(place)) {
          form.append(text);
          from(target, depth + 1);
          form.setLength(length);
          onPath.removeAll(place);
        }
      }
    }
  }
}
