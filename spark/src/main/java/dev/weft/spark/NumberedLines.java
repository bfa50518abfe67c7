package dev.weft.spark;

import dev.weft.core.InputException;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.mapred.FileInputFormat;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.TextInputFormat;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Reads text on a cluster, with each line's number in the whole input. */
final class NumberedLines {
  /** A task takes at most so many lines, so that one which is lost costs little. */
  private static final long MOST_PER_TASK = 20_000;

  private static final int TASKS_PER_CORE = 4;

  private NumberedLines() {}

  /** The number of lines in a split, and the place of the first that is not UTF-8, or -1. */
  private record Survey(long lines, long firstBad) implements Serializable {}

  /** Keeps lines in order, with so many in each task. */
  private static final class Ranges extends Partitioner {
    private static final long serialVersionUID = 1;

    private final long size;
    private final int count;

    Ranges(long lines, int cores) {
      size =
          Math.max(
              1,
              Math.min(MOST_PER_TASK, (long) Math.ceil((double) lines / TASKS_PER_CORE / cores)));
      count = (int) Math.max(1, (lines + size - 1) / size);
    }

    @Override
    public int numPartitions() {
      return count;
    }

    @Override
    public int getPartition(Object number) {
      return (int) (((Long) number - 1) / size);
    }
  }

  /**
   * Returns the lines of some files in order, in even tasks however the files can be split.
   *
   * @param name what messages call the input
   */
  static JavaPairRDD<Long, String> of(JavaSparkContext spark, String name, List<String> files) {
    JobConf job = new JobConf(spark.hadoopConfiguration());
    FileInputFormat.setInputPaths(
        job,
        files.stream()
            .map(file -> new Path(file.replaceAll("[\\\\*?\\[\\]{}]", "\\\\$0")))
            .toArray(Path[]::new));
    JavaRDD<byte[]> lines =
        files.isEmpty()
            ? spark.emptyRDD()
            : spark
                .hadoopRDD(job, TextInputFormat.class, LongWritable.class, Text.class)
                .map(line -> line._2().copyBytes());
    List<Survey> surveys =
        lines.mapPartitions(split -> List.of(survey(split)).iterator()).collect();
    long[] before = new long[surveys.size() + 1];
    for (int i = 0; i < surveys.size(); i++) {
      if (surveys.get(i).firstBad >= 0) {
        throw new InputException(
            name,
            before[i] + surveys.get(i).firstBad + 1,
            "this line is not UTF-8, which a cluster needs");
      }
      before[i + 1] = before[i] + surveys.get(i).lines;
    }
    JavaRDD<Tuple2<Long, String>> numbered =
        lines.mapPartitionsWithIndex(
            (index, split) -> {
              AtomicLong number = new AtomicLong(before[index]);
              return Iterators.map(
                  split, bytes -> new Tuple2<>(number.incrementAndGet(), decoded(bytes)));
            },
            false);
    return JavaPairRDD.fromJavaRDD(numbered)
        .repartitionAndSortWithinPartitions(
            new Ranges(before[surveys.size()], Math.max(2, spark.defaultParallelism())));
  }

  private static Survey survey(Iterator<byte[]> split) {
    long lines = 0;
    for (; split.hasNext(); lines++) {
      byte[] bytes = split.next();
      String text = new String(bytes, StandardCharsets.UTF_8);
      if (text.indexOf('\0') >= 0 || !Arrays.equals(bytes, text.getBytes(StandardCharsets.UTF_8))) {
        return new Survey(lines, lines);
      }
    }
    return new Survey(lines, -1);
  }

  /** A byte-order mark can start any line of files that were joined. */
  private static String decoded(byte[] bytes) {
    String text = new String(bytes, StandardCharsets.UTF_8);
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }
}
