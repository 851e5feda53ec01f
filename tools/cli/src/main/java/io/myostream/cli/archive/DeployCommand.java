package io.myostream.cli.archive;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myostream.classifier.control.Control;
import io.myostream.cli.client.Api;
import io.myostream.cli.option.ControlOptions;
import io.myostream.cli.option.ServerOptions;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.Text;
import io.myostream.signal.Choices;
import java.util.List;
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
      names = "--remove",
      description = "Take the devices' model away, so that they get no gestures; or their shadow.")
  boolean remove;

  @Option(names = "--settings", description = "List the control settings with their defaults.")
  boolean settings;

  @Mixin ControlOptions control;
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
    boolean changes = modelId != null || remove || !control.changes().isEmpty();
    if (changes == devices.isEmpty()
        || (remove && modelId != null)
        || (shadow && !remove && modelId == null)) {
      throw new IllegalArgumentException(
          "write 'myostream deploy MODEL --device DEVICE', or give --remove or --control-set in"
              + " place of the model");
    }
    devices.forEach(device -> change(api, "deployments/" + Api.escape(device)));
    JsonNode deployments = api.get("deployments");
    if (changes) {
      output.result(deployments, () -> output.line(outcome() + String.join(", ", devices) + "."));
      return;
    }
    output.list(
        deployments,
        "No device has a model.",
        "DEVICE,MODEL,SINCE,SHADOW,SETTINGS",
        one ->
            List.of(
                one.path("deviceId"),
                one.path("modelId"),
                one.path("deployedAt"),
                one.path("shadowModelId"),
                Text.settings(one.path("control"))));
  }

  private void change(Api api, String path) {
    if (remove && !shadow) {
      api.delete(path);
      return;
    }
    ObjectNode change =
        Output.object().put(shadow ? "shadowModelId" : "modelId", remove ? "" : modelId);
    if (!control.changes().isEmpty()) {
      ObjectNode values = change.putObject("control");
      control
          .changes()
          .forEach((name, value) -> values.put(name, value.equals("default") ? null : value));
    }
    api.send("PUT", path, change);
  }

  private String outcome() {
    if (modelId == null && !remove) {
      return "The settings now apply to ";
    }
    return (remove ? "No model" : modelId) + (shadow ? " now runs in shadow on " : " now serves ");
  }
}
