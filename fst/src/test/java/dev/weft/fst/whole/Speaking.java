package dev.weft.fst.whole;

import dev.weft.fst.speaker.Rate;
import dev.weft.fst.speaker.Speaker;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Each way in which a speaker says one sentence, by the steps that the manual lists. False starts
 * and retries are left out.
 *
 * @param writing writes a word of the vocabulary, which may be a set
 * @param errors how many may still be made
 */
record Speaking(
    Speaker speaker,
    List<String> vocabulary,
    List<Said.Word> meant,
    UnaryOperator<String> classOf,
    BiFunction<Said, String, List<Said>> writing,
    Consumer<Said> then,
    int errors) {
  /** How far an attempt is from its one miss. */
  private enum Miss {
    OPEN,
    SLIPPING,
    OVER
  }

  /** An attempt before the word {@code at}. The repair reaches up to {@code end}. */
  private record Attempt(int at, int end, int place, int length, Miss miss) {}

  private double rate(Rate rate) {
    return rate == Rate.INSERT && vocabulary.isEmpty() ? 0 : speaker.rate(rate);
  }

  private Speaking erring() {
    return new Speaking(speaker, vocabulary, meant, classOf, writing, then, errors - 1);
  }

  private List<List<String>> asides() {
    return speaker.asides().stream()
        .map(aside -> List.of(aside.split(" ")))
        .filter(words -> rate(Rate.ASIDE) > 0 && vocabulary.containsAll(words))
        .toList();
  }

  /** A speaker names the words of asides, since it watches for them. */
  void start(Said before) {
    Said said = before;
    for (Said.Word word : meant) {
      said =
          asides().stream().anyMatch(aside -> aside.contains(word.name)) ? said.naming(word) : said;
    }
    between(0, said);
  }

  /** Says any fillers and inserted words, and then goes on. */
  private void fill(Said said, BiConsumer<Speaking, Said> next) {
    if (said.weight() == 0) {
      return;
    }
    if (errors == 0) {
      next.accept(this, said);
      return;
    }
    speaker.fillers().forEach((word, p) -> erring().fill(said.plus(word).times(p), next));
    anyOf(vocabulary, said.times(rate(Rate.INSERT))).forEach(more -> erring().fill(more, next));
    double fillers = speaker.fillers().values().stream().mapToDouble(p -> p).sum();
    next.accept(this, said.times(1 - fillers - rate(Rate.INSERT)));
  }

  private Stream<Said> anyOf(List<String> words, Said said) {
    return words.stream()
        .flatMap(word -> writing.apply(said.times(1.0 / words.size()), word).stream());
  }

  private void between(int at, Said said) {
    fill(said, (now, filled) -> now.next(at, filled));
  }

  /** Makes any announced attempt, and returns what is said if there is none. */
  private Said announced(int at, int end, Said before) {
    if (errors == 0 || rate(Rate.ANNOUNCED) == 0) {
      return before;
    }
    Said said = before.times(rate(Rate.ANNOUNCED));
    Said other = said.times(1 - rate(Rate.ANNOUNCED_COPY));
    String name = meant.get(at).name;
    Map<String, String> kinds = speaker.announcing().kinds();
    String kind = kinds.get(vocabulary.contains(name) ? name : classOf.apply(name));
    Stream.of(
            Stream.of(said.times(rate(Rate.ANNOUNCED_COPY)).plus(meant.get(at))),
            guesses(
                other.times(rate(Rate.ANNOUNCED_ALIKE)),
                word -> kind == null || kind.equals(kinds.get(word))),
            guesses(other.times(1 - rate(Rate.ANNOUNCED_ALIKE)), word -> true))
        .flatMap(some -> some)
        .forEach(begun -> erring().guessed(at, end, 1, begun));
    return before.times(1 - rate(Rate.ANNOUNCED));
  }

  private Stream<Said> guesses(Said said, Predicate<String> fits) {
    ToDoubleFunction<String> frequency =
        word -> speaker.announcing().frequencies().getOrDefault(word, 1.0);
    double sum = vocabulary.stream().filter(fits).mapToDouble(frequency).sum();
    return vocabulary.stream()
        .filter(fits)
        .flatMap(
            word -> writing.apply(said.times(frequency.applyAsDouble(word) / sum), word).stream());
  }

  private void guessed(int at, int end, int length, Said said) {
    if (said.weight() == 0) {
      return;
    }
    double longer = length < speaker.longestAttempt() ? rate(Rate.ANNOUNCED_LONGER) : 0;
    guesses(said.times(longer), word -> true).forEach(more -> guessed(at, end, length + 1, more));
    terms(
        said.times(1 - longer),
        paused ->
            speaker
                .announcing()
                .announcements()
                .forEach((word, p) -> edit(at, end, paused.plus(word).times(p))));
  }

  private void next(int at, Said before) {
    if (at == meant.size()) {
      then.accept(before);
      return;
    }
    if (errors == 0) {
      between(at + 1, before.plus(meant.get(at)));
      return;
    }
    Said said = announced(at, at + 1, before);
    speak(at, said.times(1 - rate(Rate.REPAIR)));
    Said trying = said.times(rate(Rate.REPAIR));
    int end = at + 1;
    for (List<String> aside : asides()) {
      int same =
          (int)
              IntStream.range(0, aside.size())
                  .takeWhile(
                      i -> at + i < meant.size() && meant.get(at + i).name.equals(aside.get(i)))
                  .count();
      end = Math.max(end, at + Math.min(same + 1, aside.size()));
      if (same == aside.size()) {
        erring()
            .word(
                new Attempt(at, at + same, at + same, 0, Miss.OPEN),
                trying.times(rate(Rate.ASIDE)));
        trying = trying.times(1 - rate(Rate.ASIDE));
      }
    }
    erring().word(new Attempt(at, end, at, 0, Miss.OPEN), trying);
  }

  private void word(Attempt now, Said said) {
    if (now.miss == Miss.OVER) {
      copy(now, 0, Miss.OVER, said);
      return;
    }
    double slip =
        rate(
            now.miss == Miss.SLIPPING
                ? Rate.SLIP_AFTER_SLIP
                : now.length == 0 ? Rate.SLIP : Rate.SLIP_AFTER_COPY);
    slips(said.times(slip))
        .forEach(
            slipped ->
                goOn(
                    new Attempt(now.at, now.end, now.place, now.length + 1, Miss.SLIPPING),
                    slipped));
    Said copying = said.times(1 - slip);
    if (now.miss == Miss.SLIPPING) {
      copy(now, 0, Miss.OVER, copying.times(rate(Rate.SLIP_EXTRA)));
      copy(now, 1, Miss.OVER, copying.times(1 - rate(Rate.SLIP_EXTRA)));
    } else {
      double ahead = rate(now.length == 0 ? Rate.AHEAD : Rate.AHEAD_AFTER_COPY);
      copy(now, 0, Miss.OPEN, copying.times(1 - ahead));
      copy(now, 1, Miss.OVER, copying.times(ahead * (1 - rate(Rate.AHEAD_FURTHER))));
      copy(now, 2, Miss.OVER, copying.times(ahead * rate(Rate.AHEAD_FURTHER)));
    }
  }

  private List<Said> slips(Said said) {
    double share =
        (1 - speaker.slips().values().stream().mapToDouble(p -> p).sum()) / vocabulary.size();
    return Stream.concat(vocabulary.stream(), speaker.slips().keySet().stream())
        .distinct()
        .flatMap(
            word ->
                writing
                    .apply(
                        said.times(
                            speaker.slips().getOrDefault(word, 0.0)
                                + (vocabulary.contains(word) ? share : 0)),
                        word)
                    .stream())
        .filter(slipped -> slipped.weight() > 0)
        .toList();
  }

  private void copy(Attempt now, int skipped, Miss miss, Said said) {
    int place = now.place + skipped;
    if (said.weight() > 0 && place < meant.size()) {
      goOn(
          new Attempt(now.at, Math.max(now.end, place + 1), place + 1, now.length + 1, miss),
          said.plus(meant.get(place)));
    } else if (now.length == 0) {
      repair(now.at + 1, meant.size(), said.plus(meant.get(now.at)));
    } else {
      edit(now.at, meant.size(), said);
    }
  }

  private void goOn(Attempt now, Said said) {
    double longer = now.length < speaker.longestAttempt() ? rate(Rate.LONGER) : 0;
    if (longer > 0) {
      word(now, said.times(longer));
    }
    edit(now.at, now.end, said.times(1 - longer));
  }

  private void edit(int at, int end, Said said) {
    terms(said, edited -> repair(at, end, edited));
  }

  private void terms(Said said, Consumer<Said> next) {
    speaker.editingTerms().forEach((term, chance) -> next.accept(said.plus(term).times(chance)));
    next.accept(said.times(1 - speaker.editingTerms().values().stream().mapToDouble(p -> p).sum()));
  }

  private void repair(int at, int end, Said said) {
    if (at < Math.min(end, meant.size())) {
      fill(
          said,
          (now, filled) ->
              now.repair(at + 1, end, now.announced(at, end, filled).plus(meant.get(at))));
    } else {
      between(at, said);
    }
  }

  private void speak(int at, Said before) {
    Said.Word word = meant.get(at);
    stop(before.times(rate(Rate.BREAK_OFF)));
    Said said = before.times(1 - rate(Rate.BREAK_OFF));
    boolean known = vocabulary.contains(word.name);
    double substitute = known && word.name.equals("a") ? rate(Rate.SUBSTITUTE) : 0;
    Set<String> typos = known && rate(Rate.TYPOS) > 0 ? typos(word.name) : Set.of();
    double all =
        rate(Rate.REPLACE)
            + substitute
            + (typos.isEmpty() ? 0 : rate(Rate.TYPOS))
            + rate(Rate.DROP)
            + rate(Rate.REPEAT)
            + rate(Rate.SWAP);
    between(at + 1, said.plus(word).times(1 - all));
    Consumer<Said> erred = wrong -> erring().between(at + 1, wrong);
    erred.accept(said.times(rate(Rate.DROP)));
    erred.accept(said.plus(word).plus(word).times(rate(Rate.REPEAT)));
    erred.accept(said.plus("b").times(substitute));
    typos.forEach(typo -> erred.accept(said.plus(typo).times(rate(Rate.TYPOS) / typos.size())));
    String entry = known ? word.name : classOf.apply(word.name);
    List<String> others = vocabulary.stream().filter(other -> !other.equals(entry)).toList();
    anyOf(others.isEmpty() ? vocabulary : others, said.times(rate(Rate.REPLACE))).forEach(erred);
    Said swapped = said.times(rate(Rate.SWAP));
    if (at + 1 == meant.size()) {
      stop(swapped.plus(word));
    } else {
      erring().between(at + 2, swapped.plus(meant.get(at + 1)).plus(word));
    }
  }

  private void stop(Said said) {
    if (said.weight() > 0) {
      then.accept(said);
    }
  }

  private Set<String> typos(String word) {
    Predicate<String> hasLetters = text -> !text.startsWith("@") && text.matches(".*[a-z].*");
    Set<String> typos = new TreeSet<>();
    for (int i = 0; i <= word.length() && hasLetters.test(word); i++) {
      String before = word.substring(0, i);
      String after = word.substring(Math.min(i + 1, word.length()));
      for (char letter :
          vocabulary.stream()
              .filter(hasLetters)
              .collect(Collectors.joining())
              .replaceAll("[^a-z]", "")
              .toCharArray()) {
        Collections.addAll(typos, before + letter + word.substring(i), before + letter + after);
      }
      typos.add(before + after);
      typos.add(
          after.isEmpty() ? word : before + after.charAt(0) + word.charAt(i) + after.substring(1));
    }
    typos.removeAll(Set.of(word, ""));
    return typos;
  }
}
