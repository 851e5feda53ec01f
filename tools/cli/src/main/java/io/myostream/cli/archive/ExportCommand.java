package io.myostream.cli.archive;

import io.myostream.cli.client.ArchivedRecordings;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.ProgressDisplay;
import io.myostream.cli.terminal.Text;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.RecordingSource;
import io.myostream.recordings.dataset.ExportFolders;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Writes a subject's archive as a dataset folder. */
@Command(
    name = "export",
    description = "Write a subject's archived recordings as a dataset folder.")
public final class ExportCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "SUBJECT", description = "Whose recordings.")
  String subject;

  @Parameters(index = "1", paramLabel = "DIR", description = "A new or empty folder.")
  Path folder;

  @CommandLine.ParentCommand SubjectsCommand parent;

  @Override
  public Integer call() throws IOException {
    Output output = parent.output;
    Map<RecordingInfo, RecordingSource> recordings =
        ArchivedRecordings.of(parent.server.api(), subject);
    List<Path> datasets;
    try (ProgressDisplay progress = output.progress("Exporting")) {
      datasets = ExportFolders.write(folder, recordings, done -> progress.update(done, subject));
    }
    output.result(
        Output.object()
            .put("subject", subject)
            .put("recordings", recordings.size())
            .put("folder", folder.toString())
            .putPOJO("datasets", datasets.stream().map(Path::toString).toList()),
        () ->
            output.line(
                "Wrote "
                    + Text.count(recordings.size(), "recording")
                    + " of "
                    + subject
                    + " to "
                    + datasets.stream().map(Path::toString).collect(Collectors.joining(", "))
                    + "."));
    return 0;
  }
}
