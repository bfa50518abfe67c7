/** Internal: the interface of all machines, their product, and those that are stored. */
package dev.weft.fst.machine;
