package io.myostream.cli.live;

import io.myostream.cli.client.Api;
import io.myostream.cli.client.Gateway;
import io.myostream.cli.client.Speed;
import io.myostream.cli.option.ReadOptions;
import io.myostream.cli.option.ServerOptions;
import io.myostream.cli.terminal.Advice;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.ProgressDisplay;
import io.myostream.cli.terminal.Text;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.dataset.FileDataset;
import io.myostream.recordings.dataset.RecordingFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Sends recordings as if a device were making them now. */
@Command(
    name = "replay",
    description =
        "Send recordings as a device's live signal. Whatever that device drives will move.")
public final class ReplayCommand implements Runnable {
  private static final double FRAME_SECONDS = 0.02;
  private static final double FAST_FRAME_SECONDS = 0.2;

  @Parameters(paramLabel = "PATH", description = "A recording, or a dataset folder.")
  Path path;

  @Option(names = "--device", description = "The device to send as (default: replay).")
  String device = "replay";

  @Option(
      names = {"--subject", "--subjects"},
      description = "Whose recordings of a dataset to send (default: the first subject's).")
  @Nullable String subject;

  @Option(names = "--speed", description = "A multiple of real time, or max (default: 1).")
  String speed = "1";

  @Mixin ReadOptions reading;
  @Mixin ServerOptions server;
  @Mixin Output output;

  @Override
  public void run() {
    Speed pace = Speed.parse(speed);
    FileDataset dataset = reading.open(path);
    List<RecordingFile> files =
        dataset.sources(dataset.select(subject == null ? List.of() : List.of(subject)).get(0));
    Api api = server.api();
    List<RecordingInfo> sent = new ArrayList<>();
    try (ProgressDisplay progress = output.progress("Replaying")) {
      for (RecordingFile file : files) {
        RecordingInfo info = file.stream(block -> {});
        int frame =
            (int)
                Math.max(
                    1,
                    Math.round(
                        info.sampleRateHz() * (pace.isMax() ? FAST_FRAME_SECONDS : FRAME_SECONDS)));
        Gateway gateway =
            new Gateway(
                api, device, info.channels(), info.sampleRateHz(), info.unit(), frame, pace);
        gateway.onSent(
            samples ->
                progress.update(
                    (sent.size() + (double) samples / info.samples()) / files.size(), info.name()));
        file.stream(gateway);
        gateway.finish();
        sent.add(info);
      }
    }
    dataset.warnings(Advice::worded).forEach(warning -> output.note("Warning: " + warning));
    long samples = sent.stream().mapToLong(RecordingInfo::samples).sum();
    output.result(
        Output.object()
            .put("device", device)
            .put("recordings", sent.size())
            .put("samples", samples),
        () ->
            output.line(
                "Sent "
                    + Text.count(samples, "sample")
                    + " of "
                    + Text.count(sent.size(), "recording")
                    + " as the device "
                    + device
                    + "."));
  }
}
