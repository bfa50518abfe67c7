package dev.weft.io.text;

import dev.weft.core.InputException;
import dev.weft.core.LimitException;
import dev.weft.core.util.Accents;
import dev.weft.core.util.Interrupts;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a text as people really save it: in UTF-8, UTF-16, UTF-32 or Latin-1, with or
 * without a byte-order mark, and with any kind of line end. Accents come out composed, unless
 * {@link #keepingAccents} says otherwise.
 */
public final class Lines {
  /** The most bytes in a line. */
  public static final int LONGEST = 64 << 20;

  private static final int MOST_MARKS = 5000;
  private static final int FIRST_BUFFER = 1 << 16;
  private static final Charset LATIN = Charset.forName("windows-1252");

  private final String name;
  private final InputStream in;
  private final Consumer<String> warnings;
  private byte[] buffer = new byte[FIRST_BUFFER];
  private int position;
  private int limit;
  private Charset charset = StandardCharsets.UTF_8;

  /** The bytes in a code unit, and which of them is the lowest. */
  private int width = 1;

  private int lowByte;
  private boolean afterReturn;
  private long number;
  private long utf8Line;
  private long latinLine;
  private boolean warned;
  private boolean composes = true;

  /** Reads a stream that is not compressed. A guess at the encoding is told to the warnings. */
  public Lines(String name, InputStream in, Consumer<String> warnings) {
    this.name = name;
    this.in = in;
    this.warnings = warnings;
  }

  /** Leaves accents as they are written, and returns these lines. */
  public Lines keepingAccents() {
    composes = false;
    return this;
  }

  /** Returns the number of the last line read, from 1. */
  public long number() {
    return number;
  }

  /** Returns an error at the last line read. */
  public InputException error(String cause) {
    return error(number, cause);
  }

  public InputException error(long line, String cause) {
    return new InputException(name, line, cause);
  }

  /** Returns the error for a limit that the last line read is over. */
  public LimitException limit(String cause) {
    return new LimitException(name + ":" + number + ": " + cause);
  }

  /** Passes on a warning about the last line read. */
  public void warn(String message) {
    warn(number, message);
  }

  public void warn(long line, String message) {
    warnings.accept(name + ":" + line + ": " + message);
  }

  /** Returns the next line without its end, or null after the last. */
  public @Nullable String next() {
    if (number == 0 && limit == 0) {
      detectEncoding();
    }
    if (afterReturn && has(width) && unit(position) == '\n') {
      position += width;
    }
    if (!has(1)) {
      afterReturn = false;
      return null;
    }
    if ((++number & 0xFFF) == 0) {
      Interrupts.check();
    }
    int length = scan();
    boolean ended = position + length + width <= limit;
    String line = decode(ended ? length : limit - position);
    afterReturn = ended && unit(position + length) == '\r';
    position = ended ? position + length + width : limit;
    return line;
  }

  /** Returns the bytes before the line's end, reading as far as that. */
  private int scan() {
    int length = 0;
    while (has(length + width)) {
      if (width == 1) {
        int at = position + length;
        while (at < limit - 1 && (buffer[at] & 0xFF) > '\r') {
          at++;
        }
        length = at - position;
      }
      if (length > LONGEST) {
        throw tooLong();
      }
      int unit = unit(position + length);
      if (unit == '\n' || unit == '\r') {
        break;
      }
      if (unit == 0) {
        throw error("a zero byte: this is not a text file");
      }
      length += width;
    }
    if (length > LONGEST) {
      throw tooLong();
    }
    return length;
  }

  private LimitException tooLong() {
    return limit("the line is longer than the limit of 64 MiB; break it up");
  }

  /** Tells whether more can be read without waiting. */
  public boolean isReady() {
    try {
      return position < limit || in.available() > 0;
    } catch (IOException reportedWhenRead) {
      return true;
    }
  }

  /** Returns the code unit at a place if it is below 256, or else -1. */
  private int unit(int at) {
    for (int i = 0; width > 1 && i < width; i++) {
      if (i != lowByte && buffer[at + i] != 0) {
        return -1;
      }
    }
    return buffer[at + lowByte] & 0xFF;
  }

  /** Reads until so many bytes are waiting, and tells whether there are. */
  private boolean has(int count) {
    while (limit - position < count) {
      if (limit == buffer.length) {
        byte[] room =
            position > limit / 2
                ? buffer
                : new byte[Math.min(2 * buffer.length, LONGEST + FIRST_BUFFER)];
        System.arraycopy(buffer, position, room, 0, limit - position);
        buffer = room;
        limit -= position;
        position = 0;
      }
      try {
        int read = in.read(buffer, limit, buffer.length - limit);
        if (read < 0) {
          return false;
        }
        limit += read;
      } catch (IOException e) {
        throw error(Failures.cause(e));
      }
    }
    return true;
  }

  /** Without a mark, a wide encoding shows in the zero bytes of its ASCII characters. */
  private void detectEncoding() {
    if (!has(2)) {
      return;
    }
    int[] zeros = new int[4];
    int looked = Math.min(limit, 64);
    for (int i = 0; i < looked; i++) {
      zeros[i % 4] += buffer[i] == 0 ? 1 : 0;
    }
    int mark = (buffer[0] & 0xFF) << 8 | (buffer[1] & 0xFF);
    int even = zeros[0] + zeros[2];
    int odd = zeros[1] + zeros[3];
    if (mark == 0xFFFE || (odd * 8 >= looked && odd > 4 * even)) {
      boolean wide = mark == 0xFFFE && has(4) && buffer[2] == 0 && buffer[3] == 0;
      use(wide ? "UTF-32LE" : "UTF-16LE", wide ? 4 : 2, 0);
    } else if (mark == 0 && has(4) && buffer[2] == (byte) 0xFE && buffer[3] == (byte) 0xFF) {
      use("UTF-32BE", 4, 3);
    } else if (mark == 0xFEFF || (even * 8 >= looked && even > 4 * odd)) {
      use("UTF-16BE", 2, 1);
    }
    if (width > 1 && has(width) && (mark == 0xFFFE || mark == 0xFEFF || mark == 0)) {
      position = width;
    } else if (mark == 0xEFBB && has(3) && buffer[2] == (byte) 0xBF) {
      position = 3;
      utf8Line = 1;
    }
  }

  private void use(String encoding, int unitWidth, int low) {
    charset = Charset.forName(encoding);
    width = unitWidth;
    lowByte = low;
  }

  private String decode(int length) {
    int bits = 0;
    for (int i = position; i < position + length; i++) {
      bits |= buffer[i];
    }
    if (width == 1 && bits >= 0) {
      return new String(buffer, position, length, StandardCharsets.ISO_8859_1);
    }
    String line;
    try {
      line = charset.newDecoder().decode(ByteBuffer.wrap(buffer, position, length)).toString();
      utf8Line = number;
    } catch (CharacterCodingException e) {
      line = decodeLatin(length);
    }
    if (utf8Line > 0 && latinLine > 0) {
      throw error(
          latinLine,
          "this line is not UTF-8, though line " + utf8Line + " is; save the file in one encoding");
    }
    // A mark can start any line of files that were joined.
    String text = line.startsWith("\uFEFF") ? line.substring(1) : line;
    if (text.length() > MOST_MARKS) {
      requireFewMarks(text);
    }
    return composes ? Accents.composed(text) : text;
  }

  /** The time to put marks in order grows with their square. */
  private void requireFewMarks(String text) {
    int run = 0;
    for (int at = 0; at < text.length(); at = text.offsetByCodePoints(at, 1)) {
      int character = text.codePointAt(at);
      run =
          character > 0xFF && Character.getType(character) == Character.NON_SPACING_MARK
              ? run + 1
              : 0;
      if (run > MOST_MARKS) {
        throw limit("a letter has more than the limit of " + MOST_MARKS + " marks");
      }
    }
  }

  private String decodeLatin(int length) {
    if (width > 1) {
      throw error("this line is not valid " + charset.name());
    }
    String line = new String(buffer, position, length, LATIN);
    if (line.indexOf('\uFFFD') >= 0) {
      throw error("this line is neither UTF-8 nor Latin-1; save the file as UTF-8");
    }
    latinLine = number;
    if (!warned && utf8Line == 0 && !line.stripLeading().startsWith("#")) {
      warn("not UTF-8, so read as Latin-1");
      warned = true;
    }
    return line;
  }

  /** Returns the remaining lines as characters, each line with a newline after it. */
  public Reader asReader() {
    return new Reader() {
      private String line = "";
      private int at;

      @Override
      public int read(char[] into, int offset, int length) {
        if (at == line.length()) {
          String following = next();
          if (following == null) {
            return -1;
          }
          line = following + "\n";
          at = 0;
        }
        int count = Math.min(length, line.length() - at);
        line.getChars(at, at + count, into, offset);
        at += count;
        return count;
      }

      @Override
      public void close() {}
    };
  }
}
