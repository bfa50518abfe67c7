package dev.weft.fst;

import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.fst.speaker.Rate;
import dev.weft.fst.speaker.Speaker;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * A speaker's channel written out from its definition, for a few sentences over a and b. Each has
 * its own states, so what is meant is known from the start.
 */
final class WrittenSpeaker {
  private final Speaker speaker;
  private final Transducer.Builder<Weight> result = Transducer.builder(Semirings.REAL);
  private final Map<List<?>, Integer> states = new HashMap<>();
  private List<String> meant;

  /** How far a repair is from its one miss. */
  private enum Miss {
    OPEN,
    SLIPPING,
    OVER
  }

  /** A repair before the word {@code at}, whose attempts start {@code lead} words on. */
  private record Repair(int at, int covered, int lead, Miss miss) {
    Repair with(Miss other) {
      return new Repair(at, covered, lead, other);
    }
  }

  private WrittenSpeaker(Speaker speaker) {
    this.speaker = speaker;
  }

  static Transducer<Weight> of(Speaker speaker, Collection<List<String>> sentences) {
    WrittenSpeaker writer = new WrittenSpeaker(speaker);
    for (List<String> sentence : sentences) {
      writer.meant = sentence;
      writer.result.initial(writer.between(0, 0, true), Weight.ONE);
    }
    return writer.result.build();
  }

  private int state(IntConsumer arcs, Object... key) {
    List<?> whole = List.of(meant, List.of(key));
    if (!states.containsKey(whole)) {
      states.put(whole, result.newState());
      arcs.accept(states.get(whole));
    }
    return states.get(whole);
  }

  private void arc(int from, int to, String input, String output, double chance) {
    List<String> words = output.isEmpty() ? List.of() : List.of(output.split(" "));
    result.arc(
        new Arc<>(
            from,
            to,
            input.isEmpty() ? List.of() : List.of(input),
            words,
            Weight.of(Math.max(0, chance))));
  }

  private static double rest(Map<String, Double> chances) {
    return 1 - chances.values().stream().mapToDouble(p -> p).sum();
  }

  private void slips(int from, int to, double chance) {
    for (String word : List.of("a", "b", "uh")) {
      arc(
          from,
          to,
          "",
          word,
          chance
              * (speaker.slips().getOrDefault(word, 0.0)
                  + (word.equals("uh") ? 0 : rest(speaker.slips()) / 2)));
    }
  }

  private void terms(int from, int to, double chance) {
    speaker.editingTerms().forEach((term, p) -> arc(from, to, "", term, chance * p));
    arc(from, to, "", "", chance * rest(speaker.editingTerms()));
  }

  private int between(int at, int covered, boolean opening) {
    return between(new Repair(at, covered, 0, Miss.OVER), opening);
  }

  private int between(Repair repair, boolean opening) {
    int at = repair.at;
    int covered = repair.covered;
    return state(
        from -> {
          speaker.fillers().forEach((word, p) -> arc(from, from, "", word, p));
          List.of("a", "b")
              .forEach(word -> arc(from, from, "", word, speaker.rate(Rate.INSERT) / 2));
          double go = rest(speaker.fillers()) - speaker.rate(Rate.INSERT);
          if (opening) {
            int falseStart = result.newState();
            slips(from, falseStart, go * speaker.rate(Rate.RESTART));
            slips(falseStart, falseStart, speaker.rate(Rate.RESTART_LONGER));
            terms(falseStart, from, 1 - speaker.rate(Rate.RESTART_LONGER));
            go *= 1 - speaker.rate(Rate.RESTART);
          }
          if (at == meant.size()) {
            result.accepting(from, Weight.of(go));
            return;
          }
          announced(
              from,
              new Repair(at, Math.max(1, covered), repair.lead, Miss.OVER),
              go * speaker.rate(Rate.ANNOUNCED));
          go *= 1 - speaker.rate(Rate.ANNOUNCED);
          double tries = speaker.rate(covered > 0 ? Rate.RETRY : Rate.REPAIR);
          if (covered > 0) {
            arc(from, trying(repair, 0, repair.lead), "", "", go * tries);
            arc(
                from,
                between(
                    new Repair(at + 1, covered - 1, Math.max(0, repair.lead - 1), Miss.OVER),
                    false),
                meant.get(at),
                meant.get(at),
                go * (1 - tries));
          } else {
            begin(from, at, go * tries);
            speak(from, at, go * (1 - tries));
          }
        },
        "between",
        repair,
        opening);
  }

