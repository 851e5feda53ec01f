package io.myostream.learning.training;

import io.myostream.learning.data.Examples;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;

/** The covariance of features about the mean of their gesture, as a lower triangle. */
public final class Spread {
  /**
   * The key in the ONNX metadata of a pre-trained discriminant. The number is the format's version.
   */
  public static final String METADATA_KEY = "myostream.spread.1";

  private final double[][] triangle;

  private Spread(int size) {
    triangle = IntStream.rangeClosed(1, size).mapToObj(double[]::new).toArray(double[][]::new);
  }

  /** About the means of each subject's own gestures. */
  public static Spread withinSubjects(Examples examples, Progress progress) {
    List<String> subjects =
        examples.stream().map(example -> example.repetition().subject()).distinct().toList();
    Spread spread = new Spread(examples.recipe().tensorSize());
    for (int s = 0; s < subjects.size(); s++) {
      String subject = subjects.get(s);
      Examples own = examples.filter(example -> example.repetition().subject().equals(subject));
      spread.add(own, means(own), examples.size(), progress.step(s, subjects.size()));
    }
    return spread;
  }

  static Spread about(double[][] means, Examples examples, Progress progress) {
    Spread spread = new Spread(examples.recipe().tensorSize());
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
    float[] tensor = new float[triangle.length];
    double[] row = new double[triangle.length];
    for (int e = 0; e < examples.size(); e++) {
      examples.copy(e, tensor, 0);
      double[] mean = means[examples.get(e).gesture()];
      for (int i = 0; i < row.length; i++) {
        row[i] = tensor[i] - mean[i];
        double[] line = triangle[i];
        double factor = row[i] / total;
        for (int j = 0; j <= i; j++) {
          line[j] += factor * row[j];
        }
      }
      if (e % 256 == 0) {
        progress.update((double) e / examples.size(), "fitting the discriminant");
      }
    }
  }

  /** The covariance of two features, of which the second is not the later. */
  double of(int feature, int earlier) {
    return triangle[feature][earlier];
  }

  /** Big-endian float64, row by row, in Base64. */
  public String toText() {
    ByteBuffer bytes = ByteBuffer.allocate(bytes(triangle.length));
    Arrays.stream(triangle).flatMapToDouble(Arrays::stream).forEach(bytes::putDouble);
    return Base64.getEncoder().encodeToString(bytes.array());
  }

  /** Reads what {@link #toText} wrote for this many features. */
  public static Spread parse(String text, int size) {
    ByteBuffer bytes = ByteBuffer.wrap(Base64.getDecoder().decode(text));
    if (bytes.remaining() != bytes(size)) {
      throw new IllegalArgumentException(
          "the model to start from has other features than these " + size);
    }
    Spread spread = new Spread(size);
    Arrays.stream(spread.triangle).forEach(bytes.asDoubleBuffer()::get);
    return spread;
  }

  private static int bytes(int size) {
    return Double.BYTES * size * (size + 1) / 2;
  }
}
