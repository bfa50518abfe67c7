package dev.weft.tasks.transcripts;

import dev.weft.core.Weight;
import dev.weft.fst.Analysis;
import dev.weft.fst.Composition;
import dev.weft.fst.Link;
import dev.weft.fst.Match;
import dev.weft.fst.Recovery;
import dev.weft.tasks.text.Piece;
import dev.weft.tasks.text.WrittenLine;
import dev.weft.tasks.text.WrittenText;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds what a speaker takes back: the words that a model's best analysis has as inserted. Safe to
 * share.
 */
final class Repairs {
  final Composition<Weight> model;
  private final Language language;
  private final WrittenText reader;
  private final Map<String, Weight> signs = new HashMap<>();

  Repairs(Composition<Weight> model, Language language) {
    this.model = model;
    this.language = language;
    for (Sign sign : Sign.values()) {
      signs.put(sign.word(language), Weight.of(sign.weight));
    }
    reader = WrittenText.of(model).withOptionalMarks().withNumeralsAsWritten();
  }

  /** Returns a window as the model hears it. */
  WrittenLine heard(Window window) {
    Patterns patterns = new Patterns(language, window);
    List<Piece> pieces = new ArrayList<>();
    for (int i = 0; i < window.words().size(); i++) {
      Piece word = window.words().get(i).piece;
      pieces.add(new Piece(word.text(), word.start(), word.end(), true));
      Word pause = window.pauses().get(i).orElse(null);
      if (pause != null) {
        String sign = patterns.sign(i, pause).word(language);
        pieces.add(new Piece(sign, pause.piece.start(), pause.piece.end(), false));
      }
    }
    return reader.read(pieces);
  }

  Composition<Weight> observing(WrittenLine line) {
    return model.observingLattice(
        line.lattice(token -> signs.getOrDefault(token.word(), Weight.ONE)), Match.WHOLE);
  }

  /** Marks the words that are taken back, and tells whether the model has any analysis. */
  boolean mark(Window window, boolean withProbabilities) {
    WrittenLine line = heard(window);
    Composition<Weight> observing = observing(line);
    Optional<Analysis<Weight>> best = observing.best();
    BitSet cut = best.map(analysis -> cut(window, line, analysis)).orElseGet(BitSet::new);
    Patterns patterns = new Patterns(language, window);
    for (int from = cut.nextSetBit(0); from >= 0; from = cut.nextSetBit(cut.nextClearBit(from))) {
      int to = cut.nextClearBit(from);
      Cut.Kind kind =
          patterns.isRepeated(from, to)
              ? Cut.Kind.REPETITION
              : patterns.announced(from, to) < to ? Cut.Kind.CORRECTION : Cut.Kind.REPAIR;
      window.words().subList(from, to).forEach(word -> word.cut = kind);
    }
    if (withProbabilities && !cut.isEmpty()) {
      weigh(window, line, Recovery.of(observing).fates());
    }
    return best.isPresent();
  }

  /**
   * Returns the words that an analysis takes back, but for those in a run that breaks a word up, or
   * a phrase to keep.
   */
  BitSet cut(Window window, WrittenLine line, Analysis<Weight> analysis) {
    Iterator<WrittenLine.Token> tokens = line.along(analysis.output()).iterator();
    BitSet cut = new BitSet();
    BitSet meant = new BitSet();
    for (Link link : analysis.edits()) {
      for (int i = 0; i < link.output().size(); i++) {
        WrittenLine.Token token = tokens.next();
        BitSet fate =
            link.input().isEmpty() || (i > 0 && link.output().get(i).equals(link.output().get(0)))
                ? cut
                : meant;
        IntStream.range(0, window.words().size())
            .filter(at -> overlaps(window.words().get(at), token))
            .forEach(fate::set);
      }
    }
    Patterns patterns = new Patterns(language, window);
    for (int from = cut.nextSetBit(0), to; from >= 0; from = cut.nextSetBit(to)) {
      to = cut.nextClearBit(from);
      if (!meant.get(from, to).isEmpty() || patterns.protects(from, to)) {
        cut.clear(from, to);
      } else {
        cut.set(patterns.wholeFrom(from, to), to);
      }
    }
    return cut;
  }

  private static boolean overlaps(Word word, WrittenLine.Token token) {
    return token.start() < word.piece.end() && word.piece.start() < token.end();
  }

  /** Each reading of a word has one token at its start, so their chances add up. */
  private static void weigh(Window window, WrittenLine line, List<Recovery.Fate> fates) {
    List<WrittenLine.Token> tokens = line.tokens();
    for (Word word : window.words()) {
      int start = word.piece.start();
      word.probability =
          Math.min(
              1,
              IntStream.range(0, tokens.size())
                  .filter(i -> tokens.get(i).start() <= start && start < tokens.get(i).end())
                  .mapToDouble(i -> fates.get(i).inserted())
                  .sum());
    }
  }
}
