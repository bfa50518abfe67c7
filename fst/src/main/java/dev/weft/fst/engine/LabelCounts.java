package dev.weft.fst.engine;

import dev.weft.core.Weight;
import dev.weft.fst.machine.Labels;

/**
 * The expected count of each label of a composition, from either engine.
 *
 * @param labels what the labels stand for
 * @param counts the counts by label
 * @param total the sum over the analyses
 */
@SuppressWarnings("ArrayRecordComponent") // It is only passed along, and never compared.
public record LabelCounts(Labels labels, double[] counts, Weight total) {}
