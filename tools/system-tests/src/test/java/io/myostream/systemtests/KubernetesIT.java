package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Installs, scales and upgrades the chart with Helm 4, on a real API server. */
@Tag("thorough")
class KubernetesIT {
  private static final String AUTOSCALING =
      " --set autoscaling.enabled=true,autoscaling.prometheusUrl=http://prometheus.example";
  private static final String STRIMZI = " --set kafka.strimzi.enabled=true";

  private static ControlPlane cluster;
  private static Path releasedChart;

  @BeforeAll
  static void start(@TempDir Path folder) throws Exception {
    cluster = new ControlPlane(folder);
    cluster.start();
    cluster.define("keda.sh", "v1alpha1", "ScaledObject");
    cluster.define("monitoring.coreos.com", "v1", "ServiceMonitor", "PrometheusRule");
    cluster.define("kafka.strimzi.io", "v1", "Kafka", "KafkaNodePool", "KafkaUser");
    List<Path> archives = ReleaseFolder.archives();
    Path unpacked = Files.createDirectory(folder.resolve("released"));
    Tools.SYSTEM.run("tar -xzf", archives.get(0), "-C", unpacked, "helm");
    releasedChart = unpacked.resolve("helm");
  }

  @AfterAll
  static void stop() {
    if (cluster != null) {
      cluster.close();
    }
  }

  /** Installs or upgrades today's chart, and returns its notes. */
  private static String upgrade(String releaseAndOptions, Object... more) {
    List<Object> arguments = new ArrayList<>(List.of(more));
    arguments.add(Chart.FOLDER);
    return cluster.run("helm upgrade --install " + releaseAndOptions, arguments.toArray());
  }

  private static int replicas(String deployment) {
    return cluster.get("deployment " + deployment).at("/spec/replicas").asInt();
  }

  private static List<String> pods(String selection) {
    return cluster
        .get("pods " + selection)
        .path("items")
        .valueStream()
        .map(pod -> pod.at("/metadata/name").asText())
        .toList();
  }

  @Test
  void everythingInstallsUnderTheRestrictedLevelAndANameThatStartsWithADigit() {
    cluster.run("kubectl create namespace strict");
    cluster.run("kubectl label namespace strict pod-security.kubernetes.io/enforce=restricted");

    assertThat(upgrade("1emg -n strict", "-f", Chart.FULL_VALUES)).doesNotContain("Warning");

    // Window and inference have one each, until KEDA raises them to their minimum.
    await().untilAsserted(() -> assertThat(pods("-n strict")).hasSize(7));
    // These names are ingest's MQTT client ids.
    assertThat(pods("-n strict -l app.kubernetes.io/component=ingest"))
        .containsExactly("myostream-1emg-ingest-0", "myostream-1emg-ingest-1");
  }

  @Test
  void anUpgradeKeepsACountSetByHandUntilItsValueChanges() {
    upgrade("scaled");
    cluster.run("kubectl scale deployment scaled-window --replicas 5");

    upgrade("scaled --set image.tag=next,services.inference.replicas=3");
    assertThat(List.of(replicas("scaled-window"), replicas("scaled-inference")))
        .containsExactly(5, 3);

    upgrade("scaled --set services.window.replicas=4 --force-conflicts");
    assertThat(List.of(replicas("scaled-window"), replicas("scaled-inference")))
        .containsExactly(4, 2);
  }

  @Test
  void turningAutoscalingOnKeepsTheReplicasAndBringsTheServiceMonitor() {
    upgrade("auto");

    upgrade("auto" + AUTOSCALING);
    assertThat(replicas("auto-window")).isEqualTo(2);
    assertThat(cluster.get("servicemonitor auto").at("/spec/endpoints/0/path").asText())
        .isEqualTo("/q/metrics");

    // The autoscaler writes to the same subresource.
    cluster.run("kubectl scale deployment auto-window --replicas 6");
    upgrade("auto --set services.window.replicas=3" + AUTOSCALING);
    assertThat(replicas("auto-window")).isEqualTo(6);
  }

  @Test
  void anUpgradeFromTheFirstReleaseLeavesReplicasAndBrokersAloneAndSaysWhatIsUnsafe() {
    cluster.run("helm install old" + STRIMZI, releasedChart);
    cluster.run("kubectl scale deployment old-window --replicas 3");

    upgrade("old --reuse-values");
    String notes = upgrade("old --set networkPolicy.apiFrom[0].ipBlock.cidr=10.0.0.0/24" + STRIMZI);

    JsonNode pool = cluster.get("kafkanodepool old-nodes").path("spec");
    assertThat(replicas("old-window")).isEqualTo(3);
    assertThat(pool.at("/storage/size").asText()).isEqualTo("100Gi");
    assertThat(pool.at("/template/pod/affinity/podAntiAffinity").fieldNames())
        .toIterable()
        .containsExactly("preferredDuringSchedulingIgnoredDuringExecution");
    assertThat(notes)
        .contains(
            "kafka.strimzi.storage=374Gi",
            "kafka.strimzi.separateNodes=required",
            "networkPolicy.metricsFrom");
  }
}
