package io.myostream.cli.offline;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myostream.cli.terminal.Advice;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.ProgressDisplay;
import io.myostream.cli.terminal.Text;
import io.myostream.learning.evaluation.AxisEvaluation;
import io.myostream.learning.evaluation.Evaluation;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.report.AxisReport;
import io.myostream.recordings.dataset.FileDataset;
import io.myostream.recordings.dataset.FileNames;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** What {@code evaluate} does with models of axes. */
record AxesEvaluation(
    FileDataset dataset, @Nullable Path save, @Nullable Path report, Output output) {
  /** The options of {@code evaluate} that only gestures have a use for. */
  private static final List<String> OF_GESTURES =
      List.of(
          "--from",
          "--adapt",
          "--control",
          "--control-set",
          "--noise",
          "--from-singles",
          "--pairs",
          "--adapt",
          "--refresh",
          "--seeds",
          "--background",
          "--events",
          "--wake");

  /** Refuses an option that would have no effect. */
  static void requireFits(ParseResult given) {
    for (OptionSpec option : given.matchedOptions()) {
      if (OF_GESTURES.contains(option.longestName())) {
        throw new IllegalArgumentException(
            option.longestName()
                + " is for models of gestures, and continuous targets make a model of axes; leave"
                + " one of them out");
      }
    }
  }

  void run(List<TrainingOptions> plans, List<String> subjects) throws IOException {
    if (save != null) {
      Files.createDirectories(save);
    }
    if (report != null) {
      OutputFiles.prepare(report);
    }
    List<AxisEvaluation> evaluations = new ArrayList<>();
    for (TrainingOptions plan : plans) {
      try (ProgressDisplay progress = output.progress(plan.model())) {
        evaluations.add(AxisEvaluation.run(dataset, subjects, plan, progress));
      }
      if (save != null) {
        for (AxisEvaluation.Subject subject : evaluations.get(evaluations.size() - 1).subjects()) {
          String name =
              FileNames.of(subject.subject()) + "-" + plan.model() + (plan.int8() ? "-int8" : "");
          Files.write(save.resolve(name + ".onnx"), subject.model().onnx());
        }
      }
    }
    List<String> warnings =
        Stream.concat(
                dataset.warnings(Advice::worded).stream(), evaluations.get(0).warnings().stream())
            .toList();
    warnings.forEach(warning -> output.note("Warning: " + warning));
    if (plans.get(0).leaks()) {
      output.note("Warning: " + Evaluation.LEAK_WARNING);
    }
    if (report != null) {
      Files.writeString(report, AxisReport.of(dataset.name(), evaluations, warnings));
      output.note("Wrote the report to " + report);
    }
    ObjectNode document =
        Output.object().put("dataset", dataset.name()).setAll(json(evaluations.get(0)));
    if (evaluations.size() > 1) {
      document.putPOJO("models", evaluations.stream().map(AxesEvaluation::json).toList());
    }
    output.result(document.putPOJO("warnings", warnings), () -> print(evaluations));
  }

  private static ObjectNode json(AxisEvaluation evaluation) {
    return Output.object()
        .put("model", evaluation.card().model())
        .put("task", "axes")
        .put("meanR2", evaluation.meanR2())
        .put("meanMae", evaluation.mean(subject -> subject.scores().meanMae()))
        .put("meanCorrelation", evaluation.mean(subject -> subject.scores().meanCorrelation()))
        .put("split", evaluation.card().split())
        .put("leaks", evaluation.options().leaks())
        .putPOJO("recipe", evaluation.card().recipe())
        .putPOJO("settings", evaluation.card().settings())
        .putPOJO("subjects", evaluation.subjects().stream().map(AxesEvaluation::json).toList());
  }

  private static ObjectNode json(AxisEvaluation.Subject subject) {
    return Output.object()
        .put("subject", subject.subject())
        .put("meanR2", subject.scores().meanR2())
        .put("meanMae", subject.scores().meanMae())
        .put("meanCorrelation", subject.scores().meanCorrelation())
        .<ObjectNode>setAll(Output.tree(subject.scores()))
        .put("chosen", subject.result().chosen())
        .putPOJO("validation", subject.result().validation())
        .put("representation", subject.model().card().recipe().representation())
        .put("parameters", subject.model().card().parameters())
        .put("fileBytes", subject.model().onnx().length)
        .put("trainingSeconds", subject.trainingSeconds())
        .put("microsPerWindow", subject.microsPerWindow());
  }

  private void print(List<AxisEvaluation> evaluations) {
    for (AxisEvaluation evaluation : evaluations) {
      output.line(evaluation.card().model() + ": " + evaluation.method());
      output.table(
          "SUBJECT,R2,MAE,CORRELATION,WINDOWS,MODEL",
          evaluation.subjects(),
          subject ->
              List.of(
                  subject.subject(),
                  Text.fixed(subject.scores().meanR2(), 3),
                  AxisReport.amount(subject.scores().meanMae()),
                  Text.fixed(subject.scores().meanCorrelation(), 3),
                  subject.scores().windows(),
                  subject.result().chosen()));
      output.line(
          "Mean R2 "
              + Text.fixed(evaluation.meanR2(), 3)
              + " over "
              + Text.count(evaluation.subjects().size(), "subject"));
      output.line("");
      if (evaluation.axes().size() > 1) {
        output.table("AXIS,R2,MAE,CORRELATION", evaluation.axes(), AxisReport::cells);
        output.line("");
      }
    }
    output.table(
        "MODEL,R2,PARAMETERS,FILE,TRAINING,PER WINDOW",
        evaluations,
        evaluation ->
            List.of(
                evaluation.card().model(),
                Text.fixed(evaluation.meanR2(), 3),
                Math.round(evaluation.mean(one -> (double) one.model().card().parameters())),
                Text.fixed(evaluation.mean(one -> one.model().onnx().length) / 1000, 0) + " kB",
                Text.fixed(evaluation.mean(AxisEvaluation.Subject::trainingSeconds), 1) + " s",
                Text.fixed(evaluation.mean(AxisEvaluation.Subject::microsPerWindow), 0) + " us"));
  }
}
