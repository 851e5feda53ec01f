package io.myostream.inference;

import io.myostream.classifier.ModelCard;
import io.myostream.schemas.Deployment;
import io.myostream.schemas.EmgWindow;
import io.myostream.schemas.Gesture;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Decides for every device of this replica, and says when one falls silent.
 *
 * <p>The invariant: once a movement is published, a later gesture or a LOST follows it. So a device
 * remembers a gesture only after the outlet has taken it, and is forgotten only when it is lost.
 * The polling thread and the thread that watches for silence share one lock, which keeps each
 * device's gestures in order.
 */
final class Decisions {
  private static final double FORGET_AFTER_MS = 60_000;

  /** Where the decisions go. It is called under the lock, so it must never wait. */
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
        device.agreesWith(card, window.getEndSample(), probabilities).ifPresent(outlet::shadow);
      }
      return;
    }
    if (device == null) {
      device = new DeviceControl(card);
      devices.put(window.getDeviceId(), device);
    } else if (device.hasDecided(window)) {
      return;
    }
    Deployment deployed = deployments.apply(window.getDeviceId()).orElse(null);
    publish(
        device,
        device.decide(arrival, card, probabilities, deployed, clockMicros.getAsLong()),
        arrival.ack());
  }

  private void publish(DeviceControl device, Gesture gesture, @Nullable PendingAck ack) {
    outlet.gesture(gesture, device.isChange(gesture), ack);
    device.published(gesture);
  }

  /** Calls the silent devices lost, and forgets those that have long been. */
  synchronized void watch() {
    long now = clockMicros.getAsLong();
    devices.values().removeIf(device -> device.isLost() && device.silentMs(now) > FORGET_AFTER_MS);
    lose(device -> device.isOverdue(now));
  }

  /** Leaves the devices of these partitions at rest, since their next owner knows none of them. */
  synchronized void handOver(Set<Integer> partitions) {
    lose(device -> partitions.contains(device.partition()) && !device.isLost());
    devices.values().removeIf(device -> partitions.contains(device.partition()));
  }

  /** A failure with one device is thrown only after all the others have had their turn. */
  private void lose(Predicate<DeviceControl> which) {
    Throwable failure = null;
    for (DeviceControl device : devices.values()) {
      try {
        if (which.test(device)) {
          publish(device, device.lose(clockMicros.getAsLong()), null);
        }
      } catch (RuntimeException | Error e) {
        failure = e;
      }
    }
    if (failure != null) {
      throw new IllegalStateException("a device could not be called lost", failure);
    }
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
