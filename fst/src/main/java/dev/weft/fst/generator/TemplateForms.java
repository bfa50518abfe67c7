package dev.weft.fst.generator;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.LimitException;
import dev.weft.core.util.Accents;
import dev.weft.core.util.Groups;
import dev.weft.core.util.Lazy;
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
  private final boolean hasLoops;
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

    /** So many of the first nodes are final. */
    TemplateForms build(int ends, boolean hasLoops) {
      return new TemplateForms(this, ends, hasLoops);
    }
  }

  private TemplateForms(Builder parts, int ends, boolean hasLoops) {
    this.parts = parts;
    this.ends = ends;
    this.hasLoops = hasLoops;
    leaving = new Groups(parts.after.size(), parts.sources.size(), parts.sources::get);
  }

  /** Tells whether loops of letters would make more forms. */
  public boolean hasLoops() {
    return hasLoops;
  }

  /** Returns the forms, sorted. It throws a {@link LimitException} for more than two million. */
  public List<String> all() {
    return all.get();
  }

  /** Returns those that start with some text. */
  public List<String> starting(String text) {
    return new Listing(Accents.decomposed(text), Integer.MAX_VALUE, Integer.MAX_VALUE).forms();
  }

  /** Returns any of them, up to some number. */
  public List<String> some(int most) {
    return new Listing("", most, Integer.MAX_VALUE).forms();
  }

  /**
   * Returns each combination of values that some variables have. What stands before the first of
   * them does not matter, so a node there is visited once.
   */
  public List<List<String>> values(List<String> names) {
    Template template = parts.template;
    int tail = template.repeatsAVariable() ? Integer.MAX_VALUE : template.lengthFrom(names);
    return new Listing("", Integer.MAX_VALUE, tail)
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
    private final BitSet closed = new BitSet();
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
      closed.set(node);
      for (int i = leaving.start(node); i < leaving.end(node) && found.size() < most; i++) {
        String text = parts.texts.get(leaving.item(i));
        int target = parts.targets.get(leaving.item(i));
        int shared = Math.min(text.length(), prefix.length() - length);
        if (!closed.get(target) && (shared <= 0 || prefix.regionMatches(length, text, 0, shared))) {
          form.append(text);
          from(target, depth + 1);
          form.setLength(length);
        }
      }
      closed.set(node, parts.after.get(node) > tail);
    }
  }
}
