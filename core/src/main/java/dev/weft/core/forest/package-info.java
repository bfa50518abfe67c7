/** Internal: the packed set of derivations that each question about a grammar is asked of. */
package dev.weft.core.forest;
