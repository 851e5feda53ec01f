package io.myostream.signal.feature;

import java.util.ArrayList;
import java.util.stream.Stream;
import java.util.List;
import java.util.stream.IntStream;
import io.myostream.signal.Window;
import java.util.Arrays;

/** One feature that is the matrix logarithm of a covariance, on one block of channels. */
final class LogCovariance {
    private static final double RIDGE = 0.001;
  private static final int LONGEST_RUN = 1024;

  /** LAGCOV's delay: a quarter cycle in the middle of the EMG band. */
  private static final double LAG_SECONDS = 0.002;

  private final Feature feature;
  private final int[] channels;
  private final int lag;
  private final Bands bands;
  private final Kernels kernels;
  private final float[][] rows;
  private final int[] starts;
  private final MatrixLogarithm logarithm;
  private final float[] lanes = new float[Kernels.LANES];

  LogCovariance(Feature feature, List<Integer> channels, int length, double rateHz, Bands bands, Kernels kernels) {
    this.feature = feature;
    this.channels = channels.stream().mapToInt(Integer::intValue).toArray();
    this.bands = bands;
    this.kernels = kernels;
    lag = (int) Math.min(length - 1L, Math.max(1, Math.round(LAG_SECONDS * rateHz)));
    int size = channels.size() * (feature == Feature.LAGCOV ? 2 : 1);
    rows = new float[size][feature == Feature.DLOGCOV ? length - 1 : 0];
    starts = new int[size];
    logarithm = new MatrixLogarithm(size);
  }

  /**
   * Splits channels into the fewest even blocks of neighbours that are small enough. The output
   * grows with the square of a block, and the work with its cube.
   */
  static List<List<Integer>> blocks(Feature feature, List<Integer> channels) {
    int most = feature == Feature.LOGCOV || feature == Feature.DLOGCOV ? 16 : 12;
    int count = (channels.size() + most - 1) / most;
    return IntStream.range(0, count)
        .mapToObj(b -> channels.subList(b * channels.size() / count, (b + 1) * channels.size() / count))
        .toList();
  }

  /** A name for each value that it gives for a block of channels, which count from 0. */
  static List<String> columns(Feature feature, List<Integer> block) {
    List<String> rows =
        (feature == Feature.LAGCOV ? Stream.of("d", "") : Stream.of(""))
            .flatMap(delayed -> block.stream().map(channel -> (channel + 1) + delayed))
            .toList();
    List<String> names = new ArrayList<>();
    for (String part : feature.parts()) {
      for (int i = 0; i < rows.size(); i++) {
        for (int j = i; j < rows.size(); j++) {
          names.add(part + "_" + rows.get(i) + "_" + rows.get(j));
        }
      }
    }
    return names;
  }

  void compute(Window window, float[] out, int at) {
    if (feature == Feature.BANDCOV) {
            for (int r = 0; r < rows.length; r++) { rows[r] = bands.spectrum(channels[r]); }
      for (int band = 0; band < Bands.WIDE; band++) {
        Arrays.fill(starts, bands.wideStart(band));
        write(bands.wideLength(band), out, at + band * rows.length * (rows.length + 1) / 2);
      }
    } else if (feature == Feature.DLOGCOV) {
      for (int r = 0; r < rows.length; r++) {
        difference(window.signal().channel(channels[r]), window.start(), rows[r]);
      }
      write(window.length() - 1, out, at);
    } else {
      for (int r = 0; r < rows.length; r++) {
        rows[r] = window.signal().channel(channels[r % channels.length]);
        starts[r] = window.start() + r / channels.length * lag;
      }
      write(window.length() - (feature == Feature.LAGCOV ? lag : 0), out, at);
    }
  }

  private static void difference(float[] x, int from, float[] steps) {
    for (int i = 0; i < steps.length; i++) {
      steps[i] = x[from + i + 1] - x[from + i];
    }
  }

  private void write(int length, float[] out, int at) {
    double[][] matrix = logarithm.matrix;
    double trace = 0;
    for (int i = 0; i < rows.length; i++) {
      for (int j = i; j < rows.length; j++) {
        matrix[i][j] = dot(rows[i], starts[i], rows[j], starts[j], length);
      }
      trace += matrix[i][i];
    }
    // Working on a matrix of unit scale keeps the decomposition exact for counts and for volts.
    double scale = Math.max(Amplitude.ratio(trace, length) / rows.length, Amplitude.POWER_FLOOR);
    double factor = Amplitude.ratio(1 / scale, length);
    for (int i = 0; i < rows.length; i++) {
      for (int j = i; j < rows.length; j++) {
        matrix[i][j] *= factor;
        matrix[j][i] = matrix[i][j];
      }
      matrix[i][i] += RIDGE;
    }
    logarithm.write(scale, out, at);
  }

  private double dot(float[] a, int fromA, float[] b, int fromB, int length) {
    // In runs, since a long float sum would lose more than the ridge makes up for.
    double sum = 0;
    int whole = Lanes.whole(length);
    for (int done = 0; done < whole; done += LONGEST_RUN) {
      kernels.products(a, fromA + done, b, fromB + done, Math.min(LONGEST_RUN, whole - done), lanes);
      sum += Lanes.sum(lanes, 0);
    }
    for (int i = whole; i < length; i++) {
      sum += a[fromA + i] * b[fromB + i];
    }
    return sum;
  }
}
