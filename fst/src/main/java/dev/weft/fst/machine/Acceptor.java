package dev.weft.fst.machine;

import com.carrotsearch.hppc.IntIntHashMap;
import dev.weft.core.util.Lazy;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;

/** An observation as a machine. Each arc writes the symbol that it reads. */
public final class Acceptor extends ArcLookup {
  private final StoredMachine stored;
  private final IntUnaryOperator wordsBefore;

  /** By symbol: the last state that reads it. It is empty unless each arc leads forwards. */
  private final Lazy<Optional<IntIntHashMap>> lastReaders = new Lazy<>(this::findLastReaders);

  /**
   * Takes a stored acceptor.
   *
   * @param isWildcard tells the arcs that do not name their symbol
   * @param wordsBefore by state that its trace leads to, how many words of a string that was heard
   *     have begun
   */
  public Acceptor(StoredMachine stored, IntPredicate isWildcard, IntUnaryOperator wordsBefore) {
    super(stored, isWildcard);
    this.stored = stored;
    this.wordsBefore = wordsBefore;
  }

  /** Takes a stored acceptor that names each symbol. */
  public Acceptor(StoredMachine stored) {
    this(stored, arc -> false, state -> 0);
  }

  public int wordsBefore(int state) {
    return wordsBefore.applyAsInt(state);
  }

  public StoredMachine stored() {
    return stored;
  }

  private Optional<IntIntHashMap> findLastReaders() {
    IntIntHashMap last = new IntIntHashMap();
    for (int arc = 0; arc < stored.arcs(); arc++) {
      if (stored.target(arc) <= stored.source(arc)) {
        return Optional.empty();
      }
      last.put(stored.input(arc), Math.max(last.get(stored.input(arc)), stored.source(arc)));
    }
    return Optional.of(last);
  }

  /** Tells whether a path from a state may read a symbol. It errs on the side of yes. */
  public boolean mayRead(int state, int symbol) {
    Optional<IntIntHashMap> last = lastReaders.get();
    return last.isEmpty() || last.get().getOrDefault(symbol, -1) >= state;
  }

  /** Bounds the number of symbols that a path from a state reads. */
  public int mostSymbols(int state) {
    return lastReaders.get().isEmpty() ? Integer.MAX_VALUE : stored.states() - 1 - state;
  }
}
