package dev.weft.io.json;

import dev.weft.fst.speaker.Announcing;
import dev.weft.fst.speaker.Rate;
import dev.weft.fst.speaker.Speaker;
import dev.weft.io.text.Settings;
import dev.weft.io.text.Source;
import dev.weft.io.text.Words;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Reads and writes a speaker's rates. A rate that a file leaves out is 0. */
public final class SpeakerJson {
  public static final String FORMAT = "weft-speaker";

  /** The version of a file with edits of any word, or with a limit on errors. */
  static final int EDITS_VERSION = 2;

  /** The version of one with announced repairs, or whose slips are still to be set by a model. */
  static final int REPAIRS_VERSION = 3;

  private static final String SLIPS_OF = "slips-of";
  private static final Set<Rate> EDITS = Set.of(Rate.REPLACE, Rate.INSERT);
  private static final String MAX_ERRORS = "max-errors";
  private static final String LONGEST = "longest-attempt";
  private static final Set<String> WORD = Set.of("word", "probability");
  private static final Set<String> TERM = Set.of("words", "probability");
  private static final Set<String> CONFUSION = Set.of("meant", "heard", "weight");

  private Speaker speaker = Speaker.FLUENT;
  private final Map<String, Double> fillers = new LinkedHashMap<>();
  private final Map<String, Double> terms = new LinkedHashMap<>();
  private final Map<String, Double> slips = new LinkedHashMap<>();
  private final Map<String, Map<String, Double>> confusions = new LinkedHashMap<>();

  private final Map<String, Double> announcements = new LinkedHashMap<>();
  private final Map<String, String> kinds = new LinkedHashMap<>();
  private final Map<String, Double> frequencies = new LinkedHashMap<>();

  private SpeakerJson() {}

  static Speaker read(Source input, Settings options) {
    return new SpeakerJson().from(input, options);
  }

  private Speaker from(Source input, Settings options) {
    Map<String, Consumer<JsonValue>> scalars = new HashMap<>();
    for (Rate rate : Rate.values()) {
      speaker = speaker.with(rate, 0);
      scalars.put(rate.key(), value -> change(value, () -> speaker.with(rate, value.number())));
    }
    scalars.put(
        LONGEST,
        value -> change(value, () -> speaker.withLongestAttempt(value.integer(Integer.MAX_VALUE))));
    scalars.put(
        MAX_ERRORS,
        value -> change(value, () -> speaker.withMaxErrors(value.integer(Integer.MAX_VALUE))));
    scalars.put(
        SLIPS_OF,
        value -> {
          if (!value.string().equals("model")) {
            throw value.error("\"slips-of\" can only be \"model\"");
          }
          speaker = speaker.withSlipsOfModel();
        });
    Map<JsonValue, Supplier<Speaker>> ends = new LinkedHashMap<>();
    Map<String, Consumer<JsonValue>> lists =
        Map.of(
            "fillers",
            item ->
                add(item.object(WORD), "word", fillers, ends, () -> speaker.withFillers(fillers)),
            "editing-terms",
            item ->
                add(item.object(TERM), "words", terms, ends, () -> speaker.withEditingTerms(terms)),
            "asides",
            item ->
                change(
                    item,
                    () ->
                        speaker.withAsides(
                            Stream.concat(speaker.asides().stream(), Stream.of(item.string()))
                                .toList())),
            "slips",
            item -> add(item.object(WORD), "word", slips, ends, () -> speaker.withSlips(slips)),
            "announcements",
            item ->
                add(
                    item.object(TERM),
                    "words",
                    announcements,
                    ends,
                    () ->
                        speaker.withAnnouncing(
                            speaker.announcing().withAnnouncements(announcements))),
            "kinds",
            item ->
                once(item.object(Set.of("word", "kind")), "word", kinds, item.get("kind").string()),
            "frequencies",
            item -> once(item.object(Set.of("word", "weight")), "word", frequencies, weight(item)),
            "confusions",
            this::addConfusion);
    JsonReader.read(input, options, scalars, lists, List.of());
    ends.forEach(this::change);
    return speaker
        .withConfusions(confusions)
        .withAnnouncing(speaker.announcing().withKinds(kinds).withFrequencies(frequencies));
  }

