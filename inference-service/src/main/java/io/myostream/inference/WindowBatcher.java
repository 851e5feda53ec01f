package io.myostream.inference;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.myostream.classifier.Classifier;
import io.myostream.classifier.ModelCard;
import io.myostream.schemas.EmgWindow;
import io.myostream.schemas.Refusal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;

/**
 * Classifies windows, with one run per model, and keeps each device's order. A device whose model
 * is still loading waits, while the others go on. Safe for threads.
 */
final class WindowBatcher {
  /** Beyond this many waiting windows, everyone waits, so that memory stays bounded. */
  private static final int MAX_WAITING = 5000;

  private final LoadedModels models;
  private final Decisions decisions;
  private final BiConsumer<Arrival, Refusal> refused;
  private List<Arrival> waiting = new ArrayList<>();

  WindowBatcher(LoadedModels models, Decisions decisions, BiConsumer<Arrival, Refusal> refused) {
    this.models = models;
    this.decisions = decisions;
    this.refused = refused;
  }

  /** Takes windows whose receipts are held, and releases each once it is decided or refused. */
  synchronized void classify(List<Arrival> arrivals) {
    List<Arrival> all = waiting;
    all.addAll(arrivals);
    waiting = new ArrayList<>();
    Set<String> heldUp = new HashSet<>();
    List<Arrival> ready = new ArrayList<>(all.size());
    for (Arrival arrival : all) {
      EmgWindow window = arrival.window();
      if (window.getModelId().isEmpty()) {
        arrival.ack().release();
      } else if (!heldUp.contains(window.getDeviceId()) && models.isSettled(window.getModelId())) {
        ready.add(arrival);
      } else if (window.getShadow()) {
        arrival.ack().release();
      } else if (all.size() > MAX_WAITING) {
        ready.add(arrival);
      } else {
        heldUp.add(window.getDeviceId());
        waiting.add(arrival);
      }
    }
    run(ready);
  }

  /** Goes on with the windows whose models have loaded since. */
  void resume() {
    classify(List.of());
  }

  /** Unloads what is no longer needed. No model runs meanwhile. */
  synchronized void sweep(Set<String> deployed) {
    models.sweep(deployed);
  }

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Scored(ModelCard card, float[] probabilities) {}

  private void run(List<Arrival> arrivals) {
    Map<String, List<Integer>> byModel = new HashMap<>();
    for (int i = 0; i < arrivals.size(); i++) {
      byModel
          .computeIfAbsent(arrivals.get(i).window().getModelId(), id -> new ArrayList<>())
          .add(i);
    }
    Scored[] scored = new Scored[arrivals.size()];
    byModel.forEach(
        (modelId, places) -> {
          try {
            score(models.get(modelId), arrivals, places, scored);
          } catch (IllegalArgumentException e) {
            Refusal refusal =
                e instanceof Refusal own
                    ? own
                    : new Refusal(Refusal.Reason.UNUSABLE_MODEL, String.valueOf(e.getMessage()));
            places.forEach(place -> refused.accept(arrivals.get(place), refusal));
          }
        });
    // Deciding comes last: running another model may have made a window stale.
    for (int i = 0; i < scored.length; i++) {
      if (scored[i] != null) {
        decisions.decide(arrivals.get(i), scored[i].card(), scored[i].probabilities());
      }
      arrivals.get(i).ack().release();
    }
  }

  private void score(
      Classifier model, List<Arrival> arrivals, List<Integer> places, Scored[] scored) {
    places.removeIf(
        place -> {
          int bytes = arrivals.get(place).window().getTensor().remaining();
          boolean wrong = bytes != Float.BYTES * model.tensorSize();
          if (wrong) {
            refused.accept(
                arrivals.get(place),
                new Refusal(
                    Refusal.Reason.BAD_LENGTH,
                    "the tensor has "
                        + bytes
                        + " bytes, but the model takes "
                        + model.tensorSize()
                        + " values"));
          }
          return wrong;
        });
    float[][] rows =
        model.classify(
            places.size(),
            (i, buffer) ->
                buffer.put(
                    arrivals
                        .get(places.get(i))
                        .window()
                        .getTensor()
                        .order(LITTLE_ENDIAN)
                        .asFloatBuffer()));
    for (int i = 0; i < rows.length; i++) {
      scored[places.get(i)] = new Scored(model.card(), rows[i]);
    }
  }
}
