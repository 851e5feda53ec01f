package io.myostream.signal.quality;

import io.myostream.signal.Choices;
import io.myostream.signal.Numbers;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** When a live channel counts as faulty. {@link #read} gives the meaning of each limit. */
public record QualityLimits(
    double flatMs,
    double flatShare,
    double railedShare,
    double humShare,
    double recoveryMs,
    Set<Integer> ignoredChannels) {

  public static final QualityLimits DEFAULTS = read(new Choices(Map.of()));

  /** The limits among some settings. */
  public static QualityLimits read(Choices choices) {
    return new QualityLimits(
        choices.millis(
            "flat-time",
            "120ms",
            "A channel that does not change for this long is flat; 0ms turns this off"),
        choices.number(
            "flat-share", 0.005, 1, "So is one weaker than this share of the median channel"),
        choices.number(
            "railed-share",
            0.75,
            1,
            "A channel with more than this share of its samples at its extremes is railed"),
        choices.number(
            "hum-share",
            0.9,
            1,
            "A strong channel with more than this share of its power at 50 or 60 Hz is swamped"),
        choices.millis(
            "recovery-time",
            "200ms",
            "How long the signal must be sound again before a window may begin"),
        Arrays.stream(
                choices
                    .text(
                        "ignore-channels",
                        "",
                        "Channels that are never judged, from 1, such as 3,7")
                    .split(",", -1))
            .filter(number -> !number.isBlank())
            .map(number -> Numbers.parseWhole(number, "a channel in ignore-channels"))
            .collect(Collectors.toUnmodifiableSet()));
  }
}
