/** Internal: the sums, best costs and expected counts of a forest, cycles included. */
package dev.weft.core.solve;
