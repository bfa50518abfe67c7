/** Internal: the lattices of HTK and Kaldi in text, and how a recogniser's scores become costs. */
package dev.weft.io.lattice;
