/** Internal: reads pronouncing dictionaries and tables of forms. */
package dev.weft.io.lexicon;
