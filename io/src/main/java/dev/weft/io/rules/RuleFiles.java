package dev.weft.io.rules;

import dev.weft.core.InputException;
import dev.weft.io.text.Encodings;
import dev.weft.io.text.Words;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the files that a grammar refers to, each once, and finds the rule of each reference. */
final class RuleFiles {
  private static final int MOST_FILES = 1000;
  private static final List<String> JSGF_ENDINGS = List.of(".gram", ".jsgf");
  private static final Pattern QUALIFIED = Pattern.compile("([^./\\\\]+\\.)+[^.]+");
  private static final Pattern ADDRESS = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]+:/.*");

  private final Function<Path, byte[]> contents;
  private final Encodings encodings;
  private final Consumer<String> warnings;
  private final List<RuleFile> files = new ArrayList<>();
  private final Map<Path, RuleFile> byPath = new HashMap<>();
  private final Map<Map.Entry<RuleFile, String>, RuleFile> located = new HashMap<>();
  private final Map<RuleFile, Imports> imports = new HashMap<>();
  private final Map<String, List<RuleFile>> byPublicRule = new HashMap<>();

  record Target(RuleFile file, String rule) {}

  RuleFiles(Function<Path, byte[]> contents, Encodings encodings, Consumer<String> warnings) {
    this.encodings = encodings;
    this.contents = contents;
    this.warnings = warnings;
  }

  /** Reads a file and all that it leads to, and refuses any reference that leads nowhere. */
  RuleFile link(String name, Path path, byte[] bytes) {
    parse(name, path, bytes);
    for (int i = 0; i < files.size(); i++) {
      RuleFile file = files.get(i);
      String root = file.declared("root");
      if (!root.isEmpty() && !file.rules.containsKey(root)) {
        throw file.error(file.lineOf("root"), "the root " + Words.quote(root) + " is not defined");
      }
      importsOf(file);
      file.references.forEach(reference -> resolve(file, reference));
    }
    return files.get(0);
  }

  private RuleFile parse(String name, Path path, byte[] bytes) {
    Syntax syntax =
        Syntax.of(RuleText.open(name, bytes, encodings, warnings))
            .orElseThrow(() -> new InputException(name, 1, "this is neither JSGF nor SRGS"));
    RuleFile file =
        new RuleFile(name, path, syntax, RuleText.open(name, bytes, encodings, warnings));
    files.add(file);
    byPath.put(path.toAbsolutePath().normalize(), file);
    switch (syntax) {
      case JSGF -> new JsgfParser(file, new RuleScanner(file)).parse();
      case ABNF -> new AbnfParser(file, new RuleScanner(file)).parse();
      case XML -> new XmlParser(file).parse();
    }
    file.publicRules()
        .forEach(rule -> byPublicRule.computeIfAbsent(rule, fresh -> new ArrayList<>()).add(file));
    return file;
  }

  private RuleFile open(Path path, RuleFile from, long line) {
    if (ADDRESS.matcher(from.name).matches()) {
      throw from.error(
          line,
          "a grammar that is read from an address cannot refer to other files; give a local copy, or convert it first");
    }
    RuleFile file = byPath.get(path.toAbsolutePath().normalize());
    if (file == null && !Files.isRegularFile(path)) {
      throw from.error(line, "there is no file " + path);
    }
    if (file == null && files.size() == MOST_FILES) {
      throw from.limit(line, "the grammar has more than the limit of " + MOST_FILES + " files");
    }
    file = file != null ? file : parse(path.toString(), path, contents.apply(path));
    if ((file.syntax == Syntax.JSGF) != (from.syntax == Syntax.JSGF)) {
      throw from.error(
          line, "JSGF and SRGS cannot refer to each other, and " + path + " is of the other kind");
    }
    return file;
  }

  Target resolve(RuleFile from, Phrase.Reference reference) {
    if (!reference.address().isEmpty()) {
      return external(from, reference);
    }
    if (from.rules.containsKey(reference.rule())) {
      return new Target(from, reference.rule());
    }
    if (reference.rule().contains(".")
        && from.syntax == Syntax.JSGF
        && !reference.rule().endsWith(".*")) {
      return qualified(from, reference);
    }
    return only(importsOf(from).sources(reference.rule()), from, reference.rule(), reference)
        .orElseThrow(
            () ->
                from.error(
                    reference.line(),
                    "the rule " + Words.quote(reference.rule()) + " is not defined"));
  }

  private Imports importsOf(RuleFile from) {
    Imports known = imports.get(from);
    if (known == null) {
      known = new Imports(byPublicRule);
      for (Phrase.Reference one : from.imports) {
        Target target = inFull(from, one);
        known.add(beforeLastPoint(one.rule()), target.file, target.rule);
      }
      imports.put(from, known);
    }
    return known;
  }

  private static Optional<Target> only(
      List<RuleFile> sources, RuleFile from, String rule, Phrase.Reference reference) {
    if (sources.size() > 1) {
      throw from.error(
          reference.line(),
          "two imports have the rule "
              + Words.quote(reference.rule())
              + "; write it with its grammar's full name, as <"
              + sources.get(0).declared("grammar")
              + "."
              + rule
              + "> or <"
              + sources.get(1).declared("grammar")
              + "."
              + rule
              + ">");
    }
    return sources.stream().findFirst().map(file -> new Target(file, rule));
  }

  /** Resolves a JSGF name such as {@code a.b.rule}, or {@code b.rule} after an import of a.b. */
  private Target qualified(RuleFile from, Phrase.Reference reference) {
    String grammar = beforeLastPoint(reference.rule());
    String rule = reference.rule().substring(grammar.length() + 1);
    boolean isOwn = ("." + from.declared("grammar")).endsWith("." + grammar);
    if (isOwn && from.rules.containsKey(rule)) {
      return new Target(from, rule);
    }
    return only(importsOf(from).sources(grammar, rule), from, rule, reference)
        .or(
            () ->
                (isOwn ? Optional.of(from) : importsOf(from).anyNamed(grammar))
                    .map(file -> visible(new Target(file, rule), from, reference.line())))
        .orElseGet(() -> inFull(from, reference));
  }

  /** Resolves {@code a.b.rule} or {@code a.b.*}, where a.b is a grammar's full name. */
  private Target inFull(RuleFile from, Phrase.Reference reference) {
    String name = reference.rule();
    if (!QUALIFIED.matcher(name).matches()) {
      throw from.error(
          reference.line(),
          "expected a grammar's name, a point and a rule, but found " + Words.quote(name));
    }
    String grammar = beforeLastPoint(name);
    RuleFile file =
        grammar.equals(from.declared("grammar"))
            ? from
            : located.computeIfAbsent(
                Map.entry(from, grammar),
                key -> open(locate(grammar, from, reference.line()), from, reference.line()));
    String rule = name.substring(grammar.length() + 1);
    return rule.equals("*")
        ? new Target(file, rule)
        : visible(new Target(file, rule), from, reference.line());
  }

  private static String beforeLastPoint(String name) {
    return name.substring(0, Math.max(0, name.lastIndexOf('.')));
  }

  /**
   * The grammar a.b is a/b.gram, a.b.gram or b.gram: beside the importer, or at its package's root.
   */
  private static Path locate(String grammar, RuleFile from, long line) {
    String up = "../".repeat((int) from.declared("grammar").chars().filter(c -> c == '.').count());
    String nested = grammar.replace('.', '/');
    try {
      List<Path> places =
          Stream.of(nested, up + nested, grammar, grammar.substring(grammar.lastIndexOf('.') + 1))
              .flatMap(
                  stem ->
                      JSGF_ENDINGS.stream()
                          .map(ending -> from.path.resolveSibling(stem + ending).normalize()))
              .toList();
      return places.stream().filter(Files::isRegularFile).findFirst().orElse(places.get(0));
    } catch (InvalidPathException e) {
      throw from.error(line, Words.quote(grammar) + " can name no file");
    }
  }

  private static Target visible(Target target, RuleFile from, long line) {
    if (!target.file.rules.containsKey(target.rule)) {
      throw from.error(line, target.file.name + " has no rule " + Words.quote(target.rule));
    }
    if (!target.file.equals(from) && !target.file.isPublic(target.rule)) {
      throw from.error(
          line,
          "the rule " + Words.quote(target.rule) + " of " + target.file.name + " is not public");
    }
    return target;
  }

  private Target external(RuleFile from, Phrase.Reference reference) {
    long line = reference.line();
    RuleFile file = open(local(reference.address(), from, line), from, line);
    String type = file.syntax == Syntax.XML ? "application/srgs+xml" : "application/srgs";
    if (!reference.mediaType().isEmpty()
        && !reference.mediaType().split(";", -1)[0].strip().equals(type)) {
      throw from.error(
          line, file.name + " is of the type " + type + ", not " + reference.mediaType());
    }
    if (Srgs.isKeys(file) != Srgs.isKeys(from)) {
      throw from.error(line, file.name + " has another mode");
    }
    if (!reference.rule().isEmpty()) {
      return visible(new Target(file, reference.rule()), from, line);
    }
    if (file.declared("root").isEmpty()) {
      throw from.error(line, file.name + " has no root; name a rule after #");
    }
    return new Target(file, file.declared("root"));
  }

  /** Resolves an address against the base. It must lead to a file of this machine. */
  private static Path local(String address, RuleFile from, long line) {
    String base = from.declared(from.declared("base").isEmpty() ? "meta base" : "base");
    try {
      URI own = new URI(address.replace(" ", "%20"));
      URI uri = base.isEmpty() ? own : new URI(base.replace(" ", "%20")).resolve(own);
      boolean isFile = uri.getScheme() == null || uri.getScheme().equalsIgnoreCase("file");
      if (!isFile || uri.isOpaque() || uri.getAuthority() != null) {
        throw from.error(
            line,
            Words.quote(uri.toString())
                + " is no local file, and no address is ever fetched; refer to a copy");
      }
      return from.path.resolveSibling(uri.getPath()).normalize();
    } catch (URISyntaxException | InvalidPathException e) {
      throw from.error(line, "bad address " + Words.quote(address));
    }
  }
}
