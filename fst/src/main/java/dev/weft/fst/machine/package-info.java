/** Internal: transducers as ints without weights, and how a cascade is folded into one. */
package dev.weft.fst.machine;
