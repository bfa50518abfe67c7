/** Sentences of a grammar with its generator: listing them, and correcting lines to them. */
package dev.weft.tasks.sentences;
