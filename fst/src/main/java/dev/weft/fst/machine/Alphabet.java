package dev.weft.fst.machine;

import dev.weft.core.util.Names;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the symbols of a cascade. A question extends the cascade's alphabet with the words that
 * only it has, so the cascade's own stays unchanged and safe to share.
 */
public final class Alphabet {
  private final @Nullable Alphabet shared;
  private final int first;
  private final Names own = new Names();

  /** Starts with some names, numbered in their order. */
  public Alphabet(List<String> names) {
    shared = null;
    first = 0;
    names.forEach(own::add);
  }

  private Alphabet(Alphabet shared) {
    this.shared = shared;
    first = shared.size();
  }

  /** Returns an alphabet that starts as this one, which must not grow any more. */
  public Alphabet extended() {
    return new Alphabet(this);
  }

  /** Returns a name's symbol, or -1. */
  public int find(String name) {
    int symbol = shared == null ? -1 : shared.find(name);
    if (symbol >= 0) {
      return symbol;
    }
    int place = own.find(name);
    return place < 0 ? -1 : first + place;
  }

  /** Returns a name's symbol, giving it the next one if it has none. */
  public int add(String name) {
    int symbol = shared == null ? -1 : shared.find(name);
    return symbol >= 0 ? symbol : first + own.add(name);
  }

  public String name(int symbol) {
    return shared != null && symbol < first ? shared.name(symbol) : own.name(symbol - first);
  }

  public List<String> names(BitSet symbols) {
    return symbols.stream().mapToObj(this::name).toList();
  }

  public int size() {
    return first + own.size();
  }
}
