package io.myostream.signal.feature;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The Fourier transform of all channels at once, a channel to a lane. A library's takes them one by
 * one, and is several times as slow at these lengths.
 */
final class Fourier {
  /** Bin k has its real part in row 2k, and its imaginary part, of either sign, in the next. */
  final Sheet spectra;

  /** The length with its padding. */
  final int size;

  private final Kernels kernels;
  private final float[] weights;
  private final int[] places;
  private final Butterflies complex;
  private final Butterflies parting;
  private final float[] signs;
  private final int[] unmoved;

  /** A list of butterflies, as the kernels take it: pairs of rows, and their twiddle factors. */
  private static final class Butterflies {
    final int[] pairs;
    final float[] turns;
    private int filled;

    Butterflies(int count) {
      pairs = new int[2 * count];
      turns = new float[2 * count];
    }

    /** Adds a butterfly between two bins, with the twiddle factor exp(-2 pi i share). */
    void add(int a, int b, double share) {
      pairs[filled] = 2 * a;
      turns[filled++] = (float) StrictMath.cos(2 * Math.PI * share);
      pairs[filled] = 2 * b;
      turns[filled++] = (float) -StrictMath.sin(2 * Math.PI * share);
    }
  }

  /** Prepares for windows whose samples have these weights. */
  Fourier(int channels, double[] taper, Kernels kernels) {
    this.kernels = kernels;
    size = Math.max(4, Integer.highestOneBit(2 * taper.length - 1));
    spectra = new Sheet(size, channels);
    int half = size / 2;
    int stages = Integer.numberOfTrailingZeros(half);
    weights = new float[taper.length];
    places = new int[taper.length];
    for (int i = 0; i < taper.length; i++) {
      // Separating the spectra of the even and odd samples doubles every bin.
      weights[i] = (float) (taper[i] / 2);
      places[i] = 2 * (Integer.reverse(i / 2) >>> (Integer.SIZE - stages)) + i % 2;
    }
    complex = new Butterflies(stages * half / 2);
    for (int span = 1; span < half; span *= 2) {
      for (int pair = 0; pair < half / 2; pair++) {
        int k = pair % span;
        complex.add(2 * pair - k, 2 * pair - k + span, k / (2.0 * span));
      }
    }
    parting = new Butterflies(half - 2);
    unmoved = IntStream.range(0, size).toArray();
    signs = new float[size];
    Arrays.fill(signs, 1);
    Arrays.fill(signs, half, half + 2, 2);
    for (int k = 1; k < half / 2; k++) {
      signs[2 * (half - k) + 1] = -1;
      parting.add(k, half - k, 0);
    }
    for (int k = 1; k < half / 2; k++) {
      parting.add(k, half - k, 0.25 + (double) k / size);
    }
  }

  /** Fills the bins above 0 and below half the rate. Two real samples go in as one complex one. */
  void transform(Sheet samples) {
    spectra.clear();
    kernels.scatter(samples, weights, places, spectra);
    kernels.butterflies(spectra, complex.pairs, complex.turns);
    kernels.scatter(spectra, signs, unmoved, spectra);
    kernels.butterflies(spectra, parting.pairs, parting.turns);
  }
}
