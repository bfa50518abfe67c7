package dev.weft.io.rules;

import dev.weft.core.Weight;
import dev.weft.io.text.Words;
import java.util.ArrayList;
import java.util.List;

/** Parses the ABNF form of SRGS. */
final class AbnfParser {
  private static final String STOPS = ";=|<>()[]{}/\"$!*+?";

  private final RuleFile file;
  private final RuleScanner in;

  AbnfParser(RuleFile file, RuleScanner in) {
    this.file = file;
    this.in = in;
  }

  void parse() {
    String header = in.takes("#ABNF") ? in.restOfLine() : "";
    if (header.matches("[ \\t]+;\\s*")) {
      file.warn(1, "the header lacks the version 1.0, which SRGS requires");
    } else if (!header.matches("[ \\t]+1\\.0([ \\t]+[^\\s;]+)?[ \\t]*;\\s*")) {
      throw file.error(
          1, "expected the header #ABNF 1.0, perhaps an encoding, and ; alone on the first line");
    }
    while (!in.endsOrSees("")) {
      long line = in.line();
      if (in.takes("{")) {
        file.header.add(tag());
      } else {
        String keyword =
            in.endsOrSees("$") ? "private" : in.word(STOPS + "'", "a declaration or a rule");
        if (keyword.equals("public") || keyword.equals("private")) {
          rule(keyword.equals("public"), line);
        } else {
          declaration(keyword, line);
        }
      }
      in.expect(";");
    }
    Srgs.checkHeader(file);
  }

  private void declaration(String keyword, long line) {
    if (!file.rules.isEmpty()) {
      throw file.error(
          line,
          "expected a rule, but found "
              + Words.quote(keyword)
              + "; declarations come before the rules");
    }
    switch (keyword) {
      case "language", "mode" -> file.declare(keyword, in.word(STOPS, "the " + keyword), line);
      case "root" -> file.declare(keyword, name(), line);
      case "tag-format", "base" -> file.declare(keyword, address(), line);
      case "lexicon" -> {
        address();
        mediaType();
      }
      case "meta", "http-equiv" -> {
        String name = string();
        in.expect("is");
        String value = string();
        if (keyword.equals("meta") && name.equals("base")) {
          file.declare("meta base", value, line);
        }
      }
      default -> throw file.error(line, "unknown declaration " + Words.quote(keyword));
    }
  }

  private String string() {
    if (in.takes("'")) {
      return in.until("'", "a string");
    }
    in.expect("\"");
    return in.until("\"", "a string");
  }

  private String address() {
    in.expect("<");
    return in.until(">", "an address").strip();
  }

  private String mediaType() {
    return in.takes("~") ? address() : "";
  }

  private String name() {
    in.expect("$");
    return Srgs.ruleName(file, in.word(STOPS, "a rule's name"), in.line());
  }

  private void rule(boolean isPublic, long line) {
    String name = name();
    in.expect("=");
    file.define(name, isPublic, alternatives(1), line);
  }

  private Phrase alternatives(int depth) {
    file.checkDepth(depth, in.line());
    List<Phrase.Alternative> all = new ArrayList<>();
    do {
      long line = in.line();
      Weight weight =
          in.takes("/") ? Srgs.weight(file, in.until("/", "a weight"), line) : Weight.ONE;
      List<Phrase> items = new ArrayList<>();
      do {
        items.add(withOperators(item(depth), depth));
      } while (!in.endsOrSees(";|)]"));
      all.add(new Phrase.Alternative(weight, new Phrase.Sequence(items)));
    } while (in.takes("|"));
    return new Phrase.Choice(all);
  }

  private Phrase item(int depth) {
    long line = in.line();
    if (in.takes("$<")) {
      return Srgs.reference(file, in.until(">", "an address").strip(), mediaType(), line);
    }
    if (in.takes("$")) {
      String name = in.word(STOPS, "a rule's name");
      return Srgs.special(name).orElseGet(() -> file.refer("", name, "", line));
    }
    boolean optional = in.takes("[");
    if (optional || in.takes("(")) {
      Phrase inside = in.endsOrSees(")]") ? Phrase.NULL : alternatives(depth + 1);
      in.expect(optional ? "]" : ")");
      return optional ? new Phrase.Repeat(inside, 0, 1, null, line) : inside;
    }
    if (in.takes("{")) {
      return tag();
    }
    if (in.takes("*") || in.takes("+") || in.takes("?")) {
      throw in.error(
          "*, + and ? are reserved; write a repeat as in <0->, or put the sign in quotes");
    }
    return Srgs.token(
        file,
        in.takes("\"")
            ? in.symbolUntil("\"", "a quoted token")
            : in.word(STOPS, "a word, a rule or a bracket"),
        line);
  }

  private Phrase.Tag tag() {
    long line = in.line();
    return new Phrase.Tag(
        in.follows("!{") ? in.symbolUntil("}!}", "a tag") : in.symbolUntil("}", "a tag"), line);
  }

  private Phrase withOperators(Phrase item, int depth) {
    Phrase phrase = item;
    for (int more = 1; ; more++) {
      long line = in.line();
      if (in.takes("!")) {
        in.word(STOPS, "a language");
      } else if (in.takes("<")) {
        String[] parts = in.until(">", "a repeat").split("/", -1);
        if (parts.length != 1 && (parts.length != 3 || !parts[2].isBlank())) {
          throw file.error(line, "expected a repeat such as <2-4> or <0-1 /0.6/>");
        }
        phrase = Srgs.repeat(file, phrase, parts[0], parts.length == 1 ? null : parts[1], line);
      } else {
        return phrase;
      }
      file.checkDepth(depth + more, line);
    }
  }
}
