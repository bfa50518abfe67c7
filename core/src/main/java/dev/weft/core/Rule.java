package dev.weft.core;

import java.util.List;

/**
 * A weighted rule, {@code head → body}.
 *
 * @param <W> the type of the weight
 * @param head the nonterminal that is rewritten
 * @param body what it becomes; may be empty
 * @param weight the rule's weight
 */
public record Rule<W>(String head, List<Symbol> body, W weight) {
  /** Makes a rule with its own copy of the body. */
  public Rule {
    body = List.copyOf(body);
  }

  /** Returns the same rule with another weight. */
  public <V> Rule<V> withWeight(V other) {
    return new Rule<>(head, body, other);
  }

  /** Returns the rule without its weight, as in {@code S -> NP 'sleeps'}. */
  @Override
  public String toString() {
    StringBuilder text = new StringBuilder(head).append(" ->");
    body.forEach(symbol -> text.append(' ').append(symbol));
    return text.toString();
  }
}
