package dev.weft.io.rules;

import dev.weft.core.Weight;
import dev.weft.io.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Parses JSGF. The shapes that it gives have the weights of PocketSphinx 5, once each choice is
 * rescaled to sum to 1: in {@code [a | b]}, nothing is one more alternative.
 */
final class JsgfParser {
  private static final String STOPS = ";=|*+<>()[]{}/\"";
  private static final Pattern WEIGHT =
      Pattern.compile(
          "\\+?((?:\\d{1,30}(?:\\.\\d{0,30})?|\\.\\d{1,30})(?:[eE][+-]?\\d{1,3})?)[fFdD]?");

  private final RuleFile file;
  private final RuleScanner in;

  JsgfParser(RuleFile file, RuleScanner in) {
    this.file = file;
    this.in = in;
  }

  void parse() {
    if (in.takes("#JSGF")
        && !in.until(";", "the header").strip().matches("(?i)V?1\\.0([ \\t]+\\S+){0,2}")) {
      throw file.error(
          1, "expected the header #JSGF V1.0, perhaps an encoding and a locale, and ;");
    }
    in.expect("grammar");
    file.declare("grammar", in.word(STOPS, "the grammar's name"), in.line());
    in.expect(";");
    while (!in.endsOrSees("")) {
      long line = in.line();
      if (in.takes("import")) {
        in.expect("<");
        file.imports.add(new Phrase.Reference("", name(), "", line));
      } else {
        boolean isPublic = in.takes("public");
        if (!in.takes("<")) {
          throw in.expected("a rule, as in public <name> = words;");
        }
        String name = name();
        in.expect("=");
        file.define(name, isPublic, new Phrase.Choice(alternatives(1)), line);
      }
      in.expect(";");
    }
  }

  private String name() {
    String name = in.word("<>", "a rule's name");
    in.expect(">");
    return name;
  }

  private List<Phrase.Alternative> alternatives(int depth) {
    file.checkDepth(depth, in.line());
    List<Phrase.Alternative> all = new ArrayList<>();
    do {
      Weight weight = in.takes("/") ? weight(in.until("/", "a weight").strip()) : Weight.ONE;
      List<Phrase> items = new ArrayList<>();
      do {
        items.add(withOperators(item(depth), depth));
      } while (!in.endsOrSees(";|)]"));
      all.add(new Phrase.Alternative(weight, new Phrase.Sequence(items)));
    } while (in.takes("|"));
    return all;
  }

  private Weight weight(String text) {
    Matcher number = WEIGHT.matcher(text);
    if (!number.matches()) {
      throw in.error("bad weight " + Words.quote(text) + ": not a number from 0 up");
    }
    return Weight.parse(number.group(1));
  }

  private Phrase item(int depth) {
    long line = in.line();
    if (in.takes("<")) {
      String name = name();
      return name.equals("NULL")
          ? Phrase.NULL
          : name.equals("VOID") ? Phrase.VOID : file.refer("", name, "", line);
    }
    boolean optional = in.takes("[");
    if (optional || in.takes("(")) {
      List<Phrase.Alternative> all = alternatives(depth + 1);
      in.expect(optional ? "]" : ")");
      if (optional) {
        all.add(new Phrase.Alternative(Weight.ONE, Phrase.NULL));
      }
      return new Phrase.Choice(all);
    }
    String word =
        in.takes("\"")
            ? in.untilUnescaped('"', "a quoted token")
            : in.word(STOPS, "a word, a rule or a bracket");
    return word.isEmpty() ? Phrase.NULL : new Phrase.Word(word);
  }

  private Phrase withOperators(Phrase item, int depth) {
    Phrase phrase = item;
    for (int more = 1; ; more++) {
      long line = in.line();
      boolean optional = in.takes("*");
      if (optional || in.takes("+")) {
        phrase = new Phrase.Repeat(phrase, optional ? 0 : 1, Phrase.Repeat.ENDLESS, null, line);
      } else if (in.takes("{")) {
        phrase =
            new Phrase.Sequence(
                List.of(phrase, new Phrase.Tag(in.untilUnescaped('}', "a tag"), in.line())));
      } else {
        return phrase;
      }
      file.checkDepth(depth + more, line);
    }
  }
}
