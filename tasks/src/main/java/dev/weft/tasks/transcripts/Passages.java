package dev.weft.tasks.transcripts;

import dev.weft.io.TextLines;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Parts a file into {@link Passage}s as it arrives. Its first lines show whether it is plain text
 * or subtitles. SRT and WebVTT are read alike: a cue's text runs from its times to an empty line,
 * and all else is copied.
 */
final class Passages implements Iterator<Passage> {
  /** From this many characters on, a passage ends at the next safe place. */
  private static final int LONG = 8000;

  /** How far that is looked for in a line, and in subtitles. */
  private static final int SEARCHED = 1000;

  private static final int LONGEST = 100_000;
  private static final Pattern TIMES =
      Pattern.compile("\\W*\\d+:\\d[\\d:.,]*\\s*--?>\\s*\\d+:\\d.*");
  private static final Pattern NUMBER = Pattern.compile("\\W*\\d+\\s*");
  private static final Pattern SENTENCE_END =
      Pattern.compile("(?<=[\\p{L}\\d]{4})[.?!][\"”’)]?\\s+(?=\\p{Lu})|[。？！]");

  private final Iterator<TextLines.Line> lines;
  private final Seams seams;
  private final Deque<TextLines.Line> ahead = new ArrayDeque<>();
  private final Deque<Passage> ready = new ArrayDeque<>();
  private @Nullable Boolean areSubtitles;

  /**
   * In subtitles: the passage so far, the times of the cue that is open, and the last speaker who
   * was named.
   */
  private Passage open = new Passage(1, 0);

  private @Nullable String cue;
  private String speaker = "";

  Passages(Iterator<TextLines.Line> lines, Seams seams) {
    this.lines = lines;
    this.seams = seams;
  }

  /** Tells whether the text is SRT or WebVTT. It waits for a second line only after a number. */
  boolean areSubtitles() {
    while (areSubtitles == null && lines.hasNext()) {
      ahead.add(lines.next());
      String text = ahead.getLast().text().replace("\uFEFF", "");
      if (ahead.size() > SEARCHED || !(text.isBlank() || NUMBER.matcher(text).matches())) {
        areSubtitles = text.startsWith("WEBVTT") || TIMES.matcher(text).matches();
      }
    }
    return Boolean.TRUE.equals(areSubtitles);
  }

  private TextLines.@Nullable Line peek() {
    if (ahead.isEmpty() && lines.hasNext()) {
      ahead.add(lines.next());
    }
    return ahead.peek();
  }

  @Override
  public boolean hasNext() {
    boolean inCues = areSubtitles();
    while (ready.isEmpty() && peek() != null) {
      if (inCues) {
        addSubtitle(ahead.remove());
      } else {
        addLine(ahead.remove());
      }
    }
    if (ready.isEmpty() && !open.text.isEmpty()) {
      ready.add(open);
      open = new Passage(0, 0);
    }
    return !ready.isEmpty();
  }

  @Override
  public Passage next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return ready.remove();
  }

  private void addLine(TextLines.Line line) {
    String text = line.text();
    int column = text.startsWith("\uFEFF") ? -1 : 0;
    for (int from = 0, to = -1; to < text.length(); from = to) {
      to = text.length() - from > LONG + 2 * SEARCHED ? seam(text, from + LONG) : text.length();
      ready.add(
          new Passage(line.number(), column)
              .saying(text.substring(from, to), from == 0)
              .copying(to == text.length() ? line.end() : ""));
      column += text.codePointCount(from, to);
    }
  }

  /** Returns a place soon after another: the start of a sentence, or else a safe word's. */
  private int seam(String text, int from) {
    Matcher end = SENTENCE_END.matcher(text).region(from, from + SEARCHED);
    if (end.find()) {
      return end.end();
    }
    List<Integer> starts =
        Pattern.compile("(?<=\\s)\\S")
            .matcher(text)
            .region(from, from + SEARCHED)
            .results()
            .map(MatchResult::start)
            .toList();
    if (starts.size() <= 2 * Seams.REACH) {
      return starts.isEmpty() ? text.offsetByCodePoints(from, 1) : starts.get(0);
    }
    List<String> words = Seams.words(text.substring(starts.get(0), from + SEARCHED));
    return starts.get(seams.safest(words, Seams.REACH, starts.size() - Seams.REACH, at -> false));
  }

  private void addSubtitle(TextLines.Line line) {
    String text = line.text();
    TextLines.Line next = NUMBER.matcher(text).matches() ? peek() : null;
    boolean isTimes = TIMES.matcher(text).matches();
    if (isTimes || text.isEmpty() || (next != null && TIMES.matcher(next.text()).matches())) {
      cue = isTimes ? text.replace("\uFEFF", "").strip() : null;
    }
    if (isTimes || cue == null) {
      open.copying(text + line.end());
      return;
    }
    String named = Passage.speaker(text);
    if (named.equals("-") || !(named.isEmpty() || named.equals(speaker)) || mayEndBefore(text)) {
      ready.add(open);
      open = new Passage(line.number(), 0);
    }
    speaker = named.isEmpty() ? speaker : named;
    open.cues.put(open.text.length(), cue);
    open.saying(text, true).copying(line.end());
  }

  private boolean mayEndBefore(String next) {
    int length = open.said.length();
    String last = open.said.substring(Math.max(0, length - SEARCHED));
    if (length < LONG) {
      return false;
    }
    List<String> before = Seams.words(last);
    return length > LONGEST
        || last.strip().matches("(?s).*\\p{L}{4}[.?!]")
        || (!last.strip().matches("(?s).*\\p{P}")
            && seams.risk(
                    Stream.concat(before.stream(), Seams.words(next).stream()).toList(),
                    before.size())
                == 0);
  }
}
