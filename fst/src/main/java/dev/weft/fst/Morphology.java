package dev.weft.fst;

import dev.weft.core.Grammar;
import dev.weft.core.ImpossibleException;
import dev.weft.core.LimitException;
import dev.weft.core.Message;
import dev.weft.core.Rule;
import dev.weft.core.Setting;
import dev.weft.core.Symbol;
import dev.weft.core.util.Lazy;
import dev.weft.core.util.Memo;
import dev.weft.core.util.PartNames;
import dev.weft.fst.generator.Analyser;
import dev.weft.fst.generator.FormLists;
import dev.weft.fst.generator.GeneratorPaths;
import dev.weft.fst.generator.Template;
import dev.weft.fst.generator.TemplateForms;
import dev.weft.fst.generator.TemplateSearch;
import dev.weft.fst.machine.WeightedMachine;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A generator as a lexicon: the forms that it has, their words, and the forms of a word. A
 * <i>form</i> is a lemma with its tags. What it looks up once, it keeps. Safe to share.
 *
 * <p>A <i>template</i> is a form with variables, such as <code>{?noun}&lt;n&gt;&lt;pl&gt;</code>. A
 * variable stands for a lemma or for the inside of one tag.
 *
 * @param <W> the type of the weights
 */
public final class Morphology<W> {
  /** Matches a variable in a template. Its group is the name. */
  public static final Pattern VARIABLE = Template.VARIABLE;

  private final Transducer<W> generator;
  private final FormLists<W> forward;
  private final Lazy<Analyser> backward;
  private final Lazy<TemplateSearch> search;
  private final Memo<String, TemplateForms> found = new Memo<>();
  private final Memo<Transducer<W>, Analyser> undoing = new Memo<>();
  private final @Nullable Consumer<String> onLoops;

  private Morphology(Transducer<W> generator, @Nullable Consumer<String> onLoops) {
    this.generator = generator;
    this.onLoops = onLoops;
    WeightedMachine<W> arcs = generator.stored();
    long limit = Composition.DEFAULT_MAX_RULES;
    forward =
        new FormLists<>(
            arcs,
            generator.convention() == Convention.LTTOOLBOX,
            generator.convention() != Convention.PRONUNCIATIONS,
            limit);
    backward = new Lazy<>(() -> new Analyser(arcs));
    search = new Lazy<>(() -> new TemplateSearch(arcs));
  }

  /** Starts on a generator, in constant time. */
  public static <W> Morphology<W> of(Transducer<W> generator) {
    return new Morphology<>(generator, null);
  }

  /**
   * Does the same, but where letters loop, {@link #forms} and {@link #values} give the listed ones,
   * which need no loop. They then tell someone the template.
   */
  public static <W> Morphology<W> ofListedWords(Transducer<W> generator, Consumer<String> onLoops) {
    return new Morphology<>(generator, onLoops);
  }

  /** Runs the generator on each terminal of a model, or on each word that its transducers write. */
  public Generator<W> after(Composition<W> source) {
    return Generator.of(source, generator, forward);
  }

  /**
   * Returns the ways to say a form, each as its words, the best first.
   *
   * @throws ImpossibleException if they are endless
   */
  public List<List<String>> words(String form) {
    return forward.of(List.of(form)).get(0).stream()
        .sorted(
            Comparator.comparingDouble(
                output -> generator.semiring().toWeight(output.weight()).cost()))
        .map(GeneratorPaths.Output::words)
        .distinct()
        .toList();
  }

  /**
   * Returns each form that may be among the words of a line, and a few more: capitals and flag
   * diacritics are disregarded. A form may be several words, or a word's part up to a mark.
   */
  public List<String> analyses(String line, Optional<Transducer<W>> postGenerator) {
    return backward
        .get()
        .forms(
            line,
            postGenerator
                .map(rules -> undoing.get(rules, () -> new Analyser(rules.stored())))
                .orElse(null));
  }

  /** Tells whether a terminal has a variable. */
  public static boolean isTemplate(String terminal) {
    return terminal.contains("{?") && Template.VARIABLE.matcher(terminal).find();
  }

  /**
   * Returns a template with the values that a function gives by name. A variable stays where that
   * gives null.
   */
  public static String filled(String template, Function<String, @Nullable String> values) {
    return Template.VARIABLE
        .matcher(template)
        .replaceAll(
            variable ->
                Matcher.quoteReplacement(
                    Objects.requireNonNullElse(values.apply(variable.group(1)), variable.group())));
  }

