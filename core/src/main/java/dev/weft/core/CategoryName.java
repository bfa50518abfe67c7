package dev.weft.core;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The parts of a compiled feature grammar's category, such as {@code VP[-AUX,AGR=[NUM=sg]]/NP}. An
 * open value is {@code ?1}. A structure that two features share is {@code ?1=[…]} at its first
 * place, and {@code ?1} after that.
 */
record CategoryName(String category, Map<String, String> features) {
  private static final Pattern SHAPE =
      Pattern.compile("[^\\[\\]/]*(\\[([+-]?[^=\\[\\],]+=|[+-]|]).*]|\\[[+-].*]|\\[])?(/.+)?");
  private static final Pattern ESCAPE = Pattern.compile("\\\\u(\\p{XDigit}{4})");

  /** Takes a nonterminal apart. One that is no such category has no features. */
  static CategoryName of(String name) {
    if (!SHAPE.matcher(name).matches()) {
      return new CategoryName(name, Map.of());
    }
    Reader reader = new Reader(name);
    String category = reader.structure("");
    return reader.at < name.length()
        ? new CategoryName(name, Map.of())
        : new CategoryName(category, Collections.unmodifiableMap(reader.features));
  }

  private static final class Reader {
    final Map<String, String> features = new LinkedHashMap<>();

    /** By the number of a shared structure: the path where it is written out. */
    private final Map<String, String> shared = new HashMap<>();

    private final String text;
    int at;

    Reader(String text) {
      this.text = text;
    }

    private boolean skip(char wanted) {
      boolean isThere = at < text.length() && text.charAt(at) == wanted;
      at += isThere ? 1 : 0;
      return isThere;
    }

    /** Reads up to a delimiter that is not within quotes, a tuple or a set. */
    private String word() {
      int start = at;
      boolean quoted = false;
      for (int depth = 0; at < text.length(); at++) {
        char c = text.charAt(at);
        quoted ^= c == '\'' && (quoted || depth > 0 || at == start);
        depth += quoted ? 0 : c == '(' || c == '{' ? 1 : c == ')' || c == '}' ? -1 : 0;
        if (!quoted && depth == 0 && "[],=/".indexOf(c) >= 0) {
          break;
        }
      }
      return text.substring(start, at);
    }

    /**
     * Reads a name with any features and slash, whose paths start with a prefix. Returns the name.
     */
    String structure(String prefix) {
      String name = word();
      if (name.startsWith("?") && skip('=')) {
        shared.put(name, prefix);
        return structure(prefix);
      }
      if (skip('[') && !skip(']')) {
        do {
          feature(prefix);
        } while (skip(','));
        skip(']');
      }
      if (skip('/')) {
        value(prefix + "/");
      }
      return name;
    }

    private void feature(String prefix) {
      String name = word();
      if (skip('=')) {
        value(prefix + name);
      } else if (name.length() > 1) {
        features.put(prefix + name.substring(1), name.startsWith("+") ? "True" : "False");
      }
    }

    private void value(String path) {
      String name = structure(path + ".");
      String first = shared.get(name);
      if (first != null) {
        new LinkedHashMap<>(features)
            .forEach(
                (other, value) -> {
                  if ((other + ".").startsWith(first)) {
                    features.put(path + other.substring(first.length() - 1), value);
                  }
                });
      } else if (name.length() > 1 && name.startsWith("'")) {
        features.put(path, unescaped(name.substring(1, name.length() - 1)));
      } else if (!name.isEmpty() && !name.startsWith("?")) {
        features.put(path, name);
      }
    }

    private static String unescaped(String atom) {
      return ESCAPE
          .matcher(atom)
          .replaceAll(
              found ->
                  Matcher.quoteReplacement(
                      Character.toString(Integer.parseInt(found.group(1), 16))));
    }
  }
}
