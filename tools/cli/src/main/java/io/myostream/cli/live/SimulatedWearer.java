package io.myostream.cli.live;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.myostream.cli.client.Api;
import io.myostream.cli.client.Gateway;
import io.myostream.cli.client.Pause;
import io.myostream.cli.client.Refused;
import io.myostream.cli.client.Speed;
import io.myostream.cli.client.Unreachable;
import io.myostream.recordings.simulator.Habits;
import io.myostream.recordings.simulator.Prompt;
import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.recordings.simulator.SimulatedDataset;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** A simulated arm that streams as a device, and follows a calibration's prompts. */
final class SimulatedWearer implements AutoCloseable {
  private static final double FRAME_SECONDS = 0.02;
  private static final SimulatedDataset KIND = SimulatedDataset.DEFAULT;
  private static final Duration RETRY_INTERVAL = Duration.ofSeconds(1);
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Thread thread;
  private final AtomicReference<@Nullable Prompt> pending = new AtomicReference<>();
  private volatile boolean closed;

  SimulatedWearer(Api api, String device, Habits habits) {
    SimulatedArm arm = new SimulatedArm(1, 2, KIND.channels(), KIND.rateHz());
    arm.setHabits(habits);
    thread =
        new Thread(
            () -> {
              while (!closed) {
                try {
                  stream(api, device, arm);
                } catch (Unreachable | Refused e) {
                  // The prompts meet the same failure, and report it if it lasts.
                  Pause.of(RETRY_INTERVAL);
                }
              }
            },
            "simulated-wearer");
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler((unused, failure) -> closed = true);
    thread.start();
  }

  /** Sends one session. */
  private void stream(Api api, String device, SimulatedArm arm) {
    int frame = (int) (FRAME_SECONDS * KIND.rateHz());
    Gateway gateway =
        new Gateway(
            api, device, KIND.channels(), KIND.rateHz(), SimulatedArm.UNIT, frame, Speed.REAL);
    while (!closed) {
      Prompt prompt = pending.getAndSet(null);
      if (prompt != null) {
        prompt.showTo(arm);
      }
      gateway.accept(arm.next(frame));
    }
  }

  /** Refuses a plan that asks for what the simulator cannot do. */
  static void requireAble(JsonNode plan) {
    if (plan.path("axes").isEmpty()) {
      plan.path("gestures").forEach(name -> SimulatedArm.requireKnown(name.asText()));
    }
    plan.path("axes").forEach(name -> SimulatedArm.requireKnown(Map.of(name.asText(), 0.0)));
  }

  void show(JsonNode prompt) {
    pending.set(JSON.convertValue(prompt, Prompt.class));
  }

  @Override
  public void close() {
    closed = true;
  }
}
