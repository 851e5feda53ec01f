package io.myostream.inference;

import io.myostream.schemas.Deployment;
import io.myostream.schemas.DeviceOverride;
import io.myostream.schemas.DeviceProfile;
import io.myostream.schemas.EmgWindow;
import io.myostream.schemas.Overrides;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What the tables say of each device. Each function gives one object until its value changes. */
record DeviceTables(
    Function<String, Optional<Deployment>> deployments,
    Function<String, Optional<DeviceProfile>> profiles,
    Function<String, Optional<DeviceOverride>> overrides) {
  /** For devices that have no profile and no override. */
  static DeviceTables of(Function<String, Optional<Deployment>> deployments) {
    return new DeviceTables(deployments, device -> Optional.empty(), device -> Optional.empty());
  }

  @Nullable Deployment deployment(String deviceId) {
    return deployments.apply(deviceId).orElse(null);
  }

  boolean isRing(String deviceId) {
    return profiles.apply(deviceId).map(DeviceProfile::getRing).orElse(false);
  }

  boolean isPaused(String deviceId, long nowMicros) {
    return overrides.apply(deviceId).filter(one -> Overrides.isPaused(one, nowMicros)).isPresent();
  }

  /** When its self-fitting was last told to start again; 0 if never. */
  long fitResetAtMicros(String deviceId) {
    return overrides.apply(deviceId).map(DeviceOverride::getFitResetAtMicros).orElse(0L);
  }

  /** Whether this window is for the events model that runs beside its device's own. */
  boolean isForEvents(EmgWindow window) {
    Deployment deployed = deployment(window.getDeviceId());
    return deployed != null && deployed.getEventsModelId().equals(window.getModelId());
  }
}
