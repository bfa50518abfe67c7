package dev.weft.fst.generator;

import dev.weft.core.util.Accents;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A terminal with variables, as in <code>{?noun}&lt;n&gt;&lt;{?g}&gt;</code>. A variable stands for
 * one character or more, and for none that parts a lemma or a tag from the next. Immutable.
 */
public final class Template {
  /** A variable, and as its group its name. */
  public static final Pattern VARIABLE = Pattern.compile("\\{\\?([\\p{L}_][\\p{L}\\p{N}_]*)}");

  /** What the tags of Apertium, HFST, foma and UniMorph start or end with. */
  static final String SEPARATORS = "<>[]+;";

  /** Stands for a variable in {@link #text}. */
  static final char ANY = '\0';

  /** Its characters, with their accents apart. */
  final String text;

  /** The separators, and any other marks that stand beside its variables. */
  final String excluded;

  private final String terminal;
  private final List<String> names;
  private final boolean repeats;
  private final Pattern pattern;

  public Template(String terminal) {
    names = VARIABLE.matcher(terminal).results().map(found -> found.group(1)).toList();
    this.terminal = terminal;
    repeats = Set.copyOf(names).size() < names.size();
    String marked = VARIABLE.matcher(Accents.composed(terminal)).replaceAll(String.valueOf(ANY));
    text = Accents.decomposed(marked);
    excluded =
        SEPARATORS
            + Pattern.compile("[^\\p{L}\\p{M}\\p{N}\0](?=\0)|(?<=\0)[^\\p{L}\\p{M}\\p{N}\0]")
                .matcher(text)
                .results()
                .map(MatchResult::group)
                .collect(Collectors.joining());
    String value =
        excluded
            .chars()
            .mapToObj(c -> String.format("\\u%04x", c))
            .collect(Collectors.joining("", "([^", "]+)"));
    pattern =
        Pattern.compile(
            Arrays.stream(marked.split("\0", -1))
                .map(Pattern::quote)
                .collect(Collectors.joining(value)),
            Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
  }

  /** Returns the value of each variable in a form, if that fits. */
  public Optional<Map<String, String>> values(String form) {
    Matcher found = pattern.matcher(form);
    Map<String, String> values = new HashMap<>();
    boolean fits = found.matches();
    for (int i = 0; fits && i < names.size(); i++) {
      String value = found.group(i + 1);
      fits = values.computeIfAbsent(names.get(i), name -> value).equals(value);
    }
    return fits ? Optional.of(values) : Optional.empty();
  }

  boolean repeatsAVariable() {
    return repeats;
  }

  /** Returns the number of characters of {@link #text} from the first of some variables on. */
  int lengthFrom(List<String> variables) {
    int at = -1;
    for (String name : names) {
      at = text.indexOf(ANY, at + 1);
      if (variables.contains(name)) {
        return text.length() - at;
      }
    }
    return 0;
  }

  @Override
  public String toString() {
    return terminal;
  }
}
