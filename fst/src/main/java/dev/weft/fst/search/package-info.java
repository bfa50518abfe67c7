/**
 * Internal: finds the best analyses under large language models, without their whole product. It is
 * the factored A* search of Klein and Manning (2003).
 *
 * <p>Each model is first replaced by one state that lets all its words through. That leaves a small
 * machine, the {@link dev.weft.fst.search.Outline}. The cost of an analysis is then split:
 *
 * <pre>
 * A = the grammar + the stages before the last model + one share of those after it
 * B = the models + the other shares
 * </pre>
 *
 * <p>Each part is easy alone. {@link dev.weft.fst.search.GrammarBounds} has the least A around each
 * constituent, and {@link dev.weft.fst.search.ModelBounds} the least B from each state to the end.
 * Their sum is a lower bound on any analysis that uses an arc or a constituent. So {@link
 * dev.weft.fst.search.Refinement} builds just the arcs whose bound is under a ceiling, and {@link
 * dev.weft.fst.search.BoundedParser} just those constituents. The forest then has each analysis
 * under the ceiling, which {@link dev.weft.fst.search.BestFirst} raises as more are asked for.
 *
 * <p>A small regular grammar is part of the outline instead, and B is then the whole cost. So the
 * bound knows which words are still to come.
 *
 * <p>The bounds are exact least costs of looser problems, so they hold for negative costs too.
 */
package dev.weft.fst.search;
