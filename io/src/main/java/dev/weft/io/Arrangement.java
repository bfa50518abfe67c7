package dev.weft.io;

import dev.weft.core.Grammar;
import dev.weft.core.InputException;
import dev.weft.core.Message;
import dev.weft.core.Setting;
import dev.weft.core.Weight;
import dev.weft.core.util.Quotes;
import dev.weft.fst.Composition;
import dev.weft.fst.Generator;
import dev.weft.fst.PostGenerator;
import dev.weft.fst.Transducer;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * How the {@link ModelParts} of some files make one composition.
 *
 * @param generatorFile names the generator in messages
 * @param hasNumbersOnly tells whether all its labels are numbers
 * @param onWords how many of the last transducers run on words
 * @param meantAfter how many of them come before the words that are meant
 */
record Arrangement(
    ModelParts parts,
    String generatorFile,
    BooleanSupplier hasNumbersOnly,
    int onWords,
    int meantAfter) {

  /** Composes a grammar without templates with the transducers. */
  Composition<Weight> of(Grammar<Weight> rules, ModelFiles.Rejected policy, ReadOptions told) {
    List<Transducer<Weight>> named = parts.transducers();
    Composition<Weight> model = Composition.of(rules, parts.beforeGenerator());
    if (parts.morphology().isPresent()) {
      Generator<Weight> inflecting = inflecting(model, policy, told);
      inflecting = parts.postGenerator().map(inflecting::withPostGenerator).orElse(inflecting);
      return onWords == 0 ? inflecting.thenSpelled(named) : inflecting.then(named);
    }
    if (parts.postGenerator().isPresent()) {
      model = model.then(List.of(PostGenerator.after(model, parts.postGenerator().orElseThrow())));
    }
    int cut = Math.min(onWords, named.size());
    return model
        .then(named.subList(0, cut))
        .thenSpelled(named.subList(cut, named.size()))
        .withMeantAfter(model.transducers().size() + meantAfter);
  }

  private Generator<Weight> inflecting(
      Composition<Weight> source, ModelFiles.Rejected policy, ReadOptions told) {
    Generator<Weight> inflecting = parts.morphology().orElseThrow().after(source);
    List<String> lacking = inflecting.rejected();
    Message numbers =
        lacking.size() == source.grammar().terminals().size() && hasNumbersOnly.getAsBoolean()
            ? Message.of("; its labels are numbers: ").and(Hints.AS_TEXT)
            : Message.of("");
    List<String> missing = policy == ModelFiles.Rejected.ERROR ? inflecting.missing() : List.of();
    if (!missing.isEmpty()) {
      throw new InputException(
          generatorFile,
          0,
          Message.of("the generator rejects " + Quotes.listed(missing))
              .and(numbers)
              .and("; ", Setting.DROP_REJECTED)
              .and(" leaves out their sentences, and ", Setting.KEEP_REJECTED)
              .and(" copies them"));
    }
    boolean keeps = policy == ModelFiles.Rejected.KEEP;
    if (!lacking.isEmpty()) {
      String fate = keeps ? "kept as they are: " : "dropped: ";
      told.warn(
          Message.of(generatorFile + ": the generator rejects these terminals, which are " + fate)
              .and(Quotes.all(lacking))
              .and(numbers));
    }
    return keeps ? inflecting.keepingRejected() : inflecting.droppingRejected();
  }
}