  private void announced(int from, Repair repair, double chance) {
    if (chance == 0) {
      return;
    }
    String word = meant.get(repair.at);
    double other = chance * (1 - speaker.rate(Rate.ANNOUNCED_COPY));
    Map<String, String> kinds = speaker.announcing().kinds();
    arc(from, guessed(repair, 1), "", word, chance - other);
    guesses(
        from,
        guessed(repair, 1),
        other * speaker.rate(Rate.ANNOUNCED_ALIKE),
        some -> !kinds.containsKey(word) || kinds.get(word).equals(kinds.get(some)));
    guesses(
        from, guessed(repair, 1), other * (1 - speaker.rate(Rate.ANNOUNCED_ALIKE)), some -> true);
  }

  private void guesses(int from, int to, double chance, Predicate<String> fits) {
    List<String> words = Stream.of("a", "b").filter(fits).toList();
    ToDoubleFunction<String> frequency =
        word -> speaker.announcing().frequencies().getOrDefault(word, 1.0);
    words.forEach(
        word ->
            arc(
                from,
                to,
                "",
                word,
                chance
                    * frequency.applyAsDouble(word)
                    / words.stream().mapToDouble(frequency).sum()));
  }

  private int guessed(Repair repair, int done) {
    return state(
        from -> {
          double longer = done < speaker.longestAttempt() ? speaker.rate(Rate.ANNOUNCED_LONGER) : 0;
          if (longer > 0) {
            guesses(from, guessed(repair, done + 1), longer, some -> true);
          }
          terms(from, announcing(repair), 1 - longer);
        },
        "guessed",
        repair,
        done);
  }

  private int announcing(Repair repair) {
    return state(
        from -> {
          int said = result.newState();
          speaker.announcing().announcements().forEach((words, p) -> arc(from, said, "", words, p));
          terms(said, from, speaker.rate(Rate.ANNOUNCED_AGAIN));
          terms(said, between(repair, false), 1 - speaker.rate(Rate.ANNOUNCED_AGAIN));
        },
        "announcing",
        repair);
  }

  /** An attempt here also covers the words that show whether an aside stands here. */
  private void begin(int from, int at, double chance) {
    double here = chance;
    int covered = 1;
    for (String aside : speaker.rate(Rate.ASIDE) > 0 ? speaker.asides() : List.<String>of()) {
      String[] words = aside.split(" ");
      int same =
          Arrays.mismatch(
              words, meant.subList(at, Math.min(meant.size(), at + words.length)).toArray());
      covered = Math.max(covered, same < 0 ? words.length : same + 1);
      if (same < 0) {
        arc(
            from,
            trying(new Repair(at, words.length, words.length, Miss.OPEN), 0, words.length),
            "",
            "",
            here * speaker.rate(Rate.ASIDE));
        here *= 1 - speaker.rate(Rate.ASIDE);
      }
    }
    arc(from, trying(new Repair(at, covered, 0, Miss.OPEN), 0, 0), "", "", here);
  }

