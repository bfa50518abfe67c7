/** Internal: reads the binary transducers and archives of OpenFst, HFST, foma and lttoolbox. */
package dev.weft.io.binary;
