package io.myostream.cli.tuning;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myostream.cli.option.DelayBudget;
import io.myostream.cli.option.TrainOptions;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.Text;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.report.SweepReport;
import io.myostream.learning.report.TrialsCsv;
import io.myostream.learning.search.Study;
import io.myostream.learning.search.Sweep;
import io.myostream.learning.search.SweepPlan;
import io.myostream.signal.Numbers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Tries every combination of window, overlap and kernel. */
@Command(
    name = "sweep",
    description = "Compare windows, overlaps and kernels across subjects, and recommend one.")
public final class SweepCommand extends StudyCommand {
  @Option(names = "--model", paramLabel = "NAME", description = TrainOptions.MODEL_HELP)
  @Nullable String model;

  @Option(
      names = "--preset",
      paramLabel = "NAME",
      description =
          "ashraf or A (the default): 100 to 350 ms, overlaps to 80%%. kulwa or B: 25 to 200 ms,"
              + " overlaps to 75%%, kernels 3, 5 and 7.")
  String preset = "ashraf";

  @Option(
      names = "--windows",
      split = ",",
      paramLabel = "MS",
      description = "Windows in place of the preset's, such as 100ms,200ms.")
  List<String> windows = List.of();

  @Option(
      names = "--overlaps",
      split = ",",
      paramLabel = "PERCENT",
      description = "Overlaps in place of the preset's, such as 0%%,50%%.")
  List<String> overlaps = List.of();

  @Option(
      names = "--kernels",
      split = ",",
      paramLabel = "N",
      description = "Kernels in place of the preset's.")
  List<Integer> kernels = List.of();

  @Mixin DelayBudget delay;

  @Option(names = "--csv", paramLabel = "FILE", description = "Write every trial there.")
  @Nullable Path csv;

  @Override
  public Integer call() throws IOException {
    TrainingOptions base = optionsFor(model);
    SweepPlan plan =
        SweepPlan.of(
            preset,
            base,
            numbers(windows, "ms", "a window in ms"),
            numbers(overlaps, "%", "an overlap in per cent"),
            kernels,
            delay.ms());
    Sweep sweep =
        study(base, (study, progress) -> Sweep.run(study, plan, progress), SweepReport::of, csv);
    if (csv != null) {
      Files.writeString(csv, TrialsCsv.of(sweep.trials()));
    }
    sweep.failures().forEach(failure -> output.note("Warning: " + failure));
    Sweep.Cell best = sweep.recommended();
    output.result(
        Output.object()
            .put("model", base.model())
            .put("leaks", base.leaks())
            .putPOJO("cells", sweep.cells().stream().map(SweepCommand::json).toList())
            .putPOJO("statistics", sweep.comparisons())
            .putPOJO("fixed", sweep.fixed())
            .putPOJO("failures", sweep.failures())
            .putPOJO(
                "recommended",
                best == null
                    ? null
                    : json(best)
                        .put("testAccuracy", Study.mean(sweep.testAccuracies()))
                        .putPOJO("testAccuracies", sweep.testAccuracies())),
        () -> print(sweep));
    return 0;
  }

  private static List<Integer> numbers(List<String> values, String unit, String what) {
    return values.stream()
        .map(value -> Numbers.parseWhole(value.replaceFirst(unit + "$", ""), what))
        .toList();
  }

  private static ObjectNode json(Sweep.Cell cell) {
    return Output.object()
        .putPOJO("settings", cell.settings())
        .put("validationAccuracy", cell.validationAccuracy())
        .put("delayMs", cell.delay().totalMs())
        .put("kulwaDelayMs", cell.delay().kulwaMs());
  }

  private void print(Sweep sweep) {
    output.table(
        String.join(",", sweep.plan().levels().keySet()).toUpperCase(Locale.ROOT)
            + ",VALIDATION,DELAY,KULWA'S DELAY",
        sweep.cells(),
        cell ->
            Stream.concat(
                    cell.settings().values().stream(),
                    Stream.of(
                        Text.percent(cell.validationAccuracy()),
                        Text.fixed(cell.delay().totalMs(), 0) + " ms",
                        Text.fixed(cell.delay().kulwaMs(), 0) + " ms"))
                .toList());
    output.line("");
    if (sweep.comparisons().isEmpty()) {
      output.line("The statistics need at least 2 subjects, and 2 values of a setting.");
    } else {
      output.table(
          "SETTING,ANOVA P,FRIEDMAN P,MEANS",
          sweep.comparisons(),
          comparison ->
              List.of(
                  comparison.setting(),
                  Text.fixed(comparison.anova().p(), 4),
                  Text.fixed(comparison.friedman().p(), 4),
                  comparison.levels().stream()
                      .map(level -> level.value() + ": " + Text.fixed(100 * level.mean(), 1))
                      .collect(Collectors.joining(", "))));
    }
    if (!sweep.fixed().isEmpty()) {
      output.line("For equal updates, every setting was trained with " + asOptions(sweep.fixed()));
    }
    Sweep.Cell best = sweep.recommended();
    output.line(
        best == null
            ? "No setting is within the delay budget; raise --max-delay, or list shorter windows."
            : "Recommended: "
                + asOptions(best.settings())
                + ", with "
                + Text.percent(Study.mean(sweep.testAccuracies()))
                + " on the test side");
  }
}
