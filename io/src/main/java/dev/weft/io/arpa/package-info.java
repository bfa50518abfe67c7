/** Internal: n-gram models in the ARPA format, as acceptors with failure arcs. */
package dev.weft.io.arpa;
