package io.myostream.cli.live;

import io.myostream.classifier.Decision;
import io.myostream.cli.client.Gateway;
import io.myostream.cli.client.Speed;
import io.myostream.cli.option.Seconds;
import io.myostream.cli.option.ServerOptions;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.Text;
import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.recordings.simulator.SimulatedDataset;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Sends simulated signal in real time. */
@Command(
    name = "simulate",
    description =
        "Send simulated EMG as a live device. 'import --simulated' gives its wearers' training"
            + " data.")
public final class SimulateCommand implements Runnable {
  private static final double FRAME_SECONDS = 0.02;
  private static final double GESTURE_SECONDS = 2;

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
      description = "The gestures to make in turn, 2 s each (default: all, with rest between).")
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

  @Mixin ServerOptions server;
  @Mixin Output output;

  @Override
  public void run() {
    long total = (long) (Seconds.parse(duration, "--duration") * rateHz);
    SimulatedArm arm = new SimulatedArm(wearer, seed, channels, rateHz);
    arm.rotate(degrees);
    List<String> turns =
        gestures.isEmpty()
            ? SimulatedArm.GESTURES.stream()
                .skip(1)
                .flatMap(gesture -> Stream.of(Decision.REST, gesture))
                .toList()
            : gestures;
    // Refuses an unknown gesture before anything is sent.
    turns.forEach(arm::begin);
    int frame = (int) Math.round(FRAME_SECONDS * rateHz);
    Gateway gateway =
        new Gateway(server.api(), device, channels, rateHz, SimulatedArm.UNIT, frame, Speed.REAL);
    output.note(
        "Sending simulated signal as the device "
            + device
            + ". See its gestures with 'myostream tail'.");
    long made = 0;
    for (int turn = 0; made < total; turn++) {
      arm.begin(turns.get(turn % turns.size()));
      output.line(Text.fixed(made / rateHz, 0) + " s  " + turns.get(turn % turns.size()));
      for (long end = Math.min(total, made + (long) (GESTURE_SECONDS * rateHz));
          made < end;
          made = Math.min(end, made + frame)) {
        gateway.accept(arm.next((int) Math.min(frame, end - made)));
      }
    }
    gateway.finish();
    output.result(
        Output.object().put("device", device).put("simulated", true).put("samples", total),
        () -> output.line("Sent " + Text.count(total, "simulated sample") + "."));
  }
}
