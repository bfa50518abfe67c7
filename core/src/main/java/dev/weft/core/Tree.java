package dev.weft.core;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A derivation tree. Immutable. A leaf is a terminal, or a nonterminal rewritten by an empty rule.
 * No method recurses, so a tree may be as deep as memory allows.
 */
public final class Tree {
  private final Symbol symbol;
  private final List<Tree> children;

  private final @Nullable Tree derivation;

  /** Makes a node with its own copy of the list of children. */
  public Tree(Symbol symbol, List<Tree> children) {
    this(symbol, children, null);
  }

  private Tree(Symbol symbol, List<Tree> children, @Nullable Tree derivation) {
    this.symbol = symbol;
    this.children = List.copyOf(children);
    this.derivation = derivation;
  }

  /** Returns the same tree, as the way to show a {@link #derivation}. */
  public Tree showing(Tree source) {
    return new Tree(symbol, children, source);
  }

  /**
   * Returns the tree that this one shows, with a node for each rule that Weft made of the user's
   * grammar. If none is hidden or renamed, that is this tree.
   */
  public Tree derivation() {
    return derivation == null ? this : derivation;
  }

  /** Returns the name of this node without its {@link #features}: NP for {@code NP[NUM=sg]}. */
  public String category() {
    return symbol.isTerminal() ? symbol.name() : CategoryName.of(symbol.name()).category();
  }

  /**
   * Returns the features of this node, if it is a feature grammar's. A nested one has its path, as
   * in {@code AGR.NUM}; {@code +AUX} has the value {@code True}; and what follows a slash is the
   * feature {@code /}. A feature whose value is open is left out.
   */
  public Map<String, String> features() {
    return symbol.isTerminal() ? Map.of() : CategoryName.of(symbol.name()).features();
  }

  /** Returns the symbol at this node. */
  public Symbol symbol() {
    return symbol;
  }

  /** Returns the children from left to right. */
  public List<Tree> children() {
    return children;
  }

  /** Visits each node from left to right, once before its children and once after. Linear time. */
  public void walk(Consumer<Tree> before, Consumer<Tree> after) {
    record Open(Tree node, Iterator<Tree> rest) {}
    Deque<Open> stack = new ArrayDeque<>();
    before.accept(this);
    stack.push(new Open(this, children.iterator()));
    while (!stack.isEmpty()) {
      Iterator<Tree> rest = stack.element().rest();
      if (rest.hasNext()) {
        Tree child = rest.next();
        before.accept(child);
        stack.push(new Open(child, child.children.iterator()));
      } else {
        after.accept(stack.pop().node());
      }
    }
  }

  /** Tells whether another tree has the same symbols in the same shape. Takes linear time. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Tree tree && inPreorder().equals(tree.inPreorder());
  }

  @Override
  public int hashCode() {
    return inPreorder().hashCode();
  }

  /** Returns each node's symbol and then its number of children, which fix the tree. */
  private List<Object> inPreorder() {
    List<Object> parts = new ArrayList<>();
    walk(node -> Collections.addAll(parts, node.symbol, node.children.size()), node -> {});
    return parts;
  }

  /**
   * Returns the tree in Penn brackets. Within a name, parentheses become {@code -LRB-} and {@code
   * -RRB-}, and any kind of space becomes {@code _}, as does an empty name.
   */
  @Override
  public String toString() {
    StringBuilder text = new StringBuilder();
    walk(
        node -> {
          text.append(text.isEmpty() ? "" : " ").append(node.symbol.isTerminal() ? "" : "(");
          for (char c :
              node.symbol.name().replace("(", "-LRB-").replace(")", "-RRB-").toCharArray()) {
            boolean blank = Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\u0085';
            text.append(blank ? '_' : c);
          }
          text.append(node.symbol.name().isEmpty() ? "_" : "");
        },
        node -> text.append(node.symbol.isTerminal() ? "" : ")"));
    return text.toString();
  }
}
