package dev.weft.tasks.sentences;

/** A sentence of a grammar, and one outside it that has one word in another form. */
public record MinimalPair(Sentence good, Sentence bad, Change change) {}
