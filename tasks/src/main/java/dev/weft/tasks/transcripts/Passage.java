package dev.weft.tasks.transcripts;

import java.util.BitSet;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A stretch of a file that is cleaned by itself: a line or a part of one, or some cues of
 * subtitles. It is made by adding to its end.
 */
final class Passage {
  /** What is not shown: the tags of HTML and of SubStation, and a byte-order mark. */
  private static final String TAG = "</?[\\p{L}\\d][^<>]{0,200}>|\\{\\\\[^{}]{0,200}}|\\uFEFF";

  private static final String NAME = "\\p{Lu}[\\p{L}\\d_.'’-]{0,30}";

  /** What shows who speaks, at the start of a line: a name, perhaps after a time. */
  private static final Pattern LABEL =
      Pattern.compile(
          "(?:\\s|"
              + TAG
              + "){0,40}+(?:[\\[(]?\\d[\\d:.,]{3,12}[\\])]?\\s+)?(?:([-–—]|>>|&gt;&gt;)|(\\[?"
              + NAME
              + "(?: (?:"
              + NAME
              + "|\\d+)){0,2}]?:(?=\\s|$)))?");

  private static final Pattern VOICE = Pattern.compile("<v[. ][^<>]*>");

  /**
   * The groups are a tag, a change of speaker, an apostrophe, an ampersand, and whatever else is
   * not said.
   */
  private static final Pattern UNSAID =
      Pattern.compile(
          "("
              + TAG
              + ")|(>>|&gt;&gt;|\\t|(?<=[.?!]\\s)"
              + NAME
              + "(?: \\d+)?:(?=\\s))|(&#39;|&apos;)|(&amp;)|\\[[^\\[\\]]{0,200}]|&#?\\w{1,8};");

  /** Unicode's word joiner, which fills up a shorter text, and is ignored in a word. */
  private static final String NOTHING = "\u2060";

  final StringBuilder text = new StringBuilder();

  /** The same, with blanks for all that is not said. */
  final StringBuilder said = new StringBuilder();

  final BitSet tags = new BitSet();

  /** The places where another speaker starts. */
  final BitSet turns = new BitSet();

  /** In subtitles, by the place of each line of text: the times of its cue. */
  final NavigableMap<Integer, String> cues = new TreeMap<>();

  final long line;

  /** The number of code points before it in its first line. */
  final int column;

  Passage(long line, int column) {
    this.line = line;
    this.column = column;
  }

  /** Adds text that is copied as it is. */
  Passage copying(String more) {
    text.append(more);
    said.append(" ".repeat(more.length()));
    return this;
  }

  /**
   * Returns who speaks at the start of a line: a name, a dash for just someone else, or an empty
   * string if it does not say.
   */
  static String speaker(String line) {
    Matcher voice = VOICE.matcher(line);
    Matcher label = LABEL.matcher(line);
    if (voice.find()) {
      return voice.group();
    }
    return !label.lookingAt()
        ? ""
        : label.group(1) != null ? "-" : Objects.requireNonNullElse(label.group(2), "");
  }

  /** Adds text that is said, all on one line. */
  Passage saying(String more, boolean startsLine) {
    int offset = text.length();
    text.append(more);
    said.append(more);
    Matcher label = LABEL.matcher(more);
    int start =
        startsLine && label.lookingAt() && (label.group(1) != null || label.group(2) != null)
            ? label.end()
            : 0;
    for (Matcher unsaid = UNSAID.matcher(more); unsaid.find(); ) {
      int length = unsaid.group().length();
      String shown = unsaid.group(3) != null ? "'" : unsaid.group(4) != null ? "&" : "";
      said.replace(
          offset + unsaid.start(),
          offset + unsaid.end(),
          shown.isEmpty() ? " ".repeat(length) : shown + NOTHING.repeat(length - 1));
      tags.set(offset + unsaid.start(), offset + unsaid.end(), unsaid.group(1) != null);
      boolean isVoice =
          VOICE.matcher(unsaid.group()).matches() && !more.substring(0, unsaid.start()).isBlank();
      if (isVoice || (unsaid.group(2) != null && unsaid.start() >= start)) {
        turns.set(offset + unsaid.start());
      }
    }
    said.replace(offset, offset + start, " ".repeat(start));
    return this;
  }
}
