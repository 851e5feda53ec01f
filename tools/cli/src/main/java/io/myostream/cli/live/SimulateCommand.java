package io.myostream.cli.live;

import io.myostream.classifier.Decision;
import io.myostream.cli.client.Gateway;
import io.myostream.cli.client.Speed;
import io.myostream.cli.option.Seconds;
import io.myostream.cli.option.ServerOptions;
import io.myostream.cli.option.SimulatedContent;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.ProgressDisplay;
import io.myostream.cli.terminal.Text;
import io.myostream.recordings.Dataset;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.RecordingSource;
import io.myostream.recordings.TrackingPath;
import io.myostream.recordings.dataset.DatasetWriter;
import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.recordings.simulator.SimulatedDataset;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Sends simulated signal in real time, or writes it as a dataset. */
@Command(
    name = "simulate",
    description =
        "Send simulated EMG as a live device. 'import --simulated' gives its wearers' training"
            + " data.")
public final class SimulateCommand implements Runnable {
  private static final double FRAME_SECONDS = 0.02;
  private static final double GESTURE_SECONDS = 2;
  private static final double PATH_SECONDS = 8;
  private static final List<String> LIVE_OPTIONS =
      List.of(
          "--device",
          "--wearer",
          "--gesture",
          "--duration",
          "--seed",
          "--reseat",
          "--move-at",
          "--track");

  @Option(names = "--device", description = "The device to send as (default: simulated).")
  String device = "simulated";

  @Option(
      names = "--wearer",
      paramLabel = "N",
      description = "Whose arm: N is the subject simulated-N (default: 1).")
  long wearer = 1;

