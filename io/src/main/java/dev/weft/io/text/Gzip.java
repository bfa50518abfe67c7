package dev.weft.io.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.util.zip.GZIPInputStream;

/** Undoes gzip where a stream turns out to have it. */
public final class Gzip {
  private Gzip() {}

  /** Returns the stream's content, decompressed if it starts as gzip does. */
  public static InputStream undo(InputStream raw) throws IOException {
    PushbackInputStream in =
        new PushbackInputStream(raw, 2) {
          /** Java 17 looks for a further gzip member only if bytes seem to be available. */
          @Override
          public int available() {
            return 1;
          }
        };
    int first = in.read();
    int second = first == 0x1f ? in.read() : -1;
    for (int read : new int[] {second, first}) {
      if (read >= 0) {
        in.unread(read);
      }
    }
    return second == 0x8b ? new GZIPInputStream(in, 1 << 16) : in;
  }
}
