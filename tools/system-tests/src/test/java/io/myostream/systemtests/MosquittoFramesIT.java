package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.myostream.platform.kafka.QueuedAt;
import io.myostream.schemas.Codec;
import io.myostream.schemas.Topic;
import io.myostream.standalone.EmbeddedBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** ingest-service against a real Mosquitto, over TLS and with a password. */
@Tag("thorough")
class MosquittoFramesIT {
  private static final String PASSWORD = "only-for-this-test";

  @TempDir private static Path folder;
  private static Broker kafka;
  private static Mosquitto mosquitto;
  private static int tlsPort;
  private static Service ingest;

  @BeforeAll
  static void start() throws Exception {
    certificate("right", "ip:127.0.0.1");
    certificate("wrong", "dns:other.invalid");
    run("/usr/bin/mosquitto_passwd", "-b", "-c", folder.resolve("users"), "emg", PASSWORD);
    tlsPort = EmbeddedBroker.freePort();
    mosquitto = new Mosquitto(folder);
    kafka = Broker.start(folder.resolve("kafka"));
    ingest =
        Service.start(
            "ingest",
            Map.of(
                "KAFKA_BOOTSTRAP_SERVERS",
                kafka.address(),
                "MYOSTREAM_INGEST_PATIENCE",
                "30s",
                "MYOSTREAM_MQTT_URL",
                "mqtts://127.0.0.1:" + tlsPort,
                "MYOSTREAM_MQTT_USERNAME",
                "emg",
                "MYOSTREAM_MQTT_PASSWORD",
                PASSWORD,
                "JAVA_TOOL_OPTIONS",
                "-Djavax.net.ssl.trustStore=%s -Djavax.net.ssl.trustStorePassword=%s"
                    .formatted(folder.resolve("keys.p12"), PASSWORD)));
  }

  /** So every test also shows that the service comes back to a broker that was killed. */
  @BeforeEach
  void startAnotherBroker() throws IOException {
    mosquitto.close();
    awaitConnected(false);
    mosquitto.start(configuration("right"));
    awaitConnected(true);
  }

  @AfterAll
  static void stop() throws Exception {
    for (AutoCloseable part : new AutoCloseable[] {ingest, mosquitto, kafka}) {
      if (part != null) {
        part.close();
      }
    }
  }

  private static void run(String program, Object... args) {
    try (Program tool = Program.outside(program, args)) {
      assertThat(tool.exitCode()).as(tool::err).isZero();
    }
  }

  /** Makes a certificate that the service trusts, in the files that Mosquitto reads. */
  private static void certificate(String alias, String name) throws Exception {
    Path store = folder.resolve("keys.p12");
    run(
        Path.of(Program.JAVA).resolveSibling("keytool").toString(),
        "-genkeypair",
        "-keyalg",
        "RSA",
        "-alias",
        alias,
        "-dname",
        "CN=" + alias,
        "-ext",
        "san=" + name,
        "-keystore",
        store,
        "-storepass",
        PASSWORD);
    KeyStore keys = KeyStore.getInstance(store.toFile(), PASSWORD.toCharArray());
    pem(alias + ".crt", "CERTIFICATE", keys.getCertificate(alias).getEncoded());
    pem(alias + ".key", "PRIVATE KEY", keys.getKey(alias, PASSWORD.toCharArray()).getEncoded());
  }

  private static void pem(String file, String kind, byte[] bytes) throws IOException {
    Files.write(
        folder.resolve(file),
        List.of(
            "-----BEGIN " + kind + "-----",
            Base64.getMimeEncoder().encodeToString(bytes),
            "-----END " + kind + "-----"));
  }

  /** With the queue limits that the project ships, but no limit on a packet. */
  private static List<String> configuration(String certificate) throws IOException {
    List<String> lines =
        new ArrayList<>(Files.readAllLines(Program.ROOT.resolve("compose/mosquitto.conf")));
    lines.removeIf(line -> !line.startsWith("max_queued_"));
    lines.addAll(
        List.of(
            "password_file " + folder.resolve("users"),
            "listener " + tlsPort + " 127.0.0.1",
            "certfile " + folder.resolve(certificate + ".crt"),
            "keyfile " + folder.resolve(certificate + ".key")));
    return lines;
  }

