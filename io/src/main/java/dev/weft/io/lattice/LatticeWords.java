package dev.weft.io.lattice;

import dev.weft.core.ImpossibleException;
import dev.weft.core.InputException;
import dev.weft.core.Message;
import dev.weft.core.Semirings;
import dev.weft.core.Setting;
import dev.weft.core.Weight;
import dev.weft.fst.Arc;
import dev.weft.fst.Transducer;
import dev.weft.fst.transform.FlagDiacritics;
import dev.weft.io.att.AttSurvey;
import dev.weft.io.att.LabelReader;
import dev.weft.io.text.Settings;
import dev.weft.io.text.SymbolIds;
import dev.weft.io.text.Words;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Gives the word for an id in a Kaldi lattice, or the empty string for ε. */
public final class LatticeWords implements UnaryOperator<String> {

  private final String file;
  private final Settings options;
  private boolean warned;

  LatticeWords(String file, Settings options) {
    this.file = file;
    this.options = options;
  }

  /** Decides between names and ids for a whole archive of text. */
  public static UnaryOperator<String> of(
      String file, Settings options, Set<String> labels, boolean hasTabs) {
    SymbolIds table = options.outputSymbols;
    boolean areNames =
        options.labels == Settings.Labels.NAMES
            || (options.labels != Settings.Labels.IDS && !AttSurvey.areIntegers(labels));
    if (!areNames
        && options.labels != Settings.Labels.IDS
        && !hasTabs
        && table != null
        && labels.stream().allMatch(label -> table.id(label) >= 0)
        && labels.stream().anyMatch(label -> table.id(label) != Words.integer(label))) {
      throw new InputException(
          file,
          0,
          Message.of(
                  "the labels may be ids or words of the table; say ",
                  Setting.LATTICE_LABELS.to("IDS"))
              .and(" or ", Setting.LATTICE_LABELS.to("NAMES")));
    }
    if (!areNames) {
      return new LatticeWords(file, options);
    }
    return label ->
        label.equals(LabelReader.EPSILON)
                || (table != null && Words.integer(label) < 0 && table.id(label) == 0)
            ? ""
            : Words.unescape(label);
  }

  @Override
  public String apply(String label) {
    long id = Words.integer(label);
    SymbolIds table = options.outputSymbols;
    if (id < 0) {
      throw new ImpossibleException(
          Message.of(
              Words.quote(label)
                  + " is no id, though the labels were taken for ids; if they are names, say ",
              Setting.LATTICE_LABELS.to("NAMES")));
    }
    if (id == 0) {
      return "";
    }
    if (table == null && !warned) {
      options.warnings.accept(
          Message.of(
                  file
                      + ": the words are numbers, and no table of words names them; if 0 is a word too, say ",
                  Setting.LATTICE_LABELS.to("NAMES"))
              .worded(options.wording));
      warned = true;
    }
    String word = table == null ? label : table.name(id);
    if (word == null) {
      throw new IllegalArgumentException("the word " + id + " is not in the table of words");
    }
    return Words.unescape(word);
  }

  /** Returns the lattice of what a machine writes. Its one cost for each arc takes no scale. */
  public static Transducer<Weight> ofOutputs(
      Transducer<Weight> read, Settings options, Function<String, InputException> errors) {
    if (!read.specialLabels().isEmpty() || read.speaker().isPresent()) {
      throw errors.apply("this is a model, and no lattice");
    }
    Transducer<Weight> machine = read.obeysFlags() ? FlagDiacritics.enforce(read) : read;
    Scoring scoring = Scoring.of(options).orElse(1, 1, 0);
    Transducer.Builder<Weight> result = machine.emptyCopy(Semirings.REAL);
    machine.initialWeights().forEach(result::initial);
    machine.finalWeights().forEach(result::accepting);
    try {
      for (Arc<Weight> arc : machine.arcs()) {
        List<String> words = arc.output().isEmpty() ? List.of("") : arc.output();
        for (int i = 0, from = arc.source(); i < words.size(); i++) {
          int to = i == words.size() - 1 ? arc.target() : result.newState();
          scoring.addArc(result, from, to, words.get(i), i == 0 ? arc.weight() : Weight.ONE);
          from = to;
        }
      }
    } catch (IllegalArgumentException e) {
      throw errors.apply(String.valueOf(e.getMessage()));
    }
    return result.build();
  }
}
