package dev.weft.spark;

import dev.weft.core.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.hadoop.io.IOUtils;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.SerializableConfiguration;
import org.apache.spark.util.TaskCompletionListener;
import scala.Tuple3;

/**
 * A file of observations. One task reads it whole, with the reader that one machine uses, so the
 * encodings, the limits and the messages are the same.
 *
 * @param name what messages call it
 * @param path its name in full
 */
record InputFile(String name, String path) implements Serializable {
  /** What a task makes of a file, given its place among all. */
  interface Reading<T> extends Serializable {
    Iterator<T> of(int index, InputFile file, Supplier<InputStream> content) throws IOException;
  }

  /** Reads each of some files in a task of its own, and keeps their order. */
  static <T> JavaRDD<T> read(JavaSparkContext spark, List<InputFile> files, Reading<T> reading) {
    SerializableConfiguration configuration =
        new SerializableConfiguration(spark.hadoopConfiguration());
    List<Tuple3<Integer, String, String>> numbered =
        IntStream.range(0, files.size())
            .mapToObj(i -> new Tuple3<>(i, files.get(i).name, files.get(i).path))
            .toList();
    return spark
        .parallelize(numbered, Math.max(1, files.size()))
        .flatMap(
            one -> {
              InputFile file = new InputFile(one._2(), one._3());
              return reading.of(
                  one._1(), file, () -> file.open(new HadoopFiles(configuration.value())));
            });
  }

  private InputStream open(HadoopFiles files) {
    try {
      InputStream in = files.openUnpacked(path);
      TaskContext.get()
          .addTaskCompletionListener((TaskCompletionListener) task -> IOUtils.closeStream(in));
      return in;
    } catch (IOException e) {
      throw new InputException(name, 0, String.valueOf(e.getMessage()));
    }
  }
}
