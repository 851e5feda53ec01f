package io.myostream.training.device;

import io.myostream.platform.kafka.Table;
import io.myostream.schemas.DeviceOverride;
import io.myostream.schemas.Identifiers;
import io.myostream.schemas.Micros;
import io.myostream.schemas.Overrides;
import io.myostream.schemas.access.Grant;
import io.myostream.schemas.access.Role;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * Pauses and resumes devices. A device is paused while an operator, a robot or a calibration holds
 * it, and none of them but an operator ends another's pause.
 */
@Singleton
public final class Pauses {
  private static final String ROBOT = "robot ";

  private final Table<DeviceOverride> table;
  private final LongSupplier clockMicros;

  @Inject
  public Pauses(Table<DeviceOverride> table) {
    this(table, Micros::now);
  }

  public Pauses(Table<DeviceOverride> table, LongSupplier clockMicros) {
    this.table = table;
    this.clockMicros = clockMicros;
  }

  /**
   * Pauses a device for a time, from now. Calling it again renews that. The holder is shown to
   * users.
   */
  public void hold(String deviceId, String holder, Duration time) {
    update(
        deviceId,
        next -> next.getHolds().put(holder, clockMicros.getAsLong() + time.toNanos() / 1000));
  }

  /** Ends a holder's pause, if it has one. */
  public void release(String deviceId, String holder) {
    update(deviceId, next -> next.getHolds().remove(holder));
  }

  /** Pauses a device until it is resumed. */
  void pause(String deviceId, Grant by) {
    update(
        deviceId,
        next -> {
          if (by.role() == Role.ROBOT) {
            next.getHolds().put(ROBOT + by.name(), Long.MAX_VALUE);
          } else {
            next.setPaused(true);
          }
        });
  }

  /** Ends a robot's own pause; or for an operator, every pause that would not end by itself. */
  void resume(String deviceId, Grant by) {
    update(
        deviceId,
        next -> {
          if (by.role() == Role.ROBOT) {
            next.getHolds().remove(ROBOT + by.name());
          } else {
            next.setPaused(false);
            next.getHolds().values().removeIf(until -> until == Long.MAX_VALUE);
          }
        });
  }

  /** Tells self-fitting to start again from the trained model. */
  void resetFit(String deviceId) {
    update(
        deviceId,
        next ->
            next.setFitResetAtMicros(
                Math.max(clockMicros.getAsLong(), next.getFitResetAtMicros() + 1)));
  }

  /** Who holds a device paused now; empty if it is not paused. */
  public List<String> holders(String deviceId) {
    return table
        .catchUp()
        .get(deviceId)
        .map(one -> Overrides.pausedBy(one, clockMicros.getAsLong()))
        .orElse(List.of());
  }

  private void update(String deviceId, Consumer<DeviceOverride> change) {
    table.update(
        Identifiers.require(deviceId, "deviceId"),
        stored -> {
          DeviceOverride next =
              stored
                  .map(DeviceOverride::newBuilder)
                  .orElseGet(() -> DeviceOverride.newBuilder().setDeviceId(deviceId))
                  .build();
          next.setHolds(new TreeMap<>(next.getHolds()));
          next.getHolds().values().removeIf(until -> until <= clockMicros.getAsLong());
          change.accept(next);
          boolean empty =
              !next.getPaused() && next.getHolds().isEmpty() && next.getFitResetAtMicros() == 0;
          return empty ? Optional.empty() : Optional.of(next);
        });
  }
}
