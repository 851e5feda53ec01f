package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.Quantity;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.myostream.standalone.EmbeddedBroker;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The five images under runc, with the settings, mounts and memory limits of the chart's pods. */
@Tag("thorough")
class ImagesIT {
  private static final Map<String, Http> SERVICES = new LinkedHashMap<>();

  private static Chart chart;
  private static List<Container> pods;
  private static Broker broker;
  private static Containers containers;
  private static String token;

  @BeforeAll
  static void start(@TempDir Path folder) throws Exception {
    assumeTrue(System.getProperty("user.name").equals("root"), "runc needs root for memory limits");
    chart = Chart.with("ingress.enabled=true", "ingress.host=emg.example", "kafka.partitions=2");
    pods = chart.all(Deployment.class).map(Chart::container).toList();
    Path access = Files.createDirectory(folder.resolve("access"));
    Path tokens =
        Files.writeString(
            access.resolve("tokens.json"),
            chart.one("Secret").at("/stringData/tokens.json").asText());
    token =
        Command.json("tokens", "create", "me", "--role", "operator", "--file", tokens)
            .path("token")
            .asText();
    Tools.SYSTEM.run("chmod -R a+rX", access);
    broker = Broker.start(folder.resolve("kafka"));
    containers = new Containers(folder);
    for (Container pod : pods) {
      SERVICES.put(pod.getName(), new Http("http://127.0.0.1:" + EmbeddedBroker.freePort()));
    }
    Map<Program, Http> starting = new HashMap<>();
    for (Container pod : pods) {
      starting.put(
          containers.run(
              pod.getName(),
              onLoopback(pod),
              Quantity.getAmountInBytes(pod.getResources().getLimits().get("memory")).longValue(),
              Map.of(
                  pod.getVolumeMounts().get(1).getMountPath(),
                  access,
                  "/health.sh",
                  Program.ROOT.resolve("compose/health.sh"))),
          SERVICES.get(pod.getName()));
    }
    starting.forEach((program, http) -> program.awaitThat(http::isReady));
  }

  private static Map<String, String> onLoopback(Container pod) {
    Map<String, String> settings = new HashMap<>(Chart.environment(pod));
    SERVICES.forEach(
        (name, http) ->
            settings.replaceAll(
                (key, value) -> value.replace("http://emg-" + name + ":8080", http.url())));
    settings.put("KAFKA_BOOTSTRAP_SERVERS", broker.address());
    settings.put("QUARKUS_HTTP_HOST", "127.0.0.1");
    settings.put("QUARKUS_HTTP_PORT", port(pod));
    // Five optimising compilers would only slow the test down.
    settings.put("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1");
    return settings;
  }

  private static String port(Container pod) {
    return String.valueOf(URI.create(SERVICES.get(pod.getName()).url()).getPort());
  }

  @AfterAll
  static void stop() throws Exception {
    if (containers != null) {
      containers.close();
    }
    if (broker != null) {
      broker.close();
    }
  }

  @Test
  void eachPassesTheProbesOfTheChartAndOfComposeAndLetsNoStrangerIn() {
    for (Container pod : pods) {
      Http http = SERVICES.get(pod.getName());
      await()
          .untilAsserted(
              () ->
                  assertThat(
                          Stream.of(
                                  pod.getStartupProbe(),
                                  pod.getReadinessProbe(),
                                  pod.getLivenessProbe())
                              .map(probe -> http.get(probe.getHttpGet().getPath()).status()))
                      .as(pod.getName())
                      .containsOnly(200));
      containers.exec(pod.getName(), List.of("bash", "/health.sh", "http", port(pod)));
      assertThat(http.get("/api/v1/devices").status()).isEqualTo(401);
    }
  }

  @Test
  void noneGetsTheSerialCollectorUnderItsMemoryLimit() {
    assertThat(SERVICES)
        .hasSize(5)
        .allSatisfy(
            (name, http) ->
                assertThat(
                        http.get("/q/metrics")
                            .body()
                            .lines()
                            .filter(line -> line.startsWith("jvm_memory_max_bytes")))
                    .as(name)
                    .anyMatch(line -> line.contains("G1 Old Gen")));
  }

  @Test
  void theIngressFindsEveryRouteAndItsOpenApiDocumentListsThemAll() {
    List<String> paths = new ArrayList<>();
    SERVICES.forEach(
        (name, http) ->
            http.get("/q/openapi?format=json&own")
                .json()
                .path("paths")
                .fieldNames()
                .forEachRemaining(
                    path -> {
                      assertThat(chart.routed(path)).as(path).contains("emg-" + name);
                      paths.add(path);
                    }));

    JsonNode whole = SERVICES.get("console").get("/q/openapi?format=json").json();

    assertThat(paths).contains("/api/v1/frames", "/api/v1/devices", "/api/v1/models");
    assertThat(whole.path("paths").fieldNames())
        .toIterable()
        .containsExactlyInAnyOrderElementsOf(paths);
    assertThat(whole.findValuesAsText("$ref"))
        .isNotEmpty()
        .noneMatch(reference -> whole.at(reference.substring(1)).isMissingNode());
    assertThat(SERVICES.get("console").get("/q/openapi").body()).contains("\n  /api/v1/models:");
  }

  /** This loads libtorch and ONNX Runtime, which must unpack themselves under a read-only root. */
  @Test
  void aNetworkIsTrainedAndThenServed() {
    Http training = SERVICES.get("training").as(token);
    Command.json(
        "import",
        "--simulated",
        "--subject",
        "simulated-1",
        "--server",
        training.url(),
        "--token",
        token);
    String model =
        Command.json(
                Tools.words(
                    "train simulated-1 --model mlp --set epochs=1 --server",
                    training.url(),
                    "--token",
                    token))
            .at("/jobs/0/modelId")
            .asText();
    training.ok("PUT", "deployments/arm", Map.of("modelId", model));

    Armband.awaitModel(broker, "arm", model);

    await()
        .untilAsserted(
            () ->
                assertThat(
                        SERVICES
                            .get("console")
                            .as(token)
                            .get("/api/v1/devices")
                            .json()
                            .findValuesAsText("deviceId"))
                    .contains("arm"));
  }
}
