package dev.weft.core;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;

/**
 * A derivation tree. Immutable. A leaf is a terminal, or a nonterminal rewritten by an empty rule.
 * No method recurses, so a tree may be as deep as memory allows.
 */
public final class Tree {
  private final Symbol symbol;
  private final List<Tree> children;

  /** Makes a node with its own copy of the list of children. */
  public Tree(Symbol symbol, List<Tree> children) {
    this.symbol = symbol;
    this.children = List.copyOf(children);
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

  /**
   * Returns the tree in Penn brackets. Within a name, parentheses become {@code -LRB-} and {@code
   * -RRB-}, and white space becomes {@code _}.
   */
  @Override
  public String toString() {
    StringBuilder text = new StringBuilder();
    walk(
        node -> {
          text.append(text.isEmpty() ? "" : " ").append(node.symbol.isTerminal() ? "" : "(");
          for (char c :
              node.symbol.name().replace("(", "-LRB-").replace(")", "-RRB-").toCharArray()) {
            text.append(Character.isWhitespace(c) ? '_' : c);
          }
        },
        node -> text.append(node.symbol.isTerminal() ? "" : ")"));
    return text.toString();
  }
}
