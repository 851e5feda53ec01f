package io.myostream.cli.robot;

import io.myostream.cli.client.Api;
import io.myostream.cli.client.DeviceWarnings;
import io.myostream.cli.client.Pause;
import io.myostream.cli.option.Seconds;
import io.myostream.cli.option.ServerOptions;
import io.myostream.cli.terminal.Interruption;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.Text;
import io.myostream.devices.lsl.Lsl;
import io.myostream.schemas.Identifiers;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/**
 * Drives a robot from one device. Its own thread only prints, so that a paused terminal or a full
 * pipe cannot keep rest from the robot.
 */
@Command(
    name = "drive",
    description =
        "Send a device's gestures, events and axes to a robot, and rest when they stop or grow"
            + " old.")
public final class DriveCommand implements Callable<Integer> {
  private static final String TARGETS =
      "ros:HOST[:PORT] for ROS 2 through rosbridge, serial:PORT, udp:HOST:PORT or lsl:NAME";
  private static final Duration TICK = Duration.ofMillis(50);
  private static final double MIN_TIMEOUT_SECONDS = 0.05;
  private static final double MAX_TIMEOUT_SECONDS = 10;

  /** The options that each kind of target takes, beyond those of all. */
  private static final Map<String, List<String>> OPTIONS =
      Map.of(
          "ros",
          List.of(
              "--axes", "--namespace", "--joy-topic", "--twist", "--twist-topic", "--twist-frame"),
          "serial",
          List.of("--baud"),
          "udp",
          List.of(),
          "lsl",
          List.of("--axes", "--lsl-network"));

  @Parameters(paramLabel = "TARGET", description = TARGETS + ".")
  String target = "";

  @Option(names = "--device", required = true, description = "The device that drives it.")
  String device = "";

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      description = "The longest that a movement holds with no newer decision (default: 500ms).")
  String timeout = SetpointTracker.DEFAULT_TIMEOUT.toMillis() + "ms";

  @Option(names = "--duration", paramLabel = "TIME", description = "Stop after this long.")
  @Nullable String duration;

  @Option(names = "--baud", paramLabel = "N", description = "serial: its rate (default: 115200).")
  int baud = 115_200;

  @Option(
      names = "--axes",
      split = ",",
      paramLabel = "AXIS",
      description = "ros and lsl: the axes to send, in order (default: all, alphabetically).")
  List<String> axes = List.of();

  @Option(names = "--lsl-network", description = "lsl: let other machines find the streams.")
  boolean lslNetwork;

  @Mixin RosOptions ros;
  @Mixin ServerOptions server;
  @Mixin Output output;
  @Spec CommandSpec command;

  private final Queue<String> notes = new ArrayBlockingQueue<>(256);
  private final AtomicBoolean reported = new AtomicBoolean();

  @Override
  @SuppressWarnings("try") // The interruption works by being open.
  public Integer call() throws IOException {
    Identifiers.require(device, "the device");
    double seconds = Seconds.parse(duration, "--duration");
    SetpointTracker tracker = new SetpointTracker(timeout(), () -> System.nanoTime() / 1000);
    Robot.Connector connector = connector();
    Api api = server.api();
    DeviceWarnings.of(api, List.of(device)).forEach(notes::offer);
    try (FeedFollower feed = new FeedFollower(api, device, tracker, notes::offer);
        RobotSender sender = new RobotSender(connector, tracker, notes::offer);
        Interruption signal = output.onInterrupt(() -> stop(sender), () -> "")) {
      output.note("Driving " + target + " from the device " + device + ". Ctrl-C ends at rest.");
      String shown = "";
      for (long start = System.nanoTime(); (System.nanoTime() - start) / 1e9 < seconds; ) {
        for (String note; (note = notes.poll()) != null; ) {
          output.note(note);
        }
        Pause.of(TICK);
        shown = show(tracker.setpoint().gesture(), shown, sender);
        feed.requireWorking();
        sender.requireWorking();
      }
      output.note(stop(sender));
    }
    return 0;
  }

  private Duration timeout() {
    double seconds = Seconds.parse(timeout, "--timeout");
    if (seconds < MIN_TIMEOUT_SECONDS || seconds > MAX_TIMEOUT_SECONDS) {
      throw new IllegalArgumentException(
          "--timeout must be from 50ms to 10s, such as 300ms; got '" + timeout + "'");
    }
    return Duration.ofMillis(Math.round(1000 * seconds));
  }

  private Robot.Connector connector() {
    String[] parts = target.split(":", 2);
    if (parts.length < 2 || parts[1].isBlank() || !OPTIONS.containsKey(parts[0])) {
      throw new IllegalArgumentException(
          "the target must be " + TARGETS + "; got '" + target + "'");
    }
    requireFittingOptions(parts[0]);
    String place = parts[1];
    AxisOrder order = new AxisOrder(axes, notes::offer);
    return switch (parts[0]) {
      case "ros" -> {
        RosRobot.Connector bridge =
            new RosRobot.Connector(Rosbridge.address(place), device, ros, order, notes::offer);
        notes.add("The topics are " + bridge.describe() + ".");
        yield bridge;
      }
      case "serial" -> () -> new SerialRobot(place, baud);
      case "udp" -> {
        InetSocketAddress receiver = UdpRobot.address(place, "udp:");
        yield () -> new UdpRobot(receiver);
      }
      default -> {
        Lsl lsl = Lsl.load(lslNetwork ? Lsl.Scope.NETWORK : Lsl.Scope.MACHINE);
        notes.add("The streams are %1$s-gestures, %1$s-events and %1$s-axes.".formatted(place));
        yield () -> new LslRobot(lsl, place, order);
      }
    };
  }

  private void requireFittingOptions(String kind) {
    for (String option : OPTIONS.values().stream().flatMap(List::stream).sorted().toList()) {
      if (!command.commandLine().getParseResult().hasMatchedOption(option)) {
        continue;
      }
      if (!OPTIONS.getOrDefault(kind, List.of()).contains(option)) {
        throw new IllegalArgumentException(option + " is not for a " + kind + ": target");
      }
      if (option.startsWith("--twist-") && ros.twist.isEmpty()) {
        throw new IllegalArgumentException(option + " needs --twist, such as linear.x=hand:0.2");
      }
    }
    if (baud < 1) {
      throw new IllegalArgumentException("--baud must be above 0, such as 115200; got " + baud);
    }
  }

  /** Prints a line for each change of gesture or state, and for events. Returns the latest. */
  private String show(Setpoint.Gesture gesture, String shown, RobotSender sender) {
    long events = sender.sentEvents();
    String line =
        gesture.name()
            + (gesture.state().equals("OK") ? "" : " (" + gesture.state() + ")")
            + (events == 0 ? "" : ", after " + Text.count(events, "event"));
    if (!line.equals(shown) && !reported.get()) {
      output.line(line);
    }
    return line;
  }

  /** Rest goes before anything is printed. */
  private String stop(RobotSender sender) {
    sender.close();
    if (!reported.getAndSet(true)) {
      output.result(
          Output.object()
              .put("device", device)
              .put("target", target)
              .put("setpoints", sender.sentSetpoints())
              .put("events", sender.sentEvents())
              .put("endedAtRest", sender.endedAtRest()),
          () -> {});
    }
    return sender.endedAtRest()
        ? "Stopped. The robot has been sent rest."
        : "Stopped, but the robot could not be sent rest. Check that it has stopped by itself.";
  }
}
