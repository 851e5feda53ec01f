package io.myostream.cli.archive;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myostream.classifier.control.Control;
import io.myostream.cli.client.Api;
import io.myostream.cli.client.Warning;
import io.myostream.cli.option.Consent;
import io.myostream.cli.option.ControlOptions;
import io.myostream.cli.option.ServerOptions;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.Text;
import io.myostream.signal.Choices;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Chooses the model that serves a device, and how. */
@Command(
    name = "deploy",
    description = "Make a model serve devices. With no arguments, list the deployments.")
public final class DeployCommand implements Runnable {
  @Parameters(arity = "0..1", paramLabel = "MODEL", description = "The id of a model.")
  @Nullable String modelId;

  @Option(
      names = {"--device", "--devices"},
      split = ",",
      paramLabel = "DEVICE",
      description = "The devices.")
  List<String> devices = List.of();

  @Option(
      names = "--shadow",
      description = "Run the model beside the devices' own, to count how often they agree.")
  boolean shadow;

  @Option(
      names = "--events-model",
      paramLabel = "MODEL",
      description =
          "A model of brief gestures to run beside the devices' own, or none to take it away.")
  @Nullable String eventsModelId;

  @Option(
      names = "--remove",
      description = "Take the devices' model away, so that they get no gestures; or their shadow.")
  boolean remove;

  @Option(names = "--settings", description = "List the control settings with their defaults.")
  boolean settings;

  @Mixin ControlOptions control;
  @Mixin Consent consent;
  @Mixin ServerOptions server;
  @Mixin Output output;

  @Override
  public void run() {
    if (settings) {
      List<Choices.Choice> all = Control.describe(control.changes());
      output.result(
          all,
          () ->
              output.table(
                  "SETTING,VALUE,MEANING",
                  all,
                  one -> List.of(one.name(), one.value(), one.meaning())));
      return;
    }
    Api api = server.api();
    boolean changes =
        modelId != null || eventsModelId != null || remove || !control.changes().isEmpty();
    if (changes == devices.isEmpty()
        || (remove && (modelId != null || eventsModelId != null))
        || (shadow && !remove && modelId == null)) {
      throw new IllegalArgumentException(
          "write 'myostream deploy MODEL --device DEVICE', or give --remove, --events-model or"
              + " --control-set in place of the model");
    }
    if (changes) {
      report(api, change(api));
      return;
    }
    output.list(
        api.get("deployments"),
        "No device has a model.",
        "DEVICE,MODEL,SINCE,SHADOW,EVENTS,SETTINGS",
        one ->
            List.of(
                one.path("deviceId"),
                one.path("modelId"),
                one.path("deployedAt"),
                one.path("shadowModelId"),
                one.path("eventsModelId"),
                Text.settings(one.path("control"))));
  }

  /** Changes each device's deployment, and returns the replies by device. */
  private Map<String, JsonNode> change(Api api) {
    List<String> distinct = devices.stream().distinct().toList();
    List<JsonNode> replies =
        modelId == null
            ? distinct.stream().map(device -> request(api, device).apply("")).toList()
            : consent.send(output, distinct.stream().map(device -> request(api, device)).toList());
    Map<String, JsonNode> byDevice = new LinkedHashMap<>();
    for (int i = 0; i < distinct.size(); i++) {
      byDevice.put(distinct.get(i), replies.get(i));
    }
    return byDevice;
  }

  private Function<String, JsonNode> request(Api api, String device) {
    String path = "deployments/" + Api.escape(device);
    if (remove && !shadow) {
      return query -> api.delete(path);
    }
    ObjectNode change =
        Output.object().put(shadow ? "shadowModelId" : "modelId", remove ? "" : modelId);
    if (eventsModelId != null) {
      change.put("eventsModelId", eventsModelId.equals("none") ? "" : eventsModelId);
    }
    if (!control.changes().isEmpty()) {
      ObjectNode values = change.putObject("control");
      control
          .changes()
          .forEach((name, value) -> values.put(name, value.equals("default") ? null : value));
    }
    return query -> api.send("PUT", path + query, change);
  }

  /** Under {@code --json} that is every deployment, the changed ones with their warnings. */
  private void report(Api api, Map<String, JsonNode> replies) {
    output.result(
        api.get("deployments")
            .valueStream()
            .map(one -> replies.getOrDefault(one.path("deviceId").asText(), one))
            .toList(),
        () -> replies.forEach((device, reply) -> output.line(outcome(device, reply) + ".")));
  }

  private String outcome(String device, JsonNode reply) {
    if (modelId == null) {
      String taken = shadow ? "No model now runs in shadow on " : "No model now serves ";
      return (remove ? taken : "The settings now apply to ") + device;
    }
    return shadow && Warning.allowServing(reply)
        ? modelId + " now runs in shadow on " + device
        : Warning.outcome(reply, shadow ? "The shadow " + modelId : modelId, List.of(device));
  }
}
