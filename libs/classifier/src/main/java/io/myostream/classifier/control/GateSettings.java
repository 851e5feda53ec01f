package io.myostream.classifier.control;

import io.myostream.signal.Choices;
import java.util.Map;

/**
 * When a device is awake.
 *
 * @param wakeGesture the brief gesture that wakes it and puts it to sleep; empty if it never sleeps
 * @param sleepAfterMs how long it stays awake without use; 0 for no limit
 */
public record GateSettings(String wakeGesture, double sleepAfterMs) {
  /** Always awake. */
  public static final GateSettings DEFAULTS = read(new Choices(Map.of()));

  /** Refuses a time to fall asleep for a device that nothing could wake. */
  public GateSettings {
    if (wakeGesture.isEmpty() && sleepAfterMs > 0) {
      throw new IllegalArgumentException(
          "sleep-after needs a wake gesture, or nothing could wake the device; set wake too");
    }
  }

  static GateSettings read(Choices choices) {
    return new GateSettings(
        choices.text("wake", "", "The brief gesture that wakes the device and puts it to sleep"),
        choices.millis(
            "sleep-after",
            "0s",
            "With a wake gesture: it falls asleep after this long without use; 0s is never"));
  }

  /** Whether the device sleeps until its wake gesture is made. */
  public boolean sleeps() {
    return !wakeGesture.isEmpty();
  }
}
