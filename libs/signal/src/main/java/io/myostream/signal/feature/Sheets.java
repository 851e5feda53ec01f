package io.myostream.signal.feature;

import io.myostream.signal.Window;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One window laid out for the features that take all channels at once. Reused between windows. */
final class Sheets {
  private final int length;
  private final Kernels kernels;
  private final @Nullable Sheet samples;
  private final @Nullable Sheet steps;
  private final @Nullable Bands bands;
  private final @Nullable Shape shape;

  /** It holds only what these features need. */
  Sheets(FeatureSet features, int channels, int length, double rateHz, Kernels kernels) {
    this.length = length;
    this.kernels = kernels;
    List<Feature> wanted = features.specs().stream().map(FeatureSpec::feature).toList();
    shape = wanted.contains(Feature.SHAPE) ? new Shape(channels, length, kernels) : null;
    bands =
        wanted.contains(Feature.BANDCOV) || wanted.contains(Feature.BANDPOW)
            ? new Bands(channels, length, rateHz, kernels)
            : null;
    steps = shape != null || wanted.contains(Feature.DLOGCOV) ? new Sheet(length, channels) : null;
    samples =
        steps != null || bands != null || wanted.stream().anyMatch(Feature::spansChannels)
            ? new Sheet(length, channels)
            : null;
  }

  void load(Window window) {
    if (samples == null) {
      return;
    }
    samples.load(window);
    if (steps != null) {
      System.arraycopy(
          samples.values, samples.stride, steps.values, 0, (length - 1) * samples.stride);
      kernels.mix(steps, 0, 1, samples, 0, -1, length - 1);
    }
    if (bands != null) {
      bands.load(samples);
    }
    if (shape != null) {
      shape.load(samples, steps());
    }
  }

  Sheet samples() {
    return Objects.requireNonNull(samples);
  }

  /** The differences from each sample to the next. */
  Sheet steps() {
    return Objects.requireNonNull(steps);
  }

  Bands bands() {
    return Objects.requireNonNull(bands);
  }

  Shape shape() {
    return Objects.requireNonNull(shape);
  }
}
