package dev.weft.fst.spelling;

import dev.weft.core.util.Accents;
import dev.weft.core.util.Lazy;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Turns the symbols that a machine writes into characters. A symbol may be a byte of UTF-8, and
 * marks may come in any order, so the end of a text is held back until the next symbol settles it.
 *
 * <p>Inside a text, the byte b from 128 up is the lone surrogate U+DC00 + b, which no real text
 * has.
 */
public final class Characters {
  private static final Pattern BYTE = Pattern.compile("@_BYTE_([89A-F][0-9A-F])_@");
  private static final int BYTE_BASE = 0xDC00;

  /** A character that no word has. */
  public static final String SPOILED = "\uDC00";

  /** The one mark of the highest combining class, which each other mark moves before. */
  private static final String LAST_MARK = "\u0345";

  private static final Lazy<List<String>> DECOMPOSABLE =
      new Lazy<>(
          () ->
              IntStream.rangeClosed('\u00C0', 0x2FA1D)
                  .mapToObj(Character::toString)
                  .filter(c -> !Normalizer.isNormalized(c, Normalizer.Form.NFD))
                  .toList());

  /** The characters that come after the first in some decomposition. */
  private static final Lazy<BitSet> SECOND_PARTS =
      new Lazy<>(
          () -> {
            BitSet parts = new BitSet();
            decomposable()
                .forEach(c -> Accents.decomposed(c).codePoints().skip(1).forEach(parts::set));
            return parts;
          });

  private Characters() {}

  /**
   * A text in canonical decomposition (NFD), in two parts.
   *
   * @param settled what no later symbol can change
   * @param pending the marks at the end, and the bytes of a character that is not complete
   */
  public record Text(String settled, String pending) {}

  /** Returns the symbol for a byte from 128 up. */
  public static String byteSymbol(int value) {
    return "@_BYTE_" + HexFormat.of().withUpperCase().toHexDigits((byte) value) + "_@";
  }

  public static boolean isByte(String symbol) {
    return symbol.startsWith("@_BYTE_") && BYTE.matcher(symbol).matches();
  }

  /** Returns a text's symbols in UTF-8. A byte below 128 is its character. */
  public static List<String> bytes(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    return IntStream.range(0, bytes.length)
        .mapToObj(i -> bytes[i] < 0 ? byteSymbol(bytes[i]) : Character.toString(bytes[i]))
        .toList();
  }

  /** Returns each character that has a canonical decomposition. */
  static List<String> decomposable() {
    return DECOMPOSABLE.get();
  }

  /** Tells whether a character has a combining class, so that it may change places with others. */
  static boolean isMark(int character) {
    if (character < '\u0300' || Character.isLetter(character)) {
      return false;
    }
    String text = Character.toString(character);
    return text.equals(LAST_MARK) || !Accents.decomposed(LAST_MARK + text).startsWith(LAST_MARK);
  }

  /**
   * Tells whether a character belongs to the letter before it: a mark, or part of a composition.
   */
  static boolean attaches(int character) {
    int type = Character.getType(character);
    boolean mayBePart =
        type == Character.NON_SPACING_MARK
            || type == Character.COMBINING_SPACING_MARK
            || Character.UnicodeBlock.HANGUL_JAMO.equals(Character.UnicodeBlock.of(character));
    return mayBePart && (isMark(character) || SECOND_PARTS.get().get(character));
  }

  /** Tells whether a text has two marks side by side that may change places. */
  public static boolean hasFreeOrder(String text) {
    int[] all = Accents.decomposed(text).codePoints().toArray();
    return IntStream.range(1, all.length).anyMatch(i -> commute(all[i - 1], all[i]));
  }

  /** Tells whether some symbols hold two marks that could change places. */
  public static boolean mayHaveFreeOrder(List<String> symbols) {
    int[] marks =
        Accents.decomposed(String.join("", symbols))
            .codePoints()
            .distinct()
            .filter(Characters::isMark)
            .toArray();
    return Arrays.stream(marks).anyMatch(mark -> commute(marks[0], mark));
  }

  private static boolean commute(int first, int second) {
    return first != second
        && isMark(first)
        && isMark(second)
        && Accents.decomposed(Character.toString(first) + Character.toString(second))
            .equals(Accents.decomposed(Character.toString(second) + Character.toString(first)));
  }

  /** Returns the text that some symbols spell so far. */
  static Text of(List<String> symbols) {
    return after(symbols.stream().map(Characters::text).collect(Collectors.joining()), "");
  }

  /** Returns the text that is pending, followed by a symbol. */
  public static Text after(String pending, String symbol) {
    StringBuilder decoded = new StringBuilder();
    String incomplete = decode(pending + text(symbol), decoded);
    String all = Accents.decomposed(decoded.toString());
    int end = all.length();
    while (end > 0 && isMark(all.codePointBefore(end))) {
      end = all.offsetByCodePoints(end, -1);
    }
    return new Text(all.substring(0, end), all.substring(end) + incomplete);
  }

  /** Returns the text that some symbols spell. A byte that is not UTF-8 shows as its symbol. */
  public static String joined(List<String> symbols) {
    if (symbols.stream().noneMatch(Characters::isByte)) {
      return String.join("", symbols);
    }
    StringBuilder decoded = new StringBuilder();
    String incomplete =
        decode(symbols.stream().map(Characters::text).collect(Collectors.joining()), decoded);
    return shown(decoded + incomplete);
  }

  /** Returns a text with each byte that it still holds shown as its symbol. */
  public static String shown(String text) {
    return text.codePoints()
        .mapToObj(c -> isHeldByte(c) ? byteSymbol(c - BYTE_BASE) : Character.toString(c))
        .collect(Collectors.joining());
  }

  static boolean isHeldByte(int character) {
    return character >= BYTE_BASE + 0x80 && character <= BYTE_BASE + 0xFF;
  }

  /** Returns a symbol's text, in which a byte is held as one character. */
  public static String text(String symbol) {
    return isByte(symbol)
        ? Character.toString(BYTE_BASE + HexFormat.fromHexDigits(symbol, 7, 9))
        : symbol;
  }

  /** Appends a text with its bytes decoded, and returns the last ones if more must follow. */
  private static String decode(String text, StringBuilder into) {
    int[] all = text.codePoints().toArray();
    for (int at = 0; at < all.length; ) {
      int lead = all[at] - BYTE_BASE;
      int length = !isHeldByte(all[at]) || lead < 0xC2 ? 1 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
      byte[] bytes = new byte[length];
      int found = 0;
      do {
        bytes[found] = (byte) all[at + found];
        found++;
      } while (found < length
          && at + found < all.length
          && isHeldByte(all[at + found])
          && all[at + found] < BYTE_BASE + 0xC0);
      if (found < length && at + found == all.length) {
        return new String(all, at, found);
      }
      String character = new String(bytes, StandardCharsets.UTF_8);
      boolean valid =
          length > 1 && Arrays.equals(character.getBytes(StandardCharsets.UTF_8), bytes);
      into.append(valid ? character : Character.toString(all[at]));
      at += valid ? length : 1;
    }
    return "";
  }
}
