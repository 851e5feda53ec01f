package io.myostream.cli.offline;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.Text;
import io.myostream.learning.evaluation.BackgroundTally;
import io.myostream.learning.evaluation.ControlRun;
import io.myostream.learning.statistics.HourlyRate;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The results of {@code evaluate --control}, as text and as JSON. */
final class ControlOutput {
  private ControlOutput() {}

  /** An object with the key {@code control}, or an empty one if the test was not run. */
  static ObjectNode json(ControlRun.Result result) {
    ObjectNode holder = Output.object();
    if (result.windows() > 0) {
      ObjectNode control =
          holder
              .putObject("control")
              .put("badSignalFraction", (double) result.badSignal() / result.windows())
              .putPOJO("raw", json(result.raw()))
              .putPOJO("decided", json(result.decided()))
              .setAll(json(result.background()));
      if (!result.curve().isEmpty()) {
        control.putPOJO("curve", result.curve().stream().map(ControlOutput::json).toList());
      }
    }
    return holder;
  }

  private static ObjectNode json(ControlRun.Point point) {
    return Output.object()
        .put("rejection", point.rejection())
        .putPOJO("decided", json(point.decided()))
        .setAll(json(point.background()));
  }

  /** An object with the key {@code background}, or an empty one if none was played. */
  private static ObjectNode json(BackgroundTally tally) {
    ObjectNode holder = Output.object();
    if (!tally.isEmpty()) {
      HourlyRate rate = tally.falseActivations();
      holder
          .putObject("background")
          .put("falseActivationsPerHour", rate.perHour())
          .put("falseActivationsPerHourLow", rate.low())
          .put("falseActivationsPerHourHigh", rate.high())
          .put("hours", rate.hours())
          .put("movingFraction", tally.movingFraction());
    }
    return holder;
  }

  /** Null for a share or a rate of nothing. */
  private static @Nullable Double known(double value) {
    return Double.isNaN(value) ? null : value;
  }

  private static ObjectNode json(ControlRun.Tally tally) {
    return Output.object()
        .put("falseActivationsPerMinute", known(tally.falseActivationsPerMinute()))
        .put("heldFraction", known(tally.heldFraction()))
        .put("missedFraction", tally.missedFraction())
        .put("medianOnsetMs", tally.medianOnsetMs())
        .put("changes", tally.changes());
  }

  static void print(ControlRun.Result result, Output output) {
    if (result.windows() == 0) {
      return;
    }
    output.line("");
    output.table(
        "OUTPUT,FALSE ACTIVATIONS,MISSED,HELD,MEDIAN ONSET,CHANGES",
        List.of(Map.entry("top gesture", result.raw()), Map.entry("decided", result.decided())),
        row -> {
          ControlRun.Tally tally = row.getValue();
          Double onset = tally.medianOnsetMs();
          return List.of(
              row.getKey(),
              tally.restMinutes() == 0
                  ? "-"
                  : Text.fixed(tally.falseActivationsPerMinute(), 2) + " a minute",
              Text.percent(tally.missedFraction()),
              tally.dueWindows() == 0 ? "-" : Text.percent(tally.heldFraction()),
              onset == null ? "-" : Text.fixed(onset, 0) + " ms",
              tally.changes());
        });
    output.line(
        Text.percent((double) result.badSignal() / result.windows())
            + " of the windows were BAD_SIGNAL.");
    if (!result.background().isEmpty()) {
      HourlyRate rate = result.background().falseActivations();
      output.line(
          "On "
              + Text.fixed(60 * rate.hours(), 1)
              + " minutes of background: "
              + Text.fixed(rate.perHour(), 0)
              + " false activations an hour (95 % interval "
              + Text.fixed(rate.low(), 0)
              + " to "
              + Text.fixed(rate.high(), 0)
              + "), moving "
              + Text.percent(result.background().movingFraction())
              + " of the time.");
    }
  }
}
