package dev.weft.spark;

import dev.weft.cli.Cluster;
import dev.weft.cli.Job;
import dev.weft.cli.Tally;
import dev.weft.core.WeftException;
import dev.weft.io.OutputFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.io.compress.GzipCodec;
import org.apache.spark.SparkException;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.SerializableConfiguration;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Runs a command's lines as Spark tasks. A job is broadcast, so each executor compiles its model
 * once. Each task's result depends only on its lines, so Spark can run a lost one again.
 */
final class SparkCluster implements Cluster, AutoCloseable {
  private @Nullable SparkSession session;

  /** The lines of the one input, which each round of training uses again. */
  private @Nullable JavaPairRDD<Long, String> lines;

  private JavaSparkContext spark() {
    session = session != null ? session : SparkSession.builder().appName("weft").getOrCreate();
    return JavaSparkContext.fromSparkContext(session.sparkContext());
  }

  private HadoopFiles files() {
    return new HadoopFiles(spark().hadoopConfiguration());
  }

  @Override
  public boolean reads(String name) {
    return !new java.io.File(name).exists() && files().isRemote(name);
  }

  @Override
  public InputStream open(String name) throws IOException {
    return files().open(name);
  }

  @Override
  public boolean writes(String name) {
    return files().isRemote(name);
  }

  @Override
  public void write(String name, OutputFile.Content content) throws IOException {
    files().write(name, content);
  }

  @Override
  public Tally count(Job job) throws IOException {
    return run(job, SparkCluster::tally);
  }

  @Override
  public Tally saveRows(Job job, String folder) throws IOException {
    files().requireReplaceable(folder);
    return withRows(
        job,
        rows ->
            files()
                .replace(
                    folder,
                    temporary -> {
                      if (folder.endsWith(".gz")) {
                        rows.saveAsTextFile(temporary.toString(), GzipCodec.class);
                      } else {
                        rows.saveAsTextFile(temporary.toString());
                      }
                    }));
  }

  @Override
  public Tally printRows(Job job, Writer out) throws IOException {
    return withRows(
        job,
        rows -> {
          for (Iterator<String> all = rows.toLocalIterator(); all.hasNext(); ) {
            out.write(all.next() + "\n");
          }
        });
  }

  private interface Output {
    void write(JavaRDD<String> rows) throws IOException;
  }

  /** Scala throws a SparkException without saying so. */
  private interface Action {
    Tally on(JavaRDD<Job.Result> results) throws IOException, SparkException;
  }

  /** The results are kept on disk between being tallied and being written. */
  private Tally withRows(Job job, Output output) throws IOException {
    String header = job.header();
    return run(
        job,
        results -> {
          Tally tally = tally(results.persist(StorageLevel.DISK_ONLY()));
          JavaRDD<String> rows = results.flatMap(result -> result.rows().lines().iterator());
          output.write(
              header.isEmpty()
                  ? rows
                  : spark().parallelize(header.lines().toList(), 1).union(rows));
          return tally;
        });
  }

  private static Tally tally(JavaRDD<Job.Result> results) {
    int depth = results.getNumPartitions() < 400 ? 2 : 3;
    return results.treeAggregate(
        new Tally(), (sum, result) -> sum.add(result.tally()), Tally::add, depth);
  }

  private Tally run(Job job, Action action) throws IOException {
    Broadcast<Job> shared = spark().broadcast(job);
    try {
      JavaRDD<Job.Result> results =
          job.hasLattices() ? ofLattices(shared, job.files()) : ofLines(shared, job.files().get(0));
      Tally tally = action.on(results);
      results.unpersist(false);
      return tally;
    } catch (IOException | SparkException | IllegalArgumentException e) {
      throw explained(e);
    } finally {
      shared.destroy(false);
    }
  }

  /**
   * Throws the failure of Weft's that stopped a task, if there is one, or else returns a plain one.
   */
  private static IOException explained(Exception failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof WeftException own) {
        throw own;
      }
    }
    return failure instanceof IOException own
        ? own
        : new IOException(
            "the job failed: "
                + String.valueOf(failure.getMessage()).lines().findFirst().orElse(""),
            failure);
  }

  private JavaRDD<Job.Result> ofLines(Broadcast<Job> job, String name) throws IOException {
    lines = lines != null ? lines : NumberedLines.of(spark(), name, files().list(name));
    return lines.map(line -> job.value().answer(line._1(), line._2()));
  }

  /** An archive cannot be split, so each file is one task. */
  private JavaRDD<Job.Result> ofLattices(Broadcast<Job> job, List<String> names)
      throws IOException {
    List<Tuple2<Long, String>> numbered = new ArrayList<>();
    for (String name : names) {
      files()
          .list(name)
          .forEach(
              file -> numbered.add(new Tuple2<>((long) numbered.size() << Integer.SIZE, file)));
    }
    SerializableConfiguration configuration =
        new SerializableConfiguration(spark().hadoopConfiguration());
    return spark()
        .parallelize(numbered, Math.max(1, numbered.size()))
        .flatMap(
            file -> {
              InputStream in = new HadoopFiles(configuration.value()).open(file._2());
              TaskContext.get()
                  .addTaskCompletionListener(
                      (TaskCompletionListener) task -> IOUtils.closeStream(in));
              AtomicLong number = new AtomicLong(file._1());
              return Iterators.map(
                  job.value().lattices(file._2(), in),
                  lattice -> job.value().answer(file._2(), number.incrementAndGet(), lattice));
            });
  }

  /** Stops Spark, if it was started. */
  @Override
  public void close() {
    if (session != null) {
      session.stop();
    }
  }
}
