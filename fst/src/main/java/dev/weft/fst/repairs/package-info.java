/**
 * Internal: a speaker's channel, computed on demand.
 *
 * <p>Written out, it would have a state for each string of words that can be tried. So it is split
 * in two. {@link dev.weft.fst.repairs.Events} has an arc for each thing that can happen, with its
 * weight. {@link dev.weft.fst.repairs.Speech} says in which order they can happen. Each arc of a
 * {@link dev.weft.fst.repairs.SpeakerMachine} is a few events in a row, so analyses and counts need
 * nothing new.
 */
package dev.weft.fst.repairs;
