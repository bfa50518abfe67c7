package dev.weft.io.binary;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntIntHashMap;
import dev.weft.core.InputException;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.core.util.Groups;
import dev.weft.core.util.Interrupts;
import dev.weft.fst.Arc;
import dev.weft.fst.Transducer;
import dev.weft.fst.transform.FlagDiacritics;
import dev.weft.io.att.LabelReader;
import dev.weft.io.text.Settings;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads HFST's optimized lookup format: a header, the symbols, an index table and a table of arcs.
 *
 * <p>A state is a place in either table, and the entry there says if it is final. In the table of
 * arcs its arcs follow it. In the index table, the entry 1 + s places on has the symbol s if the
 * state reads s, and points to those arcs. Flags are listed with the arcs that read ε.
 */
final class OptimizedLookupReader {
  private static final int NO_SYMBOL = 0xFFFF;
  private static final int NO_TARGET = -1;
  private static final int INDEX_BYTES = 6;
  private static final int UNUSED_HEADER_BYTES = 32;

  private final Bytes file;
  private final Transducer.Builder<Weight> builder = Transducer.builder(Semirings.REAL);
  private final List<List<String>> symbols = new ArrayList<>();
  private final boolean weighted;
  private final int indexes;
  private final int arcs;
  private final int arcBytes;
  private final int indexStart;
  private final int arcStart;

  /** By symbol: the one that it is indexed under. */
  private final IntArrayList keys = new IntArrayList();

  /** The states by number, as places. One in the table of arcs has the highest bit. */
  private final IntArrayList places = new IntArrayList();

  private final IntIntHashMap numbers = new IntIntHashMap();
  private int arcsRead;

  /** Reads the header and the symbols, and passes the tables. */
  OptimizedLookupReader(Bytes file, Settings options) {
    this.file = file;
    file.in.getShort();
    int symbolCount = Short.toUnsignedInt(file.in.getShort());
    long indexCount = Integer.toUnsignedLong(file.in.getInt());
    long arcCount = Integer.toUnsignedLong(file.in.getInt());
    file.in.getLong();
    weighted = file.in.getInt() != 0;
    file.in.get(new byte[UNUSED_HEADER_BYTES]);
    for (int symbol = 0; symbol < symbolCount; symbol++) {
      String name = file.until('\0');
      boolean isEpsilon = symbol == 0 || name.isEmpty() || options.epsilons.contains(name);
      symbols.add(isEpsilon ? List.of() : List.of(name));
      symbols.get(symbol).forEach(builder::symbol);
      keys.add(FlagDiacritics.isFlag(name) ? 0 : symbol);
    }
    arcBytes = weighted ? 12 : 8;
    indexes = file.count(indexCount, INDEX_BYTES, "entries of the index");
    indexStart = file.in.position();
    arcStart = indexStart + INDEX_BYTES * indexes;
    file.in.position(arcStart);
    arcs = file.count(arcCount, arcBytes, "arcs");
    file.in.position(arcStart + arcBytes * arcs);
  }

  Transducer<Weight> read() {
    Groups byState = new Groups(indexes, indexes, this::owner);
    builder.initial(number(0), Weight.ONE);
    for (int state = 0; state < places.size(); state++) {
      Interrupts.check();
      int place = places.get(state);
      if (place < 0) {
        readInArcTable(state, place & Integer.MAX_VALUE);
        continue;
      }
      if (indexSymbol(place) == NO_SYMBOL && indexTarget(place) != NO_TARGET) {
        builder.accepting(state, cost(indexStart + INDEX_BYTES * place + 2));
      }
      for (int entry : byState.items(place)) {
        if (indexTarget(entry) >= 0) {
          throw damaged("its index does not point to an arc");
        }
        for (int arc = indexTarget(entry) & Integer.MAX_VALUE;
            input(arc) != NO_SYMBOL && keys.get(checked(input(arc))) == indexSymbol(entry);
            arc++) {
          addArc(state, arc);
        }
      }
    }
    return builder.obeyingFlags().build();
  }

  private void readInArcTable(int state, int place) {
    if (input(place) != NO_SYMBOL) {
      throw damaged("an arc leads into the middle of a state");
    }
    if (file.in.getInt(arcStart + arcBytes * place + 4) == 1) {
      builder.accepting(state, cost(arcStart + arcBytes * place + 8));
    }
    for (int arc = place + 1; input(arc) != NO_SYMBOL; arc++) {
      addArc(state, arc);
    }
  }

  private void addArc(int state, int arc) {
    if (++arcsRead > arcs) {
      throw damaged("two states have the same arcs");
    }
    int at = arcStart + arcBytes * arc;
    Arc<Weight> whole =
        new Arc<>(
            state,
            number(file.in.getInt(at + 4)),
            symbols.get(checked(input(arc))),
            symbols.get(checked(Short.toUnsignedInt(file.in.getShort(at + 2)))),
            cost(at + 8));
    LabelReader.addArc(builder, whole, this::damaged);
  }

  /** Returns the state that an entry of the index belongs to, or −1. */
  private int owner(int entry) {
    return indexSymbol(entry) == NO_SYMBOL ? -1 : Math.max(-1, entry - 1 - indexSymbol(entry));
  }

  private int indexSymbol(int entry) {
    return Short.toUnsignedInt(file.in.getShort(indexStart + INDEX_BYTES * entry));
  }

  private int indexTarget(int entry) {
    return file.in.getInt(indexStart + INDEX_BYTES * entry + 2);
  }

  private int input(int arc) {
    return arc >= arcs
        ? NO_SYMBOL
        : Short.toUnsignedInt(file.in.getShort(arcStart + arcBytes * arc));
  }

  private int number(int place) {
    if ((place & Integer.MAX_VALUE) >= (place < 0 ? arcs : indexes)) {
      throw damaged("it refers to a state that it does not have");
    }
    if (numbers.putIfAbsent(place, places.size())) {
      places.add(place);
    }
    return numbers.get(place);
  }

  private int checked(int symbol) {
    if (symbol >= symbols.size()) {
      throw damaged("the symbol " + symbol + " is not in its alphabet");
    }
    return symbol;
  }

  private Weight cost(int at) {
    float cost = weighted ? file.in.getFloat(at) : 0;
    if (Float.isNaN(cost) || cost == Float.NEGATIVE_INFINITY) {
      throw damaged("a weight is " + cost);
    }
    return cost == 0 ? Weight.ONE : Weight.ofCost(cost);
  }

  private InputException damaged(String cause) {
    return new InputException(file.name, 0, "the HFST file is damaged: " + cause);
  }
}
