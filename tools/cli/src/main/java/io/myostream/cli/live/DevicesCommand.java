package io.myostream.cli.live;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.cli.option.ServerOptions;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.Text;
import io.myostream.signal.recipe.Recipe;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Lists the devices that have sent frames. */
@Command(name = "devices", description = "List devices, and why any of them gets no gestures.")
public final class DevicesCommand implements Runnable {
  @Mixin ServerOptions server;
  @Mixin Output output;

  @Override
  public void run() {
    output.list(
        server.api().get("devices"),
        "No device has sent a frame. Try 'myostream simulate'.",
        "DEVICE,LAST FRAME,SIGNAL,MEASURED,GAPS,MODEL,STATE,FIT,PROBLEM",
        device ->
            List.of(
                device.path("deviceId"),
                device.path("lastFrameAt"),
                Recipe.describe(
                    device.path("channels").asInt(), device.path("sampleRateHz").asDouble()),
                Text.fixed(device.path("measuredRateHz").asDouble(), 0) + " Hz",
                device.path("gaps"),
                device.path("modelId"),
                state(device),
                fit(device.path("fit")),
                device.path("problem")));
  }

  private static String state(JsonNode device) {
    String gate = device.path("gate").asText("").toLowerCase(Locale.ROOT);
    return Stream.of(
            device.path("state").asText(""),
            gate.equals("awake") ? "" : gate,
            device.path("drift").asBoolean() ? "drifting" : "")
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining(", "));
  }

  /** Self-fitting's state in words, from the API's {@code fit}. */
  public static String fit(JsonNode fit) {
    String state = fit.path("state").asText("").toLowerCase(Locale.ROOT);
    if (state.isEmpty() || state.equals("off")) {
      return state;
    }
    return state
        + ", turned "
        + Math.round(fit.path("turnDegrees").asDouble())
        + "°"
        + (fit.path("mirrored").asBoolean() ? ", mirrored" : "");
  }
}
