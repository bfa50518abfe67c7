package dev.weft.io.features;

import dev.weft.core.InputException;
import dev.weft.core.Message;
import dev.weft.core.Setting;
import dev.weft.io.text.Lines;
import dev.weft.io.text.Words;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Reads a category in NLTK's notation, such as {@code VP[-AUX, AGR=[NUM=?n, PER=3]]/NP}. */
final class CategoryParser {
  static final Set<String> CONSTANTS = Set.of("True", "False", "None");
  private static final int DEEPEST = 100;

  private final Lines lines;
  private final Signature signature;
  private final Set<String> ignored;
  private final Unifier graph = new Unifier();
  private final Map<String, Integer> tags = new HashMap<>();

  /** The features around the place that is being read. */
  private final List<String> path = new ArrayList<>();

  private Map<Integer, Integer> depths = new HashMap<>();
  private int variables;
  private Cursor in;

  CategoryParser(Lines lines, Signature signature, Set<String> ignored) {
    this.lines = lines;
    this.signature = signature;
    this.ignored = ignored;
    in = new Cursor("", lines);
  }

  Term parse(String text) {
    in = new Cursor(text, lines);
    graph.clear();
    tags.clear();
    depths = new HashMap<>();
    variables = graph.node(Structure.FEATURES);
    int category = structure();
    if (!in.isAtEnd()) {
      throw in.expected("the end of the category");
    }
    if (graph.get(category, Signature.TYPE) == Unifier.NONE) {
      throw lines.error(
          "the features " + Words.quote(text) + " need a category's name just before them");
    }
    int both = graph.node(Structure.FEATURES);
    graph.put(both, Term.VARIABLES, variables);
    graph.put(both, Term.CATEGORY, category);
    int type = graph.value(graph.get(category, Signature.TYPE));
    boolean hasGap = graph.value(graph.get(category, Signature.SLASH)) != Signature.FALSE;
    String name = (type < 0 ? "?" : signature.text(type)) + (hasGap ? "/" : "");
    return new Term(text, name, graph.freeze(category), graph.freeze(both), depths);
  }

  /** Reads {@code (1)Name[...]/Gap}, of which each part is optional. */
  private int structure() {
    int node = graph.node(Structure.FEATURES);
    if (in.isAtTag() && tags.put(tag(), node) != null) {
      throw lines.error("a tag such as (1) is defined twice in " + Words.quote(in.text));
    }
    boolean isVariable = in.takes('?');
    String name = in.name();
    if (!name.isEmpty()) {
      graph.put(
          node, Signature.TYPE, isVariable ? variable(name) : graph.node(signature.string(name)));
    }
    if (in.takes('[')) {
      inside(node);
    } else if (name.isEmpty()) {
      throw in.expected("a category");
    }
    if (in.takesSlash()) {
      enter("");
      put(node, "*slash*", structure());
      leave();
    } else if (!name.isEmpty() && graph.get(node, Signature.SLASH) == Unifier.NONE) {
      graph.put(node, Signature.SLASH, graph.node(Signature.FALSE));
    }
    return node;
  }

  private void inside(int node) {
    boolean isList = graph.get(node, Signature.TYPE) == Unifier.NONE && !in.isAtFeature();
    int length = 0;
    while (!in.takesAfterBlanks(']')) {
      if (isList) {
        enter("");
        put(node, Integer.toString(length++), in.takesArrow() ? target() : value());
        leave();
      } else {
        feature(node);
      }
      if (!in.takesAfterBlanks(',') && in.peek() != ']') {
        throw in.expected("a comma or ]");
      }
    }
    if (length > 0) {
      graph.put(node, Signature.LENGTH, graph.node(signature.constant(Integer.toString(length))));
    }
  }

