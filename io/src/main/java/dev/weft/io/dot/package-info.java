/** Internal: lays pictures out in Graphviz's language. */
package dev.weft.io.dot;
