package dev.weft.core;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** A text for the user, with its {@link Advice} as values. Immutable. */
public final class Message implements Serializable {
  private static final long serialVersionUID = 1;

  /** The texts before, between and after the pieces of advice. */
  private final String[] texts;

  private final Advice[] advice;

  private Message(String[] texts, Advice... advice) {
    this.texts = texts;
    this.advice = advice;
  }

  /** Returns a message without advice. */
  public static Message of(String text) {
    return new Message(new String[] {text});
  }

  /** Returns a text followed by some advice. */
  public static Message of(String text, Advice advice) {
    return new Message(new String[] {text, ""}, advice);
  }

  /** Returns a text followed by the name of a setting. */
  public static Message of(String text, Setting setting) {
    return of(text, setting.to(""));
  }

  /** Returns this message followed by another. */
  public Message and(Message more) {
    String[] joined = Arrays.copyOf(texts, advice.length + more.texts.length);
    System.arraycopy(more.texts, 0, joined, advice.length, more.texts.length);
    joined[advice.length] = texts[advice.length] + more.texts[0];
    return new Message(
        joined, Stream.of(advice, more.advice).flatMap(Arrays::stream).toArray(Advice[]::new));
  }

  /** Returns this message followed by a text. */
  public Message and(String text) {
    return and(of(text));
  }

  /** Returns this message followed by a text and some advice. */
  public Message and(String text, Advice more) {
    return and(of(text, more));
  }

  /** Returns this message followed by a text and the name of a setting. */
  public Message and(String text, Setting setting) {
    return and(of(text, setting));
  }

  /** Returns its pieces of advice, in order. */
  public List<Advice> advice() {
    return List.of(advice);
  }

  /** Returns the whole text, given the words for a piece of advice. */
  public String worded(Function<Advice, String> wording) {
    StringBuilder all = new StringBuilder(texts[0]);
    for (int i = 0; i < advice.length; i++) {
      all.append(wording.apply(advice[i])).append(texts[i + 1]);
    }
    return all.toString();
  }

  /** Returns the whole text in the library's terms. */
  @Override
  public String toString() {
    return worded(Advice::toString);
  }
}
