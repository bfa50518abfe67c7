package dev.weft.fst.cascade;

import dev.weft.core.LimitException;
import dev.weft.core.util.Names;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Product;
import dev.weft.fst.machine.Rewrites;
import dev.weft.fst.machine.Trace;

/** Rewrites what a cascade on letters writes as characters in canonical decomposition and order. */
public final class Normaliser {
  private static final int MOST_PENDING = 12;
  private static final int MOST_STATES = 200_000;

  private final Names alphabet;
  private final Names letters;
  private final Machine.Builder result = new Machine.Builder();

  /** By state: the text that is held back. */
  private final Names pending = new Names();

  private Normaliser(Names alphabet, Names letters) {
    this.alphabet = alphabet;
    this.letters = letters;
  }

  /**
   * Returns a cascade's last machine, followed by a deterministic machine that puts its output in
   * order. That one is built only for what can be written.
   *
   * @param letters where the characters get their numbers
   * @throws LimitException if marks can pile up without end
   */
  public static Machine after(Machine last, Cascade<?> cascade, Names letters) {
    Machine normaliser =
        new Normaliser(cascade.alphabet(), letters)
            .along(Reach.after(cascade.compiled(), cascade.stages(), cascade.maxRules()));
    return Product.of(Rewrites.split(last), normaliser, cascade.maxRules());
  }

  private Machine along(Machine reach) {
    result.setInitial(pending.add(""), true);
    result.setFinal(0, true);
    Reach.follow(reach, (state, symbol) -> new int[] {move(state, symbol)});
    int end = pending.size();
    result.setFinal(end, true);
    for (int state = 1; state < end; state++) {
      write(result.arc(state, end, Machine.EPSILON), pending.name(state));
    }
    return result.build(Trace.NONE);
  }

  private int move(int state, int symbol) {
    Characters.Text text = Characters.after(pending.name(state), alphabet.name(symbol));
    if (text.pending().length() > MOST_PENDING || pending.size() > MOST_STATES) {
      throw new LimitException(
          "the transducers can pile up so many marks on one letter that their order cannot be settled");
    }
    int target = pending.add(text.pending());
    write(result.arc(state, target, symbol), text.settled());
    return target;
  }

  private void write(Machine.Builder arc, String text) {
    Spelling.letters(Characters.shown(text)).forEach(letter -> arc.write(letters.add(letter)));
  }
}
