package dev.weft.fst.channel;

import dev.weft.core.Weight;
import dev.weft.fst.ExpectedCounts;
import dev.weft.fst.Transducer;

/** A channel as some distributions. */
interface Trainable {
  Distributions starting();

  /** Returns how often each outcome was chosen, given the counts under the current values. */
  Weight[] counts(ExpectedCounts counts, int transducer, Distributions current);

  /** Returns the channel with other values. */
  Transducer<Weight> weighted(Distributions choices);
}
