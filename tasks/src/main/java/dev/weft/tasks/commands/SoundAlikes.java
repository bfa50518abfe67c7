package dev.weft.tasks.commands;

import dev.weft.core.Weight;
import dev.weft.fst.Arc;
import dev.weft.fst.Convention;
import dev.weft.fst.Transducer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Finds the words of a pronouncing dictionary that have the phones of a given one, or differ from
 * it in one. Immutable.
 */
final class SoundAlikes {
  /** How much more likely a word with the same phones is heard, than one with other phones. */
  private static final double SAME = 10;

  /** Each phone is one character here, without its stress. */
  private final Map<String, Character> phones = new HashMap<>();

  private final Map<String, List<String>> sounds = new HashMap<>();
  private final Map<String, List<String>> words = new HashMap<>();

  SoundAlikes(Transducer<Weight> dictionary) {
    if (dictionary.convention() != Convention.PRONUNCIATIONS) {
      throw new IllegalArgumentException(
          "this is no pronouncing dictionary, which has a word and its phones on each line");
    }
    for (Arc<Weight> entry : dictionary.arcs()) {
      StringBuilder sound = new StringBuilder();
      for (String phone : String.join(" ", entry.output()).split(" ", -1)) {
        boolean isStressed =
            phone.length() > 1 && Character.isDigit(phone.charAt(phone.length() - 1));
        sound.append(
            phones.computeIfAbsent(
                isStressed ? phone.substring(0, phone.length() - 1) : phone,
                fresh -> (char) phones.size()));
      }
      String word = entry.input().get(0).toLowerCase(Locale.ROOT);
      sounds.computeIfAbsent(word, fresh -> new ArrayList<>(1)).add(sound.toString());
      words.computeIfAbsent(sound.toString(), fresh -> new ArrayList<>(1)).add(word);
    }
  }

  /** Returns, for each of some words, the others that it may be heard as, with their weights. */
  Map<String, Map<String, Double>> of(Collection<String> vocabulary) {
    Map<String, Map<String, Double>> all = new LinkedHashMap<>();
    for (String word : vocabulary) {
      Map<String, Double> heard = new TreeMap<>();
      for (String sound : sounds.getOrDefault(word.toLowerCase(Locale.ROOT), List.of())) {
        forEachNear(
            sound,
            near ->
                words
                    .getOrDefault(near, List.of())
                    .forEach(
                        other -> heard.merge(other, near.equals(sound) ? SAME : 1, Math::max)));
      }
      heard.remove(word.toLowerCase(Locale.ROOT));
      all.put(word, heard);
    }
    return all;
  }

  private void forEachNear(String sound, Consumer<String> near) {
    for (int at = 0; at <= sound.length(); at++) {
      String before = sound.substring(0, at);
      String after = sound.substring(Math.min(at + 1, sound.length()));
      near.accept(before + after);
      for (char phone = 0; phone < phones.size(); phone++) {
        near.accept(before + phone + after);
        near.accept(before + phone + sound.substring(at));
      }
    }
  }
}
