package io.myostream.inference;

import static java.util.Objects.requireNonNull;

import io.myostream.classifier.Classifier;
import io.myostream.platform.kafka.DeadLetters;
import io.myostream.platform.kafka.Unavailable;
import io.myostream.platform.supervision.Loop;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.platform.supervision.Watch;
import io.myostream.schemas.Refusal;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The models in memory, within a budget. Devices that share a model share its session.
 *
 * <p>The invariant: a session is never closed while it runs, which would crash the JVM. Loaders
 * only add models; the polling thread alone runs them and closes them, so it cannot do both at
 * once. A swap:
 *
 * <pre>
 * B is deployed, a loader fetches it | windows name A | windows name B | A unused for 2 s: closed
 * </pre>
 */
final class LoadedModels implements AutoCloseable {
  static final String LOOP = "load-models";

  /** Roughly what a session takes beside its weights. */
  static final long SESSION_BYTES = 256 << 10;

  /** Windows for a replaced model may be on their way for about this long. */
  private static final Duration GRACE = Duration.ofSeconds(2);

  /** How long a model that hung is refused, since each try holds up the other devices. */
  private static final Duration QUARANTINE = Duration.ofMinutes(1);

  private static final Duration STALL_TIMEOUT = Duration.ofSeconds(90);
  private static final Duration RETRY_PAUSE = Duration.ofMillis(200);
  private static final int LOADERS = 3;

  private static final class Slot {
    final String modelId;
    volatile Instant usedAt;
    volatile @Nullable Classifier classifier;
    volatile @Nullable Refusal refusal;
    long bytes;
    Instant refusedUntil = Instant.MIN;

    Slot(String modelId, Instant now) {
      this.modelId = modelId;
      usedAt = now;
    }

    boolean isSettled() {
      return classifier != null || refusal != null;
    }
  }

  private final Function<String, byte[]> files;
  private final Duration idleTime;
  private final long maxBytes;
  private final InstantSource clock;
  private final Supervisor supervisor;
  private final Map<String, Slot> slots = new ConcurrentHashMap<>();
  private final BlockingQueue<Slot> wanted = new LinkedBlockingQueue<>();
  private final AtomicLong bytes = new AtomicLong();
  private final List<Loop> loaders;

  /** {@code files} gives a model's bytes, or throws. */
  LoadedModels(
      Function<String, byte[]> files,
      Duration idleTime,
      long maxBytes,
      InstantSource clock,
      Supervisor supervisor) {
    this.files = files;
    this.idleTime = idleTime;
    this.maxBytes = maxBytes;
    this.clock = clock;
    this.supervisor = supervisor;
    loaders =
        IntStream.range(0, LOADERS)
            .mapToObj(loader -> supervisor.loop(LOOP, STALL_TIMEOUT, () -> this::loadNext))
            .toList();
  }

  /**
   * Starts loading a model that will soon be needed, if there is ample room. Any thread may call
   * it.
   */
  void prefetch(String modelId) {
    if (!isCrowded()) {
      slot(modelId);
    }
  }

  /** Waits until the models asked for so far have loaded or failed, or the time has passed. */
  void awaitLoads(Duration timeout) {
    long deadline = System.nanoTime() + timeout.toNanos();
    while (!slots.values().stream().allMatch(Slot::isSettled) && System.nanoTime() - deadline < 0) {
      LockSupport.parkNanos(Duration.ofMillis(2).toNanos());
    }
  }

  /** Whether {@link #get} has an answer. If not, the model is on its way. */
  boolean isSettled(String modelId) {
    return slot(modelId).isSettled();
  }

  /** A settled model; or a {@link Refusal}, which is remembered until the next sweep. */
  Classifier get(String modelId) {
    Slot slot = slot(modelId);
    Refusal refusal = slot.refusal;
    if (refusal != null) {
      throw refusal;
    }
    return requireNonNull(slot.classifier);
  }

  private Slot slot(String modelId) {
    Instant now = clock.instant();
    Slot slot =
        slots.computeIfAbsent(
            modelId,
            id -> {
              Slot added = new Slot(id, now);
              wanted.add(added);
              return added;
            });
    slot.usedAt = now;
    return slot;
  }

  private void loadNext() throws InterruptedException {
    Slot slot = wanted.poll(1, TimeUnit.SECONDS);
    if (slot == null) {
      return;
    }
    try {
      load(slot, files.apply(slot.modelId));
    } catch (Unavailable e) {
      // The model is not at fault, and its windows must not be lost.
      wanted.add(slot);
      supervisor.failed(LOOP, e);
      LockSupport.parkNanos(RETRY_PAUSE.toNanos());
    } catch (IllegalArgumentException e) {
      slot.refusal = unusable(slot.modelId, String.valueOf(e.getMessage()));
    } catch (Throwable e) {
      slot.refusal = DeadLetters.refusalFor(e, supervisor, LOOP);
    }
  }

  private void load(Slot slot, byte[] onnx) {
    long size = onnx.length + SESSION_BYTES;
    try {
      if (bytes.addAndGet(size) > maxBytes) {
        throw new IllegalArgumentException(
            "inference-service has no room for it; add replicas, or raise"
                + " myostream.inference.model-bytes");
      }
      Classifier model = warmedUp(Classifier.load(onnx));
      slot.bytes = size;
      slot.classifier = model;
    } catch (RuntimeException | Error e) {
      bytes.addAndGet(-size);
      throw e;
    }
  }

  /** A session's first run is its slowest, so no window should have to make it. */
  private Classifier warmedUp(Classifier model) {
    try (Watch watch = supervisor.watch(LOOP, WindowBatcher.STALL_TIMEOUT, model::terminate)) {
      watch.enter();
      try {
        model.classify(1, (i, buffer) -> buffer.put(new float[model.tensorSize()]));
      } finally {
        watch.leave();
      }
      return model;
    } catch (RuntimeException | Error e) {
      model.close();
      throw e;
    }
  }

  private static Refusal unusable(String modelId, String why) {
    return new Refusal(
        Refusal.Reason.UNUSABLE_MODEL, "the model " + modelId + " cannot be used: " + why);
  }

  /** Unloads a model whose run had to be stopped, and refuses it for a while. */
  void quarantine(String modelId) {
    Slot slot = slot(modelId);
    slot.refusal = unusable(modelId, "a run of it did not end, and was stopped");
    slot.refusedUntil = clock.instant().plus(QUARANTINE);
    unload(slot);
  }

  /**
   * Unloads idle and replaced models, and forgets failures. When room is short, idle means two
   * seconds.
   */
  void sweep(Set<String> deployed) {
    Instant now = clock.instant();
    for (Slot slot : List.copyOf(slots.values())) {
      Duration kept = deployed.contains(slot.modelId) && !isCrowded() ? idleTime : GRACE;
      if (slot.refusal != null
          ? now.isAfter(slot.refusedUntil)
          : slot.classifier != null && now.isAfter(slot.usedAt.plus(kept))) {
        slots.remove(slot.modelId);
        unload(slot);
      }
    }
  }

  private boolean isCrowded() {
    return bytes.get() > maxBytes / 4 * 3;
  }

  private void unload(Slot slot) {
    Classifier model = slot.classifier;
    if (model != null) {
      slot.classifier = null;
      bytes.addAndGet(-slot.bytes);
      model.close();
    }
  }

  int size() {
    return slots.size();
  }

  /** Stops loading. The sessions go with the process, since one may still be running. */
  @Override
  public void close() {
    loaders.forEach(Loop::close);
  }
}
