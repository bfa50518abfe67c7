/** Transducers, their composition with a grammar, and the questions that can be asked of it. */
package dev.weft.fst;
