/** Internal: runs a morphological generator on a grammar's terminals. */
package dev.weft.fst.generator;
