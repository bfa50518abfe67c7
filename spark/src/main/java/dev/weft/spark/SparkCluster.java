package dev.weft.spark;

import dev.weft.cli.Cluster;
import dev.weft.cli.Job;
import dev.weft.core.WeftException;
import dev.weft.io.Lattices;
import dev.weft.io.OutputFiles;
import dev.weft.io.corpus.Tally;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.hadoop.io.compress.GzipCodec;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Runs a command's lines as Spark tasks. A job is broadcast, so each executor compiles its model
 * once. Each task's result depends only on its lines, so Spark can run a lost one again.
 */
final class SparkCluster implements Cluster, AutoCloseable {
  private @Nullable SparkSession session;

  /** The lines of the one input, which each round of training uses again. */
  private @Nullable NumberedLines lines;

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
  public Optional<Path> local(String name) {
    return HadoopFiles.local(name);
  }

  @Override
  public InputStream open(String name) throws IOException {
    return files().open(name);
  }

  @Override
  public String address(String name) throws IOException {
    return files().address(name);
  }

  @Override
  public List<String> addresses(String name) throws IOException {
    return files().list(name).stream().map(InputFile::path).toList();
  }

  @Override
  public boolean writes(String name) {
    return files().isRemote(name);
  }

  @Override
  public void write(String name, OutputFiles.Content content) throws IOException {
    new Replacement(files(), name, false).write(content);
  }

  @Override
  public Tally count(Job job) throws IOException {
    return run(job, (results, told) -> tally(results, told));
  }

  @Override
  public Tally saveRows(Job job, String folder) throws IOException {
    Replacement result = new Replacement(files(), folder, true);
    return withRows(
        job,
        false,
        rows ->
            result.replace(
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
        true,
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
    Tally on(JavaRDD<Tuple2<String, byte[]>> results, Tally told)
        throws IOException, SparkException;
  }

  /**
   * The results are kept on disk between being tallied and being written.
   *
   * @param evenIfCut whether the rows before a fault in the input are written, as they are to a
   *     stream
   */
  private Tally withRows(Job job, boolean evenIfCut, Output output) throws IOException {
    String header = job.header();
    return run(
        job,
        (results, told) -> {
          Tally tally = tally(results.persist(StorageLevel.DISK_ONLY()), told);
          long lastTask = tally.stopsAt() >> Integer.SIZE;
          JavaRDD<String> rows =
              results
                  .mapPartitionsWithIndex(
                      (task, some) ->
                          task <= lastTask
                              ? some
                              : Collections.<Tuple2<String, byte[]>>emptyIterator(),
                      false)
                  .flatMap(result -> result._1().lines().iterator());
          if (evenIfCut || tally.isWhole()) {
            output.write(
                header.isEmpty()
                    ? rows
                    : spark().parallelize(header.lines().toList(), 1).union(rows));
          }
          return tally;
        });
  }

  private static Tally tally(JavaRDD<Tuple2<String, byte[]>> results, Tally told) {
    JavaRDD<byte[]> parts = results.map(Tuple2::_2).filter(parcel -> parcel.length > 0);
    return told.add(Parcels.sum(parts, new Tally(), Tally.class, Tally::add));
  }

  private Tally run(Job job, Action action) throws IOException {
    Broadcast<byte[]> shared = spark().broadcast(Parcels.of(job));
    try {
      Tally told = new Tally();
      JavaRDD<Tuple2<String, byte[]>> results =
          job.hasLattices() ? ofLattices(shared, list(job, told)) : ofLines(shared, job, told);
      Tally tally = action.on(results, told);
      results.unpersist(false);
      return tally;
    } catch (IOException | SparkException | IllegalArgumentException e) {
      throw explained(e);
    } finally {
      shared.destroy(false);
    }
  }

  private List<InputFile> list(Job job, Tally told) throws IOException {
    List<InputFile> all = new ArrayList<>();
    for (String name : job.files()) {
      if (!all.addAll(files().list(name))) {
        told.warn(name + ": there is no file of observations here");
      }
    }
    return all;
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

  private JavaRDD<Tuple2<String, byte[]>> ofLines(Broadcast<byte[]> shared, Job job, Tally told)
      throws IOException {
    lines = lines != null ? lines : new NumberedLines(spark(), list(job, told), job);
    told.add(lines.told);
    return lines.lines.mapPartitions(
        some ->
            new Answers(
                0,
                new Tally(),
                inTask -> {
                  Tuple2<Long, String> line = some.hasNext() ? some.next() : null;
                  return line == null
                      ? null
                      : Parcels.shared(shared, Job.class).answer(line._1(), line._2());
                }));
  }

  /**
   * An archive cannot be split, so each file is one task, whose number is the upper half of its
   * lattices'.
   */
  private JavaRDD<Tuple2<String, byte[]>> ofLattices(
      Broadcast<byte[]> shared, List<InputFile> files) {
    return InputFile.read(
        spark(),
        files,
        (index, file, content) -> {
          Job job = Parcels.shared(shared, Job.class);
          Tally tally = new Tally();
          AtomicReference<@Nullable Lattices> opened = new AtomicReference<>();
          return new Answers(
              (long) index << Integer.SIZE,
              tally,
              number -> {
                Lattices known = opened.get();
                Lattices lattices =
                    known != null ? known : job.lattices(file.name(), content.get(), tally::warn);
                opened.set(lattices);
                return lattices.hasNext() ? job.answer(file.name(), number, lattices.next()) : null;
              });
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
