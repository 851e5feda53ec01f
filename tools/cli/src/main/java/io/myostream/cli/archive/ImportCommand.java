package io.myostream.cli.archive;

import static java.util.Objects.requireNonNullElse;

import io.myostream.cli.client.Api;
import io.myostream.cli.client.Importer;
import io.myostream.cli.option.ReadOptions;
import io.myostream.cli.option.ServerOptions;
import io.myostream.cli.terminal.Advice;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.ProgressDisplay;
import io.myostream.cli.terminal.Text;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.Dataset;
import io.myostream.recordings.simulator.SimulatedDataset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Puts recordings into the archive. */
@Command(
    name = "import",
    description = "Put labelled recordings into a system's archive, to train from.")
public final class ImportCommand implements Runnable {
  @Parameters(
      arity = "0..1",
      paramLabel = "DATASET",
      description = "A dataset folder, or one file.")
  @Nullable Path path;

  @Option(
      names = "--simulated",
      description = "Import the three wearers that 'myostream simulate' plays, in place of files.")
  boolean simulated;

  @Option(
      names = {"--subjects", "--subject"},
      split = ",",
      paramLabel = "NAME",
      description = "Whose recordings to import (default: everyone's).")
  List<String> subjects = List.of();

  @Option(
      names = "--as",
      paramLabel = "NAME",
      description = "Store one subject's recordings under this name.")
  @Nullable String name;

  @Option(
      names = "--prefix",
      description = "Put this before each subject's name, to keep datasets apart.")
  String prefix = "";

  @Mixin ReadOptions reading;
  @Mixin ServerOptions server;
  @Mixin Output output;

  /** What the import did for one subject. */
  record Summary(String subject, int recordings, long added, long labelled, double seconds) {}

  @Override
  public void run() {
    if (simulated == (path != null)) {
      throw new IllegalArgumentException("give either a dataset or --simulated");
    }
    Dataset dataset = path == null ? SimulatedDataset.DEFAULT : reading.open(path);
    List<String> chosen = dataset.select(subjects);
    if (name != null && chosen.size() > 1) {
      throw new IllegalArgumentException(
          "--as names one subject, but there are "
              + chosen.size()
              + "; pick one with --subject, or use --prefix");
    }
    Api api = server.api();
    List<Summary> summaries = new ArrayList<>();
    try (ProgressDisplay progress = output.progress("Importing")) {
      for (String subject : chosen) {
        Progress part = progress.step(summaries.size(), chosen.size());
        String stored = prefix + requireNonNullElse(name, subject);
        List<Importer.Imported> done =
            Importer.uploadAll(api, dataset.sources(subject), stored, part);
        summaries.add(
            new Summary(
                stored,
                done.size(),
                done.stream().filter(Importer.Imported::added).count(),
                done.stream().filter(one -> !one.info().spans().isEmpty()).count(),
                done.stream().mapToDouble(one -> one.info().seconds()).sum()));
      }
    }
    dataset.warnings(Advice::worded).forEach(warning -> output.note("Warning: " + warning));
    summaries.stream()
        .filter(summary -> summary.labelled() == 0)
        .forEach(
            summary ->
                output.note(
                    "Warning: the recordings of "
                        + summary.subject()
                        + " have no labels, so nothing can be trained from them."));
    output.result(
        Map.of("subjects", summaries),
        () ->
            output.table(
                "SUBJECT,RECORDINGS,NEW,SIGNAL",
                summaries,
                one ->
                    List.of(
                        one.subject(),
                        one.recordings(),
                        one.added(),
                        Text.fixed(one.seconds(), 0) + " s")));
  }
}
