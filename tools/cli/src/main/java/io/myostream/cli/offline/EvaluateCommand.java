package io.myostream.cli.offline;

import io.myostream.classifier.control.Control;
import io.myostream.classifier.control.SelfFit;
import io.myostream.cli.option.BackgroundOptions;
import io.myostream.cli.option.ControlOptions;
import io.myostream.cli.option.ModelChoice;
import io.myostream.cli.option.ModelFile;
import io.myostream.cli.option.Names;
import io.myostream.cli.option.ReadOptions;
import io.myostream.cli.option.SeedsOption;
import io.myostream.cli.option.TrainOptions;
import io.myostream.cli.terminal.Advice;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.ProgressDisplay;
import io.myostream.learning.data.Split;
import io.myostream.learning.evaluation.ControlRun;
import io.myostream.learning.evaluation.Evaluation;
import io.myostream.learning.evaluation.Leaks;
import io.myostream.learning.evaluation.NoiseTest;
import io.myostream.learning.evaluation.SubjectResult;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.model.EventNetwork;
import io.myostream.learning.onnx.BaseModel;
import io.myostream.learning.report.EvaluationReport;
import io.myostream.recordings.dataset.FileDataset;
import io.myostream.recordings.dataset.FileNames;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Trains and tests models on a dataset, subject by subject. */
@Command(name = "evaluate", description = "Train and test a model for each subject of a dataset.")
public final class EvaluateCommand implements Callable<Integer> {
  @Parameters(paramLabel = "DATASET", description = "A dataset folder, or a labelled file.")
  Path path;

  @Option(
      names = "--model",
      split = ",",
      paramLabel = "NAME",
      completionCandidates = Names.OfModels.class,
      description =
          TrainOptions.MODEL_HELP + " Give several to compare them: ${COMPLETION-CANDIDATES}.")
  List<String> models = List.of();

  @Option(
      names = "--from",
      paramLabel = "FILE",
      description = "Fine-tune this model, such as one from 'myostream pretrain'.")
  @Nullable Path from;

  @Option(
      names = "--control",
      description = "Also score the decisions that a robot would get, on continuous recordings.")
  boolean control;

  @Option(
      names = "--adapt",
      description =
          "Play each test session through self-fitting, with no labels. With --save, keep each"
              + " session's signal and decisions too.")
  boolean adapt;

  @Mixin ControlOptions controlling;
  @Mixin BackgroundOptions background;
  @Mixin EventOptions events;

  @Option(
      names = {"--subjects", "--subject"},
      split = ",",
      paramLabel = "NAME",
      description = "Whom to test (default: everyone).")
  List<String> subjects = List.of();

  @Option(
      names = "--save",
      paramLabel = "DIR",
      description = "Keep each subject's model there, as an ONNX file.")
  @Nullable Path save;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Write a report there, as one HTML file. It includes the noise test.")
  @Nullable Path report;

  @Option(names = "--noise", description = "Also test with white noise and mains hum added.")
  boolean noise;

  @Mixin TrainOptions training;
  @Mixin SeedsOption seeds;
  @Mixin ReadOptions reading;
  @Mixin Output output;

  @Spec CommandSpec command;

  @Override
  public Integer call() throws IOException {
    FileDataset dataset = reading.open(path);
    if (events.areWanted(models)) {
      EventOptions.requireFits(command.commandLine().getParseResult(), models);
      new EventsEvaluation(dataset, save, report, output)
          .run(
              training.forModel(EventNetwork.NAME),
              dataset.select(subjects),
              events.over(controlling.changes()),
              background.read(true, output));
      return 0;
    }
    List<String> named = from == null ? ModelChoice.of(models, reading, dataset) : models;
    if (reading.namesTargets() || named.stream().anyMatch(ModelChoice::givesAxes)) {
      AxesEvaluation.requireFits(command.commandLine().getParseResult());
      new AxesEvaluation(dataset, save, report, output)
          .run(training.forModels(named), dataset.select(subjects));
      return 0;
    }
    evaluateGestures(dataset, named);
    return 0;
  }

