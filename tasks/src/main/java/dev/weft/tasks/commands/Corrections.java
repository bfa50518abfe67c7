package dev.weft.tasks.commands;

import dev.weft.core.Symbol;
import dev.weft.core.Tree;
import dev.weft.fst.Link;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A derivation of a {@link CommandGrammar}, once its corrections are made.
 *
 * @param tree a derivation of the user's own rules
 * @param places for each of its words, where that stands among those of the first derivation
 */
record Corrections(Tree tree, List<Integer> places) {
  /** A subtree, and the places of its words. */
  private record Node(Symbol symbol, List<Node> children, int place) {
    /** Lists it and all below it, each node before its children. */
    List<Node> all() {
      List<Node> all = new ArrayList<>();
      for (Deque<Node> open = new ArrayDeque<>(List.of(this)); !open.isEmpty(); ) {
        Node next = open.pop();
        all.add(next);
        IntStream.range(0, next.children.size())
            .forEach(i -> open.push(next.children.get(next.children.size() - 1 - i)));
      }
      return all;
    }

    List<Node> leaves() {
      return all().stream().filter(node -> node.symbol.isTerminal()).toList();
    }

    List<String> words() {
      return leaves().stream().map(leaf -> leaf.symbol.name()).toList();
    }
  }

  /**
   * Returns nothing if a correction takes back no word, or comes late for a slot that the command
   * lacks.
   */
  static Optional<Corrections> of(Tree derivation) {
    Deque<List<Node>> open = new ArrayDeque<>(List.of(new ArrayList<>()));
    int[] words = {0};
    boolean[] holds = {true};
    derivation.walk(
        node -> open.push(new ArrayList<>()),
        node -> {
          List<Node> children = open.pop();
          String name = node.symbol().isTerminal() ? "" : node.symbol().name();
          boolean isTop = name.equals(CommandGrammar.TOP);
          if (!isTop && !name.startsWith(CommandGrammar.SLOT)) {
            open.element()
                .add(
                    new Node(
                        node.symbol(), children, node.symbol().isTerminal() ? words[0]++ : -1));
            return;
          }
          if (children.size() > 1) {
            holds[0] &=
                isTop
                    ? replace(children.get(0), children.get(2).children)
                    : !children.get(0).leaves().isEmpty() && !children.get(2).leaves().isEmpty();
          }
          open.element().add(children.get(isTop ? 0 : children.size() - 1));
        });
    Node top = open.element().get(0);
    return holds[0]
        ? Optional.of(new Corrections(tree(top), top.leaves().stream().map(Node::place).toList()))
        : Optional.empty();
  }

  /** Puts a late slot in place of the last one of its kind that has the same words around it. */
  private static boolean replace(Node command, List<Node> late) {
    Node slot = late.get(1).children.get(0);
    List<String> before = late.get(0).words();
    List<String> after = late.get(2).words();
    List<String> words = command.words();
    Node last = null;
    int start = 0;
    for (Node node : command.all()) {
      int end = node.symbol.equals(slot.symbol) ? start + node.leaves().size() : start;
      if (end > start
          && start >= before.size()
          && end + after.size() <= words.size()
          && words.subList(start - before.size(), start).equals(before)
          && words.subList(end, end + after.size()).equals(after)) {
        last = node;
      }
      start += node.symbol.isTerminal() ? 1 : 0;
    }
    if (last == null || slot.leaves().isEmpty()) {
      return false;
    }
    last.children.clear();
    last.children.addAll(slot.children);
    return true;
  }

  private static Tree tree(Node top) {
    List<Node> all = top.all();
    Deque<Tree> made = new ArrayDeque<>();
    for (int i = all.size() - 1; i >= 0; i--) {
      made.push(
          new Tree(
              all.get(i).symbol,
              Stream.generate(made::pop).limit(all.get(i).children.size()).toList()));
    }
    return made.element();
  }

  /** Returns the words that are left of those of the first derivation. */
  List<String> words(List<String> all) {
    return places.stream().map(all::get).toList();
  }

  /**
   * Returns an alignment of those words, with all that the corrections take back or add as
   * inserted.
   */
  List<Link> edits(List<Link> alignment) {
    List<Link> edits = new ArrayList<>();
    int place = 0;
    for (Link link : alignment) {
      edits.add(
          link.input().isEmpty() || places.contains(place)
              ? link
              : new Link(List.of(), link.output()));
      place += link.input().size();
    }
    return List.copyOf(edits);
  }
}
