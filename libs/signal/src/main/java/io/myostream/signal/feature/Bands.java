package io.myostream.signal.feature;

import java.util.Arrays;

/** The tapered spectra of one window's channels, and the frequency bands that they are cut into. */
final class Bands {
  /** The bands of BANDCOV. */
  static final int WIDE = 4;

  /** The bands of BANDPOW. */
  static final int NARROW = 10;

  private static final double[] WIDE_EDGES_HZ = {20, 70, 130, 220, 500};
  private static final double MIN_NARROW_HZ = 15;
  private static final double MAX_NARROW_HZ = 1000;

  /** The share of the window that is tapered, at each end. */
  private static final double TAPERED = 0.1;

  /**
   * The share of the window's mean power that is added before the logarithm, so that a silent
   * channel is no outlier.
   */
  private static final double FLOOR = 1e-6;

  private final Kernels kernels;
  private final Fourier fourier;
  private final int size;
  private final int[] wide = new int[WIDE + 1];
  private final int[] narrow = new int[NARROW + 1];
  private final Sheet powers;
  private double floor;

  Bands(int channels, int length, double rateHz, Kernels kernels) {
    this.kernels = kernels;
    double[] taper = new double[length];
    for (int i = 0; i < length; i++) {
      double inside =
          Math.min(1, Math.min(i, length - 1 - i) / Math.max(1, TAPERED * (length - 1)));
      taper[i] = (1 - StrictMath.cos(Math.PI * inside)) / 2 / length;
    }
    fourier = new Fourier(channels, taper, kernels);
    size = fourier.size;
    powers = new Sheet(NARROW, channels);
    double top = Math.min(WIDE_EDGES_HZ[WIDE], rateHz / 2);
    double bottom = Math.min(WIDE_EDGES_HZ[0], top / 5);
    double squeeze = (top - bottom) / (WIDE_EDGES_HZ[WIDE] - WIDE_EDGES_HZ[0]);
    Arrays.setAll(wide, e -> bin(bottom + squeeze * (WIDE_EDGES_HZ[e] - WIDE_EDGES_HZ[0]), rateHz));
    double lowest = MIN_NARROW_HZ * bottom / WIDE_EDGES_HZ[0];
    double span = Math.min(MAX_NARROW_HZ, rateHz / 2) / lowest;
    Arrays.setAll(narrow, e -> bin(lowest * Math.pow(span, (double) e / NARROW), rateHz));
  }

  /** The first bin at or above a frequency. Bin 0 is in no band. */
  private int bin(double hz, double rateHz) {
    return Math.min(size / 2, Math.max(1, (int) Math.ceil(hz * size / rateHz - 1e-9)));
  }

  void load(Sheet samples) {
    fourier.transform(samples);
    double total = 0;
    for (int band = 0; band < NARROW; band++) {
      kernels.squares(spectra(), start(narrow, band), length(narrow, band), powers, band);
      kernels.mix(powers, band, 2f / (float) length(narrow, band), powers, band, 0, 1);
      for (int c = 0; c < powers.columns; c++) {
        total += powers.get(band, c);
      }
    }
    floor = Math.max(FLOOR * total / NARROW / powers.columns, Amplitude.POWER_FLOOR);
  }

  /** Writes the logarithm of a channel's mean power in each narrow band. */
  static void logPowers(ChannelWindow channel, double setting, float[] out, int at) {
    Bands bands = channel.sheets().bands();
    for (int band = 0; band < NARROW; band++) {
      out[at + band] = (float) Math.log(bands.powers.get(band, channel.channel()) + bands.floor);
    }
  }

  /** A row for the real and for the imaginary part of each bin in turn. */
  Sheet spectra() {
    return fourier.spectra;
  }

  int wideStart(int band) {
    return start(wide, band);
  }

  int wideLength(int band) {
    return length(wide, band);
  }

  private int start(int[] edges, int band) {
    return Math.min(2 * edges[band], size - 2);
  }

  /** In a short window, a band that holds no bin takes the next one. */
  private static int length(int[] edges, int band) {
    return 2 * Math.max(1, edges[band + 1] - edges[band]);
  }
}
