/**
 * Internal: the machines that a transducer's special labels call for. Those are wildcards, classes
 * of unseen words, failure arcs and flag diacritics.
 */
package dev.weft.fst.arcs;
