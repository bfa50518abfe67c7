package dev.weft.tasks.sentences;

import java.util.List;

/**
 * The nearest sentence of a grammar to a line.
 *
 * @param text the line with the changes made; or as it was, if it cannot be mended
 * @param changes none if the line is right
 * @param isFound whether any sentence is within reach
 */
public record Correction(String text, List<Change> changes, boolean isFound) {}
