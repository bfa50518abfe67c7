package dev.weft.fst.machine;

import dev.weft.core.Weight;
import dev.weft.fst.speaker.Speaker;
import java.util.function.Function;

/**
 * What a transducer that is computed on demand is made from.
 *
 * @param <W> the type of the weights
 * @param weights converts each of its probabilities
 */
public record SpeakerRates<W>(Speaker speaker, Function<Weight, W> weights) {}
