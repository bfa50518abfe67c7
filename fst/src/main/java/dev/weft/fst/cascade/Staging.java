package dev.weft.fst.cascade;

import dev.weft.core.ImpossibleException;
import dev.weft.core.Semiring;
import dev.weft.core.util.Accents;
import dev.weft.core.util.Names;
import dev.weft.core.util.WordClasses;
import dev.weft.fst.machine.OnDemand;
import dev.weft.fst.machine.Stage;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.machine.WeightedMachine;
import dev.weft.fst.repairs.Channel;
import dev.weft.fst.repairs.Events;
import dev.weft.fst.speaker.Rate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lays a cascade's transducers out as stages in one alphabet, in which the grammar's terminals keep
 * their numbers. Immutable once made.
 *
 * <p>Hidden stages stand among them: {@link StandIns}, a speller before the first that runs on
 * letters, a {@link Respeller} between two of those, a marker before a speaker's channel, and one
 * that copies each word where the engine would otherwise have no stage.
 *
 * @param <W> the type of the weights
 */
final class Staging<W> {
  final Names alphabet = new Names();

  /** By stage: what it was made from. */
  final List<WeightedMachine<W>> sources = new ArrayList<>();

  final List<Stage> stages = new ArrayList<>();

  /** By transducer: its stage. */
  final List<Integer> places = new ArrayList<>();

  /** By stage: the speaker's channel that it has the events of. */
  final Map<Integer, Channel> channels = new HashMap<>();

  /** Whether the stages depend on the words that are observed. */
  final boolean needsWords;

  /** Whether the first stage is that of the {@link StandIns}. */
  final boolean standIns;

  /** The symbols of what is meant. */
  final BitSet meant;

  /** See {@link Cascade#opened}. */
  final boolean isOpen;

  /** The one channel whose typos are a mark, unless a later transducer names them. */
  @Nullable Channel marking;

  /** The speller's stage, or -1. */
  int speller = -1;

  /** The symbols that the last stage so far can write. */
  BitSet written = new BitSet();

  private final CompiledGrammar<W> grammar;
  private final Semiring<W> semiring;
  private final boolean spelled;

  /**
   * Places the transducers.
   *
   * @param observed the words that any unknown symbol or stand-in may be, or null if none are
   *     observed
   */
  Staging(
      CompiledGrammar<W> grammar,
      Cascade.Parts<W> parts,
      @Nullable List<String> observed,
      boolean isOpen) {
    this.grammar = grammar;
    this.isOpen = isOpen;
    semiring = grammar.grammar().semiring();
    spelled = parts.isSpelled();
    grammar.shape().terminals().all().forEach(alphabet::add);
    written.set(0, alphabet.size());
    List<WeightedMachine<W>> all = parts.transducers();
    standIns = StandIns.areNeeded(grammar, parts);
    needsWords = (standIns && spelled) || all.stream().anyMatch(WeightedMachine::writesUnknown);
    if (standIns) {
      add(StandIns.of(grammar, parts, spelled ? observed : null, isOpen), List.of());
    } else if (all.isEmpty() || (parts.onWords() > 0 && !all.get(0).specials().isEmpty())) {
      addCopier();
    }
    meant = written;
    for (int i = 0; i < all.size(); i++) {
      WeightedMachine<W> transducer = all.get(i);
      OnDemand<W> onDemand = transducer.onDemand();
      if (i == parts.onWords()) {
        speller = stages.size();
        add(new Spelling(transducer).speller(semiring, writtenNames()), List.of());
      } else if (i > parts.onWords() && onDemand == null) {
        addRespeller(transducer, parts.maxRules());
      }
      if (onDemand != null) {
        add(onDemand, namedTypos(i, parts));
      } else {
        add(
            transducer,
            transducer.writesUnknown()
                ? namedAfter(i, parts, observed == null ? List.of() : observed)
                : List.of());
      }
      places.add(stages.size() - 1);
    }
  }

  private List<String> namedAfter(int transducer, Cascade.Parts<W> parts, List<String> observed) {
    Stream<String> later =
        parts.transducers().stream()
            .skip(transducer + 1L)
            .flatMap(
                t ->
                    t.symbols().all().stream()
                        .filter(symbol -> !t.isSilent(symbol) && !t.specials().has(symbol)));
    Stream<String> heard =
        parts.isSpelled()
            ? String.join(Spelling.SPACE, observed).codePoints().mapToObj(Character::toString)
            : observed.stream();
    return Stream.concat(later, heard).toList();
  }

  /**
   * Returns the typos of a speaker that need a symbol, or null for all. A mark will do for the
   * others if it is lost, or copied until it meets the observation.
   */
  private @Nullable List<String> namedTypos(int speaker, Cascade.Parts<W> parts) {
    boolean lost = false;
    for (int i = speaker + 1; i < parts.onWords() && !lost; i++) {
      WeightedMachine<W> later = parts.transducers().get(i);
      if (later.onDemand() != null
          || later.symbols().find(Events.TYPO) >= 0
          || !later.onlyCopiesUnnamed()) {
        return null;
      }
      lost = !later.readsAny();
    }
    return !lost && (isOpen || spelled)
        ? null
        : Accents.composed(namedAfter(speaker, parts, List.of()));
  }

  private List<String> writtenNames() {
    return written.stream().mapToObj(alphabet::name).toList();
  }

  private void add(WeightedMachine<W> transducer, List<String> namedLater) {
    Stage stage = new Stage(stages.size(), transducer, alphabet, written, namedLater);
    sources.add(transducer);
    stages.add(stage);
    written = stage.written();
  }

  private void addCopier() {
    Names wildcard = new Names();
    int[] any = {wildcard.add(Stage.IDENTITY)};
    add(
        WeightedMachine.unweighted(semiring, Acceptors.any(any, Trace.stage(0)), wildcard),
        List.of());
  }

  private void addRespeller(WeightedMachine<W> next, long maxArcs) {
    WeightedMachine<W> respeller =
        Respeller.before(next, alphabet, written, () -> Reach.after(grammar, stages, maxArcs));
    if (respeller != null) {
      add(respeller, List.of());
    }
  }

  private void add(OnDemand<W> source, @Nullable List<String> namedTypos) {
    List<String> vocabulary = Accents.composed(writtenNames()).stream().distinct().toList();
    if (vocabulary.stream().anyMatch(Stage::isWildcard)) {
      throw new ImpossibleException(
          "a speaker's channel needs a list of words, and any unknown one can reach it");
    }
    boolean typos = source.speaker().rate(Rate.TYPOS) > 0;
    if (typos
        && namedTypos == null
        && vocabulary.stream().anyMatch(WordClasses::isClass)
        && !spelled) {
      throw new ImpossibleException(
          "the speaker's typos would have to be listed, and could then not be heard as unseen words too; put them last, and give a whole observation");
    }
    Events events = new Events(source.speaker(), vocabulary, namedTypos);
    add(events.marker(semiring), List.of());
    add(events.weighted(semiring, source.weights()), List.of());
    int stage = stages.size() - 1;
    channels.put(stage, new Channel(events, stage, stages.get(stage), alphabet));
    marking = typos && namedTypos != null ? channels.get(stage) : marking;
  }
}
