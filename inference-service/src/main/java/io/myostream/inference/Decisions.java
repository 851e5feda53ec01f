package io.myostream.inference;

import io.myostream.classifier.Classifier;
import io.myostream.classifier.Decision;
import io.myostream.classifier.ModelCard;
import io.myostream.schemas.Deployment;
import io.myostream.schemas.EmgWindow;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureState;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Decides for every device of this replica, and says when one falls silent. Safe for threads. */
final class Decisions {
  private static final double FORGET_AFTER_MS = 60_000;

  /** Where the decisions go. */
  interface Outlet {
    /** Takes a gesture, and whether its decision or state differs from the device's last. */
    void gesture(Gesture gesture, boolean changed, @Nullable PendingAck ack);

    /** Takes whether a shadow model agreed with the live one. */
    void shadow(boolean agreed);
  }

  private final Function<String, Optional<Deployment>> deployments;
  private final Outlet outlet;
  private final LongSupplier clockMicros;
  private final Map<String, DeviceControl> devices = new HashMap<>();
  private final Set<Integer> handedOver = new HashSet<>();

  Decisions(
      Function<String, Optional<Deployment>> deployments, Outlet outlet, LongSupplier clockMicros) {
    this.deployments = deployments;
    this.outlet = outlet;
    this.clockMicros = clockMicros;
  }

  synchronized void decide(Arrival arrival, ModelCard card, float[] probabilities) {
    EmgWindow window = arrival.window();
    DeviceControl device = devices.get(window.getDeviceId());
    if (window.getShadow()) {
      if (device != null) {
        device
            .topNear(window.getEndSample())
            .ifPresent(
                top ->
                    outlet.shadow(top.equals(card.gestures().get(Classifier.top(probabilities)))));
      }
      return;
    }
    if (handedOver.contains(arrival.partition())) {
      // The next owner decides now. This window is still accounted for, but moves nothing.
      Gesture late =
          new DeviceControl(card)
              .decide(arrival, card, probabilities, null, clockMicros.getAsLong());
      outlet.gesture(
          Gesture.newBuilder(late)
              .setState(GestureState.STALE)
              .setGesture(Decision.REST)
              .setIntensity(0)
              .setGestureIndex(-1)
              .build(),
          false,
          arrival.ack());
      return;
    }
    if (device == null) {
      device = new DeviceControl(card);
      devices.put(window.getDeviceId(), device);
    } else if (device.hasDecided(window)) {
      return;
    }
    Gesture before = device.last();
    Gesture gesture =
        device.decide(
            arrival,
            card,
            probabilities,
            deployments.apply(window.getDeviceId()).orElse(null),
            clockMicros.getAsLong());
    outlet.gesture(
        gesture,
        before == null
            || before.getState() != gesture.getState()
            || !before.getGesture().equals(gesture.getGesture()),
        arrival.ack());
  }

  /** Calls the silent devices lost, and forgets those that have long been. */
  synchronized void watch() {
    long now = clockMicros.getAsLong();
    for (Iterator<DeviceControl> all = devices.values().iterator(); all.hasNext(); ) {
      DeviceControl device = all.next();
      if (device.isOverdue(now)) {
        outlet.gesture(device.lose(now), true, null);
      } else if (device.isLost() && device.silentMs(now) > FORGET_AFTER_MS) {
        all.remove();
      }
    }
  }

  /** Leaves the devices of these partitions at rest, since their next owner knows none of them. */
  synchronized void handOver(Set<Integer> partitions) {
    long now = clockMicros.getAsLong();
    devices.values().stream()
        .filter(device -> partitions.contains(device.partition()) && !device.isLost())
        .forEach(device -> outlet.gesture(device.lose(now), true, null));
    forget(partitions);
  }

  /** Says no more about these partitions' devices: another replica may be deciding for them. */
  synchronized void forget(Set<Integer> partitions) {
    handedOver.addAll(partitions);
    devices.values().removeIf(device -> partitions.contains(device.partition()));
  }

  synchronized void takeOver(Set<Integer> partitions) {
    handedOver.removeAll(partitions);
  }

  /** How many devices' last gesture meets a condition. */
  synchronized long count(Predicate<Gesture> condition) {
    return devices.values().stream()
        .map(DeviceControl::last)
        .filter(Objects::nonNull)
        .filter(condition)
        .count();
  }
}
