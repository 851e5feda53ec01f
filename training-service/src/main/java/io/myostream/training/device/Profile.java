package io.myostream.training.device;

import static java.util.Objects.requireNonNullElse;

import io.myostream.schemas.DeviceProfile;
import io.myostream.schemas.Identifiers;
import org.jspecify.annotations.Nullable;

/**
 * What a device's frames cannot say about it. Whatever is null is unknown, or is to stay as it is.
 *
 * @param wearer the subject who wears it
 * @param ring whether its channels go round the arm in order
 * @param envelope whether it rectifies and smooths its signal
 * @param mainsHz the mains frequency where it is worn
 */
public record Profile(
    @Nullable String wearer,
    @Nullable Boolean ring,
    @Nullable Boolean envelope,
    @Nullable Double mainsHz) {
  /** Nothing is known. */
  public static final Profile UNKNOWN = new Profile(null, null, null, null);

  private static final double MIN_MAINS_HZ = 10;
  private static final double MAX_MAINS_HZ = 1000;

  static Profile of(DeviceProfile stored) {
    return new Profile(
        stored.getWearer().isEmpty() ? null : stored.getWearer(),
        stored.getRing(),
        stored.getEnvelope(),
        stored.getMainsHz() == 0 ? null : stored.getMainsHz());
  }

  /** These values, and the other's wherever this has none. */
  Profile over(Profile other) {
    return new Profile(
        wearer == null ? other.wearer : wearer,
        ring == null ? other.ring : ring,
        envelope == null ? other.envelope : envelope,
        mainsHz == null ? other.mainsHz : mainsHz);
  }

  /** The record to store, or a refusal. An empty wearer and a frequency of 0 are unknown. */
  DeviceProfile toRecord(String deviceId, long nowMicros) {
    double mains = requireNonNullElse(mainsHz, 0.0);
    if (mains != 0 && !(mains >= MIN_MAINS_HZ && mains <= MAX_MAINS_HZ)) {
      throw new IllegalArgumentException(
          "mainsHz must be a frequency such as 50 or 60, or 0 if unknown; got " + mains);
    }
    return new DeviceProfile(
        Identifiers.require(deviceId, "deviceId"),
        wearer == null || wearer.isEmpty() ? "" : Identifiers.require(wearer, "wearer"),
        ring,
        envelope,
        mains,
        nowMicros);
  }
}
