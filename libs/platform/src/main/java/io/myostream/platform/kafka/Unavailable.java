package io.myostream.platform.kafka;

import io.myostream.platform.supervision.Retriable;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;

/** Kafka did not answer in time. The same request may succeed later. */
public final class Unavailable extends RuntimeException implements Retriable {
  private static final Duration TIMEOUT = Duration.ofSeconds(10);

  /** {@code what} completes the sentence "Kafka did not ...". */
  public Unavailable(String what, @Nullable Throwable cause) {
    super(
        "Kafka did not "
            + what
            + (cause == null || cause.getMessage() == null
                ? " in time"
                : " (" + cause.getMessage() + ")")
            + "; try again",
        cause);
  }

  /** Whether Kafka was away or busy, rather than refusing. */
  boolean mayPass() {
    return getCause() == null || getCause() instanceof RetriableException;
  }

  /** Waits for Kafka; {@code what} completes the sentence "Kafka did not ...". */
  static <T> T await(Future<T> answer, String what) {
    try {
      return answer.get(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
    } catch (ExecutionException e) {
      throw new Unavailable(what, e.getCause());
    } catch (TimeoutException e) {
      throw new Unavailable(what, null);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Unavailable(what, e);
    }
  }
}
