/**
 * Internal: a speaker's channel, computed from what was heard.
 *
 * <p>Written out, it would have a state for each string of words that can be tried. So it is split
 * in two. {@link dev.weft.fst.repairs.Events} is a machine of one state with an arc for each thing
 * that can happen, and has all the weights. {@link dev.weft.fst.repairs.Speech} says in which order
 * they can happen. Each arc of an {@link dev.weft.fst.repairs.Expansion} is a few events in a row,
 * so analyses and counts need nothing new.
 */
package dev.weft.fst.repairs;
