package io.myostream.learning.search;

import static java.util.Objects.requireNonNullElse;

import io.myostream.learning.training.Epoch;
import io.myostream.learning.training.Progress;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/**
 * Prunes a trial that has fallen far behind the median of the completed trials.
 *
 * <p>A trial's merit after epoch 3n is compared with the median merit after epoch n, less a margin.
 * Comparing equal epochs would also prune trials that only learn slowly. For example, if the median
 * accuracy is 0.80 after epoch 2, a trial whose best is below 0.75 after epoch 6 is pruned. Of a
 * model's networks, only the first is judged.
 */
final class MedianPruner implements Progress {
  private static final int EPOCH_RATIO = 3;
  private static final int MIN_TRIALS = 3;
  private static final double MARGIN = 0.05;
  private static final double FOLD_MARGIN = 0.01;

  private final List<Double> bar;
  private final Progress progress;
  private final List<Double> merits = new ArrayList<>();
  private @Nullable String network;
  private boolean stopped;

  MedianPruner(List<Double> bar, Progress progress) {
    this.bar = bar;
    this.progress = progress;
  }

  /** The pruning threshold for each epoch; empty until enough of these trials have completed. */
  static List<Double> bar(List<Trial> trials) {
    List<List<Double>> curves =
        trials.stream()
            .map(Trial::outcome)
            .filter(Outcome::completed)
            .map(Outcome::merits)
            .filter(curve -> !curve.isEmpty())
            .toList();
    int epochs =
        curves.size() < MIN_TRIALS ? 0 : curves.stream().mapToInt(List::size).max().orElseThrow();
    return IntStream.range(0, epochs)
        .mapToObj(
            epoch ->
                StatUtils.percentile(
                        curves.stream().mapToDouble(curve -> at(curve, epoch)).toArray(), 50)
                    - MARGIN)
        .toList();
  }

  /**
   * What a trial's first fold must score for its others to be run; 0 until enough have completed.
   */
  static double floor(List<Trial> trials) {
    double[] scores =
        trials.stream()
            .map(Trial::outcome)
            .filter(Outcome::completed)
            .mapToDouble(Outcome::firstFold)
            .toArray();
    return scores.length < MIN_TRIALS
        ? 0
        : Math.max(0, StatUtils.percentile(scores, 50) - FOLD_MARGIN);
  }

  @Override
  public void update(double fraction, String activity) {
    progress.update(fraction, activity);
  }

  @Override
  public boolean goesOnAfter(Epoch epoch) {
    network = requireNonNullElse(network, epoch.network());
    if (!network.equals(epoch.network())) {
      return !stopped;
    }
    double merit = requireNonNullElse(epoch.validationAccuracy(), Math.exp(-epoch.trainingLoss()));
    double best = merits.isEmpty() ? merit : Math.max(merit, merits.get(merits.size() - 1));
    merits.add(best);
    stopped |=
        merits.size() >= EPOCH_RATIO
            && !bar.isEmpty()
            && best < at(bar, merits.size() / EPOCH_RATIO - 1);
    return !stopped;
  }

  boolean hasPruned() {
    return stopped;
  }

  List<Double> merits() {
    return List.copyOf(merits);
  }

  /** A curve that has ended stays at its last value. */
  private static double at(List<Double> curve, int epoch) {
    return curve.get(Math.min(epoch, curve.size() - 1));
  }
}
