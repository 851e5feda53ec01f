package io.myostream.signal.feature;

import io.myostream.signal.Window;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One window, laid out for the features that take all channels at once. Each layout is computed
 * when a feature first asks for it, and its memory is reused for the next window.
 */
final class Sheets {
  private final int channels;
  private final int length;
  private final double rateHz;
  private final Kernels kernels;
  private @Nullable Window window;
  private @Nullable Sheet samples;
  private @Nullable Sheet steps;
  private @Nullable Bands bands;
  private @Nullable Shape shape;
  private boolean samplesCurrent;
  private boolean stepsCurrent;
  private boolean bandsCurrent;
  private boolean shapeCurrent;

  Sheets(int channels, int length, double rateHz, Kernels kernels) {
    this.channels = channels;
    this.length = length;
    this.rateHz = rateHz;
    this.kernels = kernels;
  }

  void load(Window next) {
    window = next;
    samplesCurrent = false;
    stepsCurrent = false;
    bandsCurrent = false;
    shapeCurrent = false;
  }

  /** A row for each sample, and a column for each channel. */
  Sheet samples() {
    if (samples == null) {
      samples = new Sheet(length, channels);
    }
    if (!samplesCurrent) {
      samples.load(Objects.requireNonNull(window));
      samplesCurrent = true;
    }
    return samples;
  }

  /** The differences from each sample to the next. */
  Sheet steps() {
    if (steps == null) {
      steps = new Sheet(length, channels);
    }
    if (!stepsCurrent) {
      Sheet x = samples();
      System.arraycopy(x.values, x.stride, steps.values, 0, (length - 1) * x.stride);
      kernels.mix(steps, 0, 1, x, 0, -1, length - 1);
      stepsCurrent = true;
    }
    return steps;
  }

  Bands bands() {
    if (bands == null) {
      bands = new Bands(channels, length, rateHz, kernels);
    }
    if (!bandsCurrent) {
      bands.load(samples());
      bandsCurrent = true;
    }
    return bands;
  }

  Shape shape() {
    if (shape == null) {
      shape = new Shape(channels, length, kernels);
    }
    if (!shapeCurrent) {
      shape.load(samples(), steps());
      shapeCurrent = true;
    }
    return shape;
  }
}
