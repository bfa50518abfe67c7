package dev.weft.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Times one of the {@link Workloads} with JMH: warm, on one thread, in a JVM of its own. */
@State(Scope.Benchmark)
public class Warm {
  @Param("sentences best")
  public String workload = "";

  @Param("corpora")
  public String corpora = "";

  /** The file in which the forked JVM leaves its peak memory. */
  @Param("peak")
  public String peakFile = "";

  private Supplier<Object> work = Object::new;

  /** For JMH. */
  public Warm() {}

  static Measure measure(String workload, Path corpora, Path scratch, String flags)
      throws IOException {
    return measure(
        workload,
        corpora,
        scratch,
        flags,
        new OptionsBuilder()
            .mode(Mode.AverageTime)
            .forks(1)
            .warmupIterations(4)
            .warmupTime(TimeValue.seconds(1))
            .measurementIterations(3)
            .measurementTime(TimeValue.milliseconds(500)));
  }

  /** Times instead the first run in a fresh JVM, with class loading and compiling. */
  static Measure measureCold(String workload, Path corpora, Path scratch, String flags)
      throws IOException {
    return measure(
        workload,
        corpora,
        scratch,
        flags,
        new OptionsBuilder()
            .mode(Mode.SingleShotTime)
            .forks(1)
            .warmupIterations(0)
            .measurementIterations(1));
  }

  private static Measure measure(
      String workload, Path corpora, Path scratch, String flags, ChainedOptionsBuilder timing)
      throws IOException {
    Path peak = scratch.resolve("peak");
    try {
      RunResult result =
          new Runner(
                  timing
                      .include(Warm.class.getName())
                      .param("workload", workload)
                      .param("corpora", corpora.toString())
                      .param("peakFile", peak.toString())
                      .jvmArgs(
                          ("-XX:+UseSerialGC -XX:+UseTransparentHugePages " + flags).split(" "))
                      .timeUnit(TimeUnit.SECONDS)
                      .shouldFailOnError(true)
                      .verbosity(VerboseMode.SILENT)
                      .build())
              .runSingle();
      return new Measure(
          result.getPrimaryResult().getStatistics().getPercentile(50),
          Long.parseLong(Files.readString(peak)) / 1024);
    } catch (RunnerException e) {
      throw new IllegalStateException(workload + " failed", e);
    }
  }

  @Setup
  public void prepare() throws IOException {
    work = new Workloads(Path.of(corpora)).prepare(workload);
  }

  @Benchmark
  public Object run() {
    return work.get();
  }

  @TearDown
  public void notePeak() throws IOException {
    String status = Files.readString(Path.of("/proc/self/status"));
    Files.writeString(Path.of(peakFile), status.replaceAll("(?s).*VmHWM:\\s*(\\d+).*", "$1"));
  }
}
