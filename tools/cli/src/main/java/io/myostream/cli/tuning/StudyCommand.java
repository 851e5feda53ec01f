package io.myostream.cli.tuning;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myostream.cli.offline.OutputFiles;
import io.myostream.cli.option.ModelChoice;
import io.myostream.cli.option.ReadOptions;
import io.myostream.cli.option.TrainOptions;
import io.myostream.cli.terminal.Advice;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.ProgressDisplay;
import io.myostream.cli.terminal.Text;
import io.myostream.learning.evaluation.Evaluation;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.search.Journal;
import io.myostream.learning.search.Study;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.dataset.FileDataset;
import io.myostream.signal.Sha256;
import io.myostream.signal.recipe.RecipeOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** What the tuning commands share: a dataset, a report, and resuming after a stop. */
abstract class StudyCommand implements Callable<Integer> {
  private static final String AXES_NOTE =
      "This model gives axes, so every accuracy here is the mean R2 over them.";

  @Parameters(paramLabel = "DATASET", description = "A dataset folder, or a labelled file.")
  Path path;

  @Option(
      names = {"--subjects", "--subject"},
      split = ",",
      paramLabel = "NAME",
      description = "Whom to tune for (default: everyone).")
  List<String> subjects = List.of();

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Write a report there, as one HTML file.")
  @Nullable Path report;

  @Option(
      names = "--journal",
      paramLabel = "FILE",
      description =
          "Keep finished trials there, and reuse those that it holds. By default they are kept only"
              + " until the command succeeds.")
  @Nullable Path journal;

  @Mixin TrainOptions training;
  @Mixin ReadOptions reading;
  @Mixin Output output;
  @Spec CommandSpec command;

  /** The options for the model that the user names, or for the default of the dataset's task. */
  final TrainingOptions optionsFor(@Nullable String model) {
    return training.forModel(
        ModelChoice.of(model == null ? List.of() : List.of(model), reading, reading.open(path))
            .get(0));
  }

  /** Makes a report of a result. */
  @FunctionalInterface
  interface Reporter<R> {
    String of(String dataset, TrainingOptions options, R result, List<String> warnings);
  }

  /**
   * Does the work and writes the report. It first makes sure that the other files can be written.
   */
  final <R> R study(
      TrainingOptions base,
      BiFunction<Study, Progress, R> work,
      Reporter<R> reporter,
      @Nullable Path otherFile)
      throws IOException {
    FileDataset dataset = reading.open(path);
    List<String> chosen = dataset.select(subjects);
    Path kept = journal == null ? usualJournal() : journal;
    for (Path file : Stream.of(report, otherFile, kept).filter(Objects::nonNull).toList()) {
      OutputFiles.prepare(file);
    }
    Journal trials = Journal.open(kept);
    if (trials.size() > 0) {
      output.note("Resuming, with " + Text.count(trials.size(), "finished run") + " from " + kept);
    }
    R result;
    Study study = new Study(dataset, chosen, base, trials);
    try (ProgressDisplay progress =
        output.progress(command.name()).ifStopped("Stopped. The same command goes on from here.")) {
      result = work.apply(study, progress);
    } finally {
      if (journal == null && trials.size() == 0) {
        Files.deleteIfExists(kept);
      }
    }
    List<String> notes = new ArrayList<>(dataset.warnings(Advice::worded));
    if (study.hasSeveralFolds()) {
      notes.add(
          "these settings were chosen on the test data of this split's other folds, so giving them"
              + " to 'evaluate' with the same split is a leak");
    }
    notes.forEach(warning -> output.note("Warning: " + warning));
    if (ModelChoice.givesAxes(base.model())) {
      notes.add(AXES_NOTE);
      output.note(AXES_NOTE);
    }
    if (base.leaks()) {
      output.note("Warning: " + Evaluation.LEAK_WARNING);
    }
    if (report != null) {
      Files.writeString(report, reporter.of(dataset.name(), base, result, notes));
      output.note("Wrote the report to " + report);
    }
    if (journal == null) {
      Files.deleteIfExists(kept);
    }
    return result;
  }

  /** One for each command line and working folder, in the user's cache. */
  private Path usualJournal() {
    String cache = System.getenv("XDG_CACHE_HOME");
    String line =
        Path.of("").toAbsolutePath() + " " + command.commandLine().getParseResult().originalArgs();
    return (cache == null || cache.isEmpty()
            ? Path.of(System.getProperty("user.home"), ".cache")
            : Path.of(cache))
        .resolve("myostream")
        .resolve(Sha256.of(line.getBytes(UTF_8)).substring(0, 16) + ".trials");
  }

  /** Settings as the options that give them, ready for a shell. */
  static String asOptions(Map<String, String> settings) {
    return settings.entrySet().stream()
        .map(
            setting ->
                RecipeOptions.NAMES.contains(setting.getKey())
                    ? "--" + setting.getKey() + " " + quoted(setting.getValue())
                    : "--set " + quoted(setting.getKey() + "=" + setting.getValue()))
        .collect(Collectors.joining(" "));
  }

  private static String quoted(String word) {
    return word.matches("[\\w.,:=@+%-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
