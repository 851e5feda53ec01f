package io.myostream.cli.offline;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myostream.cli.terminal.Advice;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.ProgressDisplay;
import io.myostream.learning.data.Background;
import io.myostream.learning.evaluation.EventEvaluation;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.events.EventScores;
import io.myostream.learning.report.EventReport;
import io.myostream.learning.statistics.HourlyRate;
import io.myostream.learning.statistics.Share;
import io.myostream.recordings.dataset.FileDataset;
import io.myostream.recordings.dataset.FileNames;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What {@code evaluate} does with brief gestures. */
record EventsEvaluation(
    FileDataset dataset, @Nullable Path save, @Nullable Path report, Output output) {
  void run(
      TrainingOptions plan,
      List<String> subjects,
      Map<String, String> settings,
      Background background)
      throws IOException {
    if (save != null) {
      Files.createDirectories(save);
    }
    if (report != null) {
      OutputFiles.prepare(report);
    }
    EventEvaluation evaluation;
    try (ProgressDisplay progress = output.progress(plan.model())) {
      evaluation = EventEvaluation.run(dataset, subjects, plan, settings, background, progress);
    }
    if (save != null) {
      for (EventEvaluation.Subject one : evaluation.subjects()) {
        String name =
            FileNames.of(one.subject())
                + "-"
                + plan.model()
                + (plan.int8() ? "-int8" : "")
                + ".onnx";
        Files.write(save.resolve(name), one.model().onnx());
      }
    }
    List<String> warnings =
        Stream.concat(dataset.warnings(Advice::worded).stream(), evaluation.warnings().stream())
            .toList();
    warnings.forEach(warning -> output.note("Warning: " + warning));
    if (evaluation.events().falseEvents().hours() == 0) {
      output.note(
          "No everyday activity was played, so false events are unknown; name some with"
              + " --background.");
    }
    if (report != null) {
      Files.writeString(report, EventReport.of(dataset.name(), evaluation, warnings));
      output.note("Wrote the report to " + report);
    }
    output.result(json(evaluation).putPOJO("warnings", warnings), () -> print(evaluation));
  }

  private ObjectNode json(EventEvaluation evaluation) {
    ObjectNode document =
        Output.object()
            .put("dataset", dataset.name())
            .put("model", evaluation.card().model())
            .put("task", "events")
            .put("split", evaluation.card().split())
            .putPOJO("recipe", evaluation.card().recipe())
            .putPOJO("settings", evaluation.card().settings());
    return withScores(document, evaluation.events(), evaluation.wake().orElse(null))
        .putPOJO("subjects", evaluation.subjects().stream().map(EventsEvaluation::json).toList());
  }

  private static ObjectNode json(EventEvaluation.Subject one) {
    return withScores(Output.object().put("subject", one.subject()), one.events(), one.wake())
        .put("parameters", one.model().card().parameters())
        .put("fileBytes", one.model().onnx().length)
        .put("trainingSeconds", one.model().trainingSeconds());
  }

  private static ObjectNode withScores(
      ObjectNode node, EventScores events, @Nullable EventScores wake) {
    ObjectNode gestures = fill(node.putObject("events"), events).putObject("recallByGesture");
    events.recallByGesture().forEach((gesture, recall) -> gestures.put(gesture, recall.fraction()));
    if (wake != null) {
      fill(node.putObject("wake").put("gesture", wake.wakeGesture()), wake);
    }
    return node;
  }

  private static ObjectNode fill(ObjectNode node, EventScores scores) {
    node.put("repetitions", scores.recall().total());
    put(node, "recall", scores.recall());
    put(node, "wrongFraction", scores.wrong());
    put(node, "repeatedFraction", scores.repeated());
    put(node, "restFraction", scores.atRest());
    put(node, "timelyFraction", scores.timely());
    HourlyRate rate = scores.falseEvents();
    return node.put("falsePerHour", known(rate.perHour()))
        .put("falsePerHourLow", rate.hours() == 0 ? null : known(rate.low()))
        .put("falsePerHourHigh", known(rate.high()))
        .put("backgroundHours", rate.hours())
        .put("medianDelayMs", known(scores.delayMs(0.5)))
        .put("p95DelayMs", known(scores.delayMs(0.95)))
        .put("maxDelayMs", known(scores.delayMs(1)));
  }

  private static void put(ObjectNode node, String key, Share share) {
    node.put(key, known(share.fraction()))
        .put(key + "Low", known(share.low()))
        .put(key + "High", known(share.high()));
  }

  private static @Nullable Double known(double figure) {
    return Double.isFinite(figure) ? figure : null;
  }

  private void print(EventEvaluation evaluation) {
    output.line(evaluation.card().model() + ": " + evaluation.method());
    for (EventReport.Table table : EventReport.tables(evaluation)) {
      output.line("");
      output.line(table.title());
      output.table(
          String.join(",", table.header()).toUpperCase(Locale.ROOT), table.rows(), row -> row);
    }
    output.line("");
    EventReport.summary(evaluation).forEach(output::line);
  }
}
