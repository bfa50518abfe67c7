/** Internal: single derivations of a forest, by rank or by chance. */
package dev.weft.core.search;
