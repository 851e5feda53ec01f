package io.myostream.signal.feature;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One feature that is the matrix logarithm of a covariance, on one block of channels. */
final class LogCovariance {
  private static final double RIDGE = 0.001;

  /** A longer float sum could lose more than the ridge makes up for. */
  private static final int LONGEST_RUN = 256;

  /** LAGCOV's delay: a quarter cycle in the middle of the EMG band. */
  private static final double LAG_SECONDS = 0.002;

  private final Feature feature;
  private final int[] channels;
  private final int lag;
  private final int first;
  private final int length;
  private final Kernels kernels;
  private final Sheet products;
  private final MatrixLogarithm logarithm;

  LogCovariance(Feature feature, List<Integer> block, int length, double rateHz, Kernels kernels) {
    this.feature = feature;
    this.length = length;
    this.kernels = kernels;
    first = Collections.min(block);
    channels = block.stream().mapToInt(channel -> channel - first).toArray();
    lag = (int) Math.min(length - 1L, Math.max(1, Math.round(LAG_SECONDS * rateHz)));
    int span = Collections.max(block) + 1 - first;
    products = new Sheet(span, span);
    logarithm = new MatrixLogarithm(block.size() * (feature == Feature.LAGCOV ? 2 : 1), kernels);
  }

  /**
   * Splits channels into the fewest even blocks of neighbours that are small enough. The output
   * grows with the square of a block, and the work with its cube.
   */
  static List<List<Integer>> blocks(Feature feature, List<Integer> channels) {
    int most = feature == Feature.LOGCOV || feature == Feature.DLOGCOV ? 16 : 12;
    int count = (channels.size() + most - 1) / most;
    return IntStream.range(0, count)
        .mapToObj(
            b -> channels.subList(b * channels.size() / count, (b + 1) * channels.size() / count))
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

  void compute(Sheets window, float[] out, int at) {
    int n = channels.length;
    switch (feature) {
      case BANDCOV -> {
        Bands bands = window.bands();
        for (int band = 0; band < Bands.WIDE; band++) {
          write(
              bands.spectra(),
              bands.wideStart(band),
              bands.wideLength(band),
              out,
              at + band * n * (n + 1) / 2);
        }
      }
      case DLOGCOV -> write(window.steps(), 0, length - 1, out, at);
      case LAGCOV -> {
        logarithm.matrix.clear();
        add(window.samples(), 0, 0, length - lag, 0, 0);
        add(window.samples(), 0, lag, length - lag, 0, n);
        add(window.samples(), lag, lag, length - lag, n, n);
        finish(length - lag, out, at);
      }
      default -> write(window.samples(), 0, length, out, at);
    }
  }

  private void write(Sheet x, int fromRow, int rows, float[] out, int at) {
    logarithm.matrix.clear();
    add(x, fromRow, fromRow, rows, 0, 0);
    finish(rows, out, at);
  }

  /** Adds the products of two stretches of rows to a part of the matrix. */
  private void add(Sheet x, int rowA, int rowB, int rows, int top, int left) {
    Sheet matrix = logarithm.matrix;
    for (int done = 0; done < rows; done += LONGEST_RUN) {
      kernels.products(
          x,
          (rowA + done) * x.stride + first,
          (rowB + done) * x.stride + first,
          Math.min(LONGEST_RUN, rows - done),
          products);
      for (int i = 0; i < channels.length; i++) {
        for (int j = top == left ? i : 0; j < channels.length; j++) {
          float sum = matrix.get(top + i, left + j) + products.get(channels[i], channels[j]);
          matrix.set(top + i, left + j, sum);
          matrix.set(left + j, top + i, sum);
        }
      }
    }
  }

  private void finish(int rows, float[] out, int at) {
    Sheet matrix = logarithm.matrix;
    int n = matrix.columns;
    double trace = 0;
    for (int i = 0; i < n; i++) {
      trace += matrix.get(i, i);
    }
    double power = Math.max(Amplitude.ratio(trace, rows) / n, Amplitude.POWER_FLOOR);
    double scale = 2 * n * (1 + RIDGE) * power;
    kernels.mix(matrix, 0, (float) Amplitude.ratio(1 / scale, rows), matrix, 0, 0, n);
    for (int i = 0; i < n; i++) {
      matrix.set(i, i, matrix.get(i, i) + (float) (RIDGE * power / scale));
    }
    logarithm.write(scale, out, at);
  }
}
