package dev.weft.fst.repairs;

import dev.weft.core.Semiring;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.fst.arcs.TransducerStage;
import dev.weft.fst.arcs.UnseenClasses;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.cascade.Component;
import dev.weft.fst.machine.Vocabulary;
import dev.weft.fst.machine.WeightedBuilder;
import dev.weft.fst.machine.WeightedMachine;
import dev.weft.fst.speaker.Speaker;
import java.util.function.Function;

/**
 * A speaker as a cascade takes it: a marker, and then the {@link SpeakerStage}.
 *
 * @param <W> the type of the weights
 * @param machine has one loop for each of the speaker's choices
 * @param weights converts each of its probabilities
 */
public record SpeakerComponent<W>(
    Speaker speaker, WeightedMachine<W> machine, Function<Weight, W> weights)
    implements Component<W> {
  public static SpeakerComponent<Weight> of(Speaker speaker) {
    WeightedBuilder<Weight> choices = WeightedBuilder.looping(Semirings.REAL);
    speaker.choices().forEach((name, chance) -> choices.arc(0, 0, "", ""));
    return new SpeakerComponent<>(speaker, choices.build(), weight -> weight);
  }

  public SpeakerComponent<W> with(Speaker sameChoices) {
    return new SpeakerComponent<>(sameChoices, machine, weights);
  }

  @Override
  public void layOut(Cascade<W> cascade) {
    Vocabulary arriving = cascade.arriving(cascade.size());
    Vocabulary words = arriving.listedIn(cascade.alphabet());
    SpeakerStage stage = new SpeakerStage(cascade.size() + 1, speaker, cascade.alphabet(), words);
    WeightedMachine<W> arcs = stage.marker(cascade.semiring(), words);
    TransducerStage marker =
        new TransducerStage(cascade.size(), arcs, cascade.alphabet(), arriving, UnseenClasses.NONE);
    cascade.add(marker.passesClasses() ? marker : stage.amongSets(marker), arcs);
    cascade.add(stage, stage.events.weighted(cascade.semiring(), weights));
  }

  @Override
  public boolean readsAny() {
    return true;
  }

  @Override
  public <V> Component<V> map(Semiring<V> target, Function<W, V> convert) {
    return new SpeakerComponent<>(speaker, machine.map(target, convert), weights.andThen(convert));
  }
}
