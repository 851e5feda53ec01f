package io.myostream.inference;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.myostream.classifier.chain.GateState;
import io.myostream.classifier.fit.FitStatus;
import io.myostream.schemas.ControlStatus;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureState;
import java.util.List;

/** Counts this replica's devices by their decision, gate and fit. No label names a device. */
final class DeviceGauges {
  /** The upper ends of the classes of turns, in degrees either way. */
  private static final List<Integer> TURNS = List.of(15, 45, 90, 180);

  private static final String PREFIX = "myostream.inference.";

  private DeviceGauges() {}

  static void register(MeterRegistry metrics, Decisions decisions) {
    Gauge.builder(PREFIX + "drifting.devices", () -> decisions.count(Gesture::getDrift))
        .register(metrics);
    Gauge.builder(
            PREFIX + "mirrored.devices", () -> decisions.countStatuses(ControlStatus::getMirrored))
        .register(metrics);
    for (GestureState state : GestureState.values()) {
      Gauge.builder(PREFIX + "devices", () -> decisions.count(last -> last.getState() == state))
          .tag("state", state.name())
          .register(metrics);
    }
    for (GateState gate : GateState.values()) {
      Gauge.builder(
              PREFIX + "gates",
              () -> decisions.countStatuses(status -> status.getGate().equals(gate.name())))
          .tag("gate", gate.name())
          .register(metrics);
    }
    for (FitStatus.State fit : FitStatus.State.values()) {
      Gauge.builder(
              PREFIX + "fits",
              () -> decisions.countStatuses(status -> status.getFit().equals(fit.name())))
          .tag("fit", fit.name())
          .register(metrics);
    }
    for (int i = 0; i < TURNS.size(); i++) {
      int max = TURNS.get(i);
      Gauge.builder(
              PREFIX + "turned.devices",
              () -> decisions.countStatuses(status -> turnClassOf(status) == max))
          .tag("degrees", (i == 0 ? 0 : TURNS.get(i - 1)) + "-" + max)
          .register(metrics);
    }
  }

  /** The upper end of a settled fit's class, or 0 for any other fit. */
  private static int turnClassOf(ControlStatus status) {
    return status.getFit().equals(FitStatus.State.SETTLED.name())
        ? TURNS.stream()
            .filter(max -> Math.abs(status.getTurnDegrees()) <= max)
            .findFirst()
            .orElse(0)
        : 0;
  }
}
