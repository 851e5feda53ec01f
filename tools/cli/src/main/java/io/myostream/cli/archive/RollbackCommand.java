package io.myostream.cli.archive;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.cli.client.Api;
import io.myostream.cli.option.ServerOptions;
import io.myostream.cli.terminal.Output;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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
      JsonNode deployment =
          api.send("POST", "deployments/" + Api.escape(device) + "/rollback", Map.of());
      output.line(deployment.path("modelId").asText() + " serves " + device + " again.");
      done.add(deployment);
    }
    output.result(done, () -> {});
  }
}
