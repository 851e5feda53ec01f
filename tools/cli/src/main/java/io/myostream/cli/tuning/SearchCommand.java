package io.myostream.cli.tuning;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myostream.cli.option.ModelChoice;
import io.myostream.cli.option.StrategyOptions;
import io.myostream.cli.option.TrainOptions;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.Text;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.report.SearchReport;
import io.myostream.learning.report.TrialsCsv;
import io.myostream.learning.search.Outcome;
import io.myostream.learning.search.SearchOptions;
import io.myostream.learning.search.Study;
import io.myostream.learning.search.Trial;
import io.myostream.learning.search.Tuning;
import io.myostream.learning.search.Verdict;
import io.myostream.recordings.dataset.FileNames;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Searches for each subject's best settings. */
@Command(
    name = "search",
    description = "Find a model's best settings for each subject of a dataset.")
public final class SearchCommand extends StudyCommand {
  @Option(names = "--model", paramLabel = "NAME", description = TrainOptions.MODEL_HELP)
  @Nullable String model;

  @Mixin StrategyOptions strategy;

  @Option(names = "--csv", paramLabel = "FILE", description = "Write every trial there.")
  @Nullable Path csv;

  @Option(
      names = "--save",
      paramLabel = "DIR",
      description = "Keep each subject's winner there, as an ONNX file.")
  @Nullable Path save;

  @Override
  public Integer call() throws IOException {
    TrainingOptions base = optionsFor(model);
    SearchOptions options = strategy.options();
    if (save != null) {
      Files.createDirectories(save);
    }
    Tuning tuning =
        study(
            base, (study, progress) -> Tuning.run(study, options, progress), SearchReport::of, csv);
    if (csv != null) {
      Files.writeString(csv, TrialsCsv.of(tuning.trials()));
    }
    if (save != null) {
      for (Tuning.Subject subject : tuning.subjects()) {
        Files.write(
            save.resolve(FileNames.of(subject.name()) + "-" + base.model() + ".onnx"),
            subject.model().onnx());
      }
    }
    output.result(json(base, tuning), () -> print(tuning));
    return 0;
  }

  /** The first subject's results, with every subject's under {@code subjects}. */
  private static ObjectNode json(TrainingOptions base, Tuning tuning) {
    Tuning.Shared shared = tuning.shared();
    ObjectNode document =
        Output.object()
            .put("model", base.model())
            .put("strategy", tuning.options().strategy())
            .put("leaks", base.leaks())
            .put("meanTestAccuracy", tuning.meanTestAccuracy())
            .put("meanDefaultsTestAccuracy", known(tuning.meanDefaultsAccuracy()))
            .setAll(json(tuning.subjects().get(0)));
    if (ModelChoice.givesAxes(base.model())) {
      document.put("meanR2", tuning.meanTestAccuracy());
    }
    return document
        .putPOJO("subjects", tuning.subjects().stream().map(SearchCommand::json).toList())
        .putPOJO(
            "shared",
            shared == null
                ? null
                : Output.tree(shared).put("meanTestAccuracy", Study.mean(shared.testAccuracies())));
  }

  private static ObjectNode json(Tuning.Subject subject) {
    return Output.object()
        .put("subject", subject.name())
        .putPOJO("trials", subject.search().trials().stream().map(Trial::fields).toList())
        .putPOJO("best", subject.best().fields())
        .put("secondsToBest", subject.secondsToBest())
        .put("testAccuracy", subject.model().accuracy())
        .put("defaultsTestAccuracy", known(subject.defaultsAccuracy()))
        .put("verdict", subject.verdict().kind().name())
        .put("keptDefaults", subject.verdict().keepsDefaults())
        .put("gain", subject.verdict().gain())
        .put("noise", subject.verdict().noise());
  }

  private static @Nullable Double known(double figure) {
    return Double.isNaN(figure) ? null : figure;
  }

  private void print(Tuning tuning) {
    output.table(
        "SUBJECT,WINNER,VALIDATION,TEST,DELAY,SETTINGS",
        tuning.subjects(),
        subject ->
            List.of(
                subject.name(),
                "trial " + subject.best().number() + " of " + subject.search().trials().size(),
                Text.percent(subject.best().outcome().accuracy()),
                Text.percent(subject.model().accuracy()),
                Text.fixed(requireNonNull(subject.best().outcome().delay()).totalMs(), 0) + " ms",
                asOptions(subject.best().settings())));
    tuning
        .subjects()
        .forEach(
            subject -> output.line("For " + subject.name() + ", " + subject.verdict().words()));
    if (tuning.subjects().stream()
            .anyMatch(subject -> subject.verdict().kind() == Verdict.Kind.IMPROVED)
        && known(tuning.meanDefaultsAccuracy()) != null) {
      output.line(
          "With the defaults, the mean test accuracy is "
              + Text.percent(tuning.meanDefaultsAccuracy()));
    }
    Map<Outcome.State, List<Outcome>> unfinished =
        tuning.trials().stream()
            .flatMap(subject -> subject.trials().stream())
            .map(Trial::outcome)
            .filter(outcome -> !outcome.completed())
            .collect(Collectors.groupingBy(Outcome::state, TreeMap::new, Collectors.toList()));
    unfinished.forEach(
        (state, outcomes) ->
            output.line(
                Text.count(outcomes.size(), "trial")
                    + " "
                    + state.words()
                    + ", the first because "
                    + outcomes.get(0).message()));
    Tuning.Shared shared = tuning.shared();
    if (shared != null) {
      output.line("Shared settings: " + asOptions(shared.settings()));
      output.line(
          "Mean test accuracy "
              + Text.percent(Study.mean(shared.testAccuracies()))
              + " with those, and "
              + Text.percent(tuning.meanTestAccuracy())
              + " with each subject's own");
    }
    output.line("Add the settings to your options for 'evaluate' or 'train'.");
  }
}
