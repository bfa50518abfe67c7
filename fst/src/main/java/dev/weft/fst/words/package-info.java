/**
 * Internal: sums the paths within each word, so that the chart sees only word boundaries.
 *
 * <p>The cascade is cut in two, and the halves are never composed. The <i>front</i> reads the
 * grammar's terminals and writes strings of <i>letters</i>, which may be whole words. The
 * <i>back</i>, which includes the observation, gives each string y₁…yₖ a matrix over its states:
 *
 * <pre>  M(y₁…yₖ) = E* A(y₁) … E* A(yₖ)</pre>
 *
 * where A(y) holds its arcs that read y, and E its ε-arcs. A <i>node</i> is a state of each half. A
 * <i>step</i> sums the front's arcs that the grammar can take for one symbol X:
 *
 * <pre>  step[X]((f,b), (f′,b′)) = Σ weight(X → a) weight(f –a:y→ f′) M(y)(b,b′)</pre>
 *
 * <p>Two more symbols stand for the front's ε-arcs, and for stopping. As in the construction, a run
 * of ε belongs to what follows it, so each path is counted once:
 *
 * <pre>  word[X] = step[ε]* step[X]</pre>
 */
package dev.weft.fst.words;
