package dev.weft.spark;

import dev.weft.cli.Main;

/** The entry point for {@code spark-submit}. It takes the command line's own arguments. */
public final class SparkMain {
  private SparkMain() {}

  /** Runs a command, and exits with its status. Spark starts only once there is work for it. */
  public static void main(String[] args) {
    int status;
    try (SparkCluster cluster = new SparkCluster()) {
      status = Main.run(args, cluster);
    }
    // YARN takes any call of exit for a failure.
    if (status != 0) {
      System.exit(status);
    }
  }
}
