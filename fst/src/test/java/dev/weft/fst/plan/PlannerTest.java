package dev.weft.fst.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The routes for each kind of question. */
class PlannerTest {
  private static final Map<String, Facts.Rules> GRAMMARS =
      Map.of(
          "small", new Facts.Rules(20, 9, 30, 5, 5, false),
          "treebank", new Facts.Rules(9000, 70, 4000, 3500, 3500, false),
          "induced", new Facts.Rules(60_000, 3000, 14_000, 8000, 8000, true),
          "large", new Facts.Rules(30_000, 5000, 25_000, 9000, 4000, false),
          "names", new Facts.Rules(4000, 4, 4010, 1, 0, false),
          "few names", new Facts.Rules(200, 4, 210, 1, 0, false),
          "words", new Facts.Rules(4000, 4, 12, 1, 0, false));

  /** Each stage is a word: front, back, model, inner, and what is measured. */
  private record Measured(String stages, int states, int positions) implements Facts.Measures {
    @Override
    public boolean productExceeds(long arcs) {
      return stages.contains("huge");
    }

    @Override
    public int longestRunOfEpsilons() {
      return stages.contains("silent") ? 500 : 0;
    }

    @Override
    public boolean frontWritesStrings() {
      return stages.contains("phones");
    }

    @Override
    public boolean isRegular() {
      return stages.contains("regular");
    }

    @Override
    public Optional<Facts.Spans> chart() {
      assertThat(stages).as("a chart is not measured here").doesNotContain("huge", "phones");
      return positions == 0
          ? Optional.empty()
          : Optional.of(new Facts.Spans(positions, positions * positions / 2.0));
    }
  }

  private static List<Step> plan(
      String need, String order, String grammar, String stages, int heard, int positions) {
    return Planner.plan(
        new Facts(
            Facts.Need.valueOf(need),
            Facts.Order.valueOf(order),
            GRAMMARS.get(grammar),
            new Facts.Stages(
                stages.contains("front"),
                stages.contains("back"),
                stages.contains("model"),
                stages.contains("inner")),
            new Facts.Heard(heard, false),
            new Measured(stages, Math.max(1, heard), positions)));
  }

  /** A route in small letters has a budget. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          WEIGHTS | NONE    | small     | -                 |    0 |    1 | FOREST
          WEIGHTS | NONE    | treebank  | -                 |   26 |   26 | CHART FOREST
          WEIGHTS | NONE    | treebank  | -                 |  200 |  200 | forest CHART FOREST
          WEIGHTS | NONE    | induced   | -                 |  200 |  200 | CHART FOREST
          WEIGHTS | NONE    | large     | -                 |   10 |   10 | forest CHART FOREST
          WEIGHTS | NONE    | small     | -                 | 5000 |    0 | forest CHART FOREST
          WEIGHTS | NONE    | small     | front inner       |  300 |   50 | CHART FOREST
          WEIGHTS | NONE    | small     | silent regular    |  900 |  900 | AUTOMATON
          WEIGHTS | NONE    | small     | silent            |  900 |  900 | forest CHART FOREST
          EDGES   | NONE    | treebank  | front             |   26 |   26 | FOREST
          RULES   | NONE    | names     | front phones      |   26 |   26 | FOREST
          WEIGHTS | BY_COST | names     | front phones      |   12 |   12 | match shortlist CHART FOREST
          WEIGHTS | NONE    | names     | front phones      |   12 |   12 | shortlist CHART FOREST
          EDGES   | BY_COST | names     | front phones      |   12 |   12 | match shortlist FOREST
          WEIGHTS | BY_COST | few names | front back phones |   12 |   12 | match CHART FOREST
          WEIGHTS | BY_COST | words     | front back phones |   12 |   12 | match CHART FOREST
          WEIGHTS | BY_COST | words     | front             |   12 |   12 | CHART FOREST
          WEIGHTS | BY_COST | treebank  | back model huge   |   26 |    0 | SEARCH CHART FOREST
          WEIGHTS | ANY     | treebank  | back model huge   |   26 |    0 | SEARCH CHART FOREST
          WEIGHTS | BY_COST | treebank  | back model        |   26 |   26 | CHART SEARCH FOREST
          WEIGHTS | BY_COST | treebank  | back model        |   26 |  900 | search CHART SEARCH FOREST
          WEIGHTS | BY_COST | treebank  | back model        |   26 |    0 | CHART SEARCH FOREST
          WEIGHTS | NONE    | treebank  | back model        |   26 |   26 | CHART FOREST
          """)
  void theRoutesFollowFromTheFacts(
      String need,
      String order,
      String grammar,
      String stages,
      int heard,
      int positions,
      String routes) {
    assertThat(plan(need, order, grammar, stages, heard, positions))
        .map(
            step ->
                step.budget() == Step.ALL
                    ? step.route().name()
                    : step.route().name().toLowerCase(Locale.ROOT))
        .containsExactly(routes.split(" "));
  }

  @Test
  void aTrialsBudgetGrowsWithTheChartThatItMaySave() {
    assertThat(
            IntStream.of(100, 1000, 1999, 2001, 9000)
                .mapToObj(n -> plan("WEIGHTS", "NONE", "small", "", n, n).get(0).budget()))
        .isSorted()
        .doesNotHaveDuplicates();
  }
}
