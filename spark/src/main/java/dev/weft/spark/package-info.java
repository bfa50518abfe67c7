/**
 * Weft on Apache Spark: {@link dev.weft.spark.SparkMain} for {@code spark-submit}, and {@link
 * dev.weft.spark.SparkComposition} for programs.
 */
@org.jspecify.annotations.NullMarked
package dev.weft.spark;
