/**
 * Internal: the fast path. It finds totals and best analyses without storing edges, for machines
 * whose only cycles are loops on one state: sentences, lattices, and either through an error model.
 */
package dev.weft.fst.chart;
