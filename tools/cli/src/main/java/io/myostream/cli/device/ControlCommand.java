package io.myostream.cli.device;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.cli.client.Api;
import io.myostream.cli.client.Refused;
import io.myostream.cli.option.ServerOptions;
import io.myostream.cli.terminal.Output;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Sends one order to each of some devices. One that fails does not keep it from the others. */
abstract class ControlCommand implements Runnable {
  @Parameters(arity = "1..*", paramLabel = "DEVICE", description = "The devices.")
  List<String> devices = List.of();

  @Mixin ServerOptions server;
  @Mixin Output output;

  /** The last part of the route. */
  abstract String order();

  /** What has come of it, as the rest of a sentence that starts with the device. */
  abstract String outcome(List<String> pausedBy);

  @Override
  public void run() {
    Api api = server.api();
    List<JsonNode> replies = new ArrayList<>();
    List<String> failures = new ArrayList<>();
    for (String device : devices.stream().distinct().toList()) {
      try {
        replies.add(api.post("controls/" + Api.escape(device) + "/" + order()));
      } catch (Refused e) {
        failures.add(String.valueOf(e.getMessage()));
      }
    }
    if (!replies.isEmpty()) {
      output.result(replies, () -> replies.forEach(this::print));
    }
    if (!failures.isEmpty()) {
      throw new IllegalArgumentException(String.join("; ", failures));
    }
  }

  private void print(JsonNode reply) {
    List<String> pausedBy = reply.path("pausedBy").valueStream().map(JsonNode::asText).toList();
    output.line(reply.path("deviceId").asText() + " " + outcome(pausedBy) + ".");
  }
}
