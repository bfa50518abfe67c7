package dev.weft.spark;

import dev.weft.core.DivergenceException;
import dev.weft.core.LimitException;
import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.ExpectedCounts;
import dev.weft.fst.channel.Training;
import dev.weft.io.ModelFiles;
import dev.weft.io.Sentences;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoder;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * A composition that is broadcast to a cluster, and compiled once on each executor. Each method
 * observes each line of a dataset, split into words as {@link Sentences#parse} does. A null line
 * has no words.
 */
public final class SparkComposition {
  private final Broadcast<byte[]> model;

  private SparkComposition(Broadcast<byte[]> model) {
    this.model = model;
  }

  /**
   * Asks something about one line.
   *
   * @param <T> the type of the answer
   */
  @FunctionalInterface
  public interface Question<T> extends Serializable {
    /** Answers for a line, given the composition that observes it. */
    T ask(String line, Composition<Weight> observing);
  }

  /**
   * The sum of some lines' counts.
   *
   * @param counts those of the lines that have any, or null if there is no such line
   * @param failures the number of lines that diverge or are over a limit
   */
  public record Counts(@Nullable ExpectedCounts counts, long failures) implements Serializable {
    private Counts plus(Counts other) {
      ExpectedCounts sum =
          counts == null ? other.counts : other.counts == null ? counts : counts.plus(other.counts);
      return new Counts(sum, failures + other.failures);
    }
  }

  /** Broadcasts a composition, without any observation or listener that it has. */
  public static SparkComposition broadcast(SparkSession spark, Composition<Weight> composition) {
    return broadcast(spark, ModelFiles.of(composition));
  }

  /** Broadcasts the model that some files describe. Only the driver needs the files. */
  public static SparkComposition broadcast(SparkSession spark, ModelFiles model) {
    return new SparkComposition(
        JavaSparkContext.fromSparkContext(spark.sparkContext()).broadcast(Parcels.of(model)));
  }

  /** Returns the answer for each line. What a question throws fails its task. */
  public <T> Dataset<T> map(Dataset<String> lines, Question<T> question, Encoder<T> encoder) {
    Broadcast<byte[]> shared = model;
    return lines.map(
        (MapFunction<String, T>) line -> question.ask(line, observing(shared, line)), encoder);
  }

  private static Composition<Weight> observing(Broadcast<byte[]> model, @Nullable String line) {
    return Parcels.shared(model, ModelFiles.class)
        .load()
        .observing(Sentences.parse(line == null ? "" : line));
  }

  /**
   * Returns the columns "line", "cost", which is −ln of the total, and "error". A line that
   * diverges or is over a limit has only an error.
   */
  public Dataset<Row> totals(Dataset<String> lines) {
    return rows(lines, "cost double", (line, observing) -> List.of(observing.total().cost()));
  }

  /**
   * Does the same for the best analysis, and adds its "input" and its "tree". With no analysis the
   * cost is infinite, and those are null.
   */
  public Dataset<Row> best(Dataset<String> lines) {
    return rows(
        lines,
        "cost double, input string, tree string",
        (line, observing) ->
            observing
                .best()
                .map(
                    best ->
                        List.<Object>of(
                            best.cost(), Sentences.format(best.input()), best.tree().toString()))
                .orElse(List.of(Double.POSITIVE_INFINITY)));
  }

  private Dataset<Row> rows(Dataset<String> lines, String columns, Question<List<Object>> values) {
    StructType schema = StructType.fromDDL("line string, " + columns + ", error string");
    int width = schema.size();
    Question<Row> row =
        (line, observing) -> {
          @Nullable Object[] cells = new Object[width];
          cells[0] = line;
          try {
            List<Object> found = values.ask(line, observing);
            System.arraycopy(found.toArray(), 0, cells, 1, found.size());
          } catch (DivergenceException | LimitException e) {
            cells[width - 1] = e.getMessage();
          }
          return RowFactory.create(cells);
        };
    return map(lines, row, Encoders.row(schema));
  }

  /** Adds up the lines' expected counts in a tree, as a round of {@link Training} needs them. */
  public Counts expectedCounts(Dataset<String> lines) {
    Broadcast<byte[]> shared = model;
    JavaRDD<byte[]> parts =
        lines
            .javaRDD()
            .mapPartitions(
                some -> {
                  Counts sum = new Counts(null, 0);
                  while (some.hasNext()) {
                    sum = sum.plus(count(observing(shared, some.next())));
                  }
                  return List.of(Parcels.of(sum)).iterator();
                });
    return Parcels.sum(parts, new Counts(null, 0), Counts.class, Counts::plus);
  }

  private static Counts count(Composition<Weight> observing) {
    try {
      return new Counts(observing.expectedCounts(), 0);
    } catch (DivergenceException | LimitException e) {
      return new Counts(null, 1);
    }
  }

  /** Frees the executors' copies. Nothing may be asked afterwards. */
  public void destroy() {
    model.destroy();
  }
}
