package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.marcnuri.helm.Helm;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicyIngressRule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What the Helm chart renders. {@link KubernetesIT} installs it, and {@link ImagesIT} runs its
 * pods.
 */
@SideBySide
class ChartIT {
  private static final String STRIMZI = "kafka.strimzi.enabled=true";

  @Test
  void itLintsAndRendersWithDefaultAndWithFullValues(@TempDir Path folder) throws Exception {
    // This binding lints only a chart's own values, so a copy gets the full ones as its own.
    assertThat(Program.outside("/bin/cp", "-r", Chart.FOLDER, folder).exitCode()).isZero();
    ObjectMapper yaml = new YAMLMapper();
    yaml.writeValue(
        folder.resolve("helm/values.yaml").toFile(),
        yaml.readerForUpdating(yaml.readTree(Chart.FOLDER.resolve("values.yaml").toFile()))
            .readValue(Chart.FULL_VALUES.toFile()));
    Stream.of(Chart.FOLDER, folder.resolve("helm"))
        .map(chart -> new Helm(chart).lint().strict().call())
        .forEach(lint -> assertThat(lint.isFailed()).as("%s", lint.getMessages()).isFalse());
    assertThat(Chart.with().kinds())
        .isEqualTo(
            Map.of(
                "Deployment",
                5L,
                "Service",
                5L,
                "PodDisruptionBudget",
                5L,
                "NetworkPolicy",
                3L,
                "Secret",
                1L,
                "ConfigMap",
                1L));

    Chart full = Chart.full("emg");
    assertThat(full.kinds())
        .containsKeys(
            "Ingress",
            "ScaledObject",
            "ServiceMonitor",
            "PrometheusRule",
            "Kafka",
            "KafkaNodePool",
            "KafkaUser");
    assertThat(
            Stream.concat(
                    full.all(Deployment.class).map(one -> one.getSpec().getTemplate()),
                    full.all(StatefulSet.class).map(one -> one.getSpec().getTemplate()))
                .map(pod -> Chart.environment(pod.getSpec().getContainers().get(0))))
        .hasSize(5)
        .allSatisfy(
            settings ->
                assertThat(settings)
                    .containsEntry("KAFKA_BOOTSTRAP_SERVERS", "emg-kafka-bootstrap:9093")
                    .containsEntry("KAFKA_SECURITY_PROTOCOL", "SASL_SSL")
                    .containsEntry("KAFKA_SASL_JAAS_CONFIG", "emg-services")
                    .containsEntry("MYOSTREAM_INGEST_QUEUE_BYTES", "33554432"));
  }

