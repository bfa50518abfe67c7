package dev.weft.io;

import dev.weft.core.Grammar;
import dev.weft.core.Weight;
import dev.weft.fst.Morphology;
import dev.weft.fst.Transducer;
import java.util.List;
import java.util.Optional;

/**
 * What the files of a model hold, before they are composed. {@link ModelFiles#parts} reads them.
 *
 * @param grammar still has the {@linkplain Morphology#isTemplate templates} of an open lexicon
 * @param beforeGenerator the transducers between the grammar and the generator
 * @param transducers those after the generators
 * @param areSpelled whether those run on letters
 * @param rejected what becomes of a terminal that the generator rejects
 */
public record ModelParts(
    Grammar<Weight> grammar,
    List<Transducer<Weight>> beforeGenerator,
    Optional<Morphology<Weight>> morphology,
    Optional<Transducer<Weight>> postGenerator,
    List<Transducer<Weight>> transducers,
    boolean areSpelled,
    ModelFiles.Rejected rejected) {}
