package dev.weft.tasks.sentences;

import dev.weft.fst.PostGenerator;
import dev.weft.io.ModelFiles;
import dev.weft.io.ModelParts;
import dev.weft.tasks.text.Writing;
import java.util.List;
import java.util.Optional;

/** Turns forms into the words of a sentence, one sentence at a time. Safe to share. */
record Realiser(ModelParts parts) {
  /**
   * Returns the best way to say a form, before any post-generator; or nothing if the generator
   * rejects it.
   */
  Optional<List<String>> words(String form) {
    return parts
        .morphology()
        .map(forms -> forms.words(form).stream().findFirst())
        .orElse(Optional.of(List.of(form)))
        .or(
            () ->
                Optional.of(List.of(form))
                    .filter(kept -> parts.rejected() == ModelFiles.Rejected.KEEP));
  }

  /** Returns the words of a sentence, given what the generator writes for each of its forms. */
  List<String> sentence(List<List<String>> generated) {
    List<String> words = generated.stream().flatMap(List::stream).toList();
    return parts.postGenerator().map(rules -> PostGenerator.apply(words, rules)).orElse(words);
  }

  /** Returns the change from one form to another, given their words. */
  Change change(String from, List<String> fromWords, String to, List<String> toWords) {
    return new Change(
        Writing.joined(sentence(List.of(fromWords))),
        Writing.joined(sentence(List.of(toWords))),
        LexicalForm.of(from).changeTo(LexicalForm.of(to)));
  }
}
