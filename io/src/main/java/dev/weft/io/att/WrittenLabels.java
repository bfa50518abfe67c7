package dev.weft.io.att;

import dev.weft.core.ImpossibleException;
import dev.weft.core.Message;
import dev.weft.core.Setting;
import dev.weft.core.util.Accents;
import dev.weft.fst.LabelIds;
import dev.weft.fst.Transducer;
import dev.weft.fst.transform.FlagDiacritics;
import dev.weft.io.text.Words;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * The labels that a transducer's symbols get in text: the integers that it was read with, or else
 * names.
 */
public final class WrittenLabels {
  /** OpenFst stops reading, silently, at a line of 8096 bytes. */
  private static final int LONGEST = 4000;

  /** How the labels are to be read. It is {@code NAMES} unless each symbol has an integer. */
  public final LabelIds.Kind kind;

  private final Map<String, String> labels = new HashMap<>();

  public WrittenLabels(Transducer<?> transducer) {
    LabelIds ids = transducer.labelIds();
    boolean numbered =
        ids.kind() != LabelIds.Kind.NAMES
            && transducer.symbols().stream().allMatch(symbol -> id(symbol, ids) > 0);
    kind = numbered ? ids.kind() : LabelIds.Kind.NAMES;
    transducer
        .symbols()
        .forEach(
            symbol ->
                labels.put(
                    symbol, numbered ? Long.toString(id(symbol, ids)) : name(symbol, transducer)));
  }

  /** Returns the label for a side of an arc that has one symbol or none. */
  public String of(List<String> side) {
    return !side.isEmpty()
        ? Objects.requireNonNull(labels.get(side.get(0)))
        : kind == LabelIds.Kind.NAMES ? LabelReader.EPSILON : "0";
  }

  /** Returns a symbol's integer, or −1. */
  private static long id(String symbol, LabelIds ids) {
    Long named = ids.input().getOrDefault(symbol, ids.output().get(symbol));
    if (named != null || ids.kind() == LabelIds.Kind.NUMBERS) {
      return named != null ? named : Words.integer(symbol);
    }
    if (symbol.codePointCount(0, symbol.length()) == 1) {
      return ids.kind() == LabelIds.Kind.CODE_POINTS || symbol.charAt(0) < 0x80
          ? symbol.codePointAt(0)
          : -1;
    }
    return IntStream.range(0x80, ids.kind() == LabelIds.Kind.BYTES ? 0x100 : 0)
        .filter(value -> Transducer.byteSymbol(value).equals(symbol))
        .findFirst()
        .orElse(-1);
  }

  /** Returns a symbol's name, and refuses a symbol that would not read back. */
  private static String name(String symbol, Transducer<?> owner) {
    String label = Words.escape(symbol);
    boolean reserved =
        symbol.equals(LabelReader.EPSILON)
            || LabelReader.ATT_EPSILONS.contains(symbol)
            || (FlagDiacritics.isFlag(symbol) && !owner.obeysFlags());
    if (reserved
        || symbol.isEmpty()
        || !Words.survives(Accents.composed(label))
        || !Words.unescape(label).equals(symbol)
        || label.getBytes(StandardCharsets.UTF_8).length > LONGEST) {
      throw new ImpossibleException(
          Message.of(
              "OpenFst text cannot hold the symbol "
                  + Words.quote(symbol)
                  + "; write JSON instead, with ",
              Setting.JSON));
    }
    return label;
  }
}
