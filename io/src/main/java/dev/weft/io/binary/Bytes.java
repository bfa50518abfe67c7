package dev.weft.io.binary;

import dev.weft.core.InputException;
import dev.weft.core.Message;
import dev.weft.io.text.Lines;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.function.Supplier;

/**
 * A binary file being read, in little-endian order. No count in it is trusted beyond the bytes that
 * are there.
 */
public final class Bytes {
  final String name;
  public final ByteBuffer in;

  /** Whether some fault could be the mere end of the bytes that are in hand. */
  boolean ranOut;

  private final long offset;

  public Bytes(String name, byte[] bytes) {
    this(name, bytes, 0);
  }

  /** Takes the bytes from some place in the file on. */
  public Bytes(String name, byte[] bytes, long offset) {
    this.name = name;
    this.offset = offset;
    in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Runs a reader, and reports a file that ends under it. */
  <T> T read(Supplier<T> reader) {
    try {
      return reader.get();
    } catch (BufferUnderflowException e) {
      ranOut = true;
      throw error("the file ends too soon");
    }
  }

  public InputException error(String cause) {
    return error(Message.of(cause));
  }

  public InputException error(Message cause) {
    return new InputException(
        name, 0, Message.of("at byte " + (offset + in.position()) + ": ").and(cause));
  }

  /** Tells whether the next bytes are those of a text in Latin-1. */
  boolean startsWith(String mark) {
    return in.remaining() >= mark.length()
        && mark.equals(
            new String(in.array(), in.position(), mark.length(), StandardCharsets.ISO_8859_1));
  }

  boolean startsWith(int magic) {
    return in.remaining() >= Integer.BYTES && in.getInt(in.position()) == magic;
  }

  /** Returns a count, unless the rest of the file is too short for so many things of this size. */
  public int count(long count, int size, String what) {
    if (count < 0 || count > in.remaining() / size) {
      ranOut = count >= 0;
      throw error("the file is damaged or cut short: it has no room for " + count + " " + what);
    }
    return (int) count;
  }

  /** Reads a text after its length. */
  public String string() {
    return string(StandardCharsets.UTF_8);
  }

  /** Does the same for a text in some encoding. */
  public String string(Charset charset) {
    return Lines.decode(bytes(in.getInt()), charset);
  }

  /** Reads so many bytes as UTF-8. */
  String text(int length) {
    return Lines.decode(bytes(length), StandardCharsets.UTF_8);
  }

  private byte[] bytes(int length) {
    byte[] bytes = new byte[count(length, 1, "bytes of a name")];
    in.get(bytes);
    return bytes;
  }

  /** Returns a symbol that was read, unless its bytes were not of their encoding. */
  String checked(String symbol, Charset charset) {
    if (Lines.isUndecoded(symbol)) {
      throw error(Lines.notIn(charset));
    }
    return symbol;
  }

  /** Reads a line, and the line feed that must end it. */
  String line() {
    return until('\n');
  }

  /** Reads the text before a mark, and the mark. */
  public String until(char mark) {
    int length = 0;
    while (length < in.remaining() && in.get(in.position() + length) != mark) {
      length++;
    }
    String line = text(length);
    in.get();
    if (Lines.isUndecoded(line)) {
      throw error("the file is damaged: a name is not UTF-8");
    }
    return line;
  }
}
