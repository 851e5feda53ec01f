package io.myostream.signal.feature;

import static io.myostream.signal.feature.PerChannel.UNIT;
import static io.myostream.signal.feature.PerChannel.scalar;
import static io.myostream.signal.feature.PerChannel.threshold;
import static io.myostream.signal.feature.PerChannel.vector;

import io.myostream.signal.feature.PerChannel.Setting;
import java.util.List;
import java.util.Optional;

/**
 * The table of features, under the names that the field gives them. docs/features.md defines them.
 *
 * <p>Model files name their features, so a released definition never changes: a corrected one gets
 * a new name.
 */
@SuppressWarnings("ImmutableEnumChecker") // Definitions hold no state; their calculators do.
public enum Feature {
  AAC("average amplitude change", scalar(c -> c.tally().length / c.length)),
  AAV("average amplitude value, signs kept", scalar(c -> Amplitude.mean(c.x()))),
  ACT("Hjorth's activity", scalar(c -> Waveform.activity(c.x()))),
  AR("autoregressive coefficients", vector(Autoregression.ORDER, Autoregression::new)),
  BANDCOV("log covariance in four frequency bands", LogCovariance.Of.BANDS),
  BANDPOW("log power in ten frequency bands", vector(Bands.NARROW, () -> Bands::logPowers)),
  COMP("Hjorth's complexity", scalar(c -> Waveform.complexity(c.x()))),
  DASDV(
      "difference absolute standard deviation value",
      scalar(c -> Math.sqrt(Waveform.meanSquaredStep(c.x())))),
  DLOGCOV("log covariance of the first differences", LogCovariance.Of.DIFFERENCES),
  FC("Katz's fractal dimension", scalar(UNIT, (c, unit) -> Waveform.katzDimension(c.x(), unit))),
  IAV("integrated absolute value", scalar(c -> c.tally().magnitude), "IEMG"),
  IRF("irregularity factor", scalar(c -> c.moments().descriptor(4))),
  KURT("kurtosis", scalar(c -> Amplitude.standardisedMoment(c.x(), 4))),
  LAGCOV("log covariance with delayed copies", LogCovariance.Of.DELAYED_COPIES),
  LD("log detector, of the magnitudes plus 1", scalar(c -> Amplitude.geometricMean(c.x(), 1, 1))),
  LOG("log detector", scalar(UNIT, (c, unit) -> Amplitude.geometricMean(c.x(), 0, unit))),
  LOGCOV("log covariance of the channels", LogCovariance.Of.SAMPLES),
  LS("L-scale", scalar(c -> Amplitude.secondLMoment(c.sorted()))),
  M0("spectral moment of order 0", scalar(c -> c.moments().descriptor(0))),
  M2("spectral moment of order 2", scalar(c -> c.moments().descriptor(1))),
  M4("spectral moment of order 4", scalar(c -> c.moments().descriptor(2))),
  MAD("mean absolute deviation", scalar(c -> Amplitude.meanDeviation(c.x()))),
  MAV("mean absolute value", scalar(c -> c.tally().magnitude / c.length)),
  MAVSLP("slope of the mean absolute value", scalar(c -> Amplitude.slope(c.x()))),
  MDF("median frequency", scalar(Spectrum::medianFrequency)),
  MFL(
      "maximum fractal length",
      scalar(c -> Math.log10(Math.max(c.tally().length, Amplitude.FLOOR)))),
  MMAV1(
      "MAV with lighter outer quarters",
      scalar(new Setting(0.5, 0), (c, weight) -> Amplitude.tapered(c.x(), position -> weight))),
  MMAV2(
      "MAV with tapered outer quarters",
      scalar(c -> Amplitude.tapered(c.x(), position -> position))),
  MNF("mean frequency", scalar(Spectrum::meanFrequency)),
  MNP("mean power", scalar(Spectrum::meanPower)),
  MOB("Hjorth's mobility", scalar(c -> Waveform.mobility(c.x()))),
  MPK("peak value", scalar(c -> Amplitude.peak(c.x()))),
  MSR("mean square root", scalar(ChannelWindow::meanRoot)),
  MYOP("myopulse rate", scalar(threshold(0.016), (c, limit) -> Amplitude.shareAbove(c.x(), limit))),
  RMS("root mean square", scalar(c -> Math.sqrt(Amplitude.energy(c.x()) / c.length))),
  SE("Shannon entropy", scalar(c -> Amplitude.entropy(c.sorted()))),
  SHAPE("spikiness and skew, whatever the size", vector(Shape.VALUES, () -> Shape::write)),
  SKEW("skewness", scalar(c -> Amplitude.standardisedMoment(c.x(), 3))),
  SPARSI("sparseness", scalar(c -> c.moments().descriptor(3))),
  SSC("slope sign changes", scalar(new Setting(0, 2), (c, inTally) -> c.tally().turns)),
  SSI("simple square integral", scalar(c -> Amplitude.energy(c.x()))),
  STD("standard deviation", scalar(c -> Amplitude.standardDeviation(c.x()))),
  VAR("variance about 0", scalar(c -> Amplitude.energy(c.x()) / c.length)),
  WAMP("Willison amplitude", scalar(threshold(0.002), (c, inTally) -> c.tally().jumps)),
  WL("waveform length", scalar(c -> c.tally().length)),
  WLF("waveform length ratio", scalar(c -> c.moments().descriptor(5))),
  Y3("third temporal moment", scalar(UNIT, (c, unit) -> Amplitude.temporalMoment(c.x(), 3, unit))),
  Y4("fourth temporal moment", scalar(UNIT, (c, unit) -> Amplitude.temporalMoment(c.x(), 4, unit))),
  Y5("fifth temporal moment", scalar(UNIT, (c, unit) -> Amplitude.temporalMoment(c.x(), 5, unit))),
  ZC("zero crossings", scalar(threshold(0), (c, inTally) -> c.tally().crossings));

  private final String summary;
  private final Definition definition;
  private final List<String> aliases;

  Feature(String summary, Definition definition, String... aliases) {
    this.summary = summary;
    this.definition = definition;
    this.aliases = List.of(aliases);
  }

  /** What it is, in a few words. */
  public String summary() {
    return summary;
  }

  Definition definition() {
    return definition;
  }

  boolean isNamed(String name) {
    return name().equals(name) || aliases.contains(name);
  }

  /** What a user may write after its name; empty if nothing. */
  Optional<Setting> setting() {
    return definition instanceof PerChannel own
        ? Optional.ofNullable(own.setting())
        : Optional.empty();
  }

  /** The value of its setting unless another is given; 0 if it has no setting. */
  double defaultSetting() {
    return setting().map(Setting::defaultValue).orElse(0.0);
  }

  boolean spansChannels() {
    return definition instanceof Definition.AcrossChannels;
  }
}
