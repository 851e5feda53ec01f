package io.myostream.window;

import io.quarkus.runtime.ShutdownEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/**
 * Keeps a stop short while Kafka is away. Streams would wait minutes for its last commit, without
 * which a second of frames is only cut twice.
 */
@Singleton
final class StreamsShutdown {
  private static final Duration COMMIT_TIMEOUT = Duration.ofSeconds(8);
  private static final Duration PAUSE = Duration.ofMillis(100);

  /** Runs before Quarkus closes Streams. */
  void limit(@Observes @Priority(1) ShutdownEvent event) {
    Thread interrupter = new Thread(StreamsShutdown::interruptLater, "limit-streams-shutdown");
    interrupter.setDaemon(true);
    interrupter.start();
  }

  private static void interruptLater() {
    LockSupport.parkNanos(COMMIT_TIMEOUT.toNanos());
    for (List<Thread> waiting = streamThreads(); !waiting.isEmpty(); waiting = streamThreads()) {
      waiting.forEach(Thread::interrupt);
      LockSupport.parkNanos(PAUSE.toNanos());
    }
  }

  private static List<Thread> streamThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().matches(".*-StreamThread-\\d+"))
        .toList();
  }
}
