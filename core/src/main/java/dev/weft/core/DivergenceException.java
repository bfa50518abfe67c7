package dev.weft.core;

/** A sum or a best cost that has no finite value. */
public final class DivergenceException extends WeftException {
  private static final long serialVersionUID = 1;

  private final String nonterminal;

  /** Reports that going round a cycle through the nonterminal has no bound. */
  public DivergenceException(String nonterminal) {
    super(Message.of("no finite value: the cycle through " + nonterminal + " diverges"));
    this.nonterminal = nonterminal;
  }

  /** Returns a nonterminal on the cycle at fault. */
  public String nonterminal() {
    return nonterminal;
  }
}
