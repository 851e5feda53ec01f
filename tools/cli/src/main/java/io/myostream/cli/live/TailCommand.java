package io.myostream.cli.live;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.cli.client.Api;
import io.myostream.cli.client.GestureFeed;
import io.myostream.cli.client.ServerClock;
import io.myostream.cli.option.Seconds;
import io.myostream.cli.option.ServerOptions;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.Spelling;
import io.myostream.cli.terminal.Text;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Prints gestures as they come. */
@Command(
    name = "tail",
    description = "Print gestures as they are decided. Under --json they form one array.")
public final class TailCommand implements Callable<Integer> {
  private static final Duration TICK = Duration.ofMillis(50);
  private static final String ROW = "%-16s  %10s  %-20s  %-15s  %-10s  %s";

  @Option(
      names = {"--device", "--devices"},
      split = ",",
      paramLabel = "DEVICE",
      description = "The devices to follow (default: all).")
  List<String> devices = List.of();

  @Option(names = "--count", paramLabel = "N", description = "Stop after this many gestures.")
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
              + " anything but OK.")
  @Nullable String udp;

  @Mixin ServerOptions server;
  @Mixin Output output;

  private @Nullable UdpOutput datagrams;
  private long shown;
  private boolean ended;
  private boolean warnedOfAge;

  @Override
  @SuppressWarnings("try") // The output is used through its field.
  public Integer call() throws IOException {
    double seconds = Seconds.parse(duration, "--duration");
    if (udp != null && devices.size() > 1) {
      throw new IllegalArgumentException("--udp drives one receiver, so name one --device");
    }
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
        while (shown < count
            && (System.nanoTime() - started) / 1e9 < seconds
            && !output.out().checkError()) {
          feed.next(TICK).ifPresent(this::take);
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

  /** A device that has sent nothing is followed all the same, since it may yet start. */
  private GestureFeed open(Api api, ServerClock clock) {
    if (!devices.isEmpty()) {
      Map<String, String> problems = new HashMap<>();
      for (JsonNode known : api.get("devices")) {
        problems.put(known.path("deviceId").asText(), known.path("problem").asText());
      }
      for (String device : devices) {
        String problem = problems.get(device);
        if (problem == null) {
          output.note(
              "Warning: the device '"
                  + device
                  + "' has sent no frame"
                  + Spelling.suggestion(device, problems.keySet()).orElse("."));
        } else if (!problem.isEmpty()) {
          output.note("Warning: the device '" + device + "' has a problem: " + problem + ".");
        }
      }
    }
    return new GestureFeed(api, devices, clock);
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
      output.line(
          String.format(
              ROW,
              arrival.text("deviceId"),
              arrival.text("endSample"),
              arrival.text("gesture"),
              Text.bar(arrival.number("intensity"))
                  + " "
                  + Text.fixed(arrival.number("intensity"), 2),
              arrival.text("state"),
              arrival.text("topGesture") + " " + Text.fixed(arrival.number("confidence"), 2)));
    }
    shown++;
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
