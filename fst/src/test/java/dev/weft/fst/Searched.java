package dev.weft.fst;

import dev.weft.core.Weight;
import dev.weft.fst.answers.InputReadings;
import dev.weft.fst.answers.OutputReadings;
import dev.weft.fst.answers.Questions;
import dev.weft.fst.answers.SlotReadings;
import dev.weft.fst.engine.Searches;
import java.util.Iterator;

/** Asks a composition by the search, however small it is. */
public record Searched(Composition<Weight> model) {
  private Questions<Weight> questions() {
    return model.questions().searching();
  }

  public Iterator<Analysis<Weight>> analyses() {
    return Searches.map(questions().ranked(), Analysis::new);
  }

  public Iterator<Analysis<Weight>> uniqueAnalyses() {
    return Searches.map(new OutputReadings<>(questions()).unique(), Analysis::new);
  }

  public Iterator<Analysis<Weight>> uniqueInputs() {
    return Searches.map(new InputReadings<>(questions()).unique(), Analysis::new);
  }

  public Iterator<Analysis<Weight>> uniqueSlots() {
    return Searches.map(new SlotReadings<>(questions()).unique(), Analysis::new);
  }

  public boolean isEmpty() {
    return questions().isEmpty();
  }
}
