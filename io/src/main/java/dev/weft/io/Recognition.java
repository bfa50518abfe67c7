package dev.weft.io;

import dev.weft.core.InputException;
import dev.weft.io.arpa.ArpaReader;
import dev.weft.io.binary.Container;
import dev.weft.io.features.FeatureGrammar;
import dev.weft.io.fsg.FsgReader;
import dev.weft.io.json.JsonReader;
import dev.weft.io.lattice.BinaryLattices;
import dev.weft.io.lexicon.Dictionary;
import dev.weft.io.lexicon.FormTable;
import dev.weft.io.rules.Syntax;
import dev.weft.io.text.Lines;
import dev.weft.io.text.Source;
import dev.weft.io.text.Words;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;

/** How each format is told from a file's content. The first test that fits decides. */
final class Recognition {
  private static final Pattern GRAMMAR_LINE =
      Pattern.compile(
          "%\\s*start\\b.*|Grammar with .*|[^\\s\\u00A0]+[\\s\\u00A0]*(?:->|→).*", Pattern.DOTALL);
  private static final Pattern OTHER_NOTATION =
      Pattern.compile("(```\\w*|\\[\\s*\\{?|\\[\\s*\\{\".*)|(//|/\\*) (?!->).*");
  private static final String LATTICE =
      "this holds lattices, which are observations and no part of a model";

  private Recognition() {}

  /** A file without any lines is an empty transducer. */
  static Format of(Source input) {
    String name = input.name;
    byte[] bytes = input.bytes;
    if (Container.recognises(bytes)) {
      return Format.TRANSDUCER_BINARY;
    }
    if (BinaryLattices.recognises(Arrays.copyOf(bytes, Math.min(bytes.length, 1000)))) {
      throw new InputException(name, 0, LATTICE);
    }
    Optional<Syntax> rules = Syntax.of(input.lines());
    if (rules.isPresent()) {
      return rules.get() == Syntax.JSGF ? Format.GRAMMAR_JSGF : Format.GRAMMAR_SRGS;
    }
    return ArpaReader.findsData(input.lines()) ? Format.TRANSDUCER_ARPA : byFirstLine(input);
  }

  private static Format byFirstLine(Source input) {
    Lines lines = input.lines();
    for (String line = lines.next(); line != null; line = lines.next()) {
      String text = line.strip();
      if (text.startsWith("{") && !text.matches("(?s)[^\"]*(->|→).*")) {
        return JsonReader.isGrammar(input) ? Format.GRAMMAR_JSON : Format.TRANSDUCER_JSON;
      }
      if (OTHER_NOTATION.matcher(text).matches()) {
        throw lines.error(
            "expected a rule, an arc, or the { that opens a JSON object, but found "
                + Words.quote(text));
      }
      if (text.isEmpty() || text.startsWith("#")) {
        continue;
      }
      if (GRAMMAR_LINE.matcher(text).matches()
          || (FeatureGrammar.showsFeatures(text) && text.matches("(?s).*((->|→).*|\\\\)"))) {
        return Format.GRAMMAR_TEXT;
      }
      if (text.matches(FsgReader.BEGIN + "(\\s.*)?")) {
        return Format.TRANSDUCER_FSG;
      }
      if (text.startsWith("VERSION=")) {
        throw lines.error(LATTICE);
      }
      break;
    }
    if (FormTable.recognises(input)) {
      return Format.TRANSDUCER_TABLE;
    }
    return Dictionary.recognises(input) ? Format.TRANSDUCER_DICTIONARY : Format.TRANSDUCER_TEXT;
  }
}