  private static boolean isConnected() {
    return ingest.http().get("/q/metrics").body().contains("mqtt_connected{link=\"frames\"} 1");
  }

  private static void awaitConnected(boolean connected) {
    ingest.ready().program().awaitThat(() -> isConnected() == connected);
  }

  private static void awaitLog(String text) {
    ingest.program().awaitThat(() -> ingest.program().out().contains(text));
  }

  private static void publish(String device, int frames) {
    mosquitto.publish(
        "emg/frames/" + device,
        IntStream.range(0, frames)
            .mapToObj(
                first ->
                    Map.of(
                        "deviceId",
                        device,
                        "sessionId",
                        "s",
                        "firstSample",
                        first,
                        "sampleRateHz",
                        200,
                        "samples",
                        List.of(List.of(1))))
            .map(frame -> Program.JSON.valueToTree(frame).toString())
            .toList());
  }

  private static List<ConsumerRecord<String, byte[]>> assertAllArrive(String device, int frames) {
    List<ConsumerRecord<String, byte[]>> records =
        kafka.read(
            Topic.FRAMES,
            device,
            all -> !all.isEmpty() && firstSample(all.get(all.size() - 1)) == frames - 1);
    assertThat(records.stream().map(MosquittoFramesIT::firstSample).distinct())
        .isEqualTo(LongStream.range(0, frames).boxed().toList());
    return records;
  }

  private static long firstSample(ConsumerRecord<String, byte[]> record) {
    return Codec.FRAME.decode(record.value()).getFirstSample();
  }

  @Test
  void fiveThousandFramesSentWhileTheServiceIsAwayAllArriveAndCountAsOld() {
    ingest.program().kill();
    publish("away", 5000);
    ingest = ingest.crash();

    assertThat(assertAllArrive("away", 5000))
        .allMatch(
            record ->
                QueuedAt.waitedMillis(record.headers(), record.timestamp())
                    > Duration.ofDays(1).toMillis());
    awaitLog("max_queued_messages");
  }

  @Test
  void anOversizedMessageIsADeadLetterAndLaterFramesArrive() {
    mosquitto.publish("emg/frames/big", List.of("x".repeat(6 << 20)));
    publish("after-big", 40);

    assertAllArrive("after-big", 40);
    assertThat(
            kafka
                .read(Topic.DEAD_LETTERS, "big", letters -> !letters.isEmpty())
                .get(0)
                .headers()
                .lastHeader("reason")
                .value())
        .asString()
        .isEqualTo("over-limit");
  }

  @Test
  void aFrozenBrokerIsNoticedAndUsedAgainWhenItThaws() {
    Signals.whileFrozen(
        mosquitto.program(),
        () -> {
          awaitConnected(false);
          awaitLog("the broker has not answered");
        });
    publish("thawed", 40);

    assertAllArrive("thawed", 40);
  }

  @Test
  void aRefusedSubscriptionIsNamedAndDoesNotCountAsConnected() throws IOException {
    Optional<Path> plugin;
    try (Stream<Path> files =
        Files.find(
            Path.of("/usr/lib"),
            2,
            (file, kind) -> file.endsWith("mosquitto_dynamic_security.so"))) {
      plugin = files.findFirst();
    }
    assumeTrue(plugin.isPresent(), "this test needs Mosquitto's dynamic security plugin");
    Path rules =
        Files.writeString(
            folder.resolve("rules.json"),
            """
            {"defaultACLAccess": {"publishClientSend": true, "subscribe": false},
             "clients": [], "groups": [], "roles": []}\
            """);
    List<String> lines = configuration("right");
    lines.addAll(List.of("plugin " + plugin.get(), "plugin_opt_config_file " + rules));
    mosquitto.start(lines);

    awaitLog("the broker refused the subscription to emg/frames/+");
    assertThat(isConnected()).isFalse();
  }

  @Test
  void aTrustedCertificateForAnotherNameIsRefused() throws IOException {
    mosquitto.start(configuration("wrong"));

    awaitLog("No subject alternative names matching IP address 127.0.0.1");
    assertThat(mosquitto.program().err()).doesNotContain("New client connected");
  }
}
