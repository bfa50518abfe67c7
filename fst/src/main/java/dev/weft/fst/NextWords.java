package dev.weft.fst;

import java.util.Map;

/**
 * The distribution of what is heard next, after some words. Its probabilities sum to 1, unless only
 * the most likely were asked for, or the words themselves are impossible; then all are 0.
 *
 * @param words the probability of each word that can come next, the most likely first
 * @param end the probability that nothing more comes
 */
public record NextWords(Map<String, Double> words, double end) {}
