package dev.weft.tasks.commands;

import dev.weft.core.Grammar;
import dev.weft.core.Semirings;
import dev.weft.core.Tree;
import dev.weft.core.Weight;
import dev.weft.fst.Arc;
import dev.weft.fst.Composition;
import dev.weft.fst.Match;
import dev.weft.fst.Transducer;
import dev.weft.fst.speaker.Rate;
import dev.weft.fst.speaker.Speaker;
import dev.weft.tasks.text.Piece;
import dev.weft.tasks.text.WrittenText;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A command grammar with its speaker, and the rival model that something else was said. Safe to
 * share.
 */
final class CommandModel {
  /** The rival gives this chance to each word. */
  private static final Weight ANY_WORD = Weight.of(0.002);

  /** The chance that a word is heard as one that sounds like it. */
  private static final double MISHEARD = 0.1;

  /** What recognisers write for silence and noise, and after a word for its pronunciation. */
  private static final Pattern NO_SPEECH =
      Pattern.compile(
          "(?i)<sil>|!sil|<noise>|\\[(noise|silence|laughter)]|\\+\\+\\w+\\+\\+|(?<=.)\\(\\d+\\)$");

  private static final Composition<Weight> SILENCE =
      Composition.of(Grammar.builder(Semirings.REAL, "S").rule("S", Weight.ONE).build());

  private final Composition<Weight> grammar;
  private final Composition<Weight> model;
  private final WrittenText reader;

  CommandModel(
      Grammar<Weight> own,
      Map<String, RuleList> lists,
      Transducer<Weight> channel,
      @Nullable SoundAlikes sounds) {
    Grammar<Weight> correcting =
        CommandGrammar.correcting(
            CommandGrammar.filled(own, lists),
            lists.keySet(),
            channel.speaker().orElse(Speaker.FLUENT));
    grammar = Composition.of(correcting);
    model =
        grammar.then(
            sounds == null
                ? List.of(channel)
                : mishearing(channel, sounds.of(correcting.terminals())));
    reader = WrittenText.of(model).withOptionalMarks();
  }

  /**
   * A speaker without substitutions takes the confusions itself, which is quicker than one more
   * stage.
   */
  private static List<Transducer<Weight>> mishearing(
      Transducer<Weight> channel, Map<String, Map<String, Double>> confusions) {
    UnaryOperator<Speaker> confusing =
        speaker -> speaker.with(Rate.SUBSTITUTE, MISHEARD).withConfusions(confusions);
    return channel
        .speaker()
        .filter(
            speaker ->
                Arrays.stream(Rate.values())
                    .noneMatch(rate -> rate.isError() && speaker.rate(rate) > 0))
        .map(speaker -> List.of(Transducer.of(confusing.apply(speaker))))
        .orElseGet(() -> List.of(channel, Transducer.of(confusing.apply(Speaker.FLUENT))));
  }

  List<Interpretation> rank(String line, Function<Tree, Optional<Object>> values) {
    List<Piece> pieces = Piece.of(line);
    long words = pieces.stream().filter(Piece::isWord).count();
    return rank(
        reader.read(pieces).lattice(), Weight.ofCost((double) words * ANY_WORD.cost()), values);
  }

  List<Interpretation> rank(Transducer<Weight> lattice, Function<Tree, Optional<Object>> values) {
    Transducer.Builder<Weight> words = Transducer.builder(Semirings.REAL);
    Transducer.Builder<Weight> anyWords = Transducer.builder(Semirings.REAL);
    for (Transducer.Builder<Weight> copy : List.of(words, anyWords)) {
      lattice.initialWeights().forEach(copy::initial);
      lattice.finalWeights().forEach(copy::accepting);
    }
    Map<List<String>, String> spoken = new HashMap<>();
    for (Arc<Weight> arc : lattice.arcs()) {
      String word =
          spoken.computeIfAbsent(
              arc.input(), label -> NO_SPEECH.matcher(String.join(" ", label)).replaceAll(""));
      words.arc(arc.source(), arc.target(), word, word, arc.weight());
      anyWords.arc(
          arc.source(),
          arc.target(),
          "",
          "",
          word.isEmpty() ? arc.weight() : arc.weight().times(ANY_WORD));
    }
    Transducer<Weight> read = reader.read(words.build());
    Set<String> unknown = Set.copyOf(model.unknownWords(read.symbols()));
    return rank(
        SmallLattice.of(read, word -> !unknown.contains(word)),
        SILENCE.observingLattice(anyWords.build(), Match.WHOLE).total(),
        values);
  }

  private List<Interpretation> rank(
      Transducer<Weight> heard, Weight other, Function<Tree, Optional<Object>> values) {
    return new ValueRanking(grammar, values).of(model.observingLattice(heard, Match.WHOLE), other);
  }
}
