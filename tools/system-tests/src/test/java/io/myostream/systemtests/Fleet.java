package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.schemas.access.Grant;
import io.myostream.schemas.access.Role;
import io.myostream.schemas.access.TokenFile;
import io.myostream.standalone.EmbeddedBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Every service as a process of its own, with all that production has: tokens, OIDC, a broker with
 * SASL over TLS, MQTT and a schema registry.
 */
final class Fleet implements AutoCloseable {
  static final List<String> NAMES = List.of("ingest", "window", "inference", "training", "console");
  private static final String PASSWORD = "only-for-this-test";

  final Path tokenFile;
  final Map<Role, String> tokens = new EnumMap<>(Role.class);
  final StandIns standIns = new StandIns();
  final int mqttPort = EmbeddedBroker.freePort();
  final Map<String, Service> services = new LinkedHashMap<>();
  final Topics topics;

  private final EmbeddedBroker broker;
  private final Program mosquitto;

  Fleet(Path folder) throws Exception {
    java.util.logging.Logger.getLogger("").setLevel(java.util.logging.Level.SEVERE);
    mosquitto =
        Program.outside(
            "/usr/sbin/mosquitto",
            "-c",
            Files.writeString(
                folder.resolve("mosquitto.conf"),
                "listener " + mqttPort + " 127.0.0.1\nallow_anonymous true\nlog_type all\n"));
    tokenFile = writeTokens(folder.resolve("tokens.json"));
    String store = folder.resolve("broker.p12").toString();
    assertThat(
            Program.outside(
                    Path.of(Program.JAVA).resolveSibling("keytool").toString(),
                    "-genkeypair",
                    "-keyalg",
                    "EC",
                    "-dname",
                    "CN=broker",
                    "-ext",
                    "san=ip:127.0.0.1",
                    "-keystore",
                    store,
                    "-storepass",
                    PASSWORD)
                .exitCode())
        .isZero();
    String login =
        "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"emg\""
            + " password=\""
            + PASSWORD
            + "\"";
    broker =
        new EmbeddedBroker(
            folder.resolve("kafka"),
            EmbeddedBroker.freePort(),
            Map.of(
                "listener.security.protocol.map",
                "CLIENTS:SASL_SSL,CONTROLLER:PLAINTEXT",
                "sasl.enabled.mechanisms",
                "PLAIN",
                "sasl.mechanism.inter.broker.protocol",
                "PLAIN",
                "listener.name.clients.plain.sasl.jaas.config",
                login + " user_emg=\"" + PASSWORD + "\";",
                "ssl.keystore.location",
                store,
                "ssl.keystore.password",
                PASSWORD,
                "ssl.truststore.location",
                store,
                "ssl.truststore.password",
                PASSWORD));
    Map<String, Object> client =
        Map.of(
            "bootstrap.servers",
            broker.address(),
            "security.protocol",
            "SASL_SSL",
            "sasl.mechanism",
            "PLAIN",
            "sasl.jaas.config",
            login + ";",
            "ssl.truststore.location",
            store,
            "ssl.truststore.password",
            PASSWORD);
    topics = new Topics(client);
    Map<String, String> settings =
        new HashMap<>(
            Map.of(
                "MYOSTREAM_ACCESS_TOKENS_FILE",
                tokenFile.toString(),
                "MYOSTREAM_ACCESS_OIDC_ISSUER",
                standIns.url(),
                "MYOSTREAM_MQTT_URL",
                "mqtt://127.0.0.1:" + mqttPort,
                "MYOSTREAM_REGISTRY_URL",
                standIns.url(),
                "MYOSTREAM_REGISTRY_FRAME_GESTURES",
                "true"));
    settings.putAll(Service.SLOW_KAFKA);
    client.forEach(
        (name, value) ->
            settings.put(
                "KAFKA_" + name.toUpperCase(Locale.ROOT).replace('.', '_'), value.toString()));
    NAMES.forEach(name -> services.put(name, Service.start(name, settings)));
  }

  private Path writeTokens(Path path) throws IOException {
    TokenFile file = TokenFile.EMPTY;
    for (Role role : Role.values()) {
      tokens.put(role, TokenFile.newToken());
      file =
          file.with(
              tokens.get(role),
              new Grant(
                  role.toString(), role, role == Role.GATEWAY ? List.of("ward-*") : List.of()));
    }
    file.write(path);
    return path;
  }

  Http http(String service, Role role) {
    return services.get(service).http().as(tokens.get(role));
  }

  void awaitMqttLog(String text) {
    mosquitto.awaitThat(() -> mosquitto.err().contains(text));
  }

  @Override
  public void close() throws Exception {
    services.values().forEach(service -> service.program().kill());
    topics.close();
    broker.close();
    mosquitto.close();
    standIns.close();
  }
}
