package io.myostream.inference;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.myostream.classifier.Classifier;
import io.myostream.platform.kafka.DeadLetters;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.platform.supervision.Watch;
import io.myostream.schemas.EmgWindow;
import io.myostream.schemas.Refusal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Classifies windows, with one run per model, and keeps each device's order. A device whose model
 * is still loading waits, while the others go on. A window that throws or hangs becomes a dead
 * letter. Only the polling thread may call this class.
 */
final class WindowBatcher {
  static final String LOOP = "classify";

  /** For one decision, or one run of a model on up to 64 windows. */
  static final Duration STALL_TIMEOUT = Duration.ofSeconds(10);

  private final LoadedModels models;
  private final Decisions decisions;
  private final DeadLetterSink deadLetters;
  private final WaitingWindows waiting;
  private final Supervisor supervisor;
  private final Watch watch;
  private volatile @Nullable Classifier running;

  WindowBatcher(
      LoadedModels models,
      Decisions decisions,
      DeadLetterSink deadLetters,
      long maxWaitingBytes,
      Supervisor supervisor) {
    this.models = models;
    this.decisions = decisions;
    this.deadLetters = deadLetters;
    this.supervisor = supervisor;
    waiting = new WaitingWindows(maxWaitingBytes);
    watch =
        supervisor.watch(
            LOOP,
            STALL_TIMEOUT,
            () -> Optional.ofNullable(running).ifPresent(Classifier::terminate));
  }

  /**
   * Takes windows whose acks are held, and releases each once it is decided or refused. Those whose
   * models have loaded since go first.
   */
  void classify(List<Arrival> arrivals) {
    List<Arrival> ready =
        waiting.takeWhile(arrival -> models.isSettled(arrival.window().getModelId()));
    for (Arrival arrival : arrivals) {
      EmgWindow window = arrival.window();
      if (window.getModelId().isEmpty()) {
        arrival.ack().release();
      } else if (!waiting.holds(window.getDeviceId()) && models.isSettled(window.getModelId())) {
        ready.add(arrival);
      } else if (window.getShadow()) {
        arrival.ack().release();
      } else {
        waiting.add(arrival).ifPresent(this::overflow);
      }
    }
    if (!ready.isEmpty()) {
      run(ready);
    }
  }

  private void overflow(Arrival arrival) {
    deadLetters.deadLetter(
        arrival,
        new Refusal(
            Refusal.Reason.OVER_LIMIT,
            "too many windows wait for the model " + arrival.window().getModelId() + " to load"));
    arrival.ack().release();
  }

  boolean hasWaiting() {
    return !waiting.isEmpty();
  }

  /**
   * Drops the waiting windows of these partitions. They are not committed, so the next owner gets
   * them.
   */
  void forget(Set<Integer> partitions) {
    waiting.drop(arrival -> partitions.contains(arrival.partition()));
  }

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Scored(Classifier model, float[] outputs) {}

  private void run(List<Arrival> arrivals) {
    Map<String, List<Integer>> byModel = new HashMap<>();
    for (int i = 0; i < arrivals.size(); i++) {
      byModel
          .computeIfAbsent(arrivals.get(i).window().getModelId(), id -> new ArrayList<>())
          .add(i);
    }
    Scored[] scored = new Scored[arrivals.size()];
    byModel.forEach((modelId, places) -> score(modelId, arrivals, places, scored));
    // Deciding comes last: running another model may have made a window stale.
    for (int i = 0; i < scored.length; i++) {
      if (scored[i] != null) {
        decide(arrivals.get(i), scored[i]);
      }
      arrivals.get(i).ack().release();
    }
  }

  private void decide(Arrival arrival, Scored scored) {
    watch.enter();
    try {
      // A stage may run the model again.
      running = scored.model();
      decisions.decide(arrival, scored.model(), scored.outputs());
    } catch (Throwable failure) {
      watch.leave();
      deadLetters.deadLetter(arrival, DeadLetters.refusalFor(failure, supervisor, LOOP));
    } finally {
      watch.leave();
      running = null;
    }
  }

  private void score(
      String modelId, List<Arrival> arrivals, List<Integer> places, Scored[] scored) {
    Throwable failure = null;
    try {
      Classifier model = models.get(modelId);
      places.removeIf(place -> isMisfit(arrivals.get(place), model));
      running = model;
      float[][] rows =
          model.classify(
              places.size(),
              (i, buffer) -> {
                watch.enter();
                buffer.put(
                    arrivals
                        .get(places.get(i))
                        .window()
                        .getTensor()
                        .order(LITTLE_ENDIAN)
                        .asFloatBuffer());
              });
      for (int i = 0; i < rows.length; i++) {
        scored[places.get(i)] = new Scored(model, rows[i]);
      }
    } catch (Throwable e) {
      failure = e;
    }
    if (watch.leave()) {
      models.quarantine(modelId);
    }
    running = null;
    if (failure != null) {
      Refusal refusal =
          failure instanceof IllegalArgumentException && !(failure instanceof Refusal)
              ? new Refusal(Refusal.Reason.UNUSABLE_MODEL, String.valueOf(failure.getMessage()))
              : DeadLetters.refusalFor(failure, supervisor, LOOP);
      places.forEach(place -> deadLetters.deadLetter(arrivals.get(place), refusal));
    }
  }

  /** Refuses a window whose tensor the model does not take. */
  private boolean isMisfit(Arrival arrival, Classifier model) {
    int bytes = arrival.window().getTensor().remaining();
    if (bytes == Float.BYTES * model.tensorSize()) {
      return false;
    }
    deadLetters.deadLetter(
        arrival,
        new Refusal(
            Refusal.Reason.BAD_LENGTH,
            "the tensor has "
                + bytes
                + " bytes, but the model takes "
                + model.tensorSize()
                + " values"));
    return true;
  }
}
