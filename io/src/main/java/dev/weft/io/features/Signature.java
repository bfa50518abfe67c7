package dev.weft.io.features;

import dev.weft.core.util.Names;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;

/** The names of a grammar's features, atoms and variables, and so of its categories. */
final class Signature {
  /** As in NLTK, a category's name and what follows its slash are features. */
  static final int TYPE = 0;

  static final int SLASH = 1;

  /** A list has this feature, and one for each place. */
  static final int LENGTH = 2;

  /** As in Python, these are also the numbers 0 and 1. */
  static final int FALSE = 0;

  static final int TRUE = 1;

  /** The name of an atom that is a string starts with this, so that '3' is not 3. */
  private static final String STRING = "'";

  final Names features = new Names();
  final Names variables = new Names();

  /** The features that some rule writes as true or false, and that are shown so. */
  final BitSet binary = new BitSet();

  private final Names atoms = new Names();
  private final Unifier graph = new Unifier();

  Signature() {
    List.of("*type*", "*slash*", "*length*").forEach(features::add);
    List.of("0", "1").forEach(atoms::add);
  }

  /** Tells whether a feature has a name that a rule gave it, and is no place in a list. */
  boolean isNamed(int feature) {
    return feature > LENGTH && !Character.isDigit(features.name(feature).charAt(0));
  }

  int string(String text) {
    return atoms.add(STRING + text);
  }

  /** Returns the atom for a number, a truth value, a tuple or a set. */
  int constant(String text) {
    return text.equals("True") ? TRUE : text.equals("False") ? FALSE : atoms.add(text);
  }

  /** Returns an atom as it goes into a terminal, given whether its feature is binary. */
  String text(int atom, boolean isTruth) {
    return isTruth && atom <= TRUE ? (atom == TRUE ? "True" : "False") : text(atom);
  }

  String text(int atom) {
    String name = atoms.name(atom);
    return name.startsWith(STRING) ? name.substring(1) : name;
  }

  /** Returns an atom as it stands in a category's name, which must be one word. */
  String shown(int atom) {
    String text = text(atom);
    boolean isBare =
        !atoms.name(atom).startsWith(STRING)
            || (!text.isEmpty()
                && Character.isLetter(text.charAt(0))
                && text.chars().allMatch(Character::isLetterOrDigit)
                && !CategoryParser.CONSTANTS.contains(text));
    if (isBare) {
      return text;
    }
    StringBuilder quoted = new StringBuilder(STRING);
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      boolean isBlank = c <= ' ' || c == '\u0085' || Character.isSpaceChar(c);
      quoted.append(isBlank || c == '\'' || c == '\\' ? String.format("\\u%04x", (int) c) : c);
    }
    return quoted.append(STRING).toString();
  }

  /**
   * Returns a name that no other category has, such as {@code VP[-AUX,NUM=?1]/NP}. Open values are
   * numbered, and so are shared structures, as in {@code A=?1[P=3],B=?1}.
   */
  String name(Structure category) {
    graph.clear();
    int root = graph.load(category);
    Naming naming = new Naming();
    naming.findShared(root, new HashSet<>());
    return naming.of(root, true);
  }

  private final class Naming {
    private final Set<Integer> shared = new HashSet<>();
    private final Map<Integer, Integer> numbers = new HashMap<>();

    void findShared(int node, Set<Integer> seen) {
      if (graph.value(node) != Structure.FEATURES) {
        return;
      }
      if (!seen.add(node)) {
        shared.add(node);
        return;
      }
      for (int feature : graph.features(node)) {
        findShared(graph.get(node, feature), seen);
      }
    }

    String of(int node, boolean isCategory) {
      int value = graph.value(node);
      if (value >= 0) {
        return shown(value);
      }
      if (value == Structure.FEATURES && !shared.contains(node)) {
        return structure(node, isCategory);
      }
      boolean isNew = numbers.putIfAbsent(node, numbers.size() + 1) == null;
      String number = "?" + numbers.get(node);
      return isNew && value == Structure.FEATURES ? number + "=" + structure(node, false) : number;
    }

    private String structure(int node, boolean isCategory) {
      int type = graph.get(node, TYPE);
      String name =
          type == Unifier.NONE
              ? ""
              : graph.value(type) >= 0 ? text(graph.value(type)) : of(type, false);
      StringJoiner inside = new StringJoiner(",", "[", "]");
      inside.setEmptyValue(isCategory && !name.isEmpty() ? "" : "[]");
      Integer[] order = Arrays.stream(graph.features(node)).boxed().toArray(Integer[]::new);
      Arrays.sort(order, Comparator.comparing(features::name));
      for (int feature : order) {
        int value = graph.value(graph.get(node, feature));
        if (feature > LENGTH) {
          inside.add(
              (value == TRUE || value == FALSE) && binary.get(feature)
                  ? (value == TRUE ? "+" : "-") + features.name(feature)
                  : features.name(feature) + "=" + of(graph.get(node, feature), false));
        }
      }
      int slash = graph.get(node, SLASH);
      boolean hasGap = slash != Unifier.NONE && graph.value(slash) != FALSE;
      return name + inside + (hasGap ? "/" + of(slash, true) : "");
    }
  }
}
