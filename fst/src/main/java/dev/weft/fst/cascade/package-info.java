/** Internal: a grammar's transducers as stages in one alphabet, and observations as acceptors. */
package dev.weft.fst.cascade;
