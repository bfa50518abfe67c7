package dev.weft.fst;

/** The shape of a composed grammar. Both have the same derivations, one to one, and weights. */
public enum Form {
  /** Long rules are factored through extra nonterminals, so the size is at most cubic in states. */
  PACKED,
  /** The construction's rules exactly. A rule of length m has a copy for each m + 1 states. */
  FLAT
}
