package io.myostream.schemas;

/** What a {@link DeviceOverride} means at a given time. */
public final class Overrides {
  private Overrides() {}

  /** Whether the device is paused, by an operator or by a hold that has not ended. */
  public static boolean isPaused(DeviceOverride override, long nowMicros) {
    return override.getPaused()
        || override.getHolds().values().stream().anyMatch(until -> nowMicros < until);
  }
}
