package dev.weft.cli;

import java.io.PrintStream;
import org.jspecify.annotations.Nullable;

/** Standard error, with a line of progress at the bottom once work has taken a while. */
final class Progress {
  private static final long DELAY_MILLIS = 1500;
  private static final long PERIOD_MILLIS = 500;

  private final PrintStream err;
  private final java.util.@Nullable Timer timer;
  private final long started = System.nanoTime();
  private volatile String what = "working";
  private volatile String detail = "";
  private boolean visible;
  private boolean stopped;

  Progress(PrintStream err, boolean enabled) {
    this.err = err;
    timer = enabled ? new java.util.Timer(true) : null;
    if (timer != null) {
      timer.schedule(
          new java.util.TimerTask() {
            @Override
            public void run() {
              show();
            }
          },
          DELAY_MILLIS,
          PERIOD_MILLIS);
    }
  }

  void set(String activity) {
    what = activity;
    detail = "";
  }

  void setDetail(String step) {
    detail = step;
  }

  private synchronized void show() {
    if (!stopped) {
      err.print(
          "\r\033[Kweft: "
              + what
              + (detail.isEmpty() ? "" : ": " + detail)
              + ", "
              + (System.nanoTime() - started) / 1_000_000_000
              + " s");
      visible = true;
    }
  }

  synchronized void erase() {
    if (visible) {
      err.print("\r\033[K");
      visible = false;
    }
  }

  synchronized void println(String line) {
    erase();
    err.print(line + "\n");
  }

  synchronized void stop() {
    erase();
    stopped = true;
    if (timer != null) {
      timer.cancel();
    }
  }
}
