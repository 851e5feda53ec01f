package io.myostream.systemtests;

import static io.myostream.systemtests.SharedSystem.HTTP;
import static io.myostream.systemtests.SharedSystem.TOPICS;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.schemas.Codec;
import io.myostream.schemas.Topic;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Changes of a deployment that race through a real broker. */
class DeploymentRaceIT {
  private static String first;
  private static String second;

  @BeforeAll
  static void train() {
    SharedSystem.importAs("racer");
    first = SharedSystem.train("racer", "{\"model\": \"lda\", \"repetitions\": 2}");
    second = SharedSystem.train("racer", "{\"model\": \"lda\", \"repetitions\": 3}");
  }

  private static JsonNode deploy(String device, String model) {
    return HTTP.ok("PUT", "deployments/" + device, Map.of("modelId", model));
  }

  private static List<JsonNode> listed(String device) {
    return HTTP.get("/api/v1/deployments").json().findParents("deviceId").stream()
        .filter(one -> one.path("deviceId").asText().equals(device))
        .toList();
  }

  @Test
  void aPausedReplicasWriteThatArrivesAfterARollbackIsIgnoredAndWrittenOver() throws Exception {
    deploy("paused", first);
    deploy("paused", second);
    HTTP.ok("POST", "deployments/paused/rollback", "");
    // What a replica would send that read when the second deployment's writer did, and then slept.
    ConsumerRecord<String, byte[]> late =
        TOPICS.read(Topic.DEPLOYMENTS, "paused", all -> all.size() == 3).get(1);
    try (KafkaProducer<String, byte[]> replica =
        new KafkaProducer<>(TOPICS.settings(), new StringSerializer(), new ByteArraySerializer())) {
      replica
          .send(
              new ProducerRecord<>(
                  late.topic(), late.partition(), late.key(), late.value(), late.headers()))
          .get();
    }

    assertThat(listed("paused")).map(one -> one.path("modelId").asText()).containsExactly(first);
    assertThat(
            TOPICS.read(
                Topic.DEPLOYMENTS,
                "paused",
                record -> Codec.DEPLOYMENT.decode(record.value()).getModelId(),
                all -> all.size() >= 5))
        .containsExactly(first, second, first, second, first);
  }

  @Test
  void changesMadeAtOnceAreAllKept() throws Exception {
    deploy("contended", first);
    Map<String, String> settings =
        Map.of(
            "votes",
            "7",
            "min-confidence",
            "0.5",
            "max-rest",
            "0.2",
            "intensity-gain",
            "2",
            "max-age",
            "600ms",
            "silence",
            "400ms");
    ExecutorService clients = Executors.newCachedThreadPool();
    try {
      for (Future<JsonNode> done :
          clients.invokeAll(
              settings.entrySet().stream()
                  .<Callable<JsonNode>>map(
                      one -> () -> HTTP.control("contended", Map.ofEntries(one)))
                  .toList())) {
        done.get();
      }
    } finally {
      clients.shutdown();
    }

    assertThat(listed("contended").get(0).path("control"))
        .isEqualTo(Program.JSON.valueToTree(settings));
  }

  @Test
  void aDryRunWarnsAndDeploysNothingEvenIfItIsMistyped() {
    Map<String, String> change = Map.of("modelId", first);

    assertThat(HTTP.ok("PUT", "deployments/dry?dryRun=true", change).findValuesAsText("code"))
        .containsExactly("unknown-device");
    for (String query : List.of("dryRun", "dryRun=", "dryRun=1")) {
      assertThat(HTTP.send("PUT", "deployments/dry?" + query, change).status())
          .as(query)
          .isEqualTo(400);
    }
    assertThat(listed("dry")).isEmpty();
  }
}
