package dev.weft.spark;

import dev.weft.cli.Main;
import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.io.GrammarText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.SparkSession;

/**
 * A user's program: it runs the commands of a file in one Spark session, and then asks a dataset.
 */
public final class Session {
  private Session() {}

  /** Takes a file with a command on each line, its arguments between tabs. */
  public static void main(String[] args) throws IOException {
    SparkSession spark = SparkSession.builder().getOrCreate();
    for (String command : Files.readAllLines(Path.of(args[0]))) {
      System.out.println("status " + Main.run(command.split("\t"), new SparkCluster()));
    }
    Composition<Weight> model =
        Composition.of(GrammarText.parse("S -> 'a' [0.5] | B [0.5]\nB -> B [1] | 'b' [1]"));
    SparkComposition shared = SparkComposition.broadcast(spark, model);
    Dataset<String> lines =
        spark.createDataset(List.of("a", "b", "c", "a"), Encoders.STRING()).repartition(2);
    System.out.println(shared.totals(lines).distinct().sort("line").collectAsList());
    System.out.println(shared.best(lines).filter("line = 'a'").first());
    System.out.println(
        shared
            .map(lines, (line, observing) -> observing.isEmpty(), Encoders.BOOLEAN())
            .filter("value")
            .count());
    SparkComposition.Counts counts = shared.expectedCounts(lines);
    System.out.println(
        counts.counts().rule(0) + " " + counts.counts().skipped() + " " + counts.failures());
    spark.stop();
  }
}
