package dev.weft.spark;

import dev.weft.cli.Job;
import dev.weft.core.WeftException;
import dev.weft.io.TextLines;
import dev.weft.io.corpus.Tally;
import java.io.InputStream;
import java.io.Serializable;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import scala.Tuple2;

/** Reads text on a cluster, with each line's number in the whole input. */
final class NumberedLines {
  /** A task takes at most so many lines, so that one which is lost costs little. */
  private static final long MOST_PER_TASK = 20_000;

  private static final int TASKS_PER_CORE = 4;

  /** The lines by their numbers, up to the first that cannot be read, in even tasks. */
  final JavaPairRDD<Long, String> lines;

  /** What the reader has to tell. */
  final Tally told = new Tally();

  /** The number of a file's lines before any fault, and what there is to tell. */
  private record Survey(long lines, Tally told) implements Serializable {}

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

  /** Counts the lines of some files, and prepares to read them again. */
  NumberedLines(JavaSparkContext spark, List<InputFile> files, Job job) {
    // Tasks read the lines again in each round, and so need a job that outlives the first.
    Broadcast<byte[]> shared = spark.broadcast(Parcels.of(job));
    List<byte[]> surveys =
        InputFile.read(
                spark,
                files,
                (index, file, content) ->
                    List.of(Parcels.of(survey(Parcels.shared(shared, Job.class), file, content)))
                        .iterator())
            .collect();
    long[] before = new long[files.size() + 1];
    int read = 0;
    for (; read < files.size() && told.isWhole(); read++) {
      Survey survey = Parcels.open(surveys.get(read), Survey.class);
      before[read + 1] = before[read] + survey.lines;
      told.add(survey.told);
    }
    JavaRDD<Tuple2<Long, String>> numbered =
        InputFile.read(
            spark,
            files.subList(0, read),
            (index, file, content) -> {
              if (before[index] == before[index + 1]) {
                return Collections.emptyIterator();
              }
              Iterator<TextLines.Line> lines =
                  Parcels.shared(shared, Job.class).lines(file.name(), content.get());
              return LongStream.rangeClosed(before[index] + 1, before[index + 1])
                  .mapToObj(number -> new Tuple2<>(number, lines.next().text()))
                  .iterator();
            });
    lines =
        JavaPairRDD.fromJavaRDD(numbered)
            .repartitionAndSortWithinPartitions(
                new Ranges(before[read], Math.max(2, spark.defaultParallelism())));
  }

  private static Survey survey(Job job, InputFile file, Supplier<InputStream> content) {
    Tally told = new Tally();
    long count = 0;
    try {
      Iterator<TextLines.Line> lines = job.lines(file.name(), content.get());
      for (; lines.hasNext(); count++) {
        lines.next();
      }
    } catch (WeftException fault) {
      told.stop(Long.MAX_VALUE, fault);
    }
    return new Survey(count, told);
  }
}
