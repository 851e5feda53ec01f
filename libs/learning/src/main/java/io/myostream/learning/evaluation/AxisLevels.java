package io.myostream.learning.evaluation;

import io.myostream.classifier.control.TrainedAxes;
import io.myostream.learning.data.AxisExamples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;

/** What the training windows tell of each axis, and of the effort that moves it. */
final class AxisLevels {
  /** An axis rests at its median over this share of the windows, those with the lowest level. */
  private static final double QUIET_SHARE = 0.1;

  /** A speed goes at least this far each way, rests this near to 0, and stays within 1. */
  private static final double MIN_SPEED = 0.25;

  /** Shares of its reach: nearer to rest than the first is still, and past the second is moving. */
  private static final double STILL = 0.05;

  private static final double MOVING = 0.25;
  private static final double RELAXED_MARGIN = 1.3;

  private AxisLevels() {}

  /** Each axis's range and rest. One that looks like a joystick's is a speed, and rests at 0. */
  static TrainedAxes axes(AxisExamples training) {
    List<AxisExamples.Item> quiet =
        training.items().stream()
            .sorted(Comparator.comparingDouble(AxisExamples.Item::level))
            .limit((long) Math.ceil(QUIET_SHARE * training.size()))
            .toList();
    List<TrainedAxes.Axis> axes = new ArrayList<>();
    for (int i = 0; i < training.axes().size(); i++) {
      int axis = i;
      DoubleSummaryStatistics all = Arrays.stream(training.targets(axis)).summaryStatistics();
      double rest =
          quantile(
              quiet.stream().mapToDouble(item -> item.targets()[axis]).sorted().toArray(), 0.5);
      boolean speed =
          all.getMin() >= -1
              && all.getMin() < -MIN_SPEED
              && all.getMax() > MIN_SPEED
              && all.getMax() <= 1
              && Math.abs(rest) < MIN_SPEED;
      axes.add(
          new TrainedAxes.Axis(
              training.axes().get(axis),
              (float) all.getMin(),
              (float) all.getMax(),
              speed ? 0 : (float) rest,
              speed));
    }
    return new TrainedAxes(axes);
  }

  /** The level of the wearer's strong contractions. */
  static float full(AxisExamples training) {
    return (float)
        quantile(
            training.items().stream().mapToDouble(AxisExamples.Item::level).sorted().toArray(),
            0.95);
  }

  /** The level under which the arm is relaxed: a little above rest, and under most movement. */
  static float relaxed(AxisExamples training, TrainedAxes axes) {
    double[] still = levels(training, axes, share -> share < STILL);
    double[] moving = levels(training, axes, share -> share > MOVING);
    return still.length == 0 || moving.length == 0
        ? 0
        : (float) Math.min(RELAXED_MARGIN * quantile(still, 0.5), quantile(moving, 0.05));
  }

  /** The sorted levels of the windows whose furthest axis is at such a share of its reach. */
  private static double[] levels(
      AxisExamples training, TrainedAxes trained, DoublePredicate share) {
    List<TrainedAxes.Axis> axes = trained.axes();
    return training.items().stream()
        .filter(
            item ->
                share.test(
                    IntStream.range(0, axes.size())
                        .filter(i -> axes.get(i).reach() > 0)
                        .mapToDouble(
                            i ->
                                Math.abs(item.targets()[i] - axes.get(i).rest())
                                    / axes.get(i).reach())
                        .max()
                        .orElse(0)))
        .mapToDouble(AxisExamples.Item::level)
        .sorted()
        .toArray();
  }

  private static double quantile(double[] sorted, double share) {
    return sorted[(int) (share * (sorted.length - 1))];
  }
}
