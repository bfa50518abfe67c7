package dev.weft.tasks.transcripts;

import java.util.List;

/**
 * A stretch of a transcript, once it is cleaned. Those of a file, one after another, are the whole
 * file with its line ends.
 *
 * @param text what is left
 * @param marked the stretch as it was, with each cut between {@code [-} and {@code -]}
 * @param line the number of the line that it starts on
 */
public record Cleaned(String text, String marked, List<Cut> cuts, long line) {}
