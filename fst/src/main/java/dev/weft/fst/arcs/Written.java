package dev.weft.fst.arcs;

import dev.weft.core.Symbol;
import dev.weft.core.util.Accents;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.Vocabulary;
import dev.weft.fst.machine.WeightedMachine;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out what a transducer can write in a cascade, arc by arc and whatever the states are. */
final class Written {
  private final TransducerStage stage;
  private final Alphabet alphabet;
  private final List<OpenArc> present;

  /** What some open arcs read: a set of kinds, and for the kind of classes their names. */
  private final class Reading implements Predicate<String> {
    private final Set<Matcher.Kind> kinds = EnumSet.noneOf(Matcher.Kind.class);
    private final Set<String> classes = new HashSet<>();

    Reading(Stream<OpenArc> arcs) {
      arcs.forEach(
          arc -> {
            kinds.add(arc.kind());
            if (arc.kind() == Matcher.Kind.CLASS) {
              classes.add(alphabet.name(arc.input()));
            }
          });
    }

    @Override
    public boolean test(String word) {
      return kinds.contains(Matcher.Kind.REST)
          || kinds.contains(Matcher.Kind.ANY)
          || (kinds.contains(Matcher.Kind.OUTSIDE) && stage.labels.isOutside(word, alphabet))
          || (!classes.isEmpty() && classes.contains(stage.labels.classReading(word, alphabet)));
    }

    IntStream listed() {
      return kinds.isEmpty()
          ? IntStream.empty()
          : stage.arriving.listed().stream().filter(symbol -> test(alphabet.name(symbol)));
    }
  }

  Written(TransducerStage stage, Alphabet alphabet) {
    this.stage = stage;
    this.alphabet = alphabet;
    present = stage.open.stream().filter(arc -> stage.source.isPresent(arc.arc())).toList();
  }

  Vocabulary vocabulary() {
    BitSet listed = stage.plain.outputSymbols();
    Set<String> sets = new HashSet<>();
    Map<Integer, Boolean> inUse = new HashMap<>();
    for (OpenArc arc : present) {
      if (arc.kind() == Matcher.Kind.NAMED
          || inUse.computeIfAbsent(arc.input(), label -> isInUse(arc))) {
        Arrays.stream(arc.outputs()).filter(output -> output >= 0).forEach(listed::set);
        arc.sets().forEach(listed::set);
        arc.sets().mapToObj(alphabet::name).forEach(sets::add);
      }
    }
    Reading copied = new Reading(present.stream().filter(arc -> arc.copies() > 0));
    copied.listed().forEach(listed::set);
    if (copied.kinds.isEmpty() && sets.isEmpty()) {
      return Vocabulary.of(listed);
    }
    return new Vocabulary(
        listed,
        sets.isEmpty() && !stage.arriving.hasSets()
            ? Vocabulary.NO_SETS
            : word -> setOf(word, copied, sets),
        copied.kinds.isEmpty()
            ? List.of()
            : stage.arriving.unlisted().stream().map(words -> words.filtered(copied)).toList());
  }

  private boolean isInUse(OpenArc arc) {
    return stage.arriving.listed().get(arc.input())
        || !stage.arriving.unlisted().isEmpty()
        || new Reading(Stream.of(arc)).listed().findAny().isPresent();
  }

  private @Nullable String setOf(String word, Reading copied, Set<String> sets) {
    if (!Accents.isComposed(word)) {
      return null;
    }
    String earlier = stage.arriving.sets().apply(word);
    if (earlier != null && copied.test(word)) {
      return earlier;
    }
    String itsClass = stage.labels.classOrItself(word);
    if (!itsClass.equals(word) && sets.contains(itsClass)) {
      return itsClass;
    }
    boolean unknown =
        sets.contains(WeightedMachine.UNKNOWN)
            && !Symbol.isReserved(word)
            && stage.labels.isOutside(word, alphabet);
    return unknown ? WeightedMachine.UNKNOWN : null;
  }

  BitSet unread() {
    BitSet unread = (BitSet) stage.arriving.listed().clone();
    unread.andNot(stage.plain.inputSymbols());
    present.stream().filter(arc -> arc.input() >= 0).forEach(arc -> unread.clear(arc.input()));
    new Reading(present.stream()).listed().forEach(unread::clear);
    return unread;
  }
}
