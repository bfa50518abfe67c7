package dev.weft.fst.whole;

import static dev.weft.fst.whole.CascadeProperties.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.core.Grammar;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.fst.Analysis;
import dev.weft.fst.Arc;
import dev.weft.fst.Composition;
import dev.weft.fst.Match;
import dev.weft.fst.Surprisals;
import dev.weft.fst.Transducer;
import dev.weft.fst.speaker.Rate;
import dev.weft.fst.speaker.Speaker;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A speaker who gets unseen words from another machine, which the enumeration leaves out. */
class SpokenSetsTest {
  private static final Weight HALF = Weight.parse("1/2");

  /** Writes "a" as some words, and an unseen word as others, in which its class is a copy. */
  private static Composition<Weight> model(
      List<String> forA, List<String> forUnseen, Speaker speaker) {
    Grammar<Weight> grammar =
        Grammar.builder(Semirings.REAL, "S")
            .rule("S", HALF, Symbol.terminal("a"))
            .rule("S", HALF, Symbol.terminal(Drawn.ANY))
            .build();
    Transducer<Weight> before =
        Transducer.builder(Semirings.REAL)
            .initial(0, Weight.ONE)
            .accepting(0, Weight.ONE)
            .arc(new Arc<>(0, 0, List.of("a"), forA, Weight.ONE))
            .arc(new Arc<>(0, 0, List.of(Drawn.ANY), forUnseen, Weight.ONE))
            .build();
    return Composition.of(grammar, before, Transducer.of(speaker));
  }

  @Test
  void aSpeakerKeepsTheTotalThoughItsVocabularyHasUnseenWords() {
    Speaker replacing = Speaker.FLUENT.with(Rate.REPLACE, 0.25);
    for (String word : List.of("b", "e\u0301")) {
      Composition<Weight> model = model(List.of(word), List.of(Drawn.ANY), replacing);
      assertClose(model.total().probability(), 1);
      assertThatThrownBy(model::toGrammar)
          .hasMessageContaining("unseen word is repeated, replaced");
    }
  }

  @Test
  void samplesHaveTheWordsThatAnAsideNames() {
    Composition<Weight> model =
        model(List.of("b"), List.of(Drawn.ANY), Speaker.FLUENT.withAsides(List.of("b")));
    assertClose(model.total().probability(), 1.5);
    Iterator<Analysis<Weight>> samples = model.samples(new Random(1));
    assertThat(Stream.generate(samples::next).limit(100).map(sample -> sample.input().get(0)))
        .containsOnly("a", "b", Drawn.ANY);
  }

  /**
   * The first stage writes "b" itself, and as any unseen word. Both engines count each way once.
   */
  @Test
  void aWrittenClassHasAListedWordOnce() {
    Composition<Weight> model =
        model(List.of("b", Drawn.ANY), List.of(Drawn.ANY), Speaker.FLUENT)
            .observing(List.of("b", "b"));
    assertClose(model.total().probability(), 0.5);
    assertClose(Composition.of(model.toGrammar()).total().probability(), 0.5);
  }

  /** Either word is said twice. One copy is kept, and the other replaced. */
  @Test
  void oneCopyOfAnUnseenWordMayBeReplaced() {
    Composition<Weight> model =
        model(
            List.of("a", "a"),
            List.of(Drawn.ANY, Drawn.ANY),
            Speaker.FLUENT.with(Rate.REPLACE, 0.25));
    assertClose(model.observing(List.of("v", "a")).total().probability(), 0.75 * 0.25);
    assertClose(model.next(List.of("v")).words().get("a"), 0.375);
  }

  @Test
  void aLaterCopyOfAnUnseenWordCountsAfterAPrefix() {
    Speaker speaker = Speaker.FLUENT.with(Rate.SWAP, 0.25).with(Rate.TYPOS, 0.25);
    Composition<Weight> model = model(List.of("a"), List.of(Drawn.ANY, "a", Drawn.ANY), speaker);
    List<String> prefix = List.of("v");
    assertClose(model.next(prefix).words().get("v"), 0.25);
    Grammar<Weight> written = model.observing(prefix, Match.PREFIX).toGrammar();
    assertClose(
        Surprisals.of(model, prefix).entropies().get(1),
        Surprisals.of(Composition.of(written), List.of()).entropies().get(0));
  }
}