  /**
   * Returns the forms that fit a template, sorted. If there are none, a first capital may be a
   * small letter.
   *
   * @throws ImpossibleException if letters loop, as in compounds, so that they are endless
   * @throws LimitException if they are more than two million
   */
  public List<String> forms(String template) {
    checkListable(template);
    return fitting(template, (forms, spelling) -> forms.all());
  }

  /** Meets a template's loops as {@link #forms} does, without listing anything. */
  public void checkListable(String template) {
    if (hasLoops(template)) {
      refuseOrTell(template);
    }
  }

  private void refuseOrTell(String template) {
    if (onLoops == null) {
      throw new ImpossibleException(
          Message.of(
                  "the generator's letters loop, as in compounds, so '"
                      + template
                      + "' has forms without end, and this question needs them all; ",
                  Setting.LISTED_WORDS)
              .and(" takes only those that need no loop"));
    }
    onLoops.accept(template);
  }

  /** Returns those of some {@link #analyses} that fit a template, whether they loop or not. */
  public List<String> formsAmong(String template, List<String> analyses) {
    return fitting(
        template,
        (forms, spelling) ->
            analyses.stream().filter(form -> forms.starting(form).contains(form)).toList());
  }

  /** Returns those of the forms that start with some text, within which letters may loop. */
  public List<String> formsStarting(String template, String text) {
    return fitting(template, (forms, spelling) -> forms.starting(spelling.apply(text))).stream()
        .filter(form -> form.startsWith(text))
        .toList();
  }

  /** Returns any of the forms, up to some number, without listing the others. */
  public List<String> someForms(String template, int most) {
    return fitting(template, (forms, spelling) -> forms.some(most));
  }

  /**
   * Returns each combination of values that some variables have in the forms.
   *
   * @throws ImpossibleException if they are endless
   */
  public List<List<String>> values(String template, List<String> variables) {
    if (search(known(template)).hasLoops(variables)) {
      refuseOrTell(template);
    }
    return search(known(template)).values(variables);
  }

  private TemplateForms search(String template) {
    return found.get(template, () -> search.get().find(template));
  }

  /** Returns a template as the generator spells it. */
  private String known(String template) {
    return Character.isUpperCase(template.codePointAt(0))
            && search(template).some(1).isEmpty()
            && !search(template).hasLoops()
        ? small(template)
        : template;
  }

  private static String small(String text) {
    return text.isEmpty()
        ? text
        : Character.toString(Character.toLowerCase(text.codePointAt(0)))
            + text.substring(text.offsetByCodePoints(0, 1));
  }

  private List<String> fitting(
      String template, BiFunction<TemplateForms, UnaryOperator<String>, List<String>> choice) {
    String known = known(template);
    if (known.equals(template)) {
      return choice.apply(search(template), text -> text);
    }
    int first = template.offsetByCodePoints(0, 1);
    return choice.apply(search(known), Morphology::small).stream()
        .map(form -> template.substring(0, first) + form.substring(first))
        .toList();
  }

  /** Tells whether a template has forms that need a loop of letters, such as compounds. */
  public boolean hasLoops(String template) {
    return search(known(template)).hasLoops();
  }

  /** Returns a grammar in which each template stands for all its {@link #forms}. */
  public Grammar<W> withForms(Grammar<W> open) {
    return withForms(open, this::forms);
  }

  /**
   * Does the same with the forms that a function gives. Each has the whole weight of its rule, and
   * trees show it in place of the template.
   */
  public static <W> Grammar<W> withForms(Grammar<W> open, Function<String, List<String>> forms) {
    Map<Symbol, Symbol> parts = new LinkedHashMap<>();
    open.terminals().stream()
        .filter(Morphology::isTemplate)
        .forEach(
            template ->
                parts.put(
                    Symbol.terminal(template),
                    Symbol.nonterminal(PartNames.part(open.rules().size() + parts.size() + 1))));
    if (parts.isEmpty()) {
      return open;
    }
    Grammar.Builder<W> result = Grammar.builder(open.semiring(), open.start());
    open.rules()
        .forEach(
            rule ->
                result.rule(
                    new Rule<>(
                        rule.head(),
                        rule.body().stream()
                            .map(symbol -> parts.getOrDefault(symbol, symbol))
                            .toList(),
                        rule.weight())));
    parts.forEach(
        (template, part) ->
            forms
                .apply(template.name())
                .forEach(
                    form ->
                        result.rule(part.name(), open.semiring().one(), Symbol.terminal(form))));
    return open.written().attachTo(result.build());
  }
}
