package dev.weft.fst.answers;

import dev.weft.core.LimitException;
import dev.weft.core.Weight;
import java.util.Comparator;
import java.util.Iterator;
import java.util.Locale;
import java.util.NoSuchElementException;
import java.util.PriorityQueue;
import java.util.function.Function;

/**
 * The best analysis of each reading, in order of the reading's share of the total. Readings are
 * weighed in order of their best costs, and the heaviest is given once it has more than all unseen
 * ones together. The problem is NP-hard (Casacuberta and de la Higuera 2000), so there is a limit.
 *
 * @param <W> the type of the weights
 */
public final class ByPosterior<W> implements Iterator<Replay<W>> {
  private static final int MOST_READINGS = 10_000;
  private static final int MOST_WORDS = 100_000;

  /** The precision of a sum. */
  private static final double DOUBT = 1e-9;

  private final Iterator<Replay<W>> unique;
  private final Function<Replay<W>, Weight> shares;
  private final PriorityQueue<Weighed<W>> weighed =
      new PriorityQueue<>(
          Comparator.<Weighed<W>>comparingDouble(Weighed::cost).thenComparingInt(Weighed::number));

  private double unseen = 1;
  private int readings;
  private long words;

  /** An analysis, with the cost of its reading's share. */
  private record Weighed<W>(Replay<W> analysis, double cost, int number) {}

  /** Takes the best analysis of each reading in order of cost, and the way to its share. */
  public ByPosterior(Iterator<Replay<W>> unique, Function<Replay<W>, Weight> shares) {
    this.unique = unique;
    this.shares = shares;
  }

  @Override
  public boolean hasNext() {
    while (!isSettled() && unique.hasNext()) {
      if (readings == MOST_READINGS || words > MOST_WORDS) {
        throw new LimitException(
            String.format(
                Locale.ROOT,
                "the order by posterior is still open at the limit of %d readings or %d words: those not yet seen have %.2g of the total",
                MOST_READINGS,
                MOST_WORDS,
                Math.max(DOUBT, unseen)));
      }
      Replay<W> next = unique.next();
      Weight share = shares.apply(next);
      weighed.add(new Weighed<>(next, share.cost(), readings++));
      words += Math.max(next.input().size(), next.output().size());
      unseen -= share.probability();
    }
    return !weighed.isEmpty();
  }

  private boolean isSettled() {
    return !weighed.isEmpty() && Math.exp(-weighed.element().cost) >= Math.max(0, unseen) + DOUBT;
  }

  @Override
  public Replay<W> next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return weighed.remove().analysis;
  }
}
