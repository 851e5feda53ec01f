package io.myostream.cli.offline;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.Text;
import io.myostream.learning.evaluation.ControlRun;
import java.util.List;
import java.util.Map;

/** The results of {@code evaluate --control}, as text and as JSON. */
final class ControlOutput {
  private ControlOutput() {}

  /** An object with the key {@code control}, or an empty one if the test was not run. */
  static ObjectNode json(ControlRun.Result result) {
    ObjectNode holder = Output.object();
    if (result.windows() > 0) {
      holder
          .putObject("control")
          .put("badSignalFraction", (double) result.badSignal() / result.windows())
          .putPOJO("raw", json(result.raw()))
          .putPOJO("decided", json(result.decided()));
    }
    return holder;
  }

  private static ObjectNode json(ControlRun.Tally tally) {
    return Output.object()
        .put("falseActivationsPerMinute", tally.falseActivationsPerMinute())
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
        "OUTPUT,FALSE ACTIVATIONS,MISSED,MEDIAN ONSET,CHANGES",
        List.of(Map.entry("top gesture", result.raw()), Map.entry("decided", result.decided())),
        row -> {
          ControlRun.Tally tally = row.getValue();
          Double onset = tally.medianOnsetMs();
          return List.of(
              row.getKey(),
              Text.fixed(tally.falseActivationsPerMinute(), 2) + " a minute",
              Text.percent(tally.missedFraction()),
              onset == null ? "-" : Text.fixed(onset, 0) + " ms",
              tally.changes());
        });
    output.line(
        Text.percent((double) result.badSignal() / result.windows())
            + " of the windows were BAD_SIGNAL.");
  }
}
