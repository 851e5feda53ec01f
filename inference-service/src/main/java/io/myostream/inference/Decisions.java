package io.myostream.inference;

import io.myostream.classifier.ChainModel;
import io.myostream.schemas.ControlStatus;
import io.myostream.schemas.EmgWindow;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureEvent;
import io.myostream.schemas.Motion;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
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
  private static final long MAX_CHECK_INTERVAL_MICROS = 1_000_000;

  /** Where the decisions go. It is called under the lock, so it must never wait. */
  interface Outlet {
    /** Takes a gesture, and whether its decision or state differs from the device's last. */
    void gesture(Gesture gesture, boolean changed, @Nullable PendingAck ack);

    /** Takes an event, which must not be sent after the given time. */
    void event(GestureEvent event, long expiresAtMicros, PendingAck ack);

    /** Takes a motion, whose signal is too old after the given time. */
    void motion(Motion motion, long expiresAtMicros, @Nullable PendingAck ack);

    /** Takes a device's status, when that changes. */
    void status(ControlStatus status);

    /** Takes whether a shadow model agreed with the live one. */
    void shadow(boolean agreed);
  }

  private final DeviceTables tables;
  private final Outlet outlet;
  private final LongSupplier clockMicros;
  private final Map<String, DeviceControl> devices = new HashMap<>();

  /** No device can be overdue before this time, so the many need not be looked at until then. */
  private long checkAtMicros;

  Decisions(DeviceTables tables, Outlet outlet, LongSupplier clockMicros) {
    this.tables = tables;
    this.outlet = outlet;
    this.clockMicros = clockMicros;
  }

  synchronized void decide(Arrival arrival, ChainModel model, float[] outputs) {
    EmgWindow window = arrival.window();
    if (!window.getShadow()) {
      DeviceControl own =
          devices.computeIfAbsent(
              window.getDeviceId(), id -> new DeviceControl(model, tables, outlet));
      try {
        own.decide(arrival, model, outputs, clockMicros.getAsLong());
      } finally {
        checkAtMicros = Math.min(checkAtMicros, own.dueAtMicros());
      }
      return;
    }
    DeviceControl device = devices.get(window.getDeviceId());
    if (device == null) {
      return;
    }
    if (tables.isForEvents(window)) {
      device.detect(arrival, model, outputs, clockMicros.getAsLong());
    } else {
      device.agreesWith(model.card(), window.getEndSample(), outputs).ifPresent(outlet::shadow);
    }
  }

  /** Calls the silent devices lost, and forgets those that have long been. */
  synchronized void watch() {
    long now = clockMicros.getAsLong();
    if (now < checkAtMicros) {
      return;
    }
    devices.values().removeIf(device -> device.isLost() && device.silentMs(now) > FORGET_AFTER_MS);
    lose(device -> device.isOverdue(now));
    checkAtMicros =
        devices.values().stream()
            .mapToLong(DeviceControl::dueAtMicros)
            .reduce(now + MAX_CHECK_INTERVAL_MICROS, Math::min);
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
          device.lose(clockMicros.getAsLong());
        }
      } catch (RuntimeException | Error e) {
        failure = e;
      }
    }
    if (failure != null) {
      throw new IllegalStateException("a device could not be called lost", failure);
    }
  }

  /** How many devices that are not lost have a status that meets a condition. */
  synchronized long countStatuses(Predicate<ControlStatus> condition) {
    return devices.values().stream()
        .filter(device -> !device.isLost())
        .map(DeviceControl::status)
        .filter(Objects::nonNull)
        .filter(condition)
        .count();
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
