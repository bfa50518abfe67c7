package dev.weft.io.rules;

import dev.weft.io.text.Lines;
import java.util.Optional;
import java.util.regex.Pattern;

/** The three syntaxes of rules. */
public enum Syntax {
  JSGF,
  ABNF,
  XML;

  private static final Pattern JSGF_START =
      Pattern.compile("#JSGF\\b.*|grammar\\s+[^\\s;]+\\s*;.*");
  private static final Pattern ABNF_START =
      Pattern.compile("#ABNF\\b.*|(language|mode|root|tag-format)\\s+[^\\s;]+\\s*;.*");
  private static final Pattern XML_START =
      Pattern.compile("<(\\?|!--|!DOCTYPE|(\\w+:)?grammar(\\s|>\\s*$|$)).*");

  /**
   * Tells the syntax from a file's first line that is not blank and no comment, if it is one of
   * these.
   */
  public static Optional<Syntax> of(Lines lines) {
    boolean inComment = false;
    for (String line = lines.next(); line != null; line = lines.next()) {
      String text = line.strip();
      if (JSGF_START.matcher(text).matches() && !inComment) {
        return Optional.of(JSGF);
      }
      if (ABNF_START.matcher(text).matches() && !inComment) {
        return Optional.of(ABNF);
      }
      if (XML_START.matcher(text).matches() && !inComment) {
        return Optional.of(XML);
      }
      if (!inComment
          && !text.isEmpty()
          && !text.startsWith("#")
          && !text.startsWith("//")
          && !text.startsWith("/*")) {
        break;
      }
      inComment = (inComment || text.startsWith("/*")) && !text.contains("*/");
    }
    return Optional.empty();
  }
}
