package io.myostream.learning.evaluation;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** How well a model's axes followed their targets on some test windows, with no smoothing. */
public record AxisScores(int windows, List<PerAxis> axes) {
  /**
   * The figures of one axis.
   *
   * @param r2 1 less the squared error over the target's variance; null if the target is constant
   * @param mae the mean absolute error, in the target's unit
   * @param correlation Pearson's; null if the target or the prediction is constant
   */
  public record PerAxis(
      String axis, @Nullable Double r2, double mae, @Nullable Double correlation) {
    /** The mean of one axis's figures on several tests. */
    static PerAxis mean(List<PerAxis> tests) {
      return new PerAxis(
          tests.get(0).axis(),
          average(tests, PerAxis::r2),
          requireNonNull(average(tests, PerAxis::mae)),
          average(tests, PerAxis::correlation));
    }
  }

  public AxisScores {
    axes = List.copyOf(axes);
  }

  /** Scores predictions. Refuses if no target varies among them. */
  public static AxisScores of(List<String> names, List<AxisPrediction> predictions) {
    List<PerAxis> axes =
        IntStream.range(0, names.size())
            .mapToObj(
                axis ->
                    score(
                        names.get(axis),
                        predictions.stream().mapToDouble(one -> one.truth()[axis]).toArray(),
                        predictions.stream().mapToDouble(one -> one.predicted()[axis]).toArray()))
            .toList();
    if (axes.stream().allMatch(axis -> axis.r2() == null)) {
      throw new IllegalArgumentException(
          "no target changes in the test data, so nothing can be scored; choose another split");
    }
    return new AxisScores(predictions.size(), axes);
  }

  private static PerAxis score(String name, double[] truth, double[] predicted) {
    double truthMean = Arrays.stream(truth).average().orElse(0);
    double predictedMean = Arrays.stream(predicted).average().orElse(0);
    double squared = 0;
    double absolute = 0;
    double truthSpread = 0;
    double predictedSpread = 0;
    double together = 0;
    for (int i = 0; i < truth.length; i++) {
      squared += Math.pow(predicted[i] - truth[i], 2);
      absolute += Math.abs(predicted[i] - truth[i]);
      truthSpread += Math.pow(truth[i] - truthMean, 2);
      predictedSpread += Math.pow(predicted[i] - predictedMean, 2);
      together += (truth[i] - truthMean) * (predicted[i] - predictedMean);
    }
    return new PerAxis(
        name,
        varies(truth) ? 1 - squared / truthSpread : null,
        absolute / Math.max(1, truth.length),
        varies(truth) && varies(predicted)
            ? together / Math.sqrt(truthSpread * predictedSpread)
            : null);
  }

  private static boolean varies(double[] values) {
    return Arrays.stream(values).anyMatch(value -> value != values[0]);
  }

  /** The mean over the axes whose targets vary. */
  public double meanR2() {
    return mean(PerAxis::r2);
  }

  /** The mean over the axes, in their own units. */
  public double meanMae() {
    return mean(PerAxis::mae);
  }

  /** The mean over the axes that have one; 0 if none has. */
  public double meanCorrelation() {
    return mean(PerAxis::correlation);
  }

  private double mean(Function<PerAxis, @Nullable Double> figure) {
    return requireNonNullElse(average(axes, figure), 0.0);
  }

  private static @Nullable Double average(
      List<PerAxis> all, Function<PerAxis, @Nullable Double> figure) {
    OptionalDouble mean =
        all.stream()
            .map(figure)
            .filter(Objects::nonNull)
            .mapToDouble(Double::doubleValue)
            .average();
    return mean.isPresent() ? mean.getAsDouble() : null;
  }
}
