package dev.weft.io.binary;

import dev.weft.core.InputException;
import dev.weft.core.LimitException;
import dev.weft.core.util.Heap;
import dev.weft.io.text.Failures;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Function;

/** The part of a binary stream that is in hand. It holds little more than the largest entry. */
public final class Window {
  /** Kept across moves, since OpenFst aligns some parts by their place in the file. */
  private static final int ALIGNMENT = 16;

  private final String name;
  private final InputStream in;
  private byte[] buffer = new byte[1 << 16];
  private int start;
  private int end;
  private long offset;
  private boolean ended;

  public Window(String name, InputStream in) {
    this.name = name;
    this.in = in;
  }

  public boolean isAtEnd() {
    while (start == end && !ended) {
      fill();
    }
    return start == end;
  }

  /** Reads the next entry. A reader that runs out of bytes is run again with more. */
  public <T> T take(Function<Bytes, T> reader) {
    while (true) {
      Bytes bytes = new Bytes(name, buffer, offset);
      bytes.in.limit(end).position(start);
      try {
        T entry = bytes.read(() -> reader.apply(bytes));
        start = bytes.in.position();
        return entry;
      } catch (InputException fault) {
        if (ended || !bytes.ranOut) {
          throw fault;
        }
        fill();
      }
    }
  }

  private void fill() {
    int dropped = start - start % ALIGNMENT;
    int kept = end - dropped;
    byte[] room = buffer;
    if (kept > buffer.length / 2) {
      if (kept >= 1 << 30) {
        throw new LimitException(name + ": an entry is larger than the limit of 1 GiB");
      }
      Heap.require(8.0 * buffer.length, () -> name + ": reading an entry");
      room = new byte[(int) Math.min(1 << 30, 2L * buffer.length)];
    }
    System.arraycopy(buffer, dropped, room, 0, kept);
    buffer = room;
    offset += dropped;
    start -= dropped;
    try {
      end = kept + in.readNBytes(buffer, kept, buffer.length - kept);
    } catch (IOException e) {
      throw new InputException(name, 0, Failures.cause(e));
    }
    ended = end < buffer.length;
  }
}
