package io.myostream.training.wearer;

import static java.util.Objects.requireNonNullElse;

import io.myostream.schemas.CalibrationScore;
import io.myostream.schemas.Identifiers;
import io.myostream.schemas.Micros;
import io.myostream.schemas.TargetTestScore;
import io.myostream.schemas.WearerHistory;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A wearer and their history, as the API shows them. Each list is oldest first. */
public record Wearer(
    int formatVersion,
    String subject,
    List<String> devices,
    List<Score> calibrations,
    List<TargetTest> targetTests,
    List<Day> days) {
  /** This form is also a file of an export. */
  private static final int FORMAT_VERSION = 1;

  /** A calibration's result. {@code measure} is accuracy, meanR2 or recall. */
  public record Score(String at, String deviceId, String modelId, String measure, double score) {}

  /** The time of use on one day in UTC. */
  public record Day(String date, int wornSeconds, int awakeSeconds) {}

  /**
   * A finished target test.
   *
   * @param at when it was stored; ignored in a request
   * @param axes whether it steered by axes, and not by gestures
   * @param efficiency null if no target was reached, as {@code throughput} is
   */
  public record TargetTest(
      @Nullable String at,
      @Nullable String deviceId,
      boolean axes,
      boolean simulated,
      int targets,
      double completion,
      @Nullable Double efficiency,
      int overshoots,
      @Nullable Double throughput) {
    private static final int MAX_COUNT = 10_000;

    /** The record to store, or a refusal. */
    TargetTestScore toRecord(long nowMicros) {
      requireWithin("targets", targets, 1, MAX_COUNT);
      requireWithin("completion", completion, 0, 1);
      requireWithin("efficiency", requireNonNullElse(efficiency, 0.0), 0, 1);
      requireWithin("overshoots", overshoots, 0, MAX_COUNT);
      requireWithin("throughput", requireNonNullElse(throughput, 0.0), 0, MAX_COUNT);
      return new TargetTestScore(
          nowMicros,
          Identifiers.require(deviceId, "deviceId"),
          axes,
          simulated,
          targets,
          completion,
          efficiency,
          overshoots,
          throughput);
    }

    private static void requireWithin(String name, double value, int min, int max) {
      if (!(value >= min && value <= max)) {
        throw new IllegalArgumentException(
            name + " must be " + min + " to " + max + ", got " + value);
      }
    }

    static TargetTest of(TargetTestScore t) {
      return new TargetTest(
          Micros.text(t.getAtMicros()),
          t.getDeviceId(),
          t.getAxes(),
          t.getSimulated(),
          t.getTargets(),
          t.getCompletion(),
          t.getEfficiency(),
          t.getOvershoots(),
          t.getThroughput());
    }
  }

  /** {@code recent} are scores that the history may not hold yet. */
  static Wearer of(WearerHistory history, List<String> devices, List<CalibrationScore> recent) {
    return new Wearer(
        FORMAT_VERSION,
        history.getSubject(),
        devices,
        WearerHistories.merged(history.getCalibrations(), recent).stream()
            .map(
                s ->
                    new Score(
                        Micros.text(s.getAtMicros()),
                        s.getDeviceId(),
                        s.getModelId(),
                        s.getMeasure(),
                        s.getScore()))
            .toList(),
        history.getTargetTests().stream().map(TargetTest::of).toList(),
        history.getDays().stream()
            .map(
                d ->
                    new Day(
                        LocalDate.ofEpochDay(d.getEpochDay()).toString(),
                        d.getWornSeconds(),
                        d.getAwakeSeconds()))
            .toList());
  }
}
