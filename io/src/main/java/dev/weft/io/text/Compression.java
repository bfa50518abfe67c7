package dev.weft.io.text;

import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;

/** Undoes gzip where a stream turns out to have it, and names the other kinds of compression. */
public final class Compression {
  private static final String GZIP = "\u001f\u008b";

  /** By the bytes that a file starts with, where ? is any: what it is, and what undoes it. */
  private static final Map<String, String> OTHERS =
      Map.of(
          "\u00fd7zXZ\0", "xz; use xz -d",
          "BZh?1AY&SY", "bzip2; use bzip2 -d",
          "BZh?\u0017rE8P\u0090", "bzip2; use bzip2 -d",
          "(\u00b5/\u00fd", "zstd; use zstd -d",
          "PK\u0003\u0004", "zip; use unzip");

  private static final int LONGEST_MARK = 10;

  private Compression() {}

  /**
   * Returns the stream's content. Reading it fails if it is gzip that is cut, or has bytes after
   * it.
   *
   * @throws IOException if it is compressed in another way
   */
  public static InputStream undo(InputStream raw) throws IOException {
    PushbackInputStream in = new PushbackInputStream(raw, LONGEST_MARK);
    // No more is read than may still be a mark, since a person may be typing the stream.
    StringBuilder start = new StringBuilder();
    for (int read = 0; read >= 0 && mayGoOn(start); ) {
      read = in.read();
      start.append(read < 0 ? "" : Character.toString(read));
    }
    in.unread(start.toString().getBytes(StandardCharsets.ISO_8859_1));
    for (Map.Entry<String, String> other : OTHERS.entrySet()) {
      if (other.getKey().length() == start.length() && begins(other.getKey(), start)) {
        throw new IOException(
            "this is compressed with " + other.getValue() + " first, since only gzip is read");
      }
    }
    return GZIP.contentEquals(start) ? Gunzipped.of(in) : in;
  }

  private static boolean mayGoOn(CharSequence start) {
    boolean any = GZIP.length() > start.length() && begins(GZIP, start);
    for (String mark : OTHERS.keySet()) {
      any |= mark.length() > start.length() && begins(mark, start);
    }
    return any;
  }

  private static boolean begins(String mark, CharSequence start) {
    for (int i = 0; i < start.length(); i++) {
      if (mark.charAt(i) != '?' && mark.charAt(i) != start.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  /** Java's own reader takes a damaged member after the first for the end of the file. */
  private static final class Gunzipped extends FilterInputStream {
    private Gunzipped(InputStream content) {
      super(content);
    }

    static InputStream of(InputStream in) throws IOException {
      try {
        return new Gunzipped(
            GzipCompressorInputStream.builder()
                .setInputStream(in)
                .setDecompressConcatenated(true)
                .get());
      } catch (IOException e) {
        throw damaged(e);
      }
    }

    private static IOException damaged(IOException cause) {
      String reason = String.valueOf(cause.getMessage());
      if (reason.startsWith("Unexpected data after") || reason.startsWith("Garbage")) {
        return new IOException("other bytes follow the gzip data", cause);
      }
      return cause instanceof EOFException
          ? cause
          : new IOException("the gzip data is damaged: " + reason, cause);
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      try {
        return in.read(into, offset, length);
      } catch (IOException e) {
        throw damaged(e);
      }
    }
  }
}
