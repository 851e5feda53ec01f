package io.myostream.signal.feature;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The features of one vector, in order: feature by feature, and within each channel by channel. */
public record FeatureSet(List<FeatureSpec> specs) {
  private static final Map<String, String> GROUPS =
      Map.of(
          "HTD", "MAV,ZC,SSC,WL",
          "LS4", "LS,MFL,MSR,WAMP",
          "LS9", "LS4,ZC,RMS,IAV,DASDV,VAR",
          "TDAR", "HTD,AR",
          "TDPSD", "M0,M2,M4,SPARSI,IRF,WLF",
          "HJORTH", "ACT,MOB,COMP",
          "TD26",
              "AAC,AAV,DASDV,FC,SE,KURT,SKEW,MAD,WAMP,Y3,Y4,Y5,MYOP,VAR,WL,ZC,LOG,MAV,MAVSLP,MMAV1,MMAV2,RMS,SSC,SSI,STD,IAV");

  /**
   * One feature's run of values in the vector.
   *
   * @param setting its threshold or weight, if it has one
   * @param channels counted from 1
   * @param order that of its values, in words
   */
  public record Part(
      String name, Optional<Double> setting, List<Integer> channels, int size, String order) {}

  public FeatureSet {
    specs = List.copyOf(specs);
    if (specs.isEmpty()) {
      throw new IllegalArgumentException("name at least one feature");
    }
    if (specs.stream().map(FeatureSpec::feature).distinct().count() < specs.size()) {
      throw new IllegalArgumentException("name each feature once, got " + specs);
    }
  }

  /**
   * Parses features and groups separated by commas. A feature named again keeps its place and takes
   * the later setting, so {@code LS4,WAMP:0.2rms} changes one threshold of a group.
   */
  public static FeatureSet parse(String text) {
    Map<Feature, FeatureSpec> specs = new LinkedHashMap<>();
    expand(text.toUpperCase(Locale.ROOT)).forEach(spec -> specs.put(spec.feature(), spec));
    return new FeatureSet(List.copyOf(specs.values()));
  }

  private static Stream<FeatureSpec> expand(String text) {
    return Arrays.stream(text.split(",", -1))
        .map(String::strip)
        .flatMap(
            name -> {
              String group = GROUPS.get(name);
              return group == null ? Stream.of(FeatureSpec.parse(name)) : expand(group);
            });
  }

  /** The named groups, such as HTD, each with its members as {@link #parse} reads them. */
  public static SortedMap<String, String> groups() {
    return new TreeMap<>(GROUPS);
  }

  /** Whether a threshold still waits for {@link #fittedTo}. */
  public boolean needsFitting() {
    return specs.stream().anyMatch(FeatureSpec::relative);
  }

  /** The same features with relative thresholds made absolute for a signal of this RMS. */
  public FeatureSet fittedTo(double rms) {
    return new FeatureSet(specs.stream().map(spec -> spec.fittedTo(rms)).toList());
  }

  /** Where each value of its vector lies in that of a wider set; empty if one is not there. */
  public Optional<int[]> positionsIn(FeatureSet wider, int channels) {
    if (!specs.stream()
        .allMatch(spec -> wider.specs.stream().anyMatch(other -> spec.isPartOf(other, channels)))) {
      return Optional.empty();
    }
    List<String> all = wider.columns(channels);
    return Optional.of(columns(channels).stream().mapToInt(all::indexOf).toArray());
  }

  /** Its smallest parts: one feature on one channel, or one feature that spans the channels. */
  public List<FeatureSpec> predictors(int channels) {
    return specs.stream()
        .flatMap(
            spec ->
                spec.feature().spansChannels()
                    ? Stream.of(spec)
                    : spec.channelsOf(channels).stream().map(channel -> spec.on(List.of(channel))))
        .toList();
  }

  /** The set of some of another's {@link #predictors}. */
  public static FeatureSet joining(List<FeatureSpec> predictors) {
    Map<Feature, FeatureSpec> specs = new LinkedHashMap<>();
    for (FeatureSpec predictor : predictors) {
      specs.merge(
          predictor.feature(),
          predictor,
          (one, other) ->
              one.on(Stream.concat(one.channels().stream(), other.channels().stream()).toList()));
    }
    return new FeatureSet(List.copyOf(specs.values()));
  }

  /** The parts of the vector for a signal of this many channels, in order. */
  public List<Part> layout(int channels) {
    return specs.stream()
        .map(
            spec -> {
              Feature feature = spec.feature();
              List<Integer> own = spec.channelsOf(channels);
              return new Part(
                  feature.name(),
                  feature.setting().map(kind -> spec.setting()),
                  own.stream().map(channel -> channel + 1).toList(),
                  feature.definition().columns(feature.name(), own).size(),
                  feature.definition().order(own));
            })
        .toList();
  }

  /** A name for each value of the vector. Channels count from 1. */
  public List<String> columns(int channels) {
    return specs.stream()
        .flatMap(
            spec ->
                spec
                    .feature()
                    .definition()
                    .columns(spec.feature().name(), spec.channelsOf(channels))
                    .stream())
        .toList();
  }

  @Override
  public String toString() {
    return specs.stream().map(FeatureSpec::toString).collect(Collectors.joining(","));
  }
}
