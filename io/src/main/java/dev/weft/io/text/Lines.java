package dev.weft.io.text;

import dev.weft.core.InputException;
import dev.weft.core.LimitException;
import dev.weft.core.Message;
import dev.weft.core.Setting;
import dev.weft.core.util.Accents;
import dev.weft.core.util.Interrupts;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a text, with any kind of line end. A byte-order mark overrules the encoding that is
 * given. Accents come out composed, unless {@link #keepingAccents} says otherwise.
 *
 * <p>A byte that is not of the encoding is an error, except in what a reader calls a comment.
 */
public final class Lines {
  /** The most characters in a line. */
  public static final int LONGEST = 64 << 20;

  /** Stands for a byte that is not of the encoding. Unicode keeps it free for such uses. */
  static final char UNDECODED = '\uFDD0';

  private static final int MOST_MARKS = 5000;

  private final String name;
  private final InputStream in;
  private final Consumer<String> warnings;
  private final char[] buffer = new char[1 << 13];
  private Charset charset;
  private @Nullable Reader reader;
  private int position;
  private int limit;
  private boolean afterReturn;
  private long number;
  private boolean composes = true;
  private boolean isVerbatim;
  private boolean hasMark;
  private boolean isEnded;
  private Predicate<String> isComment = line -> false;

  /** Reads a stream that is not compressed. */
  public Lines(String name, InputStream in, Charset charset, Consumer<String> warnings) {
    this.name = name;
    this.in = in;
    this.charset = charset;
    this.warnings = warnings;
  }

  /** Reads a stream that may be compressed, in the encoding that some options name. */
  public static Lines of(String name, InputStream in, Settings options) throws IOException {
    return new Lines(name, Compression.undo(in), options.encodings.of(name), options.warnings);
  }

  /** Leaves accents as they are written, and returns these lines. */
  public Lines keepingAccents() {
    composes = false;
    return this;
  }

  /**
   * Leaves byte-order marks in too, so that the lines and their {@link #end}s are the whole text.
   */
  public Lines verbatim() {
    isVerbatim = true;
    return keepingAccents();
  }

  /** Returns the encoding, which is settled once a line is read. */
  public Charset charset() {
    return charset;
  }

  /** Returns what ended the last line read. After a return, it waits for the next character. */
  public String end() {
    if (afterReturn) {
      return hasMore() && buffer[position] == '\n' ? "\r\n" : "\r";
    }
    return isEnded ? "\n" : "";
  }

  /** Lets the lines that pass a test hold any bytes, and returns these lines. */
  public Lines withComments(Predicate<String> test) {
    isComment = test;
    return this;
  }

  /** Lets each line hold any bytes, for a reader that has its symbols {@link #checked}. */
  public Lines unchecked() {
    return withComments(line -> true);
  }

  /** Returns a part of the last line read, unless it has a byte that is not of the encoding. */
  public String checked(String text) {
    return checked(text, number);
  }

  public String checked(String text, long line) {
    if (isUndecoded(text)) {
      throw error(line, text);
    }
    return text;
  }

  /** Returns some bytes as text, which {@link #isUndecoded} if they are not of the encoding. */
  public static String decode(byte[] bytes, Charset charset) {
    try {
      return decoder(charset).decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      throw new IllegalStateException("the decoder replaces each fault", e);
    }
  }

  /** Does the same for bytes that an escape in this text stands for. */
  public String decode(byte[] bytes) {
    return decode(bytes, charset.name().startsWith("UTF") ? StandardCharsets.UTF_8 : charset);
  }

  public static boolean isUndecoded(String text) {
    return text.indexOf(UNDECODED) >= 0;
  }

  /** Returns the cause to give for text that {@link #isUndecoded}. */
  public static Message notIn(Charset charset) {
    return Message.of(
        "the text is not " + charset.name() + "; save it so, or name its encoding with ",
        Setting.ENCODING);
  }

  private static CharsetDecoder decoder(Charset charset) {
    return charset
        .newDecoder()
        .onMalformedInput(CodingErrorAction.REPLACE)
        .onUnmappableCharacter(CodingErrorAction.REPLACE)
        .replaceWith(String.valueOf(UNDECODED));
  }

  /** Returns the number of the last line read, from 1. */
  public long number() {
    return number;
  }

  /** Returns an error at the last line read. */
  public InputException error(String cause) {
    return error(number, cause);
  }

  public InputException error(Message cause) {
    return error(number, cause);
  }

  public InputException error(long line, String cause) {
    return error(line, Message.of(cause));
  }

  /** If the cause quotes a byte that is not of the encoding, that is the real cause. */
  public InputException error(long line, Message cause) {
    return new InputException(name, line, isUndecoded(cause.toString()) ? notIn(charset) : cause);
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
    String line = read();
    return line != null && isVerbatim && hasMark && number == 1 ? "\uFEFF" + line : line;
  }

  private @Nullable String read() {
    if (afterReturn && hasMore() && buffer[position] == '\n') {
      position++;
    }
    afterReturn = false;
    if (!hasMore()) {
      return null;
    }
    if ((++number & 0xFFF) == 0) {
      Interrupts.check();
    }
    StringBuilder start = null;
    int bits = 0;
    do {
      int from = position;
      bits |= scan();
      isEnded = position < limit;
      if (isEnded) {
        String end = new String(buffer, from, position - from);
        afterReturn = buffer[position++] == '\r';
        return finished(start == null ? end : withinLimit(start.append(end)).toString(), bits);
      }
      start =
          withinLimit(
              (start == null ? new StringBuilder() : start).append(buffer, from, limit - from));
    } while (hasMore());
    return finished(start.toString(), bits);
  }

  /** Moves to the line's end or the buffer's, and returns the bits that its characters have. */
  private int scan() {
    int bits = 0;
    int at = position;
    for (; at < limit; at++) {
      char c = buffer[at];
      if (c <= '\r' && (c == '\n' || c == '\r' || c == 0)) {
        break;
      }
      bits |= c;
    }
    position = at;
    if (at < limit && buffer[at] == 0) {
      throw error(
          Message.of(
              "a zero byte: this is not a text file, or it is UTF-16 without a byte-order mark, which needs ",
              Setting.ENCODING));
    }
    return bits;
  }

  private StringBuilder withinLimit(StringBuilder line) {
    if (line.length() > LONGEST) {
      throw limit("the line is longer than the limit of 64 MiB; break it up");
    }
    return line;
  }

  /** Tells whether more can be read without waiting. */
  public boolean isReady() {
    try {
      if (afterReturn
          && (position < limit || (reader != null && reader.ready() && hasMore()))
          && buffer[position] == '\n') {
        position++;
        afterReturn = false;
      }
      return position < limit || (reader != null && reader.ready());
    } catch (IOException reportedWhenRead) {
      return true;
    }
  }

  private boolean hasMore() {
    if (position < limit) {
      return true;
    }
    try {
      reader = reader != null ? reader : open();
      limit = Math.max(0, reader.read(buffer));
    } catch (IOException e) {
      throw error(Failures.cause(e));
    }
    position = 0;
    return limit > 0;
  }

  /** Looking for a mark waits for four bytes, which a line on a pipe need not have. */
  private Reader open() throws IOException {
    PushbackInputStream bytes = new PushbackInputStream(in);
    int first = bytes.read();
    if (first >= 0) {
      bytes.unread(first);
    }
    if (first != 0 && first != 0xEF && first < 0xFE) {
      return new InputStreamReader(bytes, decoder(charset));
    }
    BOMInputStream marked =
        BOMInputStream.builder()
            .setInputStream(bytes)
            .setByteOrderMarks(
                ByteOrderMark.UTF_8,
                ByteOrderMark.UTF_16LE,
                ByteOrderMark.UTF_16BE,
                ByteOrderMark.UTF_32LE,
                ByteOrderMark.UTF_32BE)
            .get();
    hasMark = marked.hasBOM();
    charset = hasMark ? Charset.forName(marked.getBOMCharsetName()) : charset;
    return new InputStreamReader(marked, decoder(charset));
  }

  private String finished(String line, int bits) {
    if (bits < 0x80) {
      return line;
    }
    // A mark can start any line of files that were joined.
    String text = !isVerbatim && line.startsWith("\uFEFF") ? line.substring(1) : line;
    if (isUndecoded(text) && !isComment.test(text)) {
      throw error(notIn(charset));
    }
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
