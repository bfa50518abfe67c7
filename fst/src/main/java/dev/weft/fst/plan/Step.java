package dev.weft.fst.plan;

import java.util.Locale;

/**
 * One try at a question.
 *
 * @param budget the entries that the route may build before it declines
 * @param perArc how many more it may build for each arc of the machine that it works on
 * @param reason why it is tried, for {@code --explain}
 */
public record Step(Route route, long budget, long perArc, String reason) {
  /** The budget of a route that only the heap and the user's limit bound. */
  public static final long ALL = Long.MAX_VALUE;

  Step(Route route, long budget, String reason) {
    this(route, budget, 0, reason);
  }

  /** Returns the budget for a machine with so many arcs. */
  public long budget(long arcs) {
    return budget + perArc * arcs;
  }

  /** Returns the route, with its budget if it has one. */
  @Override
  public String toString() {
    String name = route.name().toLowerCase(Locale.ROOT);
    return budget == ALL
        ? name
        : name + " within " + budget + (perArc > 0 ? " + " + perArc + " an arc" : "");
  }
}
