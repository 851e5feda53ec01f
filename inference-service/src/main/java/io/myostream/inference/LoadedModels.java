package io.myostream.inference;

import static java.util.Objects.requireNonNullElse;

import io.myostream.classifier.Classifier;
import io.myostream.platform.kafka.Unavailable;
import io.myostream.schemas.Refusal;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.jboss.logging.Logger;

/**
 * The models in memory. Devices that share a model share its session. Its owner never sweeps while
 * one runs.
 */
final class LoadedModels implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(LoadedModels.class);

  /** Windows for a replaced model may be on their way for about this long. */
  private static final Duration GRACE = Duration.ofSeconds(2);

  private static final class Slot {
    final CompletableFuture<Classifier> classifier;
    volatile Instant usedAt;

    Slot(CompletableFuture<Classifier> classifier, Instant now) {
      this.classifier = classifier;
      usedAt = now;
    }
  }

  private final Function<String, byte[]> files;
  private final Duration idleTime;
  private final InstantSource clock;
  private final Map<String, Slot> slots = new ConcurrentHashMap<>();
  private final ExecutorService loader =
      Executors.newSingleThreadExecutor(work -> new Thread(work, "load-models"));
  private final Runnable settled;

  /** {@code files} gives a model's bytes, or throws. {@code settled} runs after each load. */
  LoadedModels(
      Function<String, byte[]> files, Duration idleTime, InstantSource clock, Runnable settled) {
    this.settled = settled;
    this.files = files;
    this.idleTime = idleTime;
    this.clock = clock;
  }

  /** Starts loading a model that will soon be needed. Any thread may call it. */
  void prefetch(String modelId) {
    slot(modelId);
  }

  /** Waits until the models asked for so far have loaded or failed, or the time has passed. */
  void awaitLoads(Duration patience) {
    CompletableFuture.runAsync(() -> {}, loader)
        .completeOnTimeout(null, patience.toMillis(), TimeUnit.MILLISECONDS)
        .join();
  }

  /** Whether {@link #get} would answer at once. If not, the model is on its way. */
  boolean isSettled(String modelId) {
    return slot(modelId).classifier.isDone();
  }

  /** The model, once loaded; or a {@link Refusal}, which is remembered until the next sweep. */
  Classifier get(String modelId) {
    try {
      return slot(modelId).classifier.join();
    } catch (CompletionException e) {
      throw new Refusal(
          Refusal.Reason.UNUSABLE_MODEL,
          "the model "
              + modelId
              + " cannot be used: "
              + requireNonNullElse(e.getCause(), e).getMessage());
    }
  }

  private Slot slot(String modelId) {
    Instant now = clock.instant();
    Slot slot = slots.computeIfAbsent(modelId, id -> new Slot(begin(id), now));
    slot.usedAt = now;
    return slot;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The outcome stays in the first future.
  private CompletableFuture<Classifier> begin(String modelId) {
    CompletableFuture<Classifier> loading =
        CompletableFuture.supplyAsync(() -> load(modelId), loader);
    loading.whenComplete((classifier, failure) -> settled.run());
    return loading;
  }

  private Classifier load(String modelId) {
    while (true) {
      try {
        return tried(Classifier.load(files.apply(modelId)));
      } catch (Unavailable e) {
        if (loader.isShutdown()) {
          throw e;
        }
        // The model is not at fault, and its windows must not be lost.
        LOG.warnf("Still loading %s: %s", modelId, e.getMessage());
        LockSupport.parkNanos(Duration.ofMillis(200).toNanos());
      }
    }
  }

  /** A session's first run is its slowest, so no window should have to make it. */
  private static Classifier tried(Classifier model) {
    try {
      model.classify(1, (i, buffer) -> buffer.put(new float[model.tensorSize()]));
      return model;
    } catch (RuntimeException e) {
      model.close();
      throw e;
    }
  }

  /** Unloads idle and replaced models, and forgets failures. */
  void sweep(Set<String> deployed) {
    Instant now = clock.instant();
    slots
        .entrySet()
        .removeIf(
            entry ->
                entry.getValue().classifier.isCompletedExceptionally()
                    || (now.isAfter(
                            entry
                                .getValue()
                                .usedAt
                                .plus(deployed.contains(entry.getKey()) ? idleTime : GRACE))
                        && release(entry.getValue())));
  }

  private static boolean release(Slot slot) {
    if (slot.classifier.isDone() && !slot.classifier.isCompletedExceptionally()) {
      slot.classifier.join().close();
      return true;
    }
    return false;
  }

  int size() {
    return slots.size();
  }

  /** Stops loading. The sessions go with the process, since one may still be running. */
  @Override
  public void close() {
    loader.shutdownNow();
  }
}