  /** A list is checked once it is whole, and its first item takes the blame. */
  private static void add(
      JsonValue item,
      String field,
      Map<String, Double> list,
      Map<JsonValue, Supplier<Speaker>> ends,
      Supplier<Speaker> set) {
    if (list.isEmpty()) {
      ends.put(item, set);
    }
    once(item, field, list, item.get("probability").number());
  }

  private static <V> void once(JsonValue item, String field, Map<String, V> list, V value) {
    String key = item.get(field).string();
    if (list.put(key, value) != null) {
      throw item.error(Words.quote(key) + " is listed twice");
    }
  }

  private static double weight(JsonValue item) {
    double weight = item.has("weight") ? item.get("weight").number() : 1;
    if (!(weight > 0) || Double.isInfinite(weight)) {
      throw item.error("a weight must be positive, but got " + weight);
    }
    return weight;
  }

  private void addConfusion(JsonValue item) {
    double weight = weight(item.object(CONFUSION));
    confusions
        .computeIfAbsent(item.get("meant").string(), fresh -> new LinkedHashMap<>())
        .merge(item.get("heard").string(), weight, Double::sum);
  }

  private void change(JsonValue place, Supplier<Speaker> changed) {
    try {
      speaker = changed.get();
    } catch (IllegalArgumentException e) {
      throw place.error(String.valueOf(e.getMessage()));
    }
  }

  public static int version(Speaker speaker) {
    if (speaker.hasSlipsOfModel() || speaker.rate(Rate.ANNOUNCED) > 0) {
      return REPAIRS_VERSION;
    }
    return speaker.maxErrors().isPresent()
            || EDITS.stream().anyMatch(rate -> speaker.rate(rate) > 0)
        ? EDITS_VERSION
        : Formats.VERSION;
  }

  public static void write(Speaker speaker, JsonOutput output) throws IOException {
    boolean announces = speaker.rate(Rate.ANNOUNCED) > 0;
    for (Rate rate : Rate.values()) {
      if (rate.isAnnounced()
          ? announces
          : !EDITS.contains(rate) || version(speaker) >= EDITS_VERSION) {
        number(rate.key(), speaker.rate(rate), output);
      }
    }
    if (speaker.maxErrors().isPresent()) {
      output.json.writeNumberField(MAX_ERRORS, speaker.maxErrors().getAsInt());
    }
    if (speaker.hasSlipsOfModel()) {
      output.json.writeStringField(SLIPS_OF, "model");
    }
    output.json.writeNumberField(LONGEST, speaker.longestAttempt());
    write("fillers", "word", speaker.fillers(), output);
    write("editing-terms", "words", speaker.editingTerms(), output);
    output.symbols("asides", speaker.asides());
    write("slips", "word", speaker.slips(), output);
    if (announces) {
      Announcing announcing = speaker.announcing();
      write("announcements", "words", announcing.announcements(), output);
      output.objects(
          "kinds",
          announcing.kinds().entrySet(),
          item -> {
            output.symbol("word", item.getKey());
            output.symbol("kind", item.getValue());
          });
      output.objects(
          "frequencies",
          announcing.frequencies().entrySet(),
          item -> {
            output.symbol("word", item.getKey());
            number("weight", item.getValue(), output);
          });
    }
    output.json.writeArrayFieldStart("confusions");
    for (Map.Entry<String, Map<String, Double>> meant : speaker.confusions().entrySet()) {
      for (Map.Entry<String, Double> heard : meant.getValue().entrySet()) {
        output.json.writeStartObject();
        output.symbol("meant", meant.getKey());
        output.symbol("heard", heard.getKey());
        number("weight", heard.getValue(), output);
        output.json.writeEndObject();
      }
    }
    output.json.writeEndArray();
  }

  private static void write(String name, String field, Map<String, Double> list, JsonOutput output)
      throws IOException {
    output.objects(
        name,
        list.entrySet(),
        item -> {
          output.symbol(field, item.getKey());
          number("probability", item.getValue(), output);
        });
  }

  private static void number(String field, double value, JsonOutput output) throws IOException {
    output.number(field, BigDecimal.valueOf(value).stripTrailingZeros().toString());
  }
}
