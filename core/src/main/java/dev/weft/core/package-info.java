/** Weights, semirings, grammars and trees, and the exceptions that all of Weft throws. */
package dev.weft.core;