  private void evaluateGestures(FileDataset dataset, List<String> named) throws IOException {
    if (from == null) {
      training.warnIfNotFineTuning();
    }
    BaseModel base = from == null ? null : new BaseModel(ModelFile.read(from));
    List<TrainingOptions> plans =
        base == null
            ? training.forModels(named)
            : List.of(
                training.from(base.card(), models.isEmpty() ? null : String.join(",", models)));
    boolean decides = control || (!adapt && !controlling.changes().isEmpty());
    Evaluation.Extras extras =
        new Evaluation.Extras(
            noise || report != null ? NoiseTest.DEFAULT_RATIOS : List.of(),
            decides ? Control.of(controlling.changes()) : null,
            base,
            background.read(decides, output),
            report == null ? List.of() : ControlRun.CURVE,
            adapt ? selfFitting() : null);
    List<String> chosen = dataset.select(subjects);
    if (save != null) {
      Files.createDirectories(save);
    }
    if (report != null) {
      OutputFiles.prepare(report);
    }
    List<Evaluation> evaluations = new ArrayList<>();
    List<List<Evaluation>> runs = new ArrayList<>();
    for (TrainingOptions plan : plans) {
      List<TrainingOptions> seeded = seeds.from(plan.seed()).stream().map(plan::seeded).toList();
      List<Evaluation> own = new ArrayList<>();
      try (ProgressDisplay progress = output.progress(plan.model())) {
        seeded.forEach(
            options ->
                own.add(
                    Evaluation.run(
                        dataset,
                        chosen,
                        options,
                        extras,
                        progress.step(own.size(), seeded.size()))));
      }
      runs.add(own);
      evaluations.add(own.get(0));
      if (save != null) {
        for (SubjectResult result : evaluations.get(evaluations.size() - 1).subjects()) {
          Files.write(
              save.resolve(
                  FileNames.of(result.subject())
                      + "-"
                      + plan.model()
                      + (plan.int8() ? "-int8" : "")
                      + ".onnx"),
              result.model().onnx());
          AdaptOutput.save(result, save);
        }
      }
    }
    List<String> warnings = new ArrayList<>(dataset.warnings(Advice::worded));
    warnings.addAll(warningsOn(evaluations, dataset, base));
    warnings.forEach(warning -> output.note("Warning: " + warning));
    evaluations.forEach(evaluation -> AdaptOutput.warn(evaluation, output));
    if (plans.get(0).leaks()) {
      output.note("Warning: " + Evaluation.LEAK_WARNING);
    }
    if (report != null) {
      Files.writeString(report, EvaluationReport.of(dataset.name(), evaluations, warnings));
      output.note("Wrote the report to " + report);
    }
    SeedsOutput across = new SeedsOutput(runs);
    output.result(
        across.addTo(EvaluationOutput.json(dataset.name(), evaluations)),
        () -> {
          EvaluationOutput.print(evaluations, output);
          across.print(output);
        });
  }

  private static List<String> warningsOn(
      List<Evaluation> evaluations, FileDataset dataset, @Nullable BaseModel base) {
    Set<String> warnings = new LinkedHashSet<>();
    evaluations.forEach(evaluation -> warnings.addAll(evaluation.warnings()));
    if (base != null) {
      Leaks.warningOn(base).ifPresent(warnings::add);
    }
    Evaluation first = evaluations.get(0);
    Split split = Split.parse(first.card().split());
    if (split.kind() == Split.Kind.REPETITION) {
      split
          .warningOn(
              dataset.load(first.subjects().get(0).subject()).stream()
                  .map(recording -> recording.info().session())
                  .toList())
          .ifPresent(warnings::add);
    }
    return List.copyOf(warnings);
  }

  /** The given control settings, with self-fitting on unless they say otherwise. */
  private Control selfFitting() {
    Map<String, String> changes = new HashMap<>(controlling.changes());
    changes.putIfAbsent(SelfFit.SETTING, "on");
    return Control.of(changes);
  }
}
