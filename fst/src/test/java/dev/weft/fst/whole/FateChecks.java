package dev.weft.fst.whole;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.weft.core.Weight;
import dev.weft.fst.Analysis;
import dev.weft.fst.Composition;
import dev.weft.fst.Link;
import dev.weft.fst.Match;
import dev.weft.fst.Recovery;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;

/** Compares the fates of heard words with the alignments of all analyses. */
final class FateChecks {
  private static final Offset<Double> CLOSE = within(1e-7);

  private FateChecks() {}

  /** The analyses are known to be right by now, so their alignments say what the fates must be. */
  static void check(Drawn drawn, List<Analysis<Weight>> all, int after) {
    if (drawn.heard() == null || all.isEmpty()) {
      return;
    }
    if (drawn.heard().size() > 1) {
      ofLattice(drawn, all, after);
      return;
    }
    List<String> heard = drawn.heard().keySet().iterator().next();
    double total = all.stream().mapToDouble(analysis -> analysis.weight().probability()).sum();
    double[][] expected = new double[heard.size()][3];
    for (Analysis<Weight> analysis : all) {
      List<Integer> fates = fates(analysis, after);
      int at =
          drawn.match() == Match.SUFFIX
              ? fates.size() - heard.size()
              : Collections.indexOfSubList(analysis.output(), heard);
      IntStream.range(0, heard.size())
          .forEach(i -> expected[i][fates.get(at + i)] += analysis.weight().probability() / total);
    }
    List<Recovery.Fate> found = Recovery.of(drawn.composition()).fatesAfter(after);
    assertThat(found).hasSameSizeAs(heard);
    for (int i = 0; i < heard.size(); i++) {
      Recovery.Fate fate = found.get(i);
      assertThat(new double[] {fate.meant(), fate.inserted(), fate.substituted()})
          .containsExactly(expected[i], CLOSE);
    }
  }

  private static List<Integer> fates(Analysis<Weight> analysis, int after) {
    List<Integer> fates = new ArrayList<>();
    for (Link link : analysis.alignmentAfter(after)) {
      boolean kept =
          link.input().size() <= 1 && Collections.indexOfSubList(link.output(), link.input()) == 0;
      IntStream.range(0, link.output().size())
          .forEach(i -> fates.add(!kept ? 2 : i < link.input().size() ? 0 : 1));
    }
    return fates;
  }

  /** The arcs of one word add up to how often that word has each fate. */
  private static void ofLattice(Drawn drawn, List<Analysis<Weight>> all, int after) {
    Composition<Weight> model = drawn.composition();
    if (drawn.match() != Match.WHOLE || model.transducersOnWords() < model.transducers().size()) {
      return;
    }
    double total = all.stream().mapToDouble(analysis -> analysis.weight().probability()).sum();
    Map<String, double[]> missing = new HashMap<>();
    for (Analysis<Weight> analysis : all) {
      List<Integer> fates = fates(analysis, after);
      for (int i = 0; i < fates.size(); i++) {
        missing.computeIfAbsent(analysis.output().get(i), word -> new double[3])[fates.get(i)] +=
            analysis.weight().probability() / total;
      }
    }
    for (Recovery.Fate fate : Recovery.of(model).fatesAfter(after)) {
      double[] own = missing.computeIfAbsent(fate.word(), word -> new double[3]);
      own[0] -= fate.meant();
      own[1] -= fate.inserted();
      own[2] -= fate.substituted();
    }
    assertThat(missing)
        .allSatisfy((word, rest) -> assertThat(rest).containsExactly(new double[3], CLOSE));
  }
}