  /** The attempt has {@code done} words, and has come to the word {@code place} words on. */
  private int trying(Repair repair, int done, int place) {
    Repair missed = repair.with(Miss.OVER);
    return state(
        from -> {
          if (repair.miss == Miss.OVER) {
            copy(from, repair, done, place, 1);
            return;
          }
          boolean open = repair.miss == Miss.OPEN;
          double slip =
              speaker.rate(
                  !open ? Rate.SLIP_AFTER_SLIP : done == 0 ? Rate.SLIP : Rate.SLIP_AFTER_COPY);
          slips(from, tried(repair.with(Miss.SLIPPING), done + 1, place), slip);
          if (open) {
            double ahead =
                (1 - slip) * speaker.rate(done == 0 ? Rate.AHEAD : Rate.AHEAD_AFTER_COPY);
            copy(from, repair, done, place, 1 - slip - ahead);
            copy(from, missed, done, place + 1, ahead * (1 - speaker.rate(Rate.AHEAD_FURTHER)));
            copy(from, missed, done, place + 2, ahead * speaker.rate(Rate.AHEAD_FURTHER));
          } else {
            copy(from, missed, done, place, (1 - slip) * speaker.rate(Rate.SLIP_EXTRA));
            copy(from, missed, done, place + 1, (1 - slip) * (1 - speaker.rate(Rate.SLIP_EXTRA)));
          }
        },
        "trying",
        repair,
        done,
        place);
  }

  private void copy(int from, Repair repair, int done, int place, double chance) {
    int at = repair.at;
    int left = meant.size() - at;
    if (place < left) {
      Repair covering =
          new Repair(at, Math.max(repair.covered, place + 1), repair.lead, repair.miss);
      arc(from, tried(covering, done + 1, place + 1), "", meant.get(at + place), chance);
    } else if (done == 0) {
      arc(from, between(at + 1, left - 1, false), meant.get(at), meant.get(at), chance);
    } else {
      terms(from, between(new Repair(at, left, 0, repair.miss), false), chance);
    }
  }

  private int tried(Repair repair, int done, int place) {
    return state(
        from -> {
          double longer = done < speaker.longestAttempt() ? speaker.rate(Rate.LONGER) : 0;
          if (longer > 0) {
            arc(from, trying(repair, done, place), "", "", longer);
          }
          Repair after = repair.miss == Miss.SLIPPING ? repair.with(Miss.OVER) : repair;
          terms(from, between(after, false), 1 - longer);
        },
        "tried",
        repair,
        done,
        place);
  }

  /** Only a has a confusion, and it is b. */
  private void speak(int from, int at, double chance) {
    String word = meant.get(at);
    int next = between(at + 1, 0, false);
    arc(from, broken(at + 1), word, "", chance * speaker.rate(Rate.BREAK_OFF));
    double go = chance * (1 - speaker.rate(Rate.BREAK_OFF));
    double substitute = word.equals("a") ? speaker.rate(Rate.SUBSTITUTE) : 0;
    double others =
        Stream.of(Rate.DROP, Rate.REPEAT, Rate.SWAP, Rate.TYPOS, Rate.REPLACE)
            .mapToDouble(speaker::rate)
            .sum();
    arc(from, next, word, word, go * (1 - others - substitute));
    arc(from, next, word, "", go * speaker.rate(Rate.DROP));
    arc(from, next, word, word + " " + word, go * speaker.rate(Rate.REPEAT));
    arc(from, next, word, "b", go * substitute);
    arc(from, next, word, word.equals("a") ? "b" : "a", go * speaker.rate(Rate.REPLACE));
    for (String typo : List.of(word.equals("a") ? "b" : "a", word + word, "ab", "ba")) {
      arc(from, next, word, typo, go * speaker.rate(Rate.TYPOS) / 4);
    }
    if (at + 1 == meant.size()) {
      arc(from, broken(at + 1), word, word, go * speaker.rate(Rate.SWAP));
      return;
    }
    int first = result.newState();
    int second = result.newState();
    arc(from, first, "", meant.get(at + 1), go * speaker.rate(Rate.SWAP));
    arc(first, second, word, word, 1);
    arc(second, between(at + 2, 0, false), meant.get(at + 1), "", 1);
  }

  private int broken(int at) {
    return state(
        from -> {
          if (at == meant.size()) {
            result.accepting(from, Weight.ONE);
          } else {
            arc(from, broken(at + 1), meant.get(at), "", 1);
          }
        },
        "broken",
        at);
  }
}
