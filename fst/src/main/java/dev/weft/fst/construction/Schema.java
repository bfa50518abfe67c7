package dev.weft.fst.construction;

/** The kinds of rule in a composed grammar: the construction's seven, and two that pack it. */
public enum Schema {
  /** S → ⟨i,S̄,f⟩, with the initial weight of i and the final weight of f. */
  START,
  /** ⟨i,S̄,r⟩ → ⟨i,S̄,q⟩ ⟨q,ε,r⟩. */
  TRAILING_EPSILON,
  /** ⟨i,S̄,q⟩ → ⟨i,S,q⟩. */
  ENTER,
  /** ⟨q₀,X,qₘ⟩ → ⟨q₀,X₁,q₁⟩ … ⟨qₘ₋₁,Xₘ,qₘ⟩, with the weight of X → X₁ … Xₘ. */
  RULE,
  /** ⟨q,X,q⟩ → ε, with the weight of X → ε. */
  EMPTY_RULE,
  /** ⟨p,a,r⟩ → ⟨p,ε,q⟩ ⟨q,a,r⟩. */
  LEADING_EPSILON,
  /** ⟨p,a,q⟩ → y, with the weight of an arc from p to q that reads a, or ε, and writes y. */
  ARC,
  /** Packs the first symbols of a long right-hand side into one, with weight one. */
  PREFIX,
  /** Ends a path at a final state with its weight, where many final states share one end. */
  END
}
