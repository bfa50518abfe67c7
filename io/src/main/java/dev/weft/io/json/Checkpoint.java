package dev.weft.io.json;

import dev.weft.core.Weight;
import dev.weft.fst.channel.Training;
import dev.weft.io.text.Settings;
import dev.weft.io.text.Source;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Where training stands after a round, as JSON of the format {@code weft-training}.
 *
 * @param round the number of rounds that are done
 * @param objective that of the last of them
 * @param model a fingerprint of what is trained, and of how
 * @param data a fingerprint of the observations and the whole model, or nothing in version 1
 * @param chances the {@link Training#chances} that the next round starts from
 */
public record Checkpoint(
    int round, double objective, String model, String data, List<Weight> chances) {
  static final String FORMAT = "weft-training";
  static final int VERSION = 2;

  /** Reads a checkpoint. */
  public static Checkpoint read(Source input) {
    JsonReader.formatName(input, List.of(FORMAT));
    Map<String, JsonValue> fields = new HashMap<>();
    Map<String, Consumer<JsonValue>> scalars = new HashMap<>();
    List<String> names = List.of("round", "objective", "model");
    names.forEach(name -> scalars.put(name, value -> fields.put(name, value)));
    scalars.put("data", value -> fields.put("data", value));
    List<Weight> chances = new ArrayList<>();
    Consumer<JsonValue> chance =
        item -> chances.add(item.object(Set.of("probability", "cost")).weight());
    JsonReader.read(
        input,
        Settings.DEFAULTS,
        scalars,
        Map.of("chances", chance),
        List.of("round", "objective", "model", "chances"));
    List<JsonValue> values = names.stream().map(fields::get).toList();
    return new Checkpoint(
        values.get(0).integer(Integer.MAX_VALUE - 1),
        values.get(1).signedNumber(),
        values.get(2).string(),
        fields.containsKey("data") ? fields.get("data").string() : "",
        chances);
  }

  /** Writes it without loss. */
  public void write(Writer out) throws IOException {
    try (JsonOutput output = Formats.start(FORMAT, VERSION, out)) {
      output.json.writeNumberField("round", round);
      output.json.writeNumberField("objective", objective);
      output.json.writeStringField("model", model);
      output.json.writeStringField("data", data);
      output.objects("chances", chances, output::weight);
    }
  }
}
