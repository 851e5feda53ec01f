package io.myostream.systemtests;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import io.myostream.standalone.EmbeddedBroker;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import kafka.server.KafkaConfig;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The files of compose.yaml, each read by the real program. No Docker engine is involved. */
@Tag("thorough")
class ComposeIT {
  private static final Path FILES = Program.ROOT.resolve("compose");

  private final List<HttpServer> standIns = new ArrayList<>();

  @AfterEach
  void stop() {
    standIns.forEach(server -> server.stop(0));
  }

  /** A server that answers every request with a status, its name and what was asked for. */
  private int standIn(String name, String address, int port, int status) throws IOException {
    HttpServer server = HttpServer.create(new InetSocketAddress(address, port), 0);
    server.createContext(
        "/",
        request -> {
          byte[] body = (name + " " + request.getRequestURI()).getBytes(UTF_8);
          request.sendResponseHeaders(status, body.length);
          request.getResponseBody().write(body);
          request.close();
        });
    server.start();
    standIns.add(server);
    return server.getAddress().getPort();
  }

  private static boolean isHealthy(String protocol, Object port) {
    return Tools.SYSTEM.succeeds("bash", FILES.resolve("health.sh"), protocol, port);
  }

  @Test
  void everyContainerIsCheckedAndRestartedAndKafkaCreatesNoTopicByItself(@TempDir Path home)
      throws IOException {
    Path installed = Installed.conda("docker-compose");
    Tools compose =
        new Tools(
            List.of(installed.resolve("bin")),
            Map.of("HOME", home.toString(), "DOCKER_HOST", "unix://" + home.resolve("no-engine")));
    JsonNode services =
        Program.parse(
                compose.run(
                    "docker-compose -f",
                    Program.ROOT.resolve("compose.yaml"),
                    "-f",
                    FILES.resolve("mqtt.yaml"),
                    "config",
                    "--format",
                    "json"))
            .path("services");

    assertThat(services.properties())
        .hasSize(10)
        .allSatisfy(
            service -> {
              assertThat(service.getValue().path("restart").asText()).isEqualTo("unless-stopped");
              assertThat(service.getValue().at("/healthcheck/test")).isNotEmpty();
              assertThat(service.getValue().path("ports"))
                  .allMatch(port -> port.path("host_ip").asText().equals("127.0.0.1"));
              assertThat(service.getValue().path("volumes"))
                  .filteredOn(volume -> volume.path("type").asText().equals("bind"))
                  .allMatch(volume -> Files.exists(Path.of(volume.path("source").asText())));
            });
    assertThat(services.at("/ingest/environment/MYOSTREAM_MQTT_REPLICA").asText()).isNotEmpty();
    Map<String, String> broker = new HashMap<>();
    services
        .at("/kafka/environment")
        .forEachEntry(
            (name, value) ->
                broker.put(
                    name.replaceFirst("KAFKA_", "").replace('_', '.').toLowerCase(Locale.ROOT),
                    value.asText()));
    assertThat(KafkaConfig.configDef().names()).containsAll(broker.keySet());
    assertThat(broker)
        .containsEntry("auto.create.topics.enable", "false")
        .containsEntry("group.min.session.timeout.ms", "1500");
  }

  @Test
  void aHealthCheckPassesOnlyForAServerThatAnswersWell(@TempDir Path folder) throws Exception {
    assertThat(isHealthy("http", standIn("ready", "127.0.0.1", 0, 200))).isTrue();
    assertThat(isHealthy("http", standIn("unready", "127.0.0.1", 0, 503))).isFalse();
    try (Broker broker = Broker.start(folder)) {
      assertThat(isHealthy("kafka", broker.address().split(":")[1])).isTrue();
    }
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      assertThat(isHealthy("kafka", silent.getLocalPort())).isFalse();
    }
  }

  @Test
  void theProxyRoutesHidesTheMetricsAndFollowsAServiceToItsNewAddress(@TempDir Path folder)
      throws Exception {
    int port = EmbeddedBroker.freePort();
    Http proxy = new Http("http://127.0.0.1:" + port);
    try (NameServer names = new NameServer()) {
      int last = 2;
      for (String service : List.of("ingest", "training", "console")) {
        names.put(service, "127.0.0." + last);
        standIn(service, "127.0.0." + last++, port, 200);
      }
      String site =
          Files.readString(FILES.resolve("nginx.conf"))
              .replace("127.0.0.11", names.address())
              .replace("listen 8080", "listen 127.0.0.1:8080")
              .replace(":8080", ":" + port);
      Path config =
          Files.writeString(
              folder.resolve("nginx.conf"),
              """
              daemon off; master_process off; pid nginx.pid; events {}
              http {
                access_log off; client_body_temp_path body; proxy_temp_path proxy;
                fastcgi_temp_path fastcgi; uwsgi_temp_path uwsgi; scgi_temp_path scgi;
                %s
              }
              """
                  .formatted(site));
      try (Program nginx =
          Tools.debian("nginx").start("nginx -e stderr -p", folder, "-c", config)) {
        nginx.awaitThat(proxy::isReady);

        Map.of(
                "/api/v1/frames/batch",
                "ingest",
                "/api/v1/gestures?device=a%2Fb",
                "console",
                "/api/v1/deployments/a%2Fb",
                "training",
                "/q/openapi",
                "console")
            .forEach(
                (path, service) ->
                    assertThat(proxy.get(path).body()).isEqualTo(service + " " + path));
        assertThat(proxy.get("/q/metrics").status()).isEqualTo(404);

        standIn("moved", "127.0.0." + last, port, 200);
        names.put("training", "127.0.0." + last);
        await()
            .untilAsserted(
                () -> assertThat(proxy.get("/api/v1/jobs").body()).isEqualTo("moved /api/v1/jobs"));
      }
    }
  }
}
