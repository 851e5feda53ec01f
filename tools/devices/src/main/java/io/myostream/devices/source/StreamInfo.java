package io.myostream.devices.source;

import io.myostream.schemas.Frames;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/**
 * What a driver knows of its signal.
 *
 * @param description the device, for people
 * @param names one for each channel; empty text where there is none
 * @param rateHz the rate that the device states, or 0
 */
public record StreamInfo(
    String description, List<String> names, double rateHz, String unit, Set<Trait> traits) {

  /** What may be known of a device beforehand. */
  public enum Trait {
    /** Its channels go round the arm in order. */
    RING,
    /** Its signal is not an envelope. */
    RAW,
    /** Its signal can queue up on the way, as over TCP, and then arrives slowly and late. */
    QUEUES
  }

  /** Refuses a signal that no frame could hold. */
  public StreamInfo {
    if (names.isEmpty() || names.size() > Frames.MAX_CHANNELS) {
      throw new IllegalArgumentException(
          "the device gives %d channels; choose 1 to %d of them with --columns"
              .formatted(names.size(), Frames.MAX_CHANNELS));
    }
  }

  static List<String> unnamed(int channels) {
    return Collections.nCopies(channels, "");
  }

  public int channels() {
    return names.size();
  }
}
