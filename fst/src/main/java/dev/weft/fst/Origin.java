package dev.weft.fst;

import java.util.List;
import java.util.OptionalInt;

/**
 * Where a rule of a composed grammar comes from. Its weight is the product of the weights of its
 * source rule and its arcs, or for the schemata {@code start} and {@code end} of its states.
 *
 * @param schema one of {@code start}, {@code trailing-epsilon}, {@code enter}, {@code rule}, {@code
 *     empty-rule}, {@code leading-epsilon} and {@code arc}; or {@code prefix} or {@code end}, which
 *     only pack
 * @param rule the index of the source rule, if it has one
 * @param arcs for each transducer of the cascade, the indexes of its arcs in order
 */
public record Origin(String schema, OptionalInt rule, List<List<Integer>> arcs) {}
