package dev.weft.fst.transform;

import dev.weft.core.Grammar;
import dev.weft.core.ImpossibleException;
import dev.weft.core.Rule;
import dev.weft.core.Symbol;
import dev.weft.fst.Arc;
import dev.weft.fst.Transducer;
import java.util.stream.Stream;

/** Turns an acceptor into a grammar. */
public final class RightLinear {
  private RightLinear() {}

  /**
   * Returns the right-linear grammar with one derivation for each path, in linear time. State q
   * becomes the nonterminal {@code Qq}, and the start symbol is {@code S}.
   *
   * @throws ImpossibleException if an arc has a wildcard, or writes other than it reads
   */
  public static <W> Grammar<W> of(Transducer<W> acceptor) {
    if (acceptor.obeysFlags()) {
      return of(FlagDiacritics.enforce(acceptor));
    }
    if (!acceptor.specialLabels().isEmpty()) {
      throw new ImpossibleException(
          "an acceptor with φ, ρ or σ is no grammar by itself; compose it with a grammar of the words that it is to read");
    }
    Grammar.Builder<W> result = Grammar.builder(acceptor.semiring(), "S");
    acceptor
        .initialWeights()
        .forEach((q, weight) -> result.rule("S", weight, Symbol.nonterminal("Q" + q)));
    for (Arc<W> arc : acceptor.arcs()) {
      if (!arc.input().equals(arc.output())
          || arc.input().contains(Transducer.IDENTITY)
          || arc.input().contains(Transducer.UNKNOWN)) {
        throw new ImpossibleException(
            "only an acceptor without wildcards is a grammar, and this has an arc from "
                + arc.input()
                + " to "
                + arc.output());
      }
      Stream<Symbol> body =
          Stream.concat(
              arc.input().stream().map(Symbol::terminal),
              Stream.of(Symbol.nonterminal("Q" + arc.target())));
      result.rule(new Rule<>("Q" + arc.source(), body.toList(), arc.weight()));
    }
    acceptor.finalWeights().forEach((q, weight) -> result.rule("Q" + q, weight));
    return result.build();
  }
}