  @Test
  void anExistingKafkaGetsItsLoginAndAMisspeltValueIsRefused() {
    Chart chart =
        Chart.with(
            "kafka.sasl.mechanism=PLAIN", "kafka.sasl.username=emg", "kafka.sasl.password=a\"b");

    assertThat(
            chart.all(Secret.class).map(secret -> secret.getStringData().get("sasl.jaas.config")))
        .contains(
            "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"emg\""
                + " password=\"a\\\"b\";");
    assertThatThrownBy(() -> Chart.with("services.window.replica=3"))
        .hasMessageContaining("replica");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1emg",
        "2024",
        "true",
        "ward.3",
        "a-name-of-28-characters-long",
        "the-longest-name-that-helm-allows-which.has-53-places"
      })
  void everyReleaseNameGivesValidNamesToServicesAndBrokers(String release) {
    Chart chart = Chart.full(release);
    String cluster = chart.one("Kafka").at("/metadata/name").textValue();
    String pool = chart.one("KafkaNodePool").at("/metadata/name").textValue();

    assertThat(
            Stream.concat(
                chart.objects().stream().map(object -> object.getMetadata().getName()),
                Stream.of(cluster + "-" + pool + "-0", cluster + "-kafka-bootstrap")))
        .allMatch(name -> name.matches("[a-z]([-a-z0-9]{0,61}[a-z0-9])?"));
  }

  @Test
  void aPoolWhoseNameFitsKeepsItSinceItsDisksCarryIt() {
    assertThat(
            Chart.named("a-name-of-27-characters-abc", STRIMZI)
                .one("KafkaNodePool")
                .at("/metadata/name")
                .asText())
        .isEqualTo("a-name-of-27-characters-abc-nodes");
  }

  /** The sizes are those of docs/deploying.md. */
  @ParameterizedTest
  @CsvSource({
    "fleet.devices=10, 374Gi, 168h",
    "fleet.frameDays=1, 124Gi, 24h",
    "fleet.rateHz=200, 138Gi, 168h",
    "kafka.strimzi.replicas=6, 187Gi, 168h",
    "kafka.strimzi.storage=1Ti, 1Ti, 168h"
  })
  void theDisksHoldTheFleetForAsLongAsFramesAreKept(String value, String size, String retention) {
    Chart chart = Chart.with(STRIMZI, value);

    assertThat(chart.one("KafkaNodePool").at("/spec/storage/size").asText()).isEqualTo(size);
    assertThat(chart.all(Deployment.class).map(Chart::container).map(Chart::environment))
        .hasSize(5)
        .allSatisfy(
            one -> assertThat(one).containsEntry("MYOSTREAM_TOPICS_RETENTION_FRAMES", retention));
  }

  @Test
  void brokersShareNoNodeAndNoticeAKilledServiceQuickly() {
    Chart chart = Chart.with(STRIMZI);
    JsonNode rule =
        chart
            .one("KafkaNodePool")
            .at(
                "/spec/template/pod/affinity/podAntiAffinity/requiredDuringSchedulingIgnoredDuringExecution/0");

    assertThat(rule.path("topologyKey").asText()).isEqualTo("kubernetes.io/hostname");
    assertThat(rule.at("/labelSelector/matchLabels/strimzi.io~1name").asText())
        .isEqualTo("emg-kafka");
    assertThat(chart.one("Kafka").at("/spec/kafka/config/group.min.session.timeout.ms").asInt())
        .isEqualTo(1500);
  }

  @Test
  void apiFromKeepsOthersOutWhetherOrNotMetricsFromIsSet() {
    String api = "networkPolicy.apiFrom[0].podSelector.matchLabels.app=ingress";
    String metrics = "networkPolicy.metricsFrom[0].podSelector.matchLabels.app=prometheus";

    assertThat(openToAnyPod(Chart.with())).hasSize(5);
    assertThat(openToAnyPod(Chart.with(api))).containsExactly("window", "inference");
    assertThat(openToAnyPod(Chart.with(api, metrics))).isEmpty();
  }

  private static List<String> openToAnyPod(Chart chart) {
    return Stream.of("ingest", "window", "inference", "training", "console")
        .filter(
            service ->
                chart
                    .all(NetworkPolicy.class)
                    .map(NetworkPolicy::getSpec)
                    .filter(
                        policy ->
                            policy.getPodSelector().getMatchExpressions().stream()
                                .allMatch(only -> only.getValues().contains(service)))
                    .flatMap(policy -> policy.getIngress().stream())
                    .anyMatch(ChartIT::admitsAnyPod))
        .toList();
  }

  private static boolean admitsAnyPod(NetworkPolicyIngressRule rule) {
    return rule.getFrom().isEmpty()
        || rule.getFrom().stream().anyMatch(peer -> peer.getPodSelector() == null);
  }

  @Test
  void theIngressServesEveryFileOfTheConsoleButNoMetrics() throws IOException {
    Chart chart = Chart.with("ingress.enabled=true", "ingress.host=emg.example");
    Path files = Program.ROOT.resolve("console-service/src/main/resources/META-INF/resources");

    try (Stream<Path> all = Files.walk(files)) {
      assertThat(
              Stream.concat(
                  all.map(file -> "/" + files.relativize(file)),
                  Stream.of("/webjars/uplot", "/q/openapi", "/q/openapi.json", "/q/health/ready")))
          .allSatisfy(path -> assertThat(chart.routed(path)).as(path).contains("emg-console"));
    }
    assertThat(chart.routed("/q/metrics")).isEmpty();
  }
}
