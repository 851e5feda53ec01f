package io.myostream.schemas;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What a {@link DeviceOverride} means at a given time. */
public final class Overrides {
  private Overrides() {}

  /** Who holds the device paused, in words; empty if nobody does. */
  public static List<String> pausedBy(DeviceOverride override, long nowMicros) {
    Stream<String> holders =
        override.getHolds().entrySet().stream()
            .filter(hold -> nowMicros < hold.getValue())
            .map(Map.Entry::getKey)
            .sorted();
    return Stream.concat(override.getPaused() ? Stream.of("an operator") : Stream.empty(), holders)
        .toList();
  }

  /** Whether the device is paused, by an operator or by a hold that has not ended. */
  public static boolean isPaused(DeviceOverride override, long nowMicros) {
    return override.getPaused()
        || override.getHolds().values().stream().anyMatch(until -> nowMicros < until);
  }
}
