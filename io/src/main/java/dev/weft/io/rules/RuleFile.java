package dev.weft.io.rules;

import dev.weft.core.InputException;
import dev.weft.core.LimitException;
import dev.weft.io.text.Lines;
import dev.weft.io.text.Words;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One file's declarations and rules, as its parser finds them. */
final class RuleFile {
  /** The most levels of brackets or elements. */
  static final int DEEPEST = 200;

  final String name;
  final Path path;
  final Syntax syntax;
  final Lines lines;
  final Map<String, Definition> rules = new LinkedHashMap<>();

  /** Each use of a rule, and in JSGF each import. */
  final List<Phrase.Reference> references = new ArrayList<>();

  final List<Phrase.Reference> imports = new ArrayList<>();

  /** The tags outside all rules. */
  final List<Phrase.Tag> header = new ArrayList<>();

  /** The declarations, such as {@code mode}, {@code root} and JSGF's {@code grammar}. */
  private final Map<String, String> declared = new HashMap<>();

  private final Map<String, Long> declaredAt = new HashMap<>();

  record Definition(boolean isPublic, Phrase phrase) {}

  RuleFile(String name, Path path, Syntax syntax, Lines lines) {
    this.lines = lines;
    this.name = name;
    this.path = path;
    this.syntax = syntax;
  }

  InputException error(long line, String cause) {
    return lines.error(line, cause);
  }

  void warn(long line, String message) {
    lines.warn(line, message);
  }

  LimitException limit(long line, String cause) {
    return new LimitException(name + ":" + line + ": " + cause);
  }

  void checkDepth(int depth, long line) {
    if (depth > DEEPEST) {
      throw limit(line, "the nesting is deeper than the limit of " + DEEPEST + " levels");
    }
  }

  void declare(String what, String value, long line) {
    if (declared.put(what, value) != null) {
      throw error(line, "a second " + what + " declaration");
    }
    declaredAt.put(what, line);
  }

  /** Returns a declaration's value, or the empty string. */
  String declared(String what) {
    return declared.getOrDefault(what, "");
  }

  long lineOf(String what) {
    return declaredAt.getOrDefault(what, 1L);
  }

  void define(String rule, boolean isPublic, Phrase phrase, long line) {
    if (rule.equals("NULL")
        || rule.equals("VOID")
        || (syntax != Syntax.JSGF && rule.equals("GARBAGE"))) {
      throw error(line, "the special rule " + rule + " cannot be defined");
    }
    if (rules.put(rule, new Definition(isPublic, phrase)) != null) {
      throw error(line, "the rule " + Words.quote(rule) + " is defined twice");
    }
  }

  Phrase refer(String address, String rule, String mediaType, long line) {
    references.add(new Phrase.Reference(address, rule, mediaType, line));
    return references.get(references.size() - 1);
  }

  List<String> publicRules() {
    return rules.keySet().stream().filter(this::isPublic).toList();
  }

  boolean isPublic(String rule) {
    Definition definition = rules.get(rule);
    return definition != null && definition.isPublic;
  }
}
