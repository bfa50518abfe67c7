/** Benchmarks. Each target is a ratio to a baseline that is measured in the same run. */
@org.jspecify.annotations.NullMarked
package dev.weft.bench;
