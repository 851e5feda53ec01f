package io.myostream.cli.live;

import io.myostream.cli.option.ServerOptions;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.Text;
import io.myostream.signal.recipe.Recipe;
import java.util.List;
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
        "DEVICE,LAST FRAME,SIGNAL,MEASURED,GAPS,MODEL,STATE,PROBLEM",
        device ->
            List.of(
                device.path("deviceId"),
                device.path("lastFrameAt"),
                Recipe.describe(
                    device.path("channels").asInt(), device.path("sampleRateHz").asDouble()),
                Text.fixed(device.path("measuredRateHz").asDouble(), 0) + " Hz",
                device.path("gaps"),
                device.path("modelId"),
                device.path("state").asText("")
                    + (device.path("drift").asBoolean() ? ", drifting" : ""),
                device.path("problem")));
  }
}
