package io.myostream.signal.feature;

import static java.util.stream.Collectors.joining;

import io.myostream.signal.Numbers;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A feature as one model uses it, written {@code NAME[:SETTING][@CHANNEL+CHANNEL]}.
 *
 * @param setting its threshold, or the outer weight of MMAV1; 0 if it has neither
 * @param relative the threshold is a multiple of the training signal's RMS, yet to be fitted
 * @param channels counted from 0; empty for all
 */
public record FeatureSpec(
    Feature feature, double setting, boolean relative, List<Integer> channels) {
  private static final Pattern FORM = Pattern.compile("([^:@]+)(?::([^@]+?)(RMS)?)?(?:@(.+))?");

  public FeatureSpec {
    channels = channels.stream().distinct().sorted().toList();
    if (!(setting >= 0) || (relative && unitPower(feature) == 0)) {
      throw new IllegalArgumentException(
          "the setting of " + feature + " must be a plain number of at least 0");
    }
    if (!channels.isEmpty() && channels.get(0) < 0) {
      throw new IllegalArgumentException("the channels of " + feature + " count from 1");
    }
  }

  static FeatureSpec parse(String text) {
    Matcher parts = FORM.matcher(text);
    String name = parts.matches() ? parts.group(1) : text;
    Feature feature = named(name);
    double setting = feature.defaultSetting();
    if (parts.group(2) != null) {
      if (feature.setting().isEmpty()) {
        throw new IllegalArgumentException(
            feature + " has no setting; write it without ':" + parts.group(2) + "'");
      }
      setting = Numbers.parse(parts.group(2), "the setting of " + feature);
    }
    List<Integer> channels =
        parts.group(4) == null
            ? List.of()
            : Arrays.stream(parts.group(4).split("\\+", -1))
                .map(c -> Numbers.parseWhole(c, "a channel of " + feature) - 1)
                .toList();
    return new FeatureSpec(feature, setting, parts.group(3) != null, channels);
  }

  private static Feature named(String name) {
    for (Feature feature : Feature.values()) {
      if (feature.isNamed(name)) {
        return feature;
      }
    }
    throw new IllegalArgumentException(
        "unknown feature '"
            + name
            + "'; the groups are "
            + String.join(", ", FeatureSet.groups().keySet())
            + " and the features "
            + Arrays.stream(Feature.values()).map(Feature::name).collect(joining(", ")));
  }

  /** Its channels in a signal that has this many. */
  List<Integer> channelsOf(int count) {
    if (channels.isEmpty()) {
      return IntStream.range(0, count).boxed().toList();
    }
    if (channels.get(channels.size() - 1) >= count) {
      throw new IllegalArgumentException(this + " names a channel beyond the signal's " + count);
    }
    return channels;
  }

  FeatureSpec on(List<Integer> others) {
    return new FeatureSpec(feature, setting, relative, others);
  }

  /** Whether the other gives all of its values, in a signal of this many channels. */
  boolean isPartOf(FeatureSpec other, int count) {
    return feature.spansChannels()
        ? equals(other)
        : on(other.channels).equals(other)
            && other.channelsOf(count).containsAll(channelsOf(count));
  }

  FeatureSpec fittedTo(double rms) {
    if (!relative) {
      return this;
    }
    double threshold = setting * rms;
    return new FeatureSpec(
        feature, unitPower(feature) == 2 ? threshold * threshold : threshold, false, channels);
  }

  private static int unitPower(Feature feature) {
    return feature.setting().map(PerChannel.Setting::unitPower).orElse(1);
  }

  /** Its name, with the setting if that is not the default. */
  String label() {
    boolean isDefault = !relative && setting == feature.defaultSetting();
    return feature + (isDefault ? "" : ":" + Numbers.plain(setting) + (relative ? "rms" : ""));
  }

  @Override
  public String toString() {
    return label()
        + (channels.isEmpty()
            ? ""
            : channels.stream().map(c -> String.valueOf(c + 1)).collect(joining("+", "@", "")));
  }
}
