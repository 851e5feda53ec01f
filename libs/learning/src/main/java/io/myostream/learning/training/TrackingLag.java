package io.myostream.learning.training;

import static java.util.Objects.requireNonNull;

import io.myostream.learning.data.Repetition;
import io.myostream.learning.data.TargetLimits;
import io.myostream.learning.data.TargetRecordings;
import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingInfo;
import io.myostream.signal.Signal;
import io.myostream.signal.recipe.RecipeOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * How far a wearer lags behind a moving target that they follow. It is the delay of the targets at
 * which the signal's envelope explains them best, by linear regression.
 *
 * @param seconds from 0 to 1
 * @param explained for each target, the share of its variance that the envelope explains at that
 *     lag. It is near 0 for a target that the wearer did not follow, or that never moved.
 */
public record TrackingLag(double seconds, Map<String, Double> explained) {
  private static final double STEP_SECONDS = 0.02;
  private static final int MAX_STEPS = 50;
  private static final double HALF_ENVELOPE_SECONDS = 0.05;
  private static final double PENALTY = 1e-4;

  /** With fewer moments than this for each weight, a regression explains anything. */
  private static final int MIN_ROWS_PER_WEIGHT = 5;

  public TrackingLag {
    if (!(seconds >= 0 && seconds < Double.POSITIVE_INFINITY)) {
      throw new IllegalArgumentException("a lag must be 0 s or more, got " + seconds);
    }
    explained = Collections.unmodifiableMap(new LinkedHashMap<>(explained));
  }

  /** One moment: the envelope around it, and the targets of the second before it. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Row(double[] envelope, double[] targets) {}

  /**
   * Estimates it from recordings whose targets are what the wearer was shown.
   *
   * @throws IllegalArgumentException if they have no targets, or only a few seconds of them
   */
  public static TrackingLag estimate(List<Recording> recordings) {
    List<Recording> tracked = TargetRecordings.of(recordings);
    TargetLimits limits = TargetLimits.of(Repetition.allOf(tracked));
    List<Row> rows = tracked.stream().flatMap(one -> rows(one, limits).stream()).toList();
    if (rows.size() < MIN_ROWS_PER_WEIGHT * tracked.get(0).info().channels()) {
      throw new IllegalArgumentException(
          "the tracking is too short to tell the wearer's lag; record a longer one");
    }
    DMatrixRMaj inputs = centred(rows.stream().map(Row::envelope).toArray(double[][]::new));
    DMatrixRMaj targets = centred(rows.stream().map(Row::targets).toArray(double[][]::new));
    DMatrixRMaj errors =
        CommonOps_DDRM.mult(inputs, RidgeRegression.solve(inputs, targets, PENALTY), null);
    CommonOps_DDRM.subtractEquals(errors, targets);
    double[] all = columnSquares(targets);
    double[] left = columnSquares(errors);
    int axes = limits.names().size();
    TrackingLag best = null;
    for (int step = 0; step <= MAX_STEPS; step++) {
      Map<String, Double> explained = new LinkedHashMap<>();
      for (int axis = 0; axis < axes; axis++) {
        int column = step * axes + axis;
        explained.put(
            limits.names().get(axis), all[column] > 0 ? 1 - left[column] / all[column] : 0);
      }
      TrackingLag lag = new TrackingLag(step * STEP_SECONDS, explained);
      best = best == null || lag.totalExplained() > best.totalExplained() ? lag : best;
    }
    return requireNonNull(best);
  }

  private double totalExplained() {
    return explained.values().stream().mapToDouble(share -> share).sum();
  }

  private static List<Row> rows(Recording recording, TargetLimits limits) {
    RecordingInfo info = recording.info();
    double rate = info.sampleRateHz();
    Signal filtered =
        RecipeOptions.DEFAULTS
            .resolve(info.channels(), rate, info.mainsHz(), info.envelope())
            .conditioner()
            .apply(recording.signal());
    int half = (int) Math.max(1, Math.round(HALF_ENVELOPE_SECONDS * rate));
    int axes = limits.names().size();
    List<Row> rows = new ArrayList<>();
    int first = Math.max(half, (int) Math.round(MAX_STEPS * STEP_SECONDS * rate));
    for (int at = first; at + half <= filtered.length(); at += half) {
      double[] targets = new double[(MAX_STEPS + 1) * axes];
      boolean usable = true;
      for (int axis = 0; axis < axes; axis++) {
        float[] column = limits.column(recording, axis);
        for (int step = 0; step <= MAX_STEPS; step++) {
          targets[step * axes + axis] = column[at - (int) Math.round(step * STEP_SECONDS * rate)];
          usable &= limits.admits(axis, targets[step * axes + axis]);
        }
      }
      if (usable) {
        double[] envelope = new double[filtered.channels()];
        for (int c = 0; c < envelope.length; c++) {
          for (int i = at - half; i < at + half; i++) {
            envelope[c] += Math.abs(filtered.channel(c)[i]);
          }
        }
        rows.add(new Row(envelope, targets));
      }
    }
    return rows;
  }

  private static DMatrixRMaj centred(double[][] rows) {
    DMatrixRMaj matrix = new DMatrixRMaj(rows);
    DMatrixRMaj sums = CommonOps_DDRM.sumCols(matrix, null);
    for (int i = 0; i < matrix.getNumElements(); i++) {
      matrix.minus(i, sums.get(i % matrix.numCols) / matrix.numRows);
    }
    return matrix;
  }

  private static double[] columnSquares(DMatrixRMaj matrix) {
    return CommonOps_DDRM.sumCols(CommonOps_DDRM.elementMult(matrix, matrix, null), null).data;
  }

  /**
   * The recording with its targets delayed by this lag, so that they say what the wearer was doing.
   * The first moments, for which nothing was shown yet, have no target.
   */
  public Recording allowFor(Recording recording) {
    Signal shown = recording.targets().orElseThrow();
    int by = (int) Math.min(shown.length(), Math.round(seconds * recording.info().sampleRateHz()));
    Signal delayed = new Signal(new float[shown.channels()][shown.length()]);
    for (int axis = 0; axis < shown.channels(); axis++) {
      Arrays.fill(delayed.channel(axis), 0, by, Float.NaN);
      System.arraycopy(shown.channel(axis), 0, delayed.channel(axis), by, shown.length() - by);
    }
    return new Recording(recording.info(), recording.signal(), delayed);
  }
}
