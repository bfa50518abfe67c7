/** Internal: puts questions to the engine, and reads the answers off its labels. */
package dev.weft.fst.answers;
