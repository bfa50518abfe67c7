/** Internal: reads grammars in NLTK's syntax. */
package dev.weft.io.nltk;
