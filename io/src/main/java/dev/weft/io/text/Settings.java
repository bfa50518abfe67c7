package dev.weft.io.text;

import dev.weft.core.Advice;
import dev.weft.core.Weight;
import dev.weft.fst.Morphology;
import dev.weft.fst.SpecialLabel;
import dev.weft.io.numbers.Unit;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The values of the read options, as the readers take them. Only {@link #with} may change one. */
public final class Settings {
  public static final Settings DEFAULTS = new Settings();

  public Unit grammarWeights = Unit.PROB;
  public Unit fstWeights = Unit.COST;
  public Columns columns = Columns.DETECT;
  public Labels labels = Labels.DETECT;
  public Separator separator = Separator.DETECT;
  public @Nullable String startState;
  public boolean splitOutputs;

  public boolean union;
  public @Nullable String key;
  public @Nullable SymbolIds inputSymbols;
  public @Nullable SymbolIds outputSymbols;
  public Set<String> epsilons = Set.of();
  public @Nullable String start;
  public boolean relativeWeights;
  public Set<String> ignoredFeatures = Set.of();
  public Map<SpecialLabel, String> specialLabels = Map.of();

  /** The generator that gives values to the variables which have none. */
  public @Nullable Supplier<Morphology<Weight>> morphology;

  public double acousticScale = Double.NaN;
  public double usualAcousticScale = Double.NaN;
  public double lmScale = Double.NaN;
  public double wordPenalty = Double.NaN;
  public double latticeBeam = Double.POSITIVE_INFINITY;
  public Encodings encodings = Encodings.UTF_8;
  public DictionaryNumbers dictionaryNumbers = DictionaryNumbers.DETECT;
  public Consumer<Path> imports = file -> {};
  public Function<Advice, String> wording = Advice::toString;
  public Consumer<String> warnings =
      warning -> System.getLogger("dev.weft").log(System.Logger.Level.WARNING, warning);

  /** What an arc's line holds. */
  public enum Columns {
    DETECT,
    ACCEPTOR,
    TRANSDUCER
  }

  /** What labels are. */
  public enum Labels {
    DETECT,
    NAMES,
    IDS,
    BYTE,
    UTF8
  }

  /** What separates fields. */
  public enum Separator {
    DETECT,
    TABS,
    BLANKS
  }

  /** What a number after a dictionary's word is. */
  public enum DictionaryNumbers {
    DETECT,
    PROBABILITIES,
    VARIANTS,
    PHONES
  }

  private Settings() {}

  /** Returns a changed copy. */
  public Settings with(Consumer<Settings> change) {
    Settings copy = new Settings();
    copy.grammarWeights = grammarWeights;
    copy.fstWeights = fstWeights;
    copy.columns = columns;
    copy.labels = labels;
    copy.separator = separator;
    copy.startState = startState;
    copy.splitOutputs = splitOutputs;
    copy.encodings = encodings;
    copy.imports = imports;
    copy.dictionaryNumbers = dictionaryNumbers;
    copy.union = union;
    copy.key = key;
    copy.inputSymbols = inputSymbols;
    copy.outputSymbols = outputSymbols;
    copy.epsilons = epsilons;
    copy.start = start;
    copy.relativeWeights = relativeWeights;
    copy.ignoredFeatures = ignoredFeatures;
    copy.specialLabels = specialLabels;
    copy.morphology = morphology;
    copy.acousticScale = acousticScale;
    copy.usualAcousticScale = usualAcousticScale;
    copy.lmScale = lmScale;
    copy.wordPenalty = wordPenalty;
    copy.latticeBeam = latticeBeam;
    copy.warnings = warnings;
    copy.wording = wording;
    change.accept(copy);
    return copy;
  }

  public Settings withWarnings(Consumer<String> listener) {
    return with(copy -> copy.warnings = listener);
  }
}
