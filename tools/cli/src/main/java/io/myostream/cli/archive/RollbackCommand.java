package io.myostream.cli.archive;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.cli.client.Api;
import io.myostream.cli.client.Warning;
import io.myostream.cli.option.Consent;
import io.myostream.cli.option.ServerOptions;
import io.myostream.cli.terminal.Output;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Undoes a deployment. */
@Command(name = "rollback", description = "Give devices back the model that they had before.")
public final class RollbackCommand implements Runnable {
  @Parameters(arity = "0..*", paramLabel = "DEVICE", description = "The devices.")
  List<String> named = List.of();

  @Option(
      names = {"--device", "--devices"},
      split = ",",
      paramLabel = "DEVICE",
      description = "The same, as an option.")
  List<String> devices = List.of();

  @Option(
      names = "--events",
      description = "Roll back the events model that runs beside their own.")
  boolean events;

  @Mixin Consent consent;
  @Mixin ServerOptions server;
  @Mixin Output output;

  @Override
  public void run() {
    List<String> all = Stream.concat(named.stream(), devices.stream()).distinct().toList();
    if (all.isEmpty()) {
      throw new IllegalArgumentException(
          "name a device; 'myostream deploy' lists those that have a model");
    }
    Api api = server.api();
    List<JsonNode> done = new ArrayList<>();
    for (String device : all) {
      String path = "deployments/" + Api.escape(device) + "/rollback";
      Function<String, JsonNode> request =
          query ->
              api.post(
                  path
                      + query
                      + (!events ? "" : query.isEmpty() ? "?events=true" : "&events=true"));
      JsonNode deployment = consent.send(output, List.of(request)).get(0);
      String model = deployment.path(events ? "eventsModelId" : "modelId").asText();
      output.line(
          Warning.allowServing(deployment)
              ? model + " serves " + device + " again."
              : Warning.outcome(deployment, model, List.of(device)) + ".");
      done.add(deployment);
    }
    output.result(done, () -> {});
  }
}
