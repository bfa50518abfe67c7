package dev.weft.io.rules;

import dev.weft.core.InputException;
import dev.weft.core.Message;
import dev.weft.core.Setting;
import dev.weft.io.text.Encodings;
import dev.weft.io.text.Lines;
import dev.weft.io.text.Words;
import java.io.ByteArrayInputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Opens a file of rules in the encoding that its header states. */
final class RuleText {
  /** Finds the encoding, past a locale that JSGF's header may have in its place. */
  private static final Pattern HEADER =
      Pattern.compile(
          "\\s*(?:#(?:JSGF[ \\t]+[^\\s;]++(?:[ \\t]+(?i:(?!utf|gbk|euc|iso|koi|ibm|mac|ucs|tis)[a-z]{2,3}(?:[_-][a-z]{2,4})*)(?=[\\s;]))?+|ABNF[ \\t]+[^\\s;]+)[ \\t]+|<\\?xml[^>]*\\sencoding\\s*=\\s*[\"'])([^\\s;\"']+)");

  private static final int LONGEST_HEADER = 200;

  private RuleText() {}

  /** Returns the lines, whose symbols are still to be checked. */
  static Lines open(String name, byte[] bytes, Encodings named, Consumer<String> warnings) {
    Matcher header =
        HEADER.matcher(
            new String(
                bytes, 0, Math.min(bytes.length, LONGEST_HEADER), StandardCharsets.ISO_8859_1));
    Charset charset =
        header.lookingAt() && !named.byFile().containsKey(name)
            ? stated(name, header.group(1), bytes)
            : named.of(name);
    return new Lines(name, new ByteArrayInputStream(bytes), charset, warnings).unchecked();
  }

  /** An editor that saves a file as UTF-8 leaves its header as it was, so the two may disagree. */
  private static Charset stated(String name, String encoding, byte[] bytes) {
    if (encoding.toUpperCase(Locale.ROOT).startsWith("UTF")) {
      return StandardCharsets.UTF_8;
    }
    String asUnicode = Lines.decode(bytes, StandardCharsets.UTF_8);
    if (asUnicode.length() < bytes.length && !Lines.isUndecoded(asUnicode)) {
      throw new InputException(
          name,
          1,
          Message.of(
              "the header says "
                  + encoding
                  + ", but the text looks like UTF-8; correct the header, or name this file's encoding with ",
              Setting.ENCODING));
    }
    try {
      return Charset.forName(encoding);
    } catch (IllegalArgumentException e) {
      throw new InputException(name, 1, "the encoding " + Words.quote(encoding) + " is unknown");
    }
  }
}
