package io.myostream.cli.live;

import io.myostream.cli.client.Api;
import io.myostream.cli.client.DeviceWarnings;
import io.myostream.cli.client.GestureFeed;
import io.myostream.cli.client.ServerClock;
import io.myostream.cli.option.Seconds;
import io.myostream.cli.option.ServerOptions;
import io.myostream.cli.robot.UdpOutput;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.Text;
import java.io.IOException;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Prints gestures, events and axes as they come. */
@Command(
    name = "tail",
    description =
        "Print gestures, events and axes as they are decided. Under --json they form one array.")
public final class TailCommand implements Callable<Integer> {
  private static final Duration TICK = Duration.ofMillis(50);
  private static final String ROW = "%-16s  %10s  %-20s  %-15s  %-10s  %s";

  /** What a device gives. */
  enum Kind {
    GESTURES,
    EVENTS,
    AXES;

    static Kind of(GestureFeed.Arrival arrival) {
      return switch (arrival.text("type")) {
        case "event" -> EVENTS;
        case "motion" -> AXES;
        default -> GESTURES;
      };
    }

    /** The option's word for it. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @Option(
      names = {"--device", "--devices"},
      split = ",",
      paramLabel = "DEVICE",
      description = "The devices to follow (default: all).")
  List<String> devices = List.of();

  @Option(
      names = "--outputs",
      split = ",",
      paramLabel = "KIND",
      description =
          "Any of ${COMPLETION-CANDIDATES} (default: all, but only gestures with --json or --udp).")
  List<Kind> outputs = List.of();

  @Option(
      names = "--count",
      paramLabel = "N",
      description = "Stop after this many gestures, or this many of the named --outputs.")
  long count = Long.MAX_VALUE;

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      description = "Stop after this long, such as 30s.")
  @Nullable String duration;

  @Option(
      names = "--udp",
      paramLabel = "HOST:PORT",
      description =
          "Also send one device's decisions there, as '<class number> <intensity>', or '-1 0' for"
              + " anything but OK. Events and axes go as the lines of 'drive'.")
  @Nullable String udp;

  @Mixin ServerOptions server;
  @Mixin Output output;

  private @Nullable UdpOutput datagrams;
  private long shown;
  private long counted;
  private boolean ended;
  private boolean warnedOfAge;

  @Override
  @SuppressWarnings("try") // The output is used through its field.
  public Integer call() throws IOException {
    double seconds = Seconds.parse(duration, "--duration");
    if (udp != null && devices.size() > 1) {
      throw new IllegalArgumentException("--udp drives one receiver, so name one --device");
    }
    Set<Kind> kinds = kinds();
    Api api = server.api();
    ServerClock clock = new ServerClock(System::nanoTime);
    datagrams = udp == null ? null : new UdpOutput(udp, clock::nowMicros);
    try (UdpOutput unused = datagrams;
        GestureFeed feed = open(api, clock)) {
      output.note("Waiting for gestures. If none come, 'myostream devices' says why.");
      // Ctrl-C must leave a whole document too.
      Runtime.getRuntime().addShutdownHook(new Thread(this::end));
      long started = System.nanoTime();
      try {
        while (counted < count
            && (System.nanoTime() - started) / 1e9 < seconds
            && !output.out().checkError()) {
          feed.next(TICK).filter(one -> kinds.contains(Kind.of(one))).ifPresent(this::take);
          if (datagrams != null) {
            datagrams.requireWorking();
          }
        }
      } finally {
        end();
      }
    }
    return 0;
  }

  /** A program that reads gestures gets nothing else unless it asks. */
  private Set<Kind> kinds() {
    if (!outputs.isEmpty()) {
      return EnumSet.copyOf(outputs);
    }
    return udp != null || output.isJson() ? EnumSet.of(Kind.GESTURES) : EnumSet.allOf(Kind.class);
  }

  private GestureFeed open(Api api, ServerClock clock) {
    DeviceWarnings.of(api, devices).forEach(output::note);
    String feed = kinds().equals(Set.of(Kind.GESTURES)) ? "gestures" : "outputs";
    return new GestureFeed(api, feed, devices, clock);
  }

  private void take(GestureFeed.Arrival arrival) {
    if (datagrams != null && !datagrams.accept(arrival.gesture()) && !warnedOfAge) {
      warnedOfAge = true;
      output.note(
          "Warning: a decision came too long after its signal. Rest is sent for each that does.");
    }
    show(arrival);
  }

  private synchronized void show(GestureFeed.Arrival arrival) {
    if (ended) {
      return;
    }
    if (output.isJson()) {
      output.out().print((shown == 0 ? "[\n" : ",\n") + arrival.gesture());
    } else {
      if (shown == 0) {
        output.line(
            String.format(
                ROW, "DEVICE", "END SAMPLE", "GESTURE", "INTENSITY", "STATE", "TOP GESTURE"));
      }
      output.line(row(arrival));
    }
    shown++;
    if (!outputs.isEmpty() || Kind.of(arrival) == Kind.GESTURES) {
      counted++;
    }
  }

  private static String row(GestureFeed.Arrival arrival) {
    String device = arrival.text("deviceId");
    String end = arrival.text("endSample");
    Kind kind = Kind.of(arrival);
    if (kind == Kind.AXES) {
      String axes =
          arrival
              .gesture()
              .path("axes")
              .propertyStream()
              .map(axis -> axis.getKey() + " " + Text.fixed(axis.getValue().asDouble(), 2))
              .collect(Collectors.joining("  "));
      return String.format(
          "%-16s  %10s  %-37s  %s", device, end, "axes: " + axes, arrival.text("state"));
    }
    double intensity = arrival.number("intensity");
    return String.format(
        ROW,
        device,
        end,
        arrival.text("gesture"),
        Text.bar(intensity) + " " + Text.fixed(intensity, 2),
        kind == Kind.EVENTS ? "EVENT" : arrival.text("state"),
        arrival.text(kind == Kind.EVENTS ? "gesture" : "topGesture")
            + " "
            + Text.fixed(arrival.number("confidence"), 2));
  }

  /** Rest goes first, and without the lock, which a blocked write may hold. */
  private void end() {
    if (datagrams != null) {
      datagrams.close();
    }
    endDocument();
  }

  private synchronized void endDocument() {
    if (!ended && output.isJson()) {
      output.out().println(shown == 0 ? "[]" : "\n]");
      output.out().flush();
    }
    ended = true;
  }
}
