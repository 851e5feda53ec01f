package io.myostream.cli.offline;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.myostream.cli.option.ReadOptions;
import io.myostream.cli.terminal.Advice;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.ProgressDisplay;
import io.myostream.cli.terminal.Text;
import io.myostream.learning.report.SignalPlot;
import io.myostream.recordings.dataset.FileDataset;
import io.myostream.recordings.dataset.Inspection;
import io.myostream.recordings.dataset.Manifests;
import io.myostream.recordings.dataset.Proposal;
import io.myostream.signal.Numbers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Shows how recordings are read. */
@Command(
    name = "inspect",
    description = "Show what a recording or dataset holds, how it was read, and what looks wrong.")
public final class InspectCommand implements Callable<Integer> {
  private static final int MAX_LISTED = 16;

  @Parameters(paramLabel = "PATH", description = "A recording, or a dataset folder or zip.")
  Path path;

  @Option(
      names = {"--subjects", "--subject"},
      split = ",",
      paramLabel = "NAME",
      description = "Whose recordings of a dataset (default: everyone's).")
  List<String> subjects = List.of();

  @Option(
      names = "--plot",
      paramLabel = "FILE",
      description =
          "Draw the signals and spectra, of a dataset's first recording, as .png, .svg or .html.")
  @Nullable Path plot;

  @Option(
      names = "--save-manifest",
      description =
          "Save the manifest proposed for a folder that has none, with the options given here.")
  boolean saveManifest;

  /** The JSON of a folder that has no manifest. */
  record WithProposal(@JsonUnwrapped Inspection inspection, Proposal proposal) {}

  @Mixin ReadOptions reading;
  @Mixin Output output;

  @Override
  public Integer call() throws IOException {
    FileDataset dataset = reading.openOrPropose(path);
    List<String> chosen = dataset.select(subjects);
    Proposal proposal = dataset.proposal().orElse(null);
    if (saveManifest && (proposal == null || !Files.isDirectory(path))) {
      throw new IllegalArgumentException(
          "a manifest can be saved only in a folder that has none, and "
              + path
              + (Files.isDirectory(path) ? " has one" : " is a file"));
    }
    if (proposal != null) {
      // Before the files are read, which may yet fail for want of an option.
      output.note(
          dataset.name()
              + " has no "
              + Manifests.FILE_NAME
              + ". This one fits "
              + Text.count(proposal.matched(), "file")
              + ":");
      proposal.yaml().lines().forEach(line -> output.note("    " + line));
      proposal.explanation().forEach(output::note);
      if (!saveManifest && Files.isDirectory(path)) {
        output.note("--save-manifest saves it, and --files states another pattern.");
      }
      output.note("");
    }
    if (plot != null) {
      SignalPlot.kindOf(plot);
      OutputFiles.prepare(plot);
    }
    Inspection found;
    try (ProgressDisplay progress = output.progress("Reading")) {
      found =
          Inspection.of(
              dataset, chosen, done -> progress.update(done, dataset.name()), Advice::worded);
    }
    if (plot != null) {
      new SignalPlot(dataset.sources(chosen.get(0)).get(0)).write(plot);
      output.note("Wrote the plot to " + plot);
    }
    if (saveManifest && proposal != null) {
      output.note("Wrote " + proposal.saveIn(path));
    }
    output.result(proposal == null ? found : new WithProposal(found, proposal), () -> print(found));
    return 0;
  }

  private void print(Inspection found) {
    output.line("Format    " + found.format());
    if (found.files() > 1) {
      output.line(
          "Files     "
              + found.files()
              + ", of "
              + Text.count(found.subjects().size(), "subject")
              + ": "
              + some(found.subjects()));
    }
    output.line("Channels  " + found.channels() + ": " + some(found.channelNames()));
    output.line(
        "Rate      " + Numbers.plain(found.sampleRateHz()) + " Hz, from the " + found.rateSource());
    output.line(
        "Length    "
            + Text.count(found.samples(), "sample")
            + ", "
            + Text.fixed(found.seconds(), 1)
            + " s");
    output.line("Unit      " + (found.unit().isEmpty() ? "not stated" : found.unit()));
    output.line(
        "Means     "
            + some(
                found.channelMeans().stream()
                    .map(mean -> String.format(Locale.ROOT, "%.6g", mean))
                    .toList()));
    output.line(
        "Ignored   "
            + (found.ignoredColumns().isEmpty() ? "nothing" : some(found.ignoredColumns())));
    if (found.labels().isEmpty()) {
      output.line("Labels    none");
    } else {
      output.line("");
      output.table(
          "GESTURE,REPETITIONS,FOR TESTING,SAMPLES",
          found.labels(),
          label ->
              List.of(
                  label.gesture(), label.repetitions(), label.testRepetitions(), label.samples()));
    }
    if (!found.warnings().isEmpty()) {
      output.line("");
      found.warnings().stream()
          .limit(MAX_LISTED)
          .forEach(warning -> output.line("Warning: " + warning));
    }
    if (found.warnings().size() > MAX_LISTED) {
      output.line(
          "There are "
              + (found.warnings().size() - MAX_LISTED)
              + " more warnings; --json lists all.");
    }
  }

  private static String some(List<String> all) {
    return all.stream().limit(MAX_LISTED).collect(joining(", "))
        + (all.size() > MAX_LISTED ? " and " + (all.size() - MAX_LISTED) + " more" : "");
  }
}
