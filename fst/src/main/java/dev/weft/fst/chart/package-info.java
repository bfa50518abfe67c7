/**
 * Internal: the chart, which solves a grammar over matrices and stores no edges.
 *
 * <h2>The equations</h2>
 *
 * <p>Each symbol X has a matrix S[X] over the positions of a {@link dev.weft.fst.words.WordGraph}.
 * So has each <i>slot</i>, which is a part of the rules that ends in one symbol Y. A slot is a
 * proper <i>prefix</i> πY of right-hand sides, or a <i>hook</i> (X,Y): all rules X → πY at once.
 * The hook is Eisner and Satta's (1999) trick, named so by Huang, Zhang and Gildea (2005): summing
 * the rules before the last split takes them out of the cubic loop.
 *
 * <pre>
 * (wait)      waiting[πY]  = sums[π]
 *             waiting[X,Y] = Σ weight(X → πY) sums[π]       sums[empty prefix] = I
 * (multiply)  sums[slot]   = waiting[slot] S[Y]             where the slot ends in Y
 * (heads)     S[X]         = word[X] + weight(X → ε) I + Σ sums[X,Y]
 * </pre>
 *
 * <p>{@link dev.weft.fst.chart.Recurrence} has these three by name, and {@link
 * dev.weft.fst.chart.Reversal} their transposes for the outside pass.
 *
 * <h2>Solving them</h2>
 *
 * <p>The matrices are block triangular, and a <i>span</i> (I,J) is one block of each. There,
 * (multiply) is a sum over the blocks K from I to J:
 *
 * <pre>  sums(I,J) = waiting(I,I) S(I,J) + Σ waiting(I,K) S(K,J) + waiting(I,J) S(J,J)</pre>
 *
 * <p>A diagonal span is nonlinear in itself, and {@link dev.weft.fst.chart.Loops} solves it by
 * Newton's method. In any other, the middle terms, the <i>splits</i>, hold only smaller spans, and
 * the outer two are linear: S = seeds + L S, which {@link dev.weft.fst.chart.Closure} solves.
 *
 * <p>{@link dev.weft.fst.chart.Inside} goes through the spans, and a {@link
 * dev.weft.fst.chart.Filler} works out their slots: all of them in dense loops, or where the chart
 * has no loops and its words allow few rules, just those that can count.
 *
 * <h2>A worked span</h2>
 *
 * <p>Take T → NP [1], NP → D N [0.5] and NP → NP P [0.25]. Between positions 0, 1 and 2, D and N
 * are words of weight 1. A P can go unheard, so S[P](2,2) = 0.4. For the span (0,2):
 *
 * <ol>
 *   <li>In the span (0,1), (wait) has left waiting[NP,N] = 0.5 sums[D] = 0.5.
 *   <li>The split at 1 makes sums[NP,N] = 0.5 S[N](1,2) = 0.5, and (heads) makes that NP's seed.
 *   <li>L leads from NP to itself by 0.25 × 0.4, and to T by 1. So S[NP] = S[T] = 0.5 / 0.9.
 *   <li>The first term now adds sums[NP] = S[NP], and (wait) leaves waiting[NP,P] = 0.25 S[NP] for
 *       the spans that go on from 2.
 * </ol>
 */
package dev.weft.fst.chart;
