package io.myostream.cli.live;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myostream.classifier.Decision;
import io.myostream.cli.client.Pause;
import io.myostream.cli.client.Refused;
import io.myostream.cli.terminal.Output;
import java.net.HttpURLConnection;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Shows a calibration's prompts, each for its time. The server chooses them and labels the signal.
 */
final class Prompter {
  private static final Duration POLL_INTERVAL = Duration.ofMillis(100);
  private static final Duration DEVICE_TIMEOUT = Duration.ofSeconds(10);

  private final Function<ObjectNode, JsonNode> next;
  private final Output output;
  private final Consumer<String> wearer;
  private final Set<Integer> reportedPoor = new HashSet<>();

  /** How long the server took to give its latest answer. */
  private double waitedSeconds;

  /**
   * A prompter for one calibration.
   *
   * @param next posts to the calibration's {@code next}
   * @param wearer is told each gesture when it is to begin
   */
  Prompter(Function<ObjectNode, JsonNode> next, Output output, Consumer<String> wearer) {
    this.next = next;
    this.output = output;
    this.wearer = wearer;
  }

  /** Returns once every repetition has been recorded and checked. */
  void run() {
    ObjectNode report = Output.object();
    while (true) {
      JsonNode calibration = advance(report);
      JsonNode prompt = calibration.path("prompt");
      reportPoor(calibration);
      report = Output.object();
      if (prompt.isObject()) {
        show(prompt);
        report.put("shown", prompt.path("number").asInt()).put("waitedSeconds", waitedSeconds);
      } else if (calibration.path("state").asText().equals("CHECKING")) {
        Pause.of(POLL_INTERVAL);
      } else {
        return;
      }
    }
  }

  /** Waits a little for a device that is not sending, since it may just be starting. */
  private JsonNode advance(ObjectNode report) {
    long first = System.nanoTime();
    while (true) {
      long asked = System.nanoTime();
      try {
        JsonNode calibration = next.apply(report);
        waitedSeconds = (double) (System.nanoTime() - asked) / 1e9;
        return calibration;
      } catch (Refused e) {
        if (e.status() != HttpURLConnection.HTTP_CONFLICT
            || asked - first > DEVICE_TIMEOUT.toNanos()) {
          throw e;
        }
      }
      Pause.of(POLL_INTERVAL);
    }
  }

  private void show(JsonNode prompt) {
    String gesture = prompt.path("gesture").asText();
    if (!Decision.isRest(gesture)) {
      output.line("NOW: " + gesture + ", and hold it");
    } else if (prompt.hasNonNull("nextGesture")) {
      output.line(
          "Rest; next is "
              + prompt.path("nextGesture").asText()
              + ", with "
              + prompt.path("movementsLeft").asInt()
              + " to go");
    } else {
      output.line("Rest");
    }
    wearer.accept(gesture);
    Pause.of(Duration.ofNanos((long) (1e9 * prompt.path("seconds").asDouble())));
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
