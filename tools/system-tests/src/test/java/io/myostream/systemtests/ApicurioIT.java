package io.myostream.systemtests;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.schemas.Codec;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.SampleEncoding;
import io.myostream.schemas.Topic;
import io.myostream.standalone.EmbeddedBroker;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Confluent's framing, against a real Apicurio Registry. */
@Tag("thorough")
class ApicurioIT {
  private static Program apicurio;
  private static Http registry;
  private static Broker kafka;
  private static Map<String, String> settings;
  private static Service ingest;
  private static Service window;

  @BeforeAll
  static void start(@TempDir Path folder) throws Exception {
    Path home = Installed.maven("io.apicurio:apicurio-registry-app:2.3.1.Final:tar.gz:all");
    int port = EmbeddedBroker.freePort();
    apicurio =
        Program.outside(
            Program.JAVA,
            "-XX:TieredStopAtLevel=1",
            "-Xmx512m",
            "-Dquarkus.http.host=127.0.0.1",
            "-Dquarkus.http.port=" + port,
            "-jar",
            home.resolve("apicurio-registry-app-2.3.1.Final-runner.jar"));
    registry = new Http("http://127.0.0.1:" + port + "/apis/ccompat/v6");
    kafka = Broker.start(folder);
    settings =
        Map.of(
            "KAFKA_BOOTSTRAP_SERVERS", kafka.address(),
            "MYOSTREAM_INGEST_PATIENCE", "30s",
            // So that every device shares the partition of the one that waits.
            "MYOSTREAM_TOPICS_PARTITIONS", "1",
            "MYOSTREAM_REGISTRY_URL", registry.url(),
            "MYOSTREAM_REGISTRY_FRAME_GESTURES", "true");
    ingest = Service.start("ingest", settings);
    window = Service.start("window", settings);
    apicurio.awaitThat(() -> (apicurio.out() + apicurio.err()).contains("Listening on"));
    apicurio.awaitThat(() -> registry.get("/subjects").status() == 200);
    ingest.ready();
    window.ready();
  }

  @AfterAll
  static void stop() throws Exception {
    for (AutoCloseable part : new AutoCloseable[] {ingest, window, apicurio, kafka}) {
      if (part != null) {
        part.close();
      }
    }
  }

  private static int register(String subject, Map<String, Object> body) {
    Http.Answer answer =
        registry.send(
            HttpRequest.newBuilder(
                    URI.create(registry.url() + "/subjects/" + subject + "/versions"))
                .header("Content-Type", "application/vnd.schemaregistry.v1+json")
                .POST(
                    HttpRequest.BodyPublishers.ofString(
                        Program.JSON.valueToTree(body).toString())));
    assertThat(answer.status()).as(answer::body).isEqualTo(200);
    return answer.json().path("id").asInt();
  }

  private static JsonNode frameSchema() {
    return Program.parse(EmgFrame.getClassSchema().toString());
  }

  /** 200 ms of simulated signal, which fills one window. */
  private static byte[] plain(String device, long first) {
    return Armband.frame(device, "s", first, new SimulatedArm(1, 1, 8, 1000).next(200), 1000, 0);
  }

  private static byte[] framed(int id, String device, long first) {
    byte[] single = plain(device, first);
    int body = single.length - Codec.HEADER_BYTES;
    return ByteBuffer.allocate(5 + body)
        .put((byte) 0)
        .putInt(id)
        .put(single, Codec.HEADER_BYTES, body)
        .array();
  }

  /** The end samples of a device's windows, up to this one. */
  private static List<Long> windows(String device, long last) {
    return kafka.read(
        Topic.WINDOWS,
        device,
        record -> Codec.WINDOW.decode(record.value()).getEndSample(),
        ends -> ends.contains(last));
  }

  /** The first answer for which the service had reached the registry. */
  private static Http.Answer post(byte[] frame) {
    ingest.program().awaitThat(() -> ingest.http().send("POST", "frames", frame).status() != 503);
    return ingest.http().send("POST", "frames", frame);
  }

