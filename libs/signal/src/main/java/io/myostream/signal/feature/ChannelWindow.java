package io.myostream.signal.feature;

import io.myostream.signal.Window;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * One channel of one window, as a feature sees it. Each view of it is computed on first use and
 * shared between features, and its memory is reused for the next channel.
 */
final class ChannelWindow {
  final double rateHz;
  final int length;
  private final Tally tally;
  private final Sheets sheets;
  private final SpectralMoments moments;
  private final BucketSort sorter;
  private final double[] precise;
  private final double[] spectrum;
  private @Nullable DoubleFFT_1D transform;
  private float[] source = {};
  private int channel;
  private int start;
  private boolean tallyCurrent;
  private boolean preciseCurrent;
  private boolean spectrumCurrent;
  private boolean momentsCurrent;

  ChannelWindow(int length, double rateHz, Tally tally, Sheets sheets) {
    this.length = length;
    this.rateHz = rateHz;
    this.tally = tally;
    this.sheets = sheets;
    moments = new SpectralMoments(length);
    sorter = new BucketSort(length);
    precise = new double[length];
    spectrum = new double[Math.max(2, Integer.highestOneBit(2 * length - 1))];
  }

  void load(Window window, int channel) {
    this.channel = channel;
    source = window.signal().channel(channel);
    start = window.start();
    tallyCurrent = false;
    preciseCurrent = false;
    spectrumCurrent = false;
    momentsCurrent = false;
  }

  /** Which channel this is, counted from 0. */
  int channel() {
    return channel;
  }

  /** All channels of the same window. */
  Sheets sheets() {
    return sheets;
  }

  SpectralMoments moments() {
    if (!momentsCurrent) {
      moments.load(x());
      momentsCurrent = true;
    }
    return moments;
  }

  /** The samples as doubles. Other features read the same array, so never write to it. */
  double[] x() {
    if (!preciseCurrent) {
      for (int i = 0; i < precise.length; i++) {
        precise[i] = source[start + i];
      }
      preciseCurrent = true;
    }
    return precise;
  }

  Tally tally() {
    if (!tallyCurrent) {
      tally.load(source, start, start + length);
      tallyCurrent = true;
    }
    return tally;
  }

  double meanRoot() {
    return tally.meanRoot(source, start, start + length);
  }

  float[] sorted() {
    return sorter.sort(source, start);
  }

  /** Frequency bins below half the rate, once the window is padded to a power of two. */
  int bins() {
    return spectrum.length / 2;
  }

  /** The power in each of the first {@link #bins} elements. */
  double[] power() {
    if (!spectrumCurrent) {
      if (transform == null) {
        transform = new DoubleFFT_1D(spectrum.length);
      }
      System.arraycopy(x(), 0, spectrum, 0, length);
      Arrays.fill(spectrum, length, spectrum.length, 0);
      transform.realForward(spectrum);
      // The transform packs the half-rate bin here, where bin 0 has no imaginary part.
      spectrum[1] = 0;
      for (int k = 0; k < bins(); k++) {
        double re = spectrum[2 * k] / length;
        double im = spectrum[2 * k + 1] / length;
        spectrum[k] = re * re + im * im;
      }
      spectrumCurrent = true;
    }
    return spectrum;
  }
}
