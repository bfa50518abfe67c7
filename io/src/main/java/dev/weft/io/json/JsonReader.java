package dev.weft.io.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import dev.weft.core.Grammar;
import dev.weft.core.InputException;
import dev.weft.core.LimitException;
import dev.weft.core.Rule;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.fst.Arc;
import dev.weft.fst.Convention;
import dev.weft.fst.SpecialLabel;
import dev.weft.fst.Transducer;
import dev.weft.io.att.LabelReader;
import dev.weft.io.text.Failures;
import dev.weft.io.text.Lines;
import dev.weft.io.text.Settings;
import dev.weft.io.text.Source;
import dev.weft.io.text.Words;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** Reads Weft's JSON as a stream, one rule or arc at a time. Fields may come in any order. */
public final class JsonReader {
  private static final int DEEPEST = 100;
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(DEEPEST)
                  .maxStringLength(Lines.LONGEST)
                  .maxNumberLength(10_000)
                  .build())
          .build();
  private static final Set<String> RULE = Set.of("head", "body", "probability", "cost", "origin");
  private static final Set<String> SYMBOL = Set.of("terminal", "nonterminal");
  private static final Set<String> ARC =
      Set.of("source", "target", "input", "output", "probability", "cost");
  private static final Set<String> STATE = Set.of("state", "probability", "cost");

  private JsonReader() {}

  /** Handles a field of the document, with the parser at its value, and tells whether to go on. */
  private interface FieldHandler {
    boolean handle(String name, JsonParser parser) throws IOException;
  }

  private static void scan(Source input, Lines lines, FieldHandler handler) {
    try (JsonParser parser = FACTORY.createParser(lines.asReader())) {
      parser.nextToken();
      while (parser.nextToken() == JsonToken.FIELD_NAME) {
        String name = parser.currentName();
        parser.nextToken();
        if (!handler.handle(name, parser)) {
          return;
        }
      }
      if (parser.nextToken() != null) {
        throw lines.error(
            "a second JSON value starts here; a file holds one grammar or transducer");
      }
    } catch (com.fasterxml.jackson.core.exc.StreamConstraintsException e) {
      throw new LimitException(
          input.name
              + ":"
              + lines.number()
              + ": JSON is limited to "
              + DEEPEST
              + " levels of nesting, and to 10,000 digits in a number; no grammar or transducer needs more");
    } catch (IOException e) {
      String cause =
          e instanceof JsonProcessingException json ? json.getOriginalMessage() : Failures.cause(e);
      throw lines.error(
          "bad JSON: "
              + cause.replaceAll("(?s)( \\(start marker| \\(for \\w+ starting|: enable `).*", ""));
    }
  }

  public static boolean isGrammar(Source input) {
    return formatName(input).equals(Formats.GRAMMAR);
  }

  /** Finds the format, and checks the version before anything else is believed. */
  private static String formatName(Source input) {
    return formatName(input, List.of(Formats.GRAMMAR, Formats.TRANSDUCER, SpeakerJson.FORMAT));
  }

  /** Does the same, given the formats that may stand here. */
  static String formatName(Source input, List<String> formats) {
    Map<String, JsonValue> found = new HashMap<>();
    scan(
        input,
        input.lines(),
        (name, parser) -> {
          if (name.equals("format") || name.equals("version")) {
            found.put(name, new JsonValue(input.name, parser));
          }
          parser.skipChildren();
          return found.size() < 2;
        });
    JsonValue format = found.get("format");
    JsonValue version = found.get("version");
    if (format == null || version == null || !formats.contains(format.string())) {
      throw new InputException(
          input.name,
          1,
          "JSON needs a \"version\", and a \"format\" of "
              + String.join(", ", formats).replaceFirst(", (?=[^,]*$)", " or "));
    }
    int latest =
        switch (format.string()) {
          case Formats.TRANSDUCER -> Formats.CONVENTION_VERSION;
          case Checkpoint.FORMAT -> Checkpoint.VERSION;
          case SpeakerJson.FORMAT -> SpeakerJson.REPAIRS_VERSION;
          default -> Formats.VERSION;
        };
    if (version.integer(Integer.MAX_VALUE) < Formats.VERSION
        || version.integer(Integer.MAX_VALUE) > latest) {
      throw version.error(
          "this Weft reads "
              + (latest == 1 ? "version 1" : "versions 1 to " + latest)
              + " of the format, and no other");
    }
    return format.string();
  }

  /** Gives each scalar field to its handler, and each item of each list to the list's. */
  static void read(
      Source input,
      Settings options,
      Map<String, Consumer<JsonValue>> scalars,
      Map<String, Consumer<JsonValue>> lists,
      List<String> required) {
    Set<String> missing = new LinkedHashSet<>(required);
    scan(
        input,
        input.lines(
            input.encodings(options).of(input.name, StandardCharsets.UTF_8), options.warnings),
        (name, parser) -> {
          missing.remove(name);
          Consumer<JsonValue> each = lists.get(name);
          if (each != null && parser.currentToken() == JsonToken.START_ARRAY) {
            while (parser.nextToken() != JsonToken.END_ARRAY) {
              each.accept(new JsonValue(input.name, parser));
            }
            return true;
          }
          JsonValue value = new JsonValue(input.name, parser);
          if (!scalars.containsKey(name) && !name.equals("format") && !name.equals("version")) {
            throw value.error(
                each != null
                    ? "expected a list for '" + name + "'"
                    : "unknown field " + Words.quote(name));
          }
          scalars.getOrDefault(name, known -> {}).accept(value);
          return true;
        });
    if (!missing.isEmpty()) {
      throw new InputException(
          input.name, 1, "the field '" + missing.iterator().next() + "' is missing");
    }
  }

  public static Grammar<Weight> grammar(Source input, Settings options) {
    StringBuilder start = new StringBuilder();
    List<Rule<Weight>> rules = new ArrayList<>();
    Map<Symbol, Symbol> shared = new HashMap<>();
    UnaryOperator<Symbol> share = symbol -> shared.computeIfAbsent(symbol, same -> same);
    Consumer<JsonValue> addRule =
        rule -> {
          String head =
              share.apply(Symbol.nonterminal(rule.object(RULE).get("head").string())).name();
          rules.add(
              new Rule<>(
                  head,
                  rule.get("body").list().stream().map(JsonReader::symbol).map(share).toList(),
                  rule.weight()));
        };
    read(
        input,
        options,
        Map.of("start", value -> start.append(value.string())),
        Map.of("rules", addRule),
        List.of("start", "rules"));
    Grammar.Builder<Weight> grammar = Grammar.builder(Semirings.REAL, start.toString());
    rules.forEach(grammar::rule);
    return grammar.build();
  }

  private static Symbol symbol(JsonValue value) {
    boolean terminal = value.object(SYMBOL).has("terminal");
    if (terminal && value.has("nonterminal")) {
      throw value.error("a symbol is a terminal or a nonterminal, not both");
    }
    return new Symbol(value.get(terminal ? "terminal" : "nonterminal").string(), terminal);
  }

  public static Transducer<Weight> transducer(Source input, Settings options) {
    if (formatName(input).equals(SpeakerJson.FORMAT)) {
      return Transducer.of(SpeakerJson.read(input, options));
    }
    Transducer.Builder<Weight> builder = Transducer.builder(Semirings.REAL);
    int bound = Math.max(1_000_000, input.size());
    List<String> names = new ArrayList<>();
    Map<String, Consumer<JsonValue>> lists =
        Map.of(
            "stateNames", name -> names.add(name.string()),
            "symbols", symbol -> builder.symbol(symbol.string()),
            "initial",
                state ->
                    builder.initial(
                        state.object(STATE).get("state").integer(bound), state.weight()),
            "final",
                state ->
                    builder.accepting(
                        state.object(STATE).get("state").integer(bound), state.weight()),
            "arcs", arc -> LabelReader.addArc(builder, arc(arc.object(ARC), bound), arc::error));
    Consumer<JsonValue> flags =
        value -> {
          if (!value.string().equals("obeyed")) {
            throw value.error("expected \"obeyed\" for 'flags'");
          }
          builder.obeyingFlags();
        };
    Map<String, Consumer<JsonValue>> scalars = new HashMap<>(Map.of("flags", flags));
    Convention[] convention = {Convention.PATHS};
    scalars.put("convention", value -> convention[0] = convention(value));
    Map<SpecialLabel, String> labels = new EnumMap<>(SpecialLabel.class);
    List<JsonValue> blamed = new ArrayList<>();
    for (SpecialLabel kind : SpecialLabel.values()) {
      scalars.put(
          kind.name().toLowerCase(Locale.ROOT),
          value -> {
            labels.put(kind, value.string());
            blamed.add(value);
          });
    }
    read(input, options, scalars, lists, List.of("initial", "final", "arcs"));
    Transducer<Weight> plain = builder.stateNames(names).build().withConvention(convention[0]);
    try {
      return plain.withSpecialLabels(labels);
    } catch (IllegalArgumentException e) {
      throw blamed.get(0).error(String.valueOf(e.getMessage()));
    }
  }

  private static Convention convention(JsonValue value) {
    return Arrays.stream(Convention.values())
        .filter(one -> one.name().equalsIgnoreCase(value.string()))
        .findFirst()
        .orElseThrow(
            () -> value.error("expected \"lttoolbox\" or \"pronunciations\" for 'convention'"));
  }

  private static Arc<Weight> arc(JsonValue arc, int bound) {
    List<String> input = arc.get("input").strings();
    if (input.size() > 1) {
      throw arc.error("an arc reads at most one symbol");
    }
    return new Arc<>(
        arc.get("source").integer(bound),
        arc.get("target").integer(bound),
        input,
        arc.get("output").strings(),
        arc.weight());
  }
}
