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

  private int between(int at, int owed, boolean opening) {
    return between(at, owed, 0, opening);
  }

  private int between(int at, int owed, int lead, boolean opening) {
    return state(
        from -> {
          speaker.fillers().forEach((word, p) -> arc(from, from, "", word, p));
          double go = rest(speaker.fillers());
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
          double tries = speaker.rate(owed > 0 ? Rate.RETRY : Rate.REPAIR);
          if (owed > 0) {
            arc(from, trying(at, owed, lead, 0, Rate.RETRY), "", "", go * tries);
            arc(
                from,
                between(at + 1, owed - 1, Math.max(0, lead - 1), false),
                meant.get(at),
                meant.get(at),
                go * (1 - tries));
          } else {
            begin(from, at, go * tries);
            speak(from, at, go * (1 - tries));
          }
        },
        "between",
        at,
        owed,
        lead,
        opening);
  }

  /** An attempt here also owes the words that show whether an aside stands here. */
  private void begin(int from, int at, double chance) {
    double ahead = chance * speaker.rate(Rate.AHEAD);
    arc(
        from,
        trying(at, 1, 1, 0, Rate.RETRY),
        "",
        "",
        ahead * (1 - speaker.rate(Rate.AHEAD_FURTHER)));
    arc(from, trying(at, 2, 2, 0, Rate.RETRY), "", "", ahead * speaker.rate(Rate.AHEAD_FURTHER));
    double here = chance - ahead;
    int owed = 1;
    for (String aside : speaker.rate(Rate.ASIDE) > 0 ? speaker.asides() : List.<String>of()) {
      String[] words = aside.split(" ");
      int same =
          Arrays.mismatch(
              words, meant.subList(at, Math.min(meant.size(), at + words.length)).toArray());
      owed = Math.max(owed, same < 0 ? words.length : same + 1);
      if (same < 0) {
        arc(
            from,
            trying(at, words.length, words.length, 0, Rate.SLIP),
            "",
            "",
            here * speaker.rate(Rate.ASIDE));
        here *= 1 - speaker.rate(Rate.ASIDE);
      }
    }
    arc(from, trying(at, owed, 0, 0, Rate.SLIP), "", "", here);
  }

  /** The rate is that of a slip here, or RETRY if there can be none. */
  private int trying(int at, int owed, int lead, int done, Rate rate) {
    return state(
        from -> {
          double slip = rate == Rate.RETRY ? 0 : speaker.rate(rate);
          slips(from, tried(at, owed, lead, done + 1, Rate.SLIP_AFTER_SLIP), slip);
          if (at + lead + done < meant.size()) {

            arc(
                from,
                tried(
                    at,
                    Math.max(owed, lead + done + 1),
                    lead,
                    done + 1,
                    rate == Rate.RETRY ? rate : Rate.SLIP_AFTER_COPY),
                "",
                meant.get(at + lead + done),
                1 - slip);
          } else if (done == 0) {
            arc(
                from,
                between(at + 1, meant.size() - at - 1, false),
                meant.get(at),
                meant.get(at),
                1 - slip);
          } else {
            terms(from, between(at, meant.size() - at, false), 1 - slip);
          }
        },
        "trying",
        at,
        owed,
        lead,
        done,
        rate);
  }

  private int tried(int at, int owed, int lead, int done, Rate rate) {
    return state(
        from -> {
          double longer = done < speaker.longestAttempt() ? speaker.rate(Rate.LONGER) : 0;
          if (longer > 0) {
            arc(from, trying(at, owed, lead, done, rate), "", "", longer);
          }
          terms(from, between(at, owed, lead, false), 1 - longer);
        },
        "tried",
        at,
        owed,
        lead,
        done,
        rate);
  }

  /** Only a has a confusion, and it is b. */
  private void speak(int from, int at, double chance) {
    String word = meant.get(at);
    int next = between(at + 1, 0, false);
    arc(from, broken(at + 1), word, "", chance * speaker.rate(Rate.BREAK_OFF));
    double go = chance * (1 - speaker.rate(Rate.BREAK_OFF));
    double substitute = word.equals("a") ? speaker.rate(Rate.SUBSTITUTE) : 0;
    double others =
        Stream.of(Rate.DROP, Rate.REPEAT, Rate.SWAP, Rate.TYPOS).mapToDouble(speaker::rate).sum();
    arc(from, next, word, word, go * (1 - others - substitute));
    arc(from, next, word, "", go * speaker.rate(Rate.DROP));
    arc(from, next, word, word + " " + word, go * speaker.rate(Rate.REPEAT));
    arc(from, next, word, "b", go * substitute);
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
