/** Internal: from bytes to clean lines, for every text format. */
package dev.weft.io.text;
