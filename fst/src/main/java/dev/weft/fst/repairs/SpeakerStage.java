package dev.weft.fst.repairs;

import dev.weft.core.Semiring;
import dev.weft.core.Weight;
import dev.weft.core.util.Accents;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.Channel;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Stage;
import dev.weft.fst.machine.Vocabulary;
import dev.weft.fst.machine.WeightedBuilder;
import dev.weft.fst.machine.WeightedMachine;
import dev.weft.fst.speaker.Rate;
import dev.weft.fst.speaker.Speaker;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/**
 * A speaker as it stands in a cascade, just after its {@link #marker}. Safe to share.
 *
 * <p>Any word may be left out. The marker writes each word as itself or as {@link #ANY_WORD}, and
 * the speaker leaves out that symbol. So it has one such arc at a state, and not one for each word.
 * A word that is replaced may be written as its group: see {@link OtherWords}.
 */
final class SpeakerStage implements Channel {

  /** What the marker writes for a word that will not be said. */
  static final String ANY_WORD = MARK + "@";

  final int number;
  final Speaker speaker;
  final Events events;
  final SpeakerWords words;
  final Speech speech;

  private final Alphabet alphabet;
  private final Vocabulary written;

  /**
   * Places a speaker in a cascade.
   *
   * @param number what traces call the stage
   * @param arriving what reaches the marker, with nothing unlisted
   */
  SpeakerStage(int number, Speaker speaker, Alphabet alphabet, Vocabulary arriving) {
    this.number = number;
    this.speaker = speaker;
    this.alphabet = alphabet;
    events = new Events(speaker, !arriving.listed().isEmpty());
    words = new SpeakerWords(speaker, events, alphabet, arriving);
    speech = new Speech(speaker, events, words.asides, alphabet);
    Typos typos = words.typos;
    written =
        new Vocabulary(
            words.heard,
            arriving.sets(),
            typos == null
                ? List.of()
                : List.of(
                    new Vocabulary.Unlisted(word -> !typos.sources(word).isEmpty(), typos::all)));
  }

  /**
   * Returns the transducer that must come just before. It leaves the words of asides as they are,
   * since the speaker watches for those, and it composes accents.
   */
  <W> WeightedMachine<W> marker(Semiring<W> semiring, Vocabulary arriving) {
    WeightedBuilder<W> result = WeightedBuilder.looping(semiring);
    result
        .arc(0, 0, WeightedMachine.IDENTITY, WeightedMachine.IDENTITY)
        .arc(0, 0, WeightedMachine.UNKNOWN, ANY_WORD);
    List<String> ofAsides = alphabet.names(words.asides.words);
    ofAsides.forEach(word -> result.arc(0, 0, word, word));
    Set<String> named = new LinkedHashSet<>();
    alphabet.names(arriving.listed()).stream()
        .filter(word -> !Accents.isComposed(word))
        .forEach(word -> named.add(Accents.composed(word)));
    for (int word : words.meant) {
      if (words.others.mark(word) >= 0) {
        named.add(alphabet.name(word));
        result.arc(0, 0, alphabet.name(word), alphabet.name(words.others.mark(word)));
      }
    }
    named.stream()
        .filter(word -> !ofAsides.contains(word))
        .forEach(word -> result.arc(0, 0, word, word).arc(0, 0, word, ANY_WORD));
    return result.build();
  }

  /** Returns the marker as it must stand where some of its words can be members of sets. */
  Stage amongSets(Stage marker) {
    return Stage.of(
        extended -> new Unnaming(marker.machine(extended), words.asides.words), marker.written());
  }

  /** It names the words of asides. */
  @Override
  public boolean names(int word) {
    return words.asides.words.get(word);
  }

  @Override
  public boolean editsMembers() {
    return Stream.of(Rate.REPEAT, Rate.REPAIR, Rate.REPLACE, Rate.TYPOS, Rate.ANNOUNCED)
        .anyMatch(rate -> speaker.rate(rate) > 0);
  }

  @Override
  public Draw draw(List<String> sentence, Alphabet extended, RandomGenerator random) {
    Utterance said = new Utterance(this, sentence, extended, random);
    return new Draw(said.cost(), said::trace);
  }

  @Override
  public Machine machine(Alphabet extended) {
    return new SpeakerMachine(this, extended);
  }

  @Override
  public Vocabulary written() {
    return written;
  }

  @Override
  public Stage summing(boolean countsNext) {
    return Stage.of(extended -> new SummingSpeaker(this, extended, countsNext), written);
  }

  @Override
  public Stage unheard() {
    return Stage.of(extended -> new UnheardSpeaker(this, extended), written);
  }

  @Override
  public double entropy(int outcome) {
    return UnheardSpeaker.entropy(outcome, this);
  }

  @Override
  public Map<String, Weight> nextWords(Map<Integer, Weight> outcomes, Alphabet extended) {
    return SummingSpeaker.words(outcomes, words, extended);
  }
}
