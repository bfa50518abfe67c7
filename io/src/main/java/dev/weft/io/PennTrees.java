package dev.weft.io;

import dev.weft.core.Symbol;
import dev.weft.core.Tree;
import dev.weft.io.text.Lines;
import dev.weft.io.text.Words;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads trees in Penn brackets. Function tags, indices and empty elements are removed, and so is
 * each node that this leaves empty, or over one child with its own label.
 */
public final class PennTrees {
  private static final Pattern TOKEN = Pattern.compile("[()]|[^()\\s]+");
  private static final String EMPTY = "-NONE-";
  private static final Map<String, String> ESCAPES =
      Map.of(
          "-LRB-", "(", "-RRB-", ")", "-LCB-", "{", "-RCB-", "}", "-LSB-", "[", "-RSB-", "]", "\\/",
          "/", "\\*", "*");

  private final Lines lines;
  private final List<Tree> trees = new ArrayList<>();
  private final Deque<Open> open = new ArrayDeque<>();
  private final Map<Symbol, Symbol> shared = new HashMap<>();

  private static final class Open {
    final long line;
    final List<Tree> children = new ArrayList<>();
    String label = "";
    boolean isFresh = true;

    Open(long line) {
      this.line = line;
    }
  }

  private PennTrees(Lines lines) {
    this.lines = lines;
  }

  /** Returns the trees of a file, of which there is at least one. They may span lines. */
  public static List<Tree> read(Input input, ReadOptions options) {
    return new PennTrees(input.lines(options)).read();
  }

  private List<Tree> read() {
    for (String line = lines.next(); line != null; line = lines.next()) {
      // The files of the Penn Treebank may start with lines of *x*.
      Matcher token = TOKEN.matcher(open.isEmpty() && line.startsWith("*x*") ? "" : line);
      while (token.find()) {
        take(token.group());
      }
    }
    if (!open.isEmpty()) {
      throw lines.error(open.getLast().line, "the tree that starts here is never closed");
    }
    if (trees.isEmpty()) {
      throw lines.error(1, "there is no tree with a word in it");
    }
    return Collections.unmodifiableList(trees);
  }

  private void take(String token) {
    Open node = open.peek();
    if (node == null && !token.equals("(")) {
      throw lines.error("expected the ( that opens a tree, but found " + Words.quote(token));
    }
    if (token.equals("(")) {
      open.push(new Open(lines.number()));
    } else if (token.equals(")")) {
      close(open.pop());
    } else if (open.element().isFresh) {
      open.element().label = token;
    } else {
      open.element().children.add(new Tree(shared(Symbol.terminal(word(token))), List.of()));
    }
    if (node != null) {
      node.isFresh = false;
    }
  }

  private void close(Open node) {
    if (node.label.isEmpty() && !open.isEmpty()) {
      throw lines.error(
          node.line,
          "a bracket without a label inside a tree; is a ) missing from the tree that starts on line "
              + open.getLast().line
              + "?");
    }
    if (node.children.isEmpty() || node.label.equals(EMPTY)) {
      return;
    }
    Symbol symbol =
        shared(Symbol.nonterminal(node.label.isEmpty() ? "ROOT" : category(node.label)));
    Tree first = node.children.get(0);
    boolean isIdle =
        node.children.size() == 1
            && !first.symbol().isTerminal()
            && (node.label.isEmpty() || first.symbol().equals(symbol));
    (open.isEmpty() ? trees : open.element().children)
        .add(isIdle ? first : new Tree(symbol, node.children));
  }

  private Symbol shared(Symbol symbol) {
    return shared.computeIfAbsent(symbol, same -> same);
  }

  private static String category(String label) {
    for (int i = 1; i < label.length() && !label.startsWith("-"); i++) {
      if (label.charAt(i) == '-' || label.charAt(i) == '=') {
        return label.substring(0, i);
      }
    }
    return label;
  }

  private static String word(String token) {
    String word = token;
    if (token.indexOf('-') >= 0 || token.indexOf('\\') >= 0) {
      for (Map.Entry<String, String> escape : ESCAPES.entrySet()) {
        word = word.replace(escape.getKey(), escape.getValue());
      }
    }
    return word;
  }
}
