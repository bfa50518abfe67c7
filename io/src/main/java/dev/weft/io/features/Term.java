package dev.weft.io.features;

import java.util.Map;

/** A category as a rule writes it. There is one object for each text. */
final class Term {
  /** The feature of {@link #bound} that has one feature for each variable. */
  static final int VARIABLES = 0;

  /** Its other feature. */
  static final int CATEGORY = 1;

  final String text;

  /** Its name without the features, and with a slash if it has a gap. */
  final String name;

  final Structure category;

  /** The category beside its variables, so that unifying it shows what they become. */
  final Structure bound;

  /** By variable: the most brackets around it. */
  final Map<Integer, Integer> depths;

  Term(
      String text, String name, Structure category, Structure bound, Map<Integer, Integer> depths) {
    this.text = text;
    this.name = name;
    this.category = category;
    this.bound = bound;
    this.depths = depths;
  }
}
