package dev.weft.fst.whole;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Some words that a stage has written so far, on one path.
 *
 * @param unnamed the members of sets that nothing has named yet. A path counts only if none is
 *     left.
 */
record Said(List<Word> words, double weight, Set<Word> unnamed) {
  /** One occurrence of a word. Its copies are the same object. */
  static final class Word {
    final String name;
    boolean isMember;

    Word(String name) {
      this.name = name;
    }
  }

  Said times(double factor) {
    return new Said(words, weight * factor, unnamed);
  }

  Said plus(Word word) {
    return new Said(Stream.concat(words.stream(), Stream.of(word)).toList(), weight, unnamed);
  }

  Said plus(String name) {
    return plus(new Word(name));
  }

  Said naming(Word word) {
    return new Said(
        words, weight, unnamed.stream().filter(other -> other != word).collect(Collectors.toSet()));
  }

  Said emptied() {
    return new Said(List.of(), weight, unnamed);
  }

  /** Writes a set: as its name, and as each of some members. */
  List<Said> plusAny(String set, Stream<String> members) {
    Stream<Said> named =
        members
            .map(Word::new)
            .peek(word -> word.isMember = true)
            .map(
                word ->
                    new Said(
                        plus(word).words,
                        weight,
                        Stream.concat(unnamed.stream(), Stream.of(word))
                            .collect(Collectors.toSet())));
    return Stream.concat(Stream.of(plus(set)), named).toList();
  }

  List<String> names() {
    return words.stream().map(word -> word.name).toList();
  }
}
