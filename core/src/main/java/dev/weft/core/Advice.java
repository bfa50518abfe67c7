package dev.weft.core;

import java.io.Serializable;

/**
 * What a message tells its reader to do. Each front end words it in its own terms.
 *
 * @param value what the setting is to be, or the empty string if that is for the reader to say
 */
public record Advice(Setting setting, String value) implements Serializable {
  /** Returns it in the library's terms, such as {@code Labels.IDS}. */
  @Override
  public String toString() {
    return setting.inJava(value);
  }
}