  private static Service waitingForTheRegistry() {
    Service inference = Service.start("inference", settings);
    inference
        .program()
        .awaitThat(() -> inference.program().out().contains("Waiting for the schema registry"));
    return inference;
  }

  @Test
  void aSchemaWithAReferenceIsRead() {
    String name = SampleEncoding.class.getName();
    register(name, Map.of("schema", SampleEncoding.getClassSchema().toString()));
    JsonNode schema = frameSchema();
    ((ObjectNode) schema.at("/fields/5")).put("type", name);
    int id =
        register(
            "with-reference",
            Map.of(
                "schema",
                schema.toString(),
                "schemaType",
                "AVRO",
                "references",
                List.of(Map.of("name", name, "subject", name, "version", 1))));

    assertThat(post(framed(id, "referring", 0)).body()).contains("\"nextSample\":200");
    kafka.publish(Topic.FRAMES, "referring", framed(id, "referring", 200));
    assertThat(windows("referring", 400)).containsExactly(200L, 240L, 280L, 320L, 360L, 400L);
  }

  @Test
  void theIdOfAJsonSchemaOrOfNothingIsADeadLetterAndTheNextFrameIsWindowed() {
    int id =
        register(
            "json",
            Map.of(
                "schemaType",
                "JSON",
                "schema",
                "{\"type\": \"object\", \"properties\": {\"a\": {\"type\": \"string\"}}}"));
    kafka.publish(Topic.FRAMES, "odd", framed(id, "odd", 0));
    kafka.publish(Topic.FRAMES, "odd", framed(9999, "odd", 0));
    kafka.publish(Topic.FRAMES, "odd", plain("odd", 0));

    assertThat(windows("odd", 200)).containsExactly(200L);
    assertThat(
            kafka.read(
                Topic.DEAD_LETTERS,
                "odd",
                letter -> new String(letter.headers().lastHeader("detail").value(), UTF_8),
                details -> details.size() == 2))
        .allMatch(detail -> detail.contains("no Avro schema with the id"));
    assertThat(post(framed(id, "odd", 0)).status()).isEqualTo(400);
  }

  @Test
  void aFrozenRegistryHoldsUpOnlyANewSchemaAndThenHeals() {
    int id = register("frames", Map.of("schema", frameSchema().toString()));
    Service[] inference = new Service[1];
    try {
      Signals.whileFrozen(
          apicurio,
          () -> {
            kafka.publish(Topic.FRAMES, "waiting", framed(id, "waiting", 0));
            ingest.http().ok("POST", "frames", plain("other", 0));
            assertThat(windows("other", 200)).containsExactly(200L);
            assertThat(ingest.http().send("POST", "frames", framed(id, "over-http", 0)).body())
                .contains("503", "no-registry");
            assertThat(
                    kafka
                        .read(Topic.DEAD_LETTERS, "waiting", letters -> !letters.isEmpty())
                        .get(0)
                        .headers()
                        .lastHeader("reason")
                        .value())
                .asString()
                .isEqualTo("no-registry");
            inference[0] = waitingForTheRegistry();
            inference[0].program().process().destroy();
            assertThat(inference[0].program().exitCode())
                .as("the exit code of SIGTERM")
                .isEqualTo(143);
            inference[0] = waitingForTheRegistry();
          });

      assertThat(post(framed(id, "over-http", 0)).status()).isEqualTo(200);
      // A device goes on sending, and its frames are taken again.
      window
          .program()
          .awaitThat(
              () -> {
                kafka.publish(Topic.FRAMES, "waiting", framed(id, "waiting", 0));
                return window
                    .http()
                    .get("/q/metrics")
                    .body()
                    .matches("(?s).*dropped_samples_total\\{reason=\"repeated\"} [1-9].*");
              });
      assertThat(windows("waiting", 200)).containsExactly(200L);
      inference[0].ready();
      assertThat(registry.get("/subjects").body())
          .contains("emg.gestures-value", "emg.gesture-changes-value");
    } finally {
      if (inference[0] != null) {
        inference[0].program().kill();
      }
    }
  }
}
