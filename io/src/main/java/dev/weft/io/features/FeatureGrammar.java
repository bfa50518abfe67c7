package dev.weft.io.features;

import dev.weft.core.Grammar;
import dev.weft.core.LimitException;
import dev.weft.core.Message;
import dev.weft.core.Semirings;
import dev.weft.core.Setting;
import dev.weft.core.Weight;
import dev.weft.core.WrittenRules;
import dev.weft.io.text.Lines;
import dev.weft.io.text.Settings;
import dev.weft.io.text.Words;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Reads a feature grammar, and compiles it. */
public final class FeatureGrammar {
  /** Categories count as endless if they are nested so much deeper than any that is written. */
  private static final int MOST_NESTING = 100;

  /** They also do if the deep ones take so many ints together. */
  private static final int MOST_DEEP_WORK = 10_000_000;

  /** As in {@code NP[NUM=sg]}, {@code V[+aux]}, {@code S[]} or {@code VP/?x}. */
  private static final String CATEGORY =
      "(?:[^\\s\\[]\\[\\s*(?:]|\\\\$|[+-]\\p{L}|[\\p{L}*_][^\\s=\\[\\]]*+\\s*=)|\\p{L}\\s*+/\\s*+\\?\\p{L})";

  private static final Pattern NAME = Pattern.compile(CATEGORY);
  private static final Pattern LINE =
      Pattern.compile(
          "\\s*+[^'\"#]*?"
              + CATEGORY
              + "|\\s*+[\\p{L}\\p{N}_]++(?:\\s++/\\s*+|/\\s++)[\\p{L}\\p{N}_]++\\s*+(?:->|→)");

  private final String file;
  private final FeatureRules rules;
  private final Term start;
  private final TerminalValues values;
  private final OpenVariables open;
  private long deepWork;

  /**
   * Reads the rules. The options may name a start in place of the file's own, features to leave
   * out, and a generator.
   */
  public FeatureGrammar(
      String file, Lines lines, Function<String, Weight> weights, Settings options) {
    this.file = file;
    rules = new FeatureRules(lines, weights, options.ignoredFeatures);
    start = options.start == null ? rules.start() : rules.term(options.start);
    if (options.start != null && wanted().isEmpty()) {
      throw lines.error(0, "there is no rule " + Words.quote(options.start) + " to start at");
    }
    values = new TerminalValues(rules, List.of(rules.start(), start));
    open = new OpenVariables(rules, wanted(), values, options.morphology);
  }

  /** Tells whether a word of a rule, or its start, is a category with features. */
  public static boolean hasFeatures(String name) {
    return (name.indexOf('[') > 0 || name.contains("/?")) && NAME.matcher(name).find();
  }

  /** Tells whether a line shows that its file is a feature grammar. */
  public static boolean showsFeatures(String line) {
    return (line.indexOf('[') > 0 || line.indexOf('/') > 0)
        && LINE.matcher(FeatureRules.QUOTED.matcher(line).replaceAll(" ")).lookingAt();
  }

  /** Returns the plain grammar, which knows its {@link Grammar#written} rules. */
  public Grammar<Weight> compile() {
    return compile(wanted());
  }

  /** Returns what tells which features clash. */
  public Clashes clashes() {
    return new Clashes(file, rules, wanted(), start, values);
  }

  /** Returns the schemas whose heads could be asked for from the start. */
  private List<Schema> wanted() {
    List<Schema> schemas = rules.schemas();
    StructureIndex<Schema> heads = new StructureIndex<>();
    schemas.forEach(schema -> heads.add(schema.head.category, schema));
    Set<Schema> wanted = new HashSet<>();
    Set<Structure> asked = new HashSet<>();
    Deque<Term> waiting = new ArrayDeque<>(List.of(start));
    while (!waiting.isEmpty()) {
      Structure category = waiting.remove().category;
      for (Schema schema : asked.add(category) ? heads.matching(category) : List.<Schema>of()) {
        if (wanted.add(schema)) {
          waiting.addAll(schema.daughters);
        }
      }
    }
    return schemas.stream().filter(wanted::contains).toList();
  }

  private Grammar<Weight> compile(List<Schema> schemas) {
    Usage usage = usage(schemas);
    Faults faults = new Faults(rules, start, schemas, usage.categories);
    if (usage.starts.isEmpty()) {
      faults.tellWhyEmpty();
    }
    LocalTrees trees = new LocalTrees(rules, usage, start, open);
    List<String> categories =
        rules.written.stream().map(rule -> rules.term(rule.head()).name).toList();
    Grammar<Weight> written =
        Grammar.viewing(Semirings.REAL, start.text, List.copyOf(rules.written));
    return WrittenRules.attach(
        Grammar.viewing(Semirings.REAL, trees.start, trees.rules()),
        written,
        new WrittenRules.Source(
            categories, trees.origins()::get, faults.undefined(), faults.clashing()));
  }

  /** Searches with ever more nesting, until no whole tree needs a category that was cut. */
  private Usage usage(List<Schema> schemas) {
    int written = start.category.depth;
    for (Schema schema : schemas) {
      for (int place = 0; place < schema.spelled.size(); place++) {
        values.of(schema, schema.spelled.get(place));
        schema.truths.set(place, values.areTruths(schema, schema.spelled.get(place)));
      }
      written = Math.max(written, schema.head.category.depth);
      for (Term daughter : schema.daughters) {
        written = Math.max(written, daughter.category.depth);
      }
    }
    for (int deepest = 2 * written + 2; ; deepest *= 2) {
      Usage usage = new Usage(new Categories(file, schemas, values, deepest, this::charge), start);
      Optional<Schema> endless = usage.cutting();
      if (endless.isPresent() && deepest < written + MOST_NESTING) {
        continue;
      }
      if (endless.isEmpty() && schemas.stream().anyMatch(Schema::deepensDownwards)) {
        endless = usage.deepeningFromTheTop(start, deepest + MOST_NESTING);
      }
      if (endless.isPresent()) {
        throw endless(endless.get());
      }
      return usage;
    }
  }

  private void charge(Schema schema, int size) {
    deepWork += size;
    if (deepWork > MOST_DEEP_WORK) {
      throw endless(schema);
    }
  }

  private LimitException endless(Schema schema) {
    return new LimitException(
        Message.of(
            file
                + ":"
                + schema.line
                + ": the rule "
                + rules.written.get(schema.rules.get(0))
                + " nests features ever deeper, so the categories are endless, or too many to build; bound the feature, or leave it out with ",
            Setting.IGNORED_FEATURE.to("NAME")));
  }
}
