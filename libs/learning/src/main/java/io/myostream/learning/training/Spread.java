package io.myostream.learning.training;

import io.myostream.learning.data.Examples;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The covariance of features about the mean of their gesture. The features lie in consecutive
 * groups, and only a lower triangle within each group is kept.
 */
public final class Spread {
  /**
   * The key in the ONNX metadata of a pre-trained discriminant. The number is the format's version.
   */
  public static final String METADATA_KEY = "myostream.spread.1";

  /** Windows that are added in one pass, since a large triangle does not fit the cache. */
  private static final int BATCH = 4;

  private final List<Integer> groups;

  /** For each feature, a row from the first of its group up to itself. */
  private final double[][] rows;

  private Spread(List<Integer> groups) {
    this.groups = groups;
    rows =
        groups.stream()
            .flatMap(size -> IntStream.rangeClosed(1, size).mapToObj(double[]::new))
            .toArray(double[][]::new);
  }

  /** About the means of each subject's own gestures, for groups of these sizes. */
  public static Spread withinSubjects(Examples examples, List<Integer> groups, Progress progress) {
    List<String> subjects =
        examples.stream().map(example -> example.repetition().subject()).distinct().toList();
    Spread spread = new Spread(groups);
    for (int s = 0; s < subjects.size(); s++) {
      String subject = subjects.get(s);
      Examples own = examples.filter(example -> example.repetition().subject().equals(subject));
      spread.add(own, means(own), examples.size(), progress.step(s, subjects.size()));
    }
    return spread;
  }

  static Spread about(
      double[][] means, Examples examples, List<Integer> groups, Progress progress) {
    Spread spread = new Spread(groups);
    spread.add(examples, means, examples.size(), progress);
    return spread;
  }

  /** The mean tensor of each gesture. */
  static double[][] means(Examples examples) {
    int[] counts = examples.counts();
    float[] tensor = new float[examples.recipe().tensorSize()];
    double[][] means = new double[counts.length][tensor.length];
    for (int e = 0; e < examples.size(); e++) {
      examples.copy(e, tensor, 0);
      int gesture = examples.get(e).gesture();
      for (int i = 0; i < tensor.length; i++) {
        means[gesture][i] += (double) tensor[i] / counts[gesture];
      }
    }
    return means;
  }

  private void add(Examples examples, double[][] means, int total, Progress progress) {
    float[] tensor = new float[rows.length];
    double[][][] batches =
        groups.stream().map(size -> new double[BATCH][size]).toArray(double[][][]::new);
    for (int e = 0; e < examples.size(); e++) {
      examples.copy(e, tensor, 0);
      double[] mean = means[examples.get(e).gesture()];
      int first = 0;
      for (double[][] batch : batches) {
        double[] deviation = batch[e % BATCH];
        for (int i = 0; i < deviation.length; i++) {
          deviation[i] = tensor[first + i] - mean[first + i];
        }
        if (e % BATCH == BATCH - 1 || e == examples.size() - 1) {
          addBatch(batch, first, total);
        }
        first += deviation.length;
      }
      if (e % 256 == 0) {
        progress.update((double) e / examples.size(), "fitting the discriminant");
      }
    }
  }

  /** Adds the deviations of the group that begins with this feature, and clears them. */
  private void addBatch(double[][] batch, int first, int total) {
    double[] a = batch[0];
    double[] b = batch[1];
    double[] c = batch[2];
    double[] d = batch[3];
    for (int i = 0; i < a.length; i++) {
      double[] row = rows[first + i];
      double ai = a[i] / total;
      double bi = b[i] / total;
      double ci = c[i] / total;
      double di = d[i] / total;
      for (int j = 0; j < row.length; j++) {
        row[j] += (ai * a[j] + bi * b[j]) + (ci * c[j] + di * d[j]);
      }
    }
    Arrays.stream(batch).forEach(deviation -> Arrays.fill(deviation, 0));
  }

  /** The covariance of two features of a group, of which the second is not the later. */
  double of(int feature, int earlier) {
    return rows[feature][rows[feature].length - 1 - (feature - earlier)];
  }

  /** Big-endian float64, row by row, in Base64. */
  public String toText() {
    ByteBuffer bytes = ByteBuffer.allocate(bytes());
    Arrays.stream(rows).flatMapToDouble(Arrays::stream).forEach(bytes::putDouble);
    return Base64.getEncoder().encodeToString(bytes.array());
  }

  /** Reads what {@link #toText} wrote for groups of these sizes. */
  public static Spread parse(String text, List<Integer> groups) {
    ByteBuffer bytes = ByteBuffer.wrap(Base64.getDecoder().decode(text));
    Spread spread = new Spread(groups);
    if (bytes.remaining() != spread.bytes()) {
      throw new IllegalArgumentException(
          "the model to start from has other features than these " + spread.rows.length);
    }
    Arrays.stream(spread.rows).forEach(bytes.asDoubleBuffer()::get);
    return spread;
  }

  private int bytes() {
    return Double.BYTES * Arrays.stream(rows).mapToInt(row -> row.length).sum();
  }
}
