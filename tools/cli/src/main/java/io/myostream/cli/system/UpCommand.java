package io.myostream.cli.system;

import io.myostream.cli.terminal.Output;
import io.myostream.schemas.access.TokenFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs a whole system until it is stopped. */
@Command(
    name = "up",
    description = "Run every service and a Kafka broker on this machine, until stopped.")
public final class UpCommand implements Callable<Integer> {
  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description = "Where everything is kept (default: myostream-data).")
  Path folder = Path.of("myostream-data");

  @Option(
      names = "--port",
      description = "The port of the HTTP API; 0 for any free one (default: 8080).")
  int port = 8080;

  @Option(
      names = "--kafka-port",
      paramLabel = "<port>",
      description = "The port of Kafka; 0 for any free one (default: 9092).")
  int kafkaPort = 9092;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description =
          "Where the HTTP API listens (default: 127.0.0.1). Another address needs --tokens. Kafka"
              + " stays on loopback.")
  @Nullable String host;

  @Option(
      names = "--tokens",
      paramLabel = "FILE",
      description = "Ask for the tokens in this file; see 'myostream tokens'.")
  @Nullable Path tokens;

  @Option(names = "--insecure", description = "Let anyone who can reach --host do anything.")
  boolean insecure;

  @Option(
      names = "--mqtt",
      paramLabel = "URL",
      description = "An MQTT broker for frames and gestures, such as mqtt://127.0.0.1:1883.")
  @Nullable String mqtt;

  @Option(
      names = "--schema-registry",
      paramLabel = "URL",
      description = "A schema registry, for frames in Confluent's framing.")
  @Nullable String registry;

  @Mixin Output output;

  /** The services' settings that the options give, as environment variables. */
  private Map<String, String> settings() throws IOException {
    Map<String, String> settings = new HashMap<>();
    if (tokens != null) {
      TokenFile.read(tokens);
      settings.put("MYOSTREAM_ACCESS_TOKENS_FILE", tokens.toAbsolutePath().toString());
    }
    if (insecure) {
      settings.put("MYOSTREAM_ACCESS_INSECURE", "true");
    }
    Optional.ofNullable(host).ifPresent(value -> settings.put("QUARKUS_HTTP_HOST", value));
    Optional.ofNullable(mqtt).ifPresent(value -> settings.put("MYOSTREAM_MQTT_URL", value));
    Optional.ofNullable(registry).ifPresent(value -> settings.put("MYOSTREAM_REGISTRY_URL", value));
    return settings;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    try (LocalSystem system = LocalSystem.launch(folder, port, kafkaPort, settings())) {
      output.note("Starting Kafka and the services, with their data in " + system.folder());
      system.awaitReady();
      output.result(
          Output.object()
              .put("state", "ready")
              .put("api", system.url())
              .put("console", system.url())
              .put("kafka", system.kafka())
              .put("dataDir", system.folder().toString()),
          () ->
              output.line(
                  "Myostream is ready: console and API "
                      + system.url()
                      + ", Kafka "
                      + system.kafka()));
      output.note("Stop it with Ctrl-C.");
      system.awaitExit();
    }
    return 0;
  }
}
