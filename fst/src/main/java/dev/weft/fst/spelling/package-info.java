/** Internal: from words to letters and back, whatever the encoding of their accents. */
package dev.weft.fst.spelling;
