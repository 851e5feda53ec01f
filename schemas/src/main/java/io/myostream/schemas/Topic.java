package io.myostream.schemas;

import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The Kafka topics, with how long each keeps its records. Keys are UTF-8 text. */
public enum Topic {
  FRAMES(Duration.ofDays(7)),
  WINDOWS(Duration.ofHours(1)),
  GESTURES(Duration.ofDays(1)),
  GESTURE_CHANGES(Duration.ofDays(7)),
  DEVICE_STATUS(null),
  LABELS(null),
  LABEL_RESULTS(null),
  ARCHIVE(null),
  ARCHIVE_INDEX(null),
  MODELS(null),
  MODELS_INDEX(null),
  DEPLOYMENTS(null),
  JOBS(null),
  TRIALS(null),
  POLICIES(null),
  PROMOTIONS(null),
  DEAD_LETTERS(Duration.ofDays(7)),
  CALIBRATIONS(null),
  EVENTS(Duration.ofDays(7)),
  MOTION(Duration.ofDays(1)),
  PROFILES(null),
  OVERRIDES(null),
  CONTROL_STATUS(null),
  WEARER_HISTORY(null);

  private final @Nullable Duration retention;

  Topic(@Nullable Duration retention) {
    this.retention = retention;
  }

  /** The name without a prefix, such as {@code dead-letters}. */
  public String shortName() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The name in Kafka under a prefix such as {@code emg}. */
  public String under(String prefix) {
    return prefix + "." + shortName();
  }

  /** How long records are kept by default; empty for a compacted topic, which keeps the latest. */
  public Optional<Duration> retention() {
    return Optional.ofNullable(retention);
  }
}
