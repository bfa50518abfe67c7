package dev.weft.fst.cascade;

import dev.weft.fst.arcs.TransducerStage;
import dev.weft.fst.machine.Channel;
import dev.weft.fst.machine.Rewrites;
import dev.weft.fst.machine.Stage;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.Stretches;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Cuts a cascade in two: the <i>front</i> is composed once, and the <i>back</i> with each
 * observation. The front is small, and ends with the last stage that spells, so that the back is
 * small too. Immutable.
 *
 * <p>Classes of unseen words become words at one place, before any stage that names a member. That
 * is the start of the back, unless the front names all members that get past it, as a speller or a
 * dictionary does. It is then the start of the front.
 */
public final class Cut {
  /** A stage that writes strings this long spells its input out, as a lexicon does. */
  private static final int SPELLS = 3;

  private final Cascade<?> cascade;
  private final int front;

  /** The stage before which classes become words. */
  private final int unseenAt;

  /** The fewest stages of a front that has that place. */
  private final int naming;

  /** Takes a cascade with all its stages, and the stage of its speller or else -1. */
  Cut(Cascade<?> cascade, int speller) {
    this.cascade = cascade;
    int meant = cascade.firstAfter(0);
    boolean hasClasses = !cascade.grammar().classes().isEmpty();
    List<TransducerStage> small =
        cascade.stages(0, cascade.size()).stream()
            .takeWhile(stage -> stage instanceof TransducerStage arcs && arcs.isSmall())
            .map(TransducerStage.class::cast)
            .toList();
    if (speller >= 0 && speller < small.size()) {
      front = speller + 1;
      naming = front;
    } else {
      int most =
          hasClasses
              ? (int) small.stream().takeWhile(TransducerStage::passesClasses).count()
              : small.size();
      naming = most + 1;
      while (most < small.size() && !small.get(most).written().hasSets()) {
        most++;
      }
      front = afterSpelling(small.subList(0, most), meant);
    }
    unseenAt = hasClasses && front >= naming ? meant : front;
  }

  /**
   * Returns the place after the last stage that spells. The stage that writes a channel's marks
   * joins the front too, unless it would multiply the letters of each word.
   */
  private int afterSpelling(List<TransducerStage> allowed, int meant) {
    IntPredicate marks =
        at ->
            at < allowed.size()
                && at + 1 < cascade.size()
                && cascade.stage(at + 1) instanceof Channel;
    for (int cut = allowed.size() - 1; cut > meant + 1; cut--) {
      if (spells(allowed.get(cut - 1))) {
        return cut;
      }
    }
    int cut = Math.min(allowed.size(), meant + 1);
    return marks.test(cut) && !spells(allowed.get(cut - 1)) ? cut + 1 : cut;
  }

  private static boolean spells(TransducerStage stage) {
    if (!stage.isPlain()) {
      return false;
    }
    StoredMachine joined = Stretches.join(Rewrites.trim(stage.plain));
    return IntStream.range(0, joined.arcs()).filter(a -> joined.outputLength(a) >= SPELLS).count()
        > joined.arcs() / 4;
  }

  /** Returns the stage before which classes of unseen words become words, if they do. */
  public int unseenAt() {
    return unseenAt;
  }

  /** Returns how many of the stages before some one are in the front. */
  public int size(int end) {
    int size = Math.min(end, front);
    return size < naming ? Math.min(size, unseenAt) : size;
  }

  /** Returns the front of the stages before some one. */
  public List<Stage> front(int end) {
    int size = size(end);
    return size >= naming ? cascade.withUnseen(0, unseenAt, size) : cascade.stages(0, size);
  }

  /** Returns their back, as a new list. */
  public List<Stage> back(int end) {
    int size = size(end);
    return size >= naming ? cascade.stages(size, end) : cascade.withUnseen(size, size, end);
  }
}
