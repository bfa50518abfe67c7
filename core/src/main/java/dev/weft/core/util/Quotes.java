package dev.weft.core.util;

import java.util.Collection;
import java.util.stream.Collectors;

/** Puts a user's symbols into messages. */
public final class Quotes {
  private static final int MOST_LISTED = 20;
  private static final int LONGEST = 200;

  private Quotes() {}

  /** Returns the first few of some symbols, in quotes. */
  public static String listed(Collection<String> symbols) {
    return all(symbols.stream().limit(MOST_LISTED).toList())
        + (symbols.size() > MOST_LISTED ? " and " + (symbols.size() - MOST_LISTED) + " more" : "");
  }

  /** Returns some symbols in quotes, each cut short if it is long. */
  public static String all(Collection<String> symbols) {
    return symbols.stream()
        .map(one -> one.length() > LONGEST ? one.substring(0, LONGEST - 3) + "..." : one)
        .map(one -> "'" + one + "'")
        .collect(Collectors.joining(", "));
  }
}
