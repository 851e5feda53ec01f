package io.myostream.window;

import io.myostream.platform.supervision.Restarts;
import io.myostream.platform.supervision.Supervisor;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler;

/** Replaces a stream thread that has died, and ends the process if Streams itself gives up. */
@Singleton
final class StreamThreads implements StreamsUncaughtExceptionHandler, KafkaStreams.StateListener {
  static final String NAME = "stream-thread";

  private final Supervisor supervisor;
  private final Restarts restarts;
  private final Runnable repair;

  @Inject
  StreamThreads(Supervisor supervisor, SessionsChangelog changelog) {
    this(supervisor, changelog::followFrames);
  }

  /** {@code repair} runs before each new thread starts. */
  StreamThreads(Supervisor supervisor, Runnable repair) {
    this.supervisor = supervisor;
    this.repair = repair;
    restarts = supervisor.restarts(NAME);
  }

  @Override
  public StreamThreadExceptionResponse handle(Throwable failure) {
    // A stalled thread was interrupted, and must still be able to close its clients.
    Thread.interrupted();
    Duration pause = restarts.after(failure);
    supervisor.guard(NAME, repair);
    LockSupport.parkNanos(pause.toNanos());
    return StreamThreadExceptionResponse.REPLACE_THREAD;
  }

  @Override
  public void onChange(KafkaStreams.State now, KafkaStreams.State before) {
    if (now == KafkaStreams.State.PENDING_ERROR) {
      supervisor.fatal("Kafka Streams has given up; the log says why");
    }
  }
}
