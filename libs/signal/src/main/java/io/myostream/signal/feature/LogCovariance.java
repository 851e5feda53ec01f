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
  private static final int MAX_RUN = 256;

  /** LAGCOV's delay: a quarter cycle in the middle of the EMG band. */
  private static final double LAG_SECONDS = 0.002;

  /** What the covariance is taken of. Each choice is a feature. */
  enum Of implements Definition.AcrossChannels {
    SAMPLES(16),
    DIFFERENCES(16),
    BANDS(12),
    DELAYED_COPIES(12);

    private final int maxBlock;

    Of(int maxBlock) {
      this.maxBlock = maxBlock;
    }

    @Override
    public List<String> columns(String name, List<Integer> channels) {
      return blocks(channels).stream()
          .flatMap(block -> blockColumns(name, block).stream())
          .toList();
    }

    @Override
    public String order(List<Integer> channels) {
      List<Integer> sizes = blocks(channels).stream().map(List::size).toList();
      return (sizes.size() == 1 ? "" : "for each block of " + sizes + " channels, ")
          + (this == BANDS ? "for each of " + Bands.WIDE + " bands, " : "")
          + "the upper triangle with the diagonal, row by row and unweighted"
          + (this == DELAYED_COPIES ? "; the earlier copies of all channels come first" : "");
    }

    @Override
    public Calculator open(List<Integer> channels, int length, double rateHz, Kernels kernels) {
      List<List<Integer>> blocks = blocks(channels);
      LogCovariance[] parts =
          blocks.stream()
              .map(block -> new LogCovariance(this, block, length, rateHz, kernels))
              .toArray(LogCovariance[]::new);
      int[] sizes = blocks.stream().mapToInt(block -> blockColumns(name(), block).size()).toArray();
      return (window, out, at) -> {
        int to = at;
        for (int b = 0; b < parts.length; b++) {
          parts[b].compute(window, out, to);
          to += sizes[b];
        }
      };
    }

    /**
     * Splits channels into the fewest even blocks of neighbours that are small enough. The output
     * grows with the square of a block's size, and the work with its cube.
     */
    private List<List<Integer>> blocks(List<Integer> channels) {
      int count = (channels.size() + maxBlock - 1) / maxBlock;
      return IntStream.range(0, count)
          .mapToObj(
              b -> channels.subList(b * channels.size() / count, (b + 1) * channels.size() / count))
          .toList();
    }

    private List<String> blockColumns(String name, List<Integer> block) {
      List<String> rows =
          (this == DELAYED_COPIES ? Stream.of("d", "") : Stream.of(""))
              .flatMap(delayed -> block.stream().map(channel -> (channel + 1) + delayed))
              .toList();
      List<String> names = new ArrayList<>();
      for (String part : PerChannel.numbered(name, this == BANDS ? Bands.WIDE : 1)) {
        for (int i = 0; i < rows.size(); i++) {
          for (int j = i; j < rows.size(); j++) {
            names.add(part + "_" + rows.get(i) + "_" + rows.get(j));
          }
        }
      }
      return names;
    }
  }

  private final Of input;
  private final int[] channels;
  private final int lag;
  private final int first;
  private final int length;
  private final Kernels kernels;
  private final Sheet products;
  private final MatrixLogarithm logarithm;

  private LogCovariance(Of input, List<Integer> block, int length, double rateHz, Kernels kernels) {
    this.input = input;
    this.length = length;
    this.kernels = kernels;
    first = Collections.min(block);
    channels = block.stream().mapToInt(channel -> channel - first).toArray();
    lag = (int) Math.min(length - 1L, Math.max(1, Math.round(LAG_SECONDS * rateHz)));
    int span = Collections.max(block) + 1 - first;
    products = new Sheet(span, span);
    logarithm = new MatrixLogarithm(block.size() * (input == Of.DELAYED_COPIES ? 2 : 1), kernels);
  }

  private void compute(Sheets window, float[] out, int at) {
    int n = channels.length;
    switch (input) {
      case BANDS -> {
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
      case DIFFERENCES -> write(window.steps(), 0, length - 1, out, at);
      case DELAYED_COPIES -> {
        logarithm.matrix.clear();
        add(window.samples(), 0, 0, length - lag, 0, 0);
        add(window.samples(), 0, lag, length - lag, 0, n);
        add(window.samples(), lag, lag, length - lag, n, n);
        finish(length - lag, out, at);
      }
      case SAMPLES -> write(window.samples(), 0, length, out, at);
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
    for (int done = 0; done < rows; done += MAX_RUN) {
      kernels.products(
          x,
          (rowA + done) * x.stride + first,
          (rowB + done) * x.stride + first,
          Math.min(MAX_RUN, rows - done),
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
