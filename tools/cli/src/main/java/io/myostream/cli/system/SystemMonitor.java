package io.myostream.cli.system;

import java.io.BufferedReader;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;

/** Follows what a system's process prints, to learn when it is ready, and when and why it ends. */
final class SystemMonitor {
  private static final String FAILED = "failed: ";
  private static final int KILLED = 137;

  private final CompletableFuture<Boolean> ready = new CompletableFuture<>();

  /** The rest of a sentence that begins with "the system". */
  private final CompletableFuture<String> ending = new CompletableFuture<>();

  /** Reads on a thread of its own. {@code exitCode} waits for the process to end. */
  SystemMonitor(BufferedReader lines, IntSupplier exitCode) {
    Thread reader = new Thread(() -> read(lines, exitCode), "system-monitor");
    reader.setDaemon(true);
    reader.start();
  }

  private void read(BufferedReader lines, IntSupplier exitCode) {
    try {
      for (String line; (line = lines.readLine()) != null; ) {
        if (line.equals("ready")) {
          ready.complete(true);
        } else if (line.startsWith(FAILED)) {
          // It counts at once, since a system that has failed may not manage to exit.
          end((ready.isDone() ? "failed: " : "did not start: ") + line.substring(FAILED.length()));
        }
      }
      int code = exitCode.getAsInt();
      end(
          (ready.isDone() ? "stopped" : "stopped before it was ready,")
              + " with exit code "
              + code
              + (code == KILLED ? " (killed, perhaps for lack of memory)" : ""));
    } catch (IOException e) {
      end("can no longer be followed: " + e.getMessage());
    }
  }

  private void end(String how) {
    ending.complete(how);
    ready.complete(false);
  }

  /** Waits until it is ready, which is true, or has ended before that. */
  boolean awaitReady() {
    return ready.join();
  }

  /** Waits until it has failed or ended, and says how. */
  String awaitEnd() {
    return "the system " + ending.join();
  }

  /** The same, or empty if it is still running after this time. */
  Optional<String> awaitEnd(Duration timeout) {
    ending.copy().completeOnTimeout("", timeout.toNanos(), TimeUnit.NANOSECONDS).join();
    return ending.isDone() ? Optional.of(awaitEnd()) : Optional.empty();
  }
}
