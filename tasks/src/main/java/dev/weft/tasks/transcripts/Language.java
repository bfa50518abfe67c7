package dev.weft.tasks.transcripts;

import dev.weft.core.InputException;
import dev.weft.fst.speaker.Speaker;
import dev.weft.io.ReadOptions;
import dev.weft.io.TextLines;
import dev.weft.io.corpus.ObservedFile;
import dev.weft.tasks.text.Piece;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;

/**
 * What a {@link Cleaner} knows of a language: its fillers, the words that announce a repair, the
 * patterns that are meant though they look like one, and some kinds of words. {@link #toString}
 * gives its file, whose comments explain each list. Immutable.
 */
public final class Language {
  static final String NUMBER = "number";

  static final String DIGIT = "digit";
  static final String CONJUNCTION = "conjunction";

  /** The kind of a word that has no other. */
  private static final String OTHER = "other";

  /** The kind of any other word that starts with a capital. */
  static final String NAME = "name";

  /** English. */
  public static final Language ENGLISH = english();

  private static final String KEYS =
      "fillers, announcements, asides, keep, set-off, abbreviations, coordinators, kind NAME and function NAME";

  final Set<String> fillers = new LinkedHashSet<>();
  final Map<String, Double> announcements = new LinkedHashMap<>();
  final List<String> asides = new ArrayList<>();
  final List<List<String>> kept = new ArrayList<>();
  final Set<String> setOff = new HashSet<>();
  final Set<String> abbreviations = new HashSet<>();
  final Set<String> coordinators = new HashSet<>();
  final Set<String> functionWords = new HashSet<>();

  /** By word: its kinds, in the order of the file. */
  final Map<String, List<String>> kinds = new LinkedHashMap<>();

  private final StringBuilder text = new StringBuilder();

  private Language() {}

  private static Language english() {
    return read(
        "english.txt",
        Objects.requireNonNull(Language.class.getResourceAsStream("english.txt")),
        ReadOptions.DEFAULTS);
  }

  /**
   * Reads a file.
   *
   * @throws InputException if a line is not a known key and its list
   */
  public static Language read(Path file) {
    return read(file.toString(), ObservedFile.of(file).content().get(), ReadOptions.DEFAULTS);
  }

  /** Does the same for a stream, and closes it. The name is for messages. */
  public static Language read(String name, InputStream in, ReadOptions options) {
    Language language = new Language();
    Map<String, Long> kindsUsed = new LinkedHashMap<>();
    try (TextLines lines = TextLines.of(name, in, options)) {
      while (lines.hasNext()) {
        TextLines.Line line = lines.next();
        language.text.append(line.text()).append('\n');
        int patterns = language.kept.size();
        language.add(
            Piece.fold(line.text()).strip(),
            cause -> new InputException(name, line.number(), cause));
        language.kept.subList(patterns, language.kept.size()).stream()
            .flatMap(List::stream)
            .filter(part -> part.matches("<.+>"))
            .forEach(
                part -> kindsUsed.putIfAbsent(part.substring(1, part.length() - 1), line.number()));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    kindsUsed.keySet().removeAll(Set.of(NUMBER, DIGIT, NAME, OTHER));
    language.kinds.values().forEach(own -> own.forEach(kindsUsed::remove));
    for (Map.Entry<String, Long> unknown : kindsUsed.entrySet()) {
      throw new InputException(
          name, unknown.getValue(), "no line lists the kind '" + unknown.getKey() + "'");
    }
    return language;
  }

  private void add(String line, Function<String, InputException> errors) {
    if (line.isEmpty() || line.startsWith("#")) {
      return;
    }
    String[] sides = line.split(":", 2);
    String[] key = sides[0].strip().split("\\s+", 2);
    if (sides.length < 2) {
      throw errors.apply("expected a key, a colon and a list");
    }
    List<String> words =
        Arrays.stream(sides[1].split("[\\s|,]+")).filter(word -> !word.isEmpty()).toList();
    List<String> phrases =
        Arrays.stream(sides[1].split("\\|"))
            .map(phrase -> phrase.replace(",", " , ").strip().replaceAll("\\s+", " "))
            .filter(phrase -> !phrase.isEmpty())
            .toList();
    if (key.length > 1 != Set.of("kind", "function").contains(key[0])
        && !key[0].equals("announcements")) {
      throw errors.apply("the keys are " + KEYS);
    }
    if (sides[1].contains(",") && Set.of("announcements", "asides").contains(key[0])) {
      throw errors.apply("put | between these phrases, and no comma");
    }
    switch (key[0]) {
      case "fillers" -> fillers.addAll(words);
      case "announcements" ->
          phrases.forEach(
              phrase -> announcements.put(phrase, key.length > 1 ? weight(key[1], errors) : 1));
      case "asides" -> addAsides(phrases, errors);
      case "keep" -> phrases.forEach(phrase -> kept.add(List.of(phrase.split(" "))));
      case "set-off" -> setOff.addAll(words);
      case "abbreviations" ->
          words.forEach(word -> abbreviations.add(word.replaceFirst("\\.$", "")));
      case "coordinators" -> coordinators.addAll(words);
      case "kind", "function" -> {
        words.forEach(word -> kinds.computeIfAbsent(word, fresh -> new ArrayList<>()).add(key[1]));
        functionWords.addAll(key[0].equals("function") ? words : List.of());
      }
      default -> throw errors.apply("the keys are " + KEYS);
    }
  }

  private void addAsides(List<String> phrases, Function<String, InputException> errors) {
    asides.addAll(phrases);
    try {
      Speaker.FLUENT.withAsides(asides);
    } catch (IllegalArgumentException e) {
      throw errors.apply(String.valueOf(e.getMessage()));
    }
  }

  private static double weight(String text, Function<String, InputException> errors) {
    if (!text.matches("\\d{1,9}(\\.\\d{1,9})?") || Double.parseDouble(text) == 0) {
      throw errors.apply("the weight of announcements is a positive number, such as 3 or 0.5");
    }
    return Double.parseDouble(text);
  }

  /** Tells whether a word is of a kind. */
  boolean isOfKind(Word word, String kind) {
    if (kind.equals(OTHER)) {
      return !kinds.containsKey(word.stem()) && !isOfKind(word, NUMBER) && !isOfKind(word, NAME);
    }

    return kinds.getOrDefault(word.form, List.of()).contains(kind)
        || (kind.equals(NUMBER) && isNumeral(word.form))
        || (kind.equals(DIGIT) && word.form.matches("\\d+"))
        || (kind.equals(NAME)
            && word.piece.isCapitalised()
            && !word.isShouted
            && !functionWords.contains(word.stem()));
  }

  /** Tells whether a word is a number, in digits or as several number words with hyphens. */
  private boolean isNumeral(String form) {
    return form.chars().anyMatch(Character::isDigit)
        || Arrays.stream(form.split("-"))
            .allMatch(part -> kinds.getOrDefault(part, List.of()).contains(NUMBER));
  }

  /** Returns the text of its file. */
  @Override
  public String toString() {
    return text.toString();
  }
}
