/** Internal: writes numbers and weights. */
package dev.weft.io.numbers;
