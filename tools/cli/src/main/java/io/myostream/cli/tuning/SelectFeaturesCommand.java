package io.myostream.cli.tuning;

import io.myostream.cli.option.ModelChoice;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.Text;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.model.Mlp;
import io.myostream.learning.report.SelectionReport;
import io.myostream.learning.search.Evolution;
import io.myostream.learning.search.Selection;
import io.myostream.learning.search.Study;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Selects features and channels with a genetic algorithm. */
@Command(
    name = "select-features",
    description = "Find which features of which channels a model needs.")
public final class SelectFeaturesCommand extends StudyCommand {
  private static final int LISTED = 10;

  @Option(
      names = "--model",
      paramLabel = "NAME",
      description =
          "The feature model that judges: lda (the default), cov-lda or mlp. Unless --features is"
              + " given, lda chooses among those of mlp.")
  String model = "lda";

  @Option(
      names = {"--parents", "--population"},
      paramLabel = "N",
      description = "Subsets in each generation (default: 100).")
  int parents = Evolution.DEFAULT.parents();

  @Option(names = "--generations", paramLabel = "N", description = "How many (default: 25).")
  int generations = Evolution.DEFAULT.generations();

  @Option(
      names = "--save",
      paramLabel = "FILE",
      description = "Write the kept features there, as --features takes them.")
  @Nullable Path save;

  @Override
  public Integer call() throws IOException {
    if (reading.namesTargets() || ModelChoice.givesAxes(model)) {
      throw new IllegalArgumentException(
          "select-features is for models of gestures; for axes, compare amplitudes with 'search'"
              + " and a --space that lists features");
    }
    TrainingOptions asked = training.forModel(model);
    TrainingOptions base =
        asked.model().equals("lda") && !asked.given().contains("features")
            ? asked.with(Map.of("features", Mlp.FEATURES))
            : asked;
    Evolution evolution = new Evolution(parents, generations);
    Selection selection =
        study(
            base,
            (study, progress) -> Selection.run(study, evolution, progress),
            SelectionReport::of,
            save);
    if (save != null) {
      Files.writeString(save, selection.setting() + "\n");
    }
    output.result(
        Output.object()
            .put("model", base.model())
            .put("leaks", base.leaks())
            .put("features", selection.setting())
            .put("offered", selection.offered())
            .put("kept", selection.sensitivities().size())
            .put("validationAccuracy", selection.validationAccuracy())
            .put("fullValidationAccuracy", selection.fullValidationAccuracy())
            .put("testAccuracy", Study.mean(selection.testAccuracies()))
            .put("fullTestAccuracy", Study.mean(selection.fullTestAccuracies()))
            .putPOJO("generations", selection.generations())
            .putPOJO("sensitivities", selection.sensitivities()),
        () -> print(selection));
    return 0;
  }

  private void print(Selection selection) {
    List<Selection.Sensitivity> missed =
        selection.sensitivities().stream()
            .filter(one -> one.changePercent() < 0)
            .limit(LISTED)
            .toList();
    if (!missed.isEmpty()) {
      output.table(
          "MOST MISSED,CHANGE WITHOUT IT",
          missed,
          one -> List.of(one.predictor(), Text.fixed(one.changePercent(), 2) + " %"));
      output.line("");
    }
    output.table(
        "PREDICTORS,VALIDATION,TEST",
        List.of(
            List.of(
                "all " + selection.offered(),
                Text.percent(selection.fullValidationAccuracy()),
                Text.percent(Study.mean(selection.fullTestAccuracies()))),
            List.of(
                selection.sensitivities().size() + " kept",
                Text.percent(selection.validationAccuracy()),
                Text.percent(Study.mean(selection.testAccuracies())))),
        row -> row);
    output.line("");
    output.line("For 'search', 'evaluate' or 'train': --features " + selection.setting());
  }
}
