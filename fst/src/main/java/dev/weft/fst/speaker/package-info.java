/** The rates of a speaker's repairs and errors, from which a channel is computed on demand. */
package dev.weft.fst.speaker;
