package io.myostream.cli.live;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myostream.classifier.Decision;
import io.myostream.cli.client.Pause;
import io.myostream.cli.client.Refused;
import io.myostream.cli.client.Unreachable;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.Text;
import java.io.PrintWriter;
import java.net.HttpURLConnection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Shows a calibration's prompts, each for its time. The server chooses them and labels the signal.
 */
final class Prompter {
  private static final Duration POLL_INTERVAL = Duration.ofMillis(100);
  private static final Duration DEVICE_TIMEOUT = Duration.ofSeconds(10);
  private static final Duration SERVER_TIMEOUT = Duration.ofSeconds(60);
  private static final Duration RETRY_INTERVAL = Duration.ofSeconds(1);
  private static final double TRACK_STEP_SECONDS = 0.05;
  private static final int TRACK_CELLS = 10;

  private final Function<ObjectNode, JsonNode> next;
  private final Output output;
  private final PrintWriter terminal;
  private final Consumer<JsonNode> wearer;
  private final Set<Integer> reportedPoor = new HashSet<>();

  /** How long the server took to give its latest answer. */
  private double waitedSeconds;

  /**
   * A prompter for one calibration.
   *
   * @param next posts to the calibration's {@code next}
   * @param terminal where a moving target is drawn
   * @param wearer is shown each prompt when it begins
   */
  Prompter(
      Function<ObjectNode, JsonNode> next,
      Output output,
      PrintWriter terminal,
      Consumer<JsonNode> wearer) {
    this.terminal = terminal;
    this.next = next;
    this.output = output;
    this.wearer = wearer;
  }

  /** Returns the calibration once every repetition has been recorded and checked. */
  JsonNode run() {
    ObjectNode report = Output.object();
    while (true) {
      JsonNode calibration = advance(report);
      JsonNode prompt = calibration.path("prompt");
      reportPoor(calibration);
      report = Output.object();
      if (prompt.isObject()) {
        show(prompt, calibration.path("secondsLeft").asDouble());
        report.put("shown", prompt.path("number").asInt()).put("waitedSeconds", waitedSeconds);
      } else if (calibration.path("state").asText().equals("CHECKING")) {
        Pause.of(POLL_INTERVAL);
      } else {
        return calibration;
      }
    }
  }

  /**
   * Waits a little for a device that is not sending, since it may just be starting, and longer for
   * a server that is away. A report is safe to repeat.
   */
  private JsonNode advance(ObjectNode report) {
    long first = System.nanoTime();
    boolean waitedForServer = false;
    while (true) {
      long asked = System.nanoTime();
      try {
        JsonNode calibration = next.apply(report);
        waitedSeconds = (double) (System.nanoTime() - asked) / 1e9;
        return calibration;
      } catch (Refused e) {
        boolean starting = e.status() == HttpURLConnection.HTTP_UNAVAILABLE;
        Duration timeout = starting || waitedForServer ? SERVER_TIMEOUT : DEVICE_TIMEOUT;
        if ((e.status() != HttpURLConnection.HTTP_CONFLICT && !starting)
            || asked - first > timeout.toNanos()) {
          throw e;
        }
      } catch (Unreachable e) {
        if (asked - first > SERVER_TIMEOUT.toNanos()) {
          throw e;
        }
        if (!waitedForServer) {
          output.line(
              "Rest; the system does not answer. Nothing is lost, and this goes on when it is"
                  + " back");
        }
        waitedForServer = true;
        Pause.of(RETRY_INTERVAL);
      }
      Pause.of(POLL_INTERVAL);
    }
  }

  private void show(JsonNode prompt, double secondsLeft) {
    String gesture = prompt.path("gesture").asText();
    String kind = prompt.path("kind").asText(Decision.isRest(gesture) ? "rest" : "hold");
    output.line(
        switch (kind) {
          case "rest" ->
              prompt.hasNonNull("nextGesture")
                  ? "Rest; next is "
                      + prompt.path("nextGesture").asText()
                      + ", with "
                      + prompt.path("movementsLeft").asInt()
                      + " to go"
                  : "Rest";
          case "brief" -> "NOW: " + gesture + ", once, and relax";
          case "track" -> "NOW: follow the target on " + gesture + "; the further out, the harder";
          case "activity" ->
              "Carry on as usual, and make none of the gestures; "
                  + Math.round(secondsLeft)
                  + " s to go";
          case "position" -> "Change position: " + prompt.path("position").asText();
          default -> "NOW: " + gesture + ", and hold it";
        });
    wearer.accept(prompt);
    double seconds = prompt.path("seconds").asDouble();
    if (kind.equals("track")) {
      drawTarget(prompt.path("path"), seconds);
    } else {
      Pause.of(Duration.ofNanos((long) (1e9 * seconds)));
    }
  }

  private void drawTarget(JsonNode path, double seconds) {
    long start = System.nanoTime();
    for (double time = 0; time < seconds; time = (double) (System.nanoTime() - start) / 1e9) {
      redraw(target(path, time));
      Pause.of(Duration.ofNanos((long) (1e9 * Math.min(TRACK_STEP_SECONDS, seconds - time))));
    }
    redraw("");
  }

  /** Replaces the terminal's unfinished line. */
  private void redraw(String text) {
    if (output.isInteractive()) {
      terminal.append("\r\033[K").append(Text.plain(text)).flush();
    }
  }

  /** Where the target is, as a gauge for each axis. */
  static String target(JsonNode path, double time) {
    int next = 1;
    while (next < path.size() - 1 && path.path(next).path("seconds").asDouble() < time) {
      next++;
    }
    JsonNode from = path.path(next - 1);
    JsonNode to = path.path(next);
    double start = from.path("seconds").asDouble();
    double part = Math.min(1, (time - start) / (to.path("seconds").asDouble() - start));
    List<String> gauges = new ArrayList<>();
    for (Map.Entry<String, JsonNode> axis : from.path("axes").properties()) {
      double value =
          (1 - part) * axis.getValue().asDouble()
              + part * to.path("axes").path(axis.getKey()).asDouble();
      StringBuilder gauge =
          new StringBuilder(".".repeat(TRACK_CELLS) + "|" + ".".repeat(TRACK_CELLS));
      gauge.setCharAt((int) Math.round(TRACK_CELLS * (1 + value)), 'O');
      gauges.add(axis.getKey() + " -" + gauge + "+");
    }
    return String.join("   ", gauges);
  }

  private void reportPoor(JsonNode calibration) {
    for (JsonNode one : calibration.path("repetitions")) {
      if (one.path("quality").asText().equals("POOR")
          && reportedPoor.add(one.path("number").asInt())) {
        output.line(
            "A repetition of "
                + one.path("gesture").asText()
                + " was poor, and is left out: "
                + one.path("problem").asText());
      }
    }
  }
}
