package dev.weft.tasks.sentences;

/**
 * Some words that are put for others.
 *
 * @param from is empty where words are added, as {@code to} is where they go
 * @param tags what differs if they are two forms of one lemma, as in "m→f"; or else an empty string
 */
public record Change(String from, String to, String tags) {
  /** Returns it as in "rojo→roja (m→f)". */
  @Override
  public String toString() {
    return from + "→" + to + (tags.isEmpty() ? "" : " (" + tags + ")");
  }
}
