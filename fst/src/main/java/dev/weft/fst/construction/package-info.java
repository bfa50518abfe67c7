/** Internal: the construction that composes a grammar with a machine, as a forest. */
package dev.weft.fst.construction;