  private void feature(int node) {
    int truth = in.takes('+') ? Signature.TRUE : in.takes('-') ? Signature.FALSE : -1;
    String name = in.word();
    if (name.isEmpty()) {
      throw in.expected("a feature");
    }
    enter(name);
    int value;
    if (truth >= 0) {
      value = graph.node(truth);
    } else if (in.takesArrow()) {
      value = target();
    } else if (in.takesAfterBlanks('=')) {
      truth = in.isAtTruth() ? Signature.TRUE : truth;
      value = value();
    } else {
      throw in.expected("= and a value after " + name);
    }
    leave();
    if (!ignored.contains(name)) {
      put(node, name, value);
      if (truth >= 0) {
        signature.binary.set(signature.features.add(name));
      }
    }
  }

  private void put(int node, String name, int value) {
    int feature = signature.features.add(name);
    if (graph.get(node, feature) != Unifier.NONE) {
      throw lines.error("the feature " + name + " stands twice in " + Words.quote(in.text));
    }
    graph.put(node, feature, value);
  }

  private void enter(String feature) {
    if (path.size() == DEEPEST) {
      throw lines.limit("features are nested more than " + DEEPEST + " deep");
    }
    path.add(feature);
  }

  private void leave() {
    path.remove(path.size() - 1);
  }

  private String tag() {
    in.takesAfterBlanks('(');
    String tag = in.word();
    if (!in.takesAfterBlanks(')')) {
      throw in.expected("a tag such as (1)");
    }
    in.skipBlanks();
    return tag;
  }

  private int target() {
    String tag = tag();
    Integer node = tags.get(tag);
    if (node == null) {
      throw lines.error("the tag (" + tag + ") is not defined earlier in its category");
    }
    return node;
  }

  private int variable(String name) {
    if (!Collections.disjoint(path, ignored)) {
      return graph.node(Structure.OPEN);
    }
    int variable = signature.variables.add(name);
    depths.merge(variable, path.size(), Math::max);
    if (graph.get(variables, variable) == Unifier.NONE) {
      graph.put(variables, variable, graph.node(Structure.OPEN));
    }
    return graph.get(variables, variable);
  }

  private int value() {
    in.skipBlanks();
    char first = in.peek();
    if (in.isAtStructure()) {
      return structure();
    }
    if (first == '<') {
      in.skipFormula();
      return unevaluated("a logical form");
    }
    if (first == '(' || first == '{') {
      return collection(first == '{');
    }
    if (in.isAtString()) {
      return graph.node(signature.string(in.string()));
    }
    boolean isVariable = in.takes('?');
    String word = in.name();
    if (word.isEmpty()) {
      throw in.expected("a value");
    }
    if (isVariable) {
      return variable(word);
    }
    boolean isNumber = word.charAt(0) <= '9' && word.matches("-?\\d+");
    return graph.node(
        isNumber
            ? signature.constant(new BigInteger(word).toString())
            : CONSTANTS.contains(word) ? signature.constant(word) : signature.string(word));
  }

  /** A tuple or a set of atoms is one atom, as NLTK compares them whole. */
  private int collection(boolean isSet) {
    in.takes(in.peek());
    in.takesAfterBlanks('/');
    List<String> members = new ArrayList<>();
    boolean isConstant = true;
    enter("");
    while (!in.takesAfterBlanks(isSet ? '}' : ')')) {
      int member = graph.value(value());
      isConstant &= member >= 0 && !in.takesAfterBlanks('+');
      members.add(member >= 0 ? signature.shown(member) : "");
      if (!in.takesAfterBlanks(',')) {
        in.takes('+');
      }
    }
    leave();
    if (!isConstant) {
      return unevaluated("a tuple or a set that is not constant");
    }
    return graph.node(
        signature.constant(
            isSet
                ? "{" + String.join(",", new TreeSet<>(members)) + "}"
                : "(" + String.join(",", members) + ")"));
  }

  private int unevaluated(String what) {
    if (Collections.disjoint(path, ignored)) {
      throw refusal(what);
    }
    return graph.node(Structure.OPEN);
  }

  private InputException refusal(String what) {
    String feature =
        path.contains("SEM")
            ? "SEM"
            : path.stream().filter(name -> !name.isEmpty()).reduce("", (outer, inner) -> inner);
    return lines.error(
        Message.of(
            feature + " holds " + what + ", which is not evaluated; leave the feature out with ",
            Setting.IGNORED_FEATURE.to(feature)));
  }
}
