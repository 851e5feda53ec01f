package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.marcnuri.helm.Helm;
import com.marcnuri.helm.TemplateCommand;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.networking.v1.Ingress;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Helm chart, through Helm's own code. No cluster is involved. */
class ChartIT {
  private static final Path CHART = Program.ROOT.resolve("helm");
  private static final Helm HELM = new Helm(CHART);

  /** Refuses the unknown fields that Kubernetes' classes would keep aside. */
  private static final ObjectMapper STRICT =
      new ObjectMapper()
          .setAnnotationIntrospector(
              new JacksonAnnotationIntrospector() {
                @Override
                public Boolean hasAnySetter(Annotated member) {
                  return false;
                }
              });

  private static List<HasMetadata> render(UnaryOperator<TemplateCommand> values) {
    List<HasMetadata> objects =
        new KubernetesSerialization()
            .unmarshal(values.apply(HELM.template().withName("emg")).call());
    objects.stream()
        .filter(object -> !(object instanceof GenericKubernetesResource))
        .forEach(
            object -> STRICT.convertValue(Program.JSON.valueToTree(object), object.getClass()));
    return objects;
  }

  private static <T> Stream<T> all(List<HasMetadata> objects, Class<T> kind) {
    return objects.stream().filter(kind::isInstance).map(kind::cast);
  }

  private static Map<String, Long> kinds(List<HasMetadata> objects) {
    return objects.stream()
        .collect(Collectors.groupingBy(HasMetadata::getKind, Collectors.counting()));
  }

  private static Container container(Deployment deployment) {
    return deployment.getSpec().getTemplate().getSpec().getContainers().get(0);
  }

  private static Map<String, String> environment(Deployment deployment) {
    return container(deployment).getEnv().stream()
        .collect(
            Collectors.toMap(
                one -> one.getName(),
                one ->
                    one.getValue() != null
                        ? one.getValue()
                        : one.getValueFrom().getSecretKeyRef().getName()));
  }

  @Test
  void itLintsAndRendersWithDefaultAndWithFullValues(@TempDir Path folder) throws Exception {
    Path full = CHART.resolve("ci/full-values.yaml");
    // This binding lints only a chart's own values, so a copy gets the full ones as its own.
    assertThat(Program.outside("/bin/cp", "-r", CHART, folder).exitCode()).isZero();
    ObjectMapper yaml = new com.fasterxml.jackson.dataformat.yaml.YAMLMapper();
    yaml.writeValue(
        folder.resolve("helm/values.yaml").toFile(),
        yaml.readerForUpdating(yaml.readTree(CHART.resolve("values.yaml").toFile()))
            .readValue(full.toFile()));
    Stream.of(CHART, folder.resolve("helm"))
        .map(chart -> new Helm(chart).lint().strict().call())
        .forEach(lint -> assertThat(lint.isFailed()).as("%s", lint.getMessages()).isFalse());
    assertThat(kinds(render(values -> values)))
        .isEqualTo(
            Map.of(
                "Deployment",
                5L,
                "Service",
                5L,
                "PodDisruptionBudget",
                5L,
                "NetworkPolicy",
                2L,
                "Secret",
                1L,
                "ConfigMap",
                1L));

    List<HasMetadata> objects = render(values -> values.withValuesFile(full));
    assertThat(kinds(objects))
        .containsKeys(
            "Ingress",
            "ScaledObject",
            "ServiceMonitor",
            "PrometheusRule",
            "Kafka",
            "KafkaNodePool",
            "KafkaUser");
    assertThat(all(objects, Deployment.class).map(ChartIT::environment))
        .hasSize(5)
        .allSatisfy(
            settings ->
                assertThat(settings)
                    .containsAllEntriesOf(
                        Map.of(
                            "KAFKA_BOOTSTRAP_SERVERS",
                            "emg-kafka-bootstrap:9093",
                            "KAFKA_SECURITY_PROTOCOL",
                            "SASL_SSL",
                            "KAFKA_SASL_JAAS_CONFIG",
                            "emg-services",
                            "MYOSTREAM_INGEST_QUEUE_BYTES",
                            "33554432")));
  }

  @Test
  void anExistingKafkaGetsItsLoginAndAMisspeltValueIsRefused() {
    List<HasMetadata> objects =
        render(
            values ->
                values
                    .set("kafka.sasl.mechanism", "PLAIN")
                    .set("kafka.sasl.username", "emg")
                    .set("kafka.sasl.password", "a\"b"));

    assertThat(
            all(objects, Secret.class)
                .map(secret -> secret.getStringData().get("sasl.jaas.config")))
        .contains(
            "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"emg\""
                + " password=\"a\\\"b\";");
    assertThatThrownBy(() -> render(values -> values.set("services.window.replica", "3")))
        .hasMessageContaining("replica");
  }

  @Test
  void eachServiceStartsWithItsRenderedSettingsAndTheIngressFindsItsRoutes(@TempDir Path folder)
      throws Exception {
    List<HasMetadata> objects =
        render(values -> values.set("ingress.enabled", "true").set("ingress.host", "emg.example"));
    Files.writeString(
        folder.resolve("tokens.json"),
        all(objects, Secret.class).findFirst().orElseThrow().getStringData().get("tokens.json"));
    Map<Deployment, Service> services = new LinkedHashMap<>();
    try (Broker broker = Broker.start(folder.resolve("kafka"))) {
      try {
        all(objects, Deployment.class)
            .forEach(
                deployment -> {
                  Map<String, String> settings = new HashMap<>(environment(deployment));
                  settings.replaceAll(
                      (name, value) ->
                          value.replace(
                              container(deployment).getVolumeMounts().get(1).getMountPath(),
                              folder.toString()));
                  settings.putAll(
                      Map.of(
                          "KAFKA_BOOTSTRAP_SERVERS",
                          broker.address(),
                          "QUARKUS_HTTP_HOST",
                          "127.0.0.1"));
                  settings.remove("QUARKUS_HTTP_PORT");
                  services.put(
                      deployment, Service.start(container(deployment).getName(), settings));
                });
        services.forEach(
            (deployment, service) -> {
              service.ready();
              Container own = container(deployment);
              assertThat(
                      Stream.of(
                              own.getStartupProbe(),
                              own.getReadinessProbe(),
                              own.getLivenessProbe())
                          .map(probe -> service.http().get(probe.getHttpGet().getPath()).status()))
                  .containsOnly(200);
              assertThat(service.http().get("/api/v1/devices").status()).isEqualTo(401);
              service
                  .http()
                  .get("/q/openapi?format=json")
                  .json()
                  .path("paths")
                  .fieldNames()
                  .forEachRemaining(
                      path ->
                          assertThat(routed(objects, path))
                              .as(path)
                              .isEqualTo(deployment.getMetadata().getName()));
            });
      } finally {
        services.values().forEach(service -> service.program().kill());
      }
    }
  }

  private static String routed(List<HasMetadata> objects, String path) {
    return all(objects, Ingress.class)
        .flatMap(ingress -> ingress.getSpec().getRules().get(0).getHttp().getPaths().stream())
        .filter(rule -> path.startsWith(rule.getPath()))
        .max(Comparator.comparingInt(rule -> rule.getPath().length()))
        .orElseThrow()
        .getBackend()
        .getService()
        .getName();
  }
}
