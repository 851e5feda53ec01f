package io.myostream.learning.search;

import io.myostream.learning.training.Progress;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/** Runs trials on this machine's cores. Closing it stops those that are left. */
final class LocalWorkers implements Search.Workers, AutoCloseable {
  private final TrialRunner runner;
  private final ExecutorService pool =
      Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());

  LocalWorkers(TrialRunner runner) {
    this.runner = runner;
  }

  @Override
  public CompletableFuture<Outcome> start(Proposal proposal) {
    Progress untilClosed =
        (fraction, activity) -> {
          if (pool.isShutdown()) {
            throw new CancellationException();
          }
        };
    return runner
        .known(proposal)
        .map(CompletableFuture::completedFuture)
        .orElseGet(
            () -> CompletableFuture.supplyAsync(() -> runner.run(proposal, untilClosed), pool));
  }

  /** Waits for the threads: libtorch crashes a JVM that exits under it. */
  @Override
  public void close() {
    pool.shutdown();
    try {
      if (!pool.awaitTermination(10, TimeUnit.MINUTES)) {
        throw new IllegalStateException("a trial did not stop");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
