package dev.weft.cli;

import dev.weft.core.Advice;
import dev.weft.core.Message;
import java.util.Locale;

/** Words the library's advice as options. */
final class Wording {
  private Wording() {}

  static String of(Message message) {
    return message.worded(Wording::of);
  }

  static String of(Advice advice) {
    String value = advice.value();
    String constant = value.toLowerCase(Locale.ROOT);
    return switch (advice.setting()) {
      case HEAP -> "WEFT_JAVA_OPTS=-Xmx" + value;
      case MAX_RULES, MAX_ARCS -> "--max-rules";
      case SPELLED -> "--spell";
      case MOST_WORDS -> "-n K";
      case KEEP_REJECTED -> "--unknown keep";
      case DROP_REJECTED -> "--unknown drop";
      case INVERT -> "weft convert " + quoted(value) + " --invert";
      case PUSHDOWN -> "--to pdt";
      case JSON -> "--to json";
      case DRAW_ANALYSIS -> "best --draw";
      case ENCODING -> "--encoding [FILE=]NAME";
      case LATTICE_BEAM -> "--lattice-beam X";
      case KEY -> "--key NAME";
      case COLUMNS -> "--" + constant;
      case SYMBOLS -> "--isymbols and --osymbols";
      case IGNORED_FEATURE -> "--ignore-feature " + quoted(value);
      case LABELS, LATTICE_LABELS, SEPARATOR -> option(advice) + " " + constant;
      case EPSILON, PHI, RHO, SIGMA, WORD_PENALTY -> option(advice) + " " + quoted(value);
      case GENERATOR,
          POST_GENERATOR,
          LISTED_WORDS,
          MODEL_SCALE,
          APPROXIMATE,
          TREE,
          UNION,
          START_STATE,
          DICTIONARY_NUMBERS ->
          option(advice);
    };
  }

  private static String option(Advice advice) {
    return "--" + advice.setting().name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** A value stays one word of text when the advice is pasted into a shell. */
  private static String quoted(String value) {
    return value.matches("[\\p{L}\\p{N}@_./-]+") ? value : "'" + value.replace("'", "'\\''") + "'";
  }
}
