/**
 * Internal: the facts of a question, and the choice of the routes that may answer it. Each
 * threshold for that choice is in {@link dev.weft.fst.plan.Planner}.
 */
package dev.weft.fst.plan;
