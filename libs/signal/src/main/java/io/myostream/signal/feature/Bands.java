package io.myostream.signal.feature;

import io.myostream.signal.Window;
import java.util.Arrays;

import org.jtransforms.fft.FloatFFT_1D;
/** The tapered spectra of one window's channels, and the frequency bands that they are cut into. */
final class Bands {
  /** The bands of BANDCOV. */
  static final int WIDE = 4;

  /** The bands of BANDPOW. */
  static final int NARROW = 10;

  private static final double[] WIDE_EDGES_HZ = {20, 70, 130, 220, 500};
  private static final double LOWEST_NARROW_HZ = 15;
  private static final double HIGHEST_NARROW_HZ = 1000;

  /** The share of the window that is tapered, at each end. */
  private static final double TAPERED = 0.1;

  /** Of the window's mean power. It keeps a channel that lies still from being an outlier. */
  private static final double FLOOR = 1e-6;

  private final float[] taper;
  private final float[][] spectra;
  private final FloatFFT_1D transform;
  private final int size;
  private final int[] wide = new int[WIDE + 1];
  private final int[] narrow = new int[NARROW + 1];
  private final double[][] powers;
  private double floor;

  /** Prepares for this many channels, which may be none. */
  Bands(int channels, int length, double rateHz) {
    size = channels == 0 ? 4 : Math.max(4, Integer.highestOneBit(2 * length - 1));
    spectra = new float[channels][size];
    powers = new double[channels][NARROW];
    transform = new FloatFFT_1D(size);
    taper = new float[channels == 0 ? 0 : length];
    for (int i = 0; i < taper.length; i++) {
      double inside = Math.min(1, Math.min(i, length - 1 - i) / Math.max(1, TAPERED * (length - 1)));
      taper[i] = (float) ((1 - Math.cos(Math.PI * inside)) / 2 / length);
    }
    double top = Math.min(WIDE_EDGES_HZ[WIDE], rateHz / 2);
    double bottom = Math.min(WIDE_EDGES_HZ[0], top / 5);
    double squeeze = (top - bottom) / (WIDE_EDGES_HZ[WIDE] - WIDE_EDGES_HZ[0]);
    Arrays.setAll(wide, e -> bin(bottom + squeeze * (WIDE_EDGES_HZ[e] - WIDE_EDGES_HZ[0]), rateHz));
    double lowest = LOWEST_NARROW_HZ * bottom / WIDE_EDGES_HZ[0];
    double span = Math.min(HIGHEST_NARROW_HZ, rateHz / 2) / lowest;
    Arrays.setAll(narrow, e -> bin(lowest * Math.pow(span, (double) e / NARROW), rateHz));
  }

  /** The first bin at or above a frequency. Bin 0 is in no band. */
  private int bin(double hz, double rateHz) {
    return Math.min(size / 2, Math.max(1, (int) Math.ceil(hz * size / rateHz - 1e-9)));
  }

  void load(Window window) {
    double total = 0;
    for (int c = 0; c < spectra.length; c++) {
      float[] spectrum = spectra[c];
      System.arraycopy(window.signal().channel(c), window.start(), spectrum, 0, taper.length);
      for (int i = 0; i < taper.length; i++) {
        spectrum[i] *= taper[i];
      }
      Arrays.fill(spectrum, taper.length, size, 0);
      transform.realForward(spectrum);
      for (int band = 0; band < NARROW; band++) {
        int from = start(narrow, band);
        int length = length(narrow, band);
        double sum = 0;
        for (int i = from; i < from + length; i += 2) {
          sum += spectrum[i] * spectrum[i] + spectrum[i + 1] * spectrum[i + 1];
        }
        powers[c][band] = 2 * sum / length;
        total += powers[c][band];
      }
    }
    floor = Math.max(Amplitude.ratio(FLOOR * total, NARROW * (double) spectra.length), Amplitude.POWER_FLOOR);
  }

  /** Writes the logarithm of a channel's mean power in each narrow band. */
  void logPowers(int channel, float[] out, int at) {
    for (int band = 0; band < NARROW; band++) {
      out[at + band] = (float) Math.log(powers[channel][band] + floor);
    }
  }

  /** The real and the imaginary part of each bin in turn. */
  float[] spectrum(int channel) {
    return spectra[channel];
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
