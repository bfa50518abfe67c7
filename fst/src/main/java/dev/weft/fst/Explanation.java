package dev.weft.fst;

import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/**
 * How one solve went: see {@link Composition#explaining}. It is for people to read, so the names of
 * the sizes and steps may change.
 *
 * @param plan the routes that were to be tried in turn, each with any budget
 * @param engine the one that answered, or gave up last: {@code chart}, {@code forest} or {@code
 *     search}
 * @param reason why it was that one
 * @param sizes how large the parts of the work were
 * @param times how long each step took
 */
public record Explanation(
    List<String> plan,
    String engine,
    String reason,
    Map<String, Long> sizes,
    Map<String, Duration> times) {
  /** Makes an explanation with its own copies of the maps, in their order. */
  public Explanation {
    plan = List.copyOf(plan);
    sizes = Collections.unmodifiableMap(new LinkedHashMap<>(sizes));
    times = Collections.unmodifiableMap(new LinkedHashMap<>(times));
  }

  /** Returns five lines: the engine, the plan, the reason, the sizes and the times. */
  @Override
  public String toString() {
    StringJoiner counted = new StringJoiner(", ", "sizes: ", "");
    sizes.forEach((name, size) -> counted.add(size + " " + name));
    StringJoiner timed = new StringJoiner(", ", "times: ", "");
    times.forEach((step, time) -> timed.add(step + " " + time.toMillis() + " ms"));
    return String.join(
        "\n",
        "engine: " + engine,
        "plan: " + String.join(", then ", plan),
        "reason: " + reason,
        counted.toString(),
        timed.toString());
  }
}