  @Option(
      names = "--gesture",
      split = ",",
      paramLabel = "NAME",
      description =
          "What to do in turn, 2 s each: a gesture to hold, two joined by +, the brief snap,"
              + " double-tap or flick, or everyday activity as 'everyday' (default: every held"
              + " gesture, with rest between).")
  List<String> gestures = List.of();

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      description = "Such as 30s (default: until stopped).")
  @Nullable String duration;

  @Option(names = "--channels", paramLabel = "N", description = "Default: 8.")
  int channels = SimulatedDataset.DEFAULT.channels();

  @Option(names = "--rate", paramLabel = "HZ", description = "Default: 1000.")
  double rateHz = SimulatedDataset.DEFAULT.rateHz();

  @Option(names = "--seed", description = "Decides how the band sits, and the noise (default: 2).")
  long seed = 2;

  @Option(
      names = "--rotate",
      paramLabel = "DEGREES",
      description = "Turn the band around the arm by this much (default: 0).")
  double degrees;

  @Option(names = "--mirror", description = "Put the band on back to front.")
  boolean mirror;

  @Option(
      names = "--reseat",
      description = "Take the band off and put it back: a few degrees off, with other gains.")
  boolean reseat;

  @Option(
      names = "--move-at",
      paramLabel = "TIME",
      description = "Turn, mirror or re-seat the band this far in, such as 20s (default: at once).")
  @Nullable String moveAt;

  @Option(
      names = "--track",
      split = ",",
      paramLabel = "AXIS",
      description =
          "Follow a moving target on these axes, singly and in pairs, in place of gestures: wrist,"
              + " hand or forearm.")
  List<String> axes = List.of();

  @Option(
      names = "--write",
      paramLabel = "FOLDER",
      description =
          "Write a dataset of three wearers, and send nothing. --rotate and --mirror then apply to"
              + " its test sessions.")
  @Nullable Path folder;

  @Mixin SimulatedContent content;
  @Mixin ServerOptions server;
  @Mixin Output output;
  @Spec CommandSpec command;

  /** One thing to do: what to call it, how long it takes, and how to go on with it. */
  private record Turn(String name, double seconds, DoubleConsumer fractionDone) {}

  @Override
  public void run() {
    if (folder != null) {
      write(folder);
    } else if (content.isGiven()) {
      throw new IllegalArgumentException(
          "--content is for --write; a live device takes --gesture or --track");
    } else if (moveAt != null && degrees == 0 && !mirror && !reseat) {
      throw new IllegalArgumentException("--move-at needs --rotate, --mirror or --reseat");
    } else {
      send();
    }
  }

  private void write(Path into) {
    for (String live : LIVE_OPTIONS) {
      if (command.commandLine().getParseResult().hasMatchedOption(live)) {
        throw new IllegalArgumentException(live + " is for a live device, not for --write");
      }
    }
    Dataset dataset =
        new SimulatedDataset(
            SimulatedDataset.DEFAULT.wearers(), channels, rateHz, content.get(), degrees, mirror);
    Map<RecordingInfo, RecordingSource> recordings = new LinkedHashMap<>();
    try (ProgressDisplay progress = output.progress("Writing")) {
      for (String subject : dataset.subjects()) {
        progress.update(0, "simulating " + subject);
        dataset.load(subject).forEach(one -> recordings.put(one.info(), one));
      }
      DatasetWriter.write(into, recordings, done -> progress.update(done, into.toString()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    output.result(
        Output.object()
            .put("folder", into.toString())
            .put("simulated", true)
            .put("recordings", recordings.size()),
        () ->
            output.line(
                "Wrote "
                    + Text.count(recordings.size(), "simulated recording")
                    + " to "
                    + into
                    + "."));
  }

  private void send() {
    long total = (long) (Seconds.parse(duration, "--duration") * rateHz);
    long moveSample = moveAt == null ? 0 : (long) (Seconds.parse(moveAt, "--move-at") * rateHz);
    SimulatedArm arm = new SimulatedArm(wearer, seed, channels, rateHz);
    if (moveAt == null) {
      moveBand(arm);
    } else if (moveSample >= total) {
      throw new IllegalArgumentException("--move-at must be shorter than --duration");
    }
    List<Turn> turns = axes.isEmpty() ? gestureTurns(arm) : trackingTurns(arm);
    int frame = (int) Math.round(FRAME_SECONDS * rateHz);
    Gateway gateway =
        new Gateway(server.api(), device, channels, rateHz, SimulatedArm.UNIT, frame, Speed.REAL);
    output.note(
        "Sending simulated signal as the device "
            + device
            + ". See its gestures with 'myostream tail'.");
    boolean moved = moveAt == null;
    long made = 0;
    for (int number = 0; made < total; number++) {
      Turn turn = turns.get(number % turns.size());
      output.line(Text.fixed(made / rateHz, 0) + " s  " + turn.name());
      long start = made;
      long length = (long) (turn.seconds() * rateHz);
      for (long end = Math.min(total, start + length);
          made < end;
          made = Math.min(end, made + frame)) {
        if (!moved && made >= moveSample) {
          moved = true;
          moveBand(arm);
          output.line(Text.fixed(made / rateHz, 0) + " s  the band moves");
        }
        turn.fractionDone().accept((double) (made - start) / length);
        gateway.accept(arm.next((int) Math.min(frame, end - made)));
      }
    }
    gateway.finish();
    output.result(
        Output.object().put("device", device).put("simulated", true).put("samples", total),
        () -> output.line("Sent " + Text.count(total, "simulated sample") + "."));
  }

  private void moveBand(SimulatedArm arm) {
    arm.rotate(degrees);
    if (mirror) {
      arm.mirror();
    }
    if (reseat) {
      arm.reseat();
    }
  }

  private List<Turn> gestureTurns(SimulatedArm arm) {
    List<String> names =
        gestures.isEmpty()
            ? SimulatedArm.GESTURES.stream()
                .skip(1)
                .flatMap(gesture -> Stream.of(Decision.REST, gesture))
                .toList()
            : gestures;
    // Refuses an unknown gesture before anything is sent.
    names.forEach(arm::begin);
    return names.stream()
        .map(
            name ->
                new Turn(
                    name,
                    GESTURE_SECONDS,
                    done -> {
                      if (done == 0) {
                        arm.begin(name);
                      }
                    }))
        .toList();
  }

  private List<Turn> trackingTurns(SimulatedArm arm) {
    if (!gestures.isEmpty()) {
      throw new IllegalArgumentException("give either --gesture or --track");
    }
    List<TrackingPath> paths = TrackingPath.round(axes.stream().distinct().toList());
    SimulatedArm.requireKnown(paths.get(0).end());
    return paths.stream()
        .map(
            path ->
                new Turn(
                    "to " + path.end() + " and its opposite",
                    PATH_SECONDS,
                    done -> arm.follow(path.at(done))))
        .toList();
  }
}
