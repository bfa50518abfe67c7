package dev.weft.fst.construction;

import com.carrotsearch.hppc.IntObjectHashMap;
import dev.weft.core.util.Accents;
import dev.weft.core.util.Names;
import java.util.HashSet;
import java.util.Set;

/**
 * Names the triples of a composed grammar: {@code NP<0-3>} for ⟨0,NP,3⟩, {@code _cat<1-2>} for a
 * terminal, {@code NP^7<0-2>} for the beginning of a rule. No two get one name, and the names are
 * legal in NLTK where the source's nonterminals are.
 */
final class TripleNames {
  private final Triples triples;
  private final Names nonterminals;
  private final Set<String> invented = new HashSet<>();
  private final IntObjectHashMap<String> stems = new IntObjectHashMap<>();
  private final IntObjectHashMap<String> states = new IntObjectHashMap<>();

  TripleNames(Triples triples) {
    this.triples = triples;
    nonterminals = triples.grammar().nonterminals();
  }

  String name(int triple) {
    String start = nonterminals.name(0);
    if (triples.symbol(triple) == Triples.START) {
      return start;
    }
    int row = triples.row(triple);
    String name =
        stem(row) + "<" + state(triples.rowState(row)) + "-" + state(triples.to(triple)) + ">";
    return name.equals(start) ? name + "_" : name;
  }

  private String state(int state) {
    String name = states.get(state);
    if (name == null) {
      name = triples.stateName(state);
      states.put(state, name);
    }
    return name;
  }

  private String stem(int row) {
    int symbol = triples.rowSymbol(row);
    if (symbol >= 0 && symbol < nonterminals.size()) {
      return nonterminals.name(symbol);
    }
    String stem = stems.get(symbol);
    if (stem == null) {
      stem =
          switch (symbol) {
            case Triples.START_BAR -> nonterminals.name(0) + "^bar";
            case Triples.EPSILON -> "_eps";
            case Triples.ENDING -> "_end";
            default ->
                symbol < 0
                    ? "_" + legal(triples.grammar().terminals().name(~symbol))
                    : stem(triples.headRow(row)) + "^" + (symbol - nonterminals.size());
          };
      String wanted = stem;
      for (int n = stems.size(); nonterminals.find(stem) >= 0 || !invented.add(stem); n++) {
        stem = wanted + "_" + n;
      }
      stems.put(symbol, stem);
    }
    return stem;
  }

  private static String legal(String word) {
    StringBuilder text = new StringBuilder();
    word.codePoints().forEach(c -> text.appendCodePoint(Character.isLetterOrDigit(c) ? c : '_'));
    return Accents.composed(text.toString());
  }
}
