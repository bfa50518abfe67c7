/**
 * Internal: a grammar and its transducers in one alphabet, with the speller and the observation.
 */
package dev.weft.fst.cascade;
