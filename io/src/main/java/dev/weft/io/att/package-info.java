/**
 * Internal: reads AT&amp;T's text for transducers, as OpenFst, HFST, foma and lttoolbox write it.
 */
package dev.weft.io.att;
