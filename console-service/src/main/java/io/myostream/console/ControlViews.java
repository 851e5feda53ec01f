package io.myostream.console;

import io.myostream.platform.kafka.Table;
import io.myostream.schemas.ControlStatus;
import io.myostream.schemas.Deployment;
import io.myostream.schemas.DeviceOverride;
import io.myostream.schemas.DeviceStatus;
import io.myostream.schemas.Micros;
import io.myostream.schemas.Overrides;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Puts together each device's {@link ControlView}. */
@Singleton
final class ControlViews {
  private final Table<ControlStatus> statuses;
  private final Table<DeviceOverride> overrides;
  private final Table<Deployment> deployments;

  ControlViews(
      Table<ControlStatus> statuses,
      Table<DeviceOverride> overrides,
      Table<Deployment> deployments) {
    this.statuses = statuses;
    this.overrides = overrides;
    this.deployments = deployments;
  }

  /** {@code decided} says whether its windows are being decided on. */
  ControlView of(DeviceStatus device, boolean decided, long nowMicros) {
    String id = device.getDeviceId();
    Optional<Deployment> deployed = deployments.get(id);
    return ControlView.of(
        statuses
            .get(id)
            .filter(
                status ->
                    deployed.isPresent() && status.getSessionId().equals(device.getSessionId()))
            .orElse(null),
        overrides.get(id).map(one -> Overrides.pausedBy(one, nowMicros)).orElse(List.of()),
        decided,
        deployed.filter(one -> !one.getControl().getOrDefault("wake", "").isEmpty()).isPresent());
  }

  /** Drops the statuses of the devices that are not among these, once they are a minute old. */
  void retain(Set<String> deviceIds) {
    long before = Micros.now() - 60_000_000;
    Predicate<ControlStatus> gone =
        status -> !deviceIds.contains(status.getDeviceId()) && status.getUpdatedAtMicros() < before;
    if (statuses.values().anyMatch(gone)) {
      statuses.removeIf(gone);
    }
  }
}
