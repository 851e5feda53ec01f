package io.myostream.learning.data;

import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingInfo;
import io.myostream.signal.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The targets to learn, and the values of each that can be believed. A sensor's glitch, or a code
 * such as -9999, would otherwise outweigh all real movement in a squared error.
 */
public final class TargetLimits {
  /** A value is wild this many times the width of the middle 98 % away from it. */
  private static final double WIDE_REACH = 5;

  /** It is also wild this far from the middle 90 %, which a frequent code does not widen. */
  private static final double NARROW_REACH = 100;

  /** The quantiles need no more values than this. */
  private static final long MAX_VALUES = 100_000;

  private final List<String> names;
  private final double[] low;
  private final double[] high;

  private TargetLimits(List<String> names, List<Repetition> repetitions) {
    this.names = List.copyOf(names);
    low = new double[names.size()];
    high = new double[names.size()];
    long samples =
        repetitions.stream().mapToLong(one -> one.span().end() - one.span().start()).sum();
    int step = (int) (1 + samples / MAX_VALUES);
    for (int axis = 0; axis < low.length; axis++) {
      int own = axis;
      double[] sorted =
          repetitions.stream().flatMapToDouble(one -> values(one, own, step)).sorted().toArray();
      low[axis] = Double.NEGATIVE_INFINITY;
      high[axis] = Double.POSITIVE_INFINITY;
      narrow(axis, sorted, 0.01, WIDE_REACH);
      narrow(axis, sorted, 0.05, NARROW_REACH);
    }
  }

  /** Of the targets that some training repetitions have. Refuses if they differ. */
  public static TargetLimits of(List<Repetition> training) {
    RecordingInfo first = training.get(0).recording().info();
    if (first.targets().isEmpty()) {
      throw TargetRecordings.noTargets();
    }
    for (Repetition repetition : training) {
      RecordingInfo info = repetition.recording().info();
      if (!Set.copyOf(info.targets().names()).equals(Set.copyOf(first.targets().names()))) {
        throw new IllegalArgumentException(
            info.name()
                + " has the targets "
                + info.targets().names()
                + " but "
                + first.name()
                + " has "
                + first.targets().names()
                + "; one model needs one set of targets");
      }
    }
    return of(first.targets().names(), training);
  }

  /** Of these targets. Refuses a recording that lacks one. */
  public static TargetLimits of(List<String> names, List<Repetition> repetitions) {
    return new TargetLimits(names, repetitions);
  }

  private void narrow(int axis, double[] sorted, double tail, double reach) {
    if (sorted.length > 0) {
      double from = sorted[(int) (tail * (sorted.length - 1))];
      double to = sorted[(int) ((1 - tail) * (sorted.length - 1))];
      if (to > from) {
        low[axis] = Math.max(low[axis], from - reach * (to - from));
        high[axis] = Math.min(high[axis], to + reach * (to - from));
      }
    }
  }

  private DoubleStream values(Repetition repetition, int axis, int step) {
    float[] all = column(repetition.recording(), axis);
    return IntStream.iterate(
            (int) repetition.span().start(), i -> i < repetition.span().end(), i -> i + step)
        .mapToDouble(i -> all[i])
        .filter(value -> !Double.isNaN(value));
  }

  public List<String> names() {
    return names;
  }

  /** One target's value at each sample of a recording. */
  public float[] column(Recording recording, int axis) {
    int index = recording.info().targets().names().indexOf(names.get(axis));
    if (index < 0) {
      throw new IllegalArgumentException(
          recording.info().name()
              + " has no target '"
              + names.get(axis)
              + "'; one model needs one set of targets");
    }
    return recording.targets().orElseThrow().channel(index);
  }

  /** Whether a value is present and not wild. */
  public boolean admits(int axis, double value) {
    return value >= low[axis] && value <= high[axis];
  }

  /** A sentence for each target that has wild values in these repetitions. */
  public List<String> warnings(List<Repetition> repetitions) {
    List<String> warnings = new ArrayList<>();
    for (int axis = 0; axis < low.length; axis++) {
      int own = axis;
      double[] wild =
          repetitions.stream()
              .distinct()
              .flatMapToDouble(one -> values(one, own, 1))
              .filter(value -> !admits(own, value))
              .toArray();
      if (wild.length > 0) {
        warnings.add(
            "the target '"
                + names.get(axis)
                + "' is wild at "
                + wild.length
                + (wild.length == 1 ? " sample" : " samples")
                + ", such as "
                + Numbers.plain(Double.parseDouble(Float.toString((float) wild[0])))
                + ", far outside its usual range; those are neither learned from nor scored");
      }
    }
    return warnings;
  }
}
